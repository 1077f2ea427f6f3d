import { median } from '../median.js';

/** The frequency now is the median of this many passes, so three in a row must agree. */
export const RECENT_PASSES = 5;
/** Within this factor of a mode, a frequency is that mode. Stiffness would have to fall by half to move it farther. */
const SAME_MODE = 1.5;
/** While a mode is being learnt it cannot have moved, so only this much is scatter. */
const SAME_WHILE_LEARNING = 1.1;
const MAX_MODES = 4;

/** One way in which the drive line rings. */
export interface Mode {
  /** From the first passes that showed it. */
  learntHz: number[];
  /** From the latest live ones. */
  recentHz: number[];
  /** Passes that have rung without it since it was last seen. */
  missed: number;
}

export interface ModeFigures {
  ringHz: number | null;
  /** Null while it is being learnt. */
  baselineHz: number | null;
  learnedPasses: number;
  shift: number | null;
}

/** From the nearer of where it was and where it is, so that a mode which goes on falling stays the same mode. */
function factorFrom({ learntHz, recentHz }: Mode, hz: number): number {
  const knownHz = [median(learntHz)!, median(recentHz) ?? Infinity];
  return Math.min(...knownHz.map((modeHz) => Math.max(hz / modeHz, modeHz / hz)));
}

/** Modes keep their order, however far they move together. */
function uncrossed(matched: Map<number, Mode>): Map<number, Mode> {
  const modes = [...matched.values()].sort((a, b) => median(a.learntHz)! - median(b.learntHz)!);
  return new Map([...matched.keys()].sort((a, b) => a - b).map((hz, i) => [hz, modes[i]!]));
}

/** Gives each of a pass's frequencies to the nearest mode that is free, or to a new one. Gives the mode of the first. */
export function addToModes(
  modes: Mode[],
  ringsHz: readonly number[],
  baselinePasses: number,
  live: boolean,
): Mode | undefined {
  const pairs = ringsHz
    .flatMap((hz) => modes.map((mode) => ({ hz, mode, factor: factorFrom(mode, hz) })))
    .filter(({ mode, factor }) => factor < (mode.learntHz.length < baselinePasses ? SAME_WHILE_LEARNING : SAME_MODE))
    .sort((a, b) => a.factor - b.factor);
  const nearest = new Map<number, Mode>();
  for (const { hz, mode } of pairs)
    if (!nearest.has(hz) && ![...nearest.values()].includes(mode)) nearest.set(hz, mode);
  const matched = uncrossed(nearest);
  for (const mode of modes) mode.missed += Number(live);
  for (const hz of ringsHz) {
    const mode = matched.get(hz) ?? { learntHz: [], recentHz: [], missed: 0 };
    if (!matched.has(hz)) modes.push(mode);
    matched.set(hz, mode);
    mode.missed = 0;
    if (mode.learntHz.length < baselinePasses) mode.learntHz.push(hz);
    if (live && mode.recentHz.push(hz) > RECENT_PASSES) mode.recentHz.shift();
  }
  // A stray reading makes a mode that is never learnt. It gives way to the next.
  const byWorth = modes.toSorted((a, b) => b.learntHz.length - a.learntHz.length || a.missed - b.missed);
  for (const mode of byWorth.slice(MAX_MODES)) modes.splice(modes.indexOf(mode), 1);
  return matched.get(ringsHz[0]!);
}

export function modeFigures({ learntHz, recentHz }: Mode, baselinePasses: number): ModeFigures {
  const ringHz = median(recentHz);
  const baselineHz = learntHz.length < baselinePasses ? null : median(learntHz);
  const shift = ringHz === null || baselineHz === null ? null : ringHz / baselineHz - 1;
  return { ringHz, baselineHz, learnedPasses: Math.min(baselinePasses, learntHz.length), shift };
}
