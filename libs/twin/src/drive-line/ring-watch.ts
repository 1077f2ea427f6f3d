import type { DriveLineState } from '@torquetwin/contracts/drive-line.js';
import type { Pass } from '@torquetwin/contracts/pass.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { msg } from '@torquetwin/messages/message.js';
import { median } from '../median.js';
import { toDigits } from '../passes/pass-record.js';
import type { StageContext } from '../stage.js';
import { addToModes, modeFigures, RECENT_PASSES, type Mode, type ModeFigures } from './ring-modes.js';

/** taf-high stands until this many passes in a row are back under the line. */
const CALM_PASSES = 3;
/** A mode that so many passes have not shown says nothing of the drive line today. */
const MAX_MISSED = 20;
const TAF_HIGH = { kind: 'taf-high' } as const;
const RING_SHIFT = { kind: 'ring-frequency-shift' } as const;

/** The first passes of one fitted joint. */
interface Baseline {
  sinceMs: number | null;
  /** The one that was last the strongest comes first. */
  modes: Mode[];
  tafs: number[];
}

export interface RingWatchState {
  baseline: Baseline;
  /** That of the joint before, in case its replacement was recorded by mistake. */
  former: Baseline | null;
  calmPasses: number;
}

/** The first release had one list of frequencies for all modes. */
interface OneModeBaseline extends Omit<Baseline, 'modes'> {
  ringsHz: number[];
}

type SavedState = Omit<RingWatchState, 'baseline' | 'former'> & {
  baseline: Baseline | OneModeBaseline;
  former: Baseline | OneModeBaseline | null;
  recent?: [atMs: number, ringHz: number][];
};

function withModes(
  saved: Baseline | OneModeBaseline,
  baselinePasses: number,
  recent: SavedState['recent'] = [],
): Baseline {
  if ('modes' in saved) return saved;
  const modes: Mode[] = [];
  for (const hz of saved.ringsHz) addToModes(modes, [hz], baselinePasses, false);
  modes.sort((a, b) => b.learntHz.length - a.learntHz.length);
  const [main] = modes;
  // What was learnt stays learnt, or a shift that stands now would become part of the baseline.
  while (main && main.learntHz.length < saved.ringsHz.length) main.learntHz.push(median(main.learntHz)!);
  for (const [, hz] of recent) addToModes(modes, [hz], Math.min(baselinePasses, saved.ringsHz.length), true);
  return { sinceMs: saved.sinceMs, tafs: saved.tafs, modes };
}

type RingFigures = Omit<
  DriveLineState,
  'naturalHz' | 'opposedRollsHz' | 'rolling' | 'product' | 'lastPass' | 'virtualSensor'
>;

function rounded({ ringHz, baselineHz, learnedPasses, shift }: ModeFigures): ModeFigures {
  return { ringHz: toDigits(ringHz, 4), baselineHz: toDigits(baselineHz, 4), learnedPasses, shift: toDigits(shift, 3) };
}

/** Learns how the fitted joint rings, and raises taf-high and ring-frequency-shift. */
export class RingWatch {
  private readonly state: RingWatchState;

  constructor(
    private readonly context: StageContext,
    saved?: SavedState,
  ) {
    const { baselinePasses } = context.drive.passes;
    const fresh = { sinceMs: context.facts().jointFittedAtMs, modes: [], tafs: [] };
    this.state = {
      baseline: saved ? withModes(saved.baseline, baselinePasses, saved.recent) : fresh,
      former: saved?.former ? withModes(saved.former, baselinePasses) : null,
      calmPasses: saved?.calmPasses ?? 0,
    };
  }

  /** A pass that is not `live` teaches the baseline, and raises nothing. */
  addPass(pass: Pass, secondHz: number | null, live: boolean): void {
    const { baseline } = this.state;
    const startMs = Date.parse(pass.startAt);
    if (startMs < (baseline.sinceMs ?? -Infinity)) return;
    const endMs = startMs + pass.durationSeconds * 1000;
    const { baselinePasses } = this.context.drive.passes;
    if (pass.taf !== null && !pass.clipped && baseline.tafs.length < baselinePasses) baseline.tafs.push(pass.taf);
    if (live && pass.taf !== null) this.judgeTaf(pass.taf, pass.estimated, endMs);
    if (pass.ringHz === null) return;
    const ringsHz = secondHz === null ? [pass.ringHz] : [pass.ringHz, secondHz];
    const strongest = addToModes(baseline.modes, ringsHz, baselinePasses, live);
    baseline.modes.sort((a, b) => Number(b === strongest) - Number(a === strongest));
    if (live) this.judgeShift(pass.estimated, endMs);
  }

  /** Starts a new baseline when another joint has been fitted. */
  followFacts(): void {
    const { state, context } = this;
    const sinceMs = context.facts().jointFittedAtMs;
    if (sinceMs === state.baseline.sinceMs) return;
    const next = state.former?.sinceMs === sinceMs ? state.former : { sinceMs, modes: [], tafs: [] };
    state.former = state.baseline;
    state.baseline = next;
    context.conditions.clear(RING_SHIFT, context.nowMs());
    context.conditions.clear(TAF_HIGH, context.nowMs());
  }

  figures(): RingFigures {
    const { baseline } = this.state;
    const { baselinePasses } = this.context.drive.passes;
    const modes = this.presentModes().map((mode) => rounded(modeFigures(mode, baselinePasses)));
    const shifted = this.context.conditions.isActive(RING_SHIFT) ? this.mostShifted() : undefined;
    const main = shifted ?? modes.toSorted((a, b) => b.learnedPasses - a.learnedPasses)[0];
    return {
      ringHz: main?.ringHz ?? null,
      baselineHz: main?.baselineHz ?? null,
      baselineTaf: baseline.tafs.length < baselinePasses ? null : toDigits(median(baseline.tafs), 4),
      baselinePasses,
      learnedPasses: main?.learnedPasses ?? 0,
      baselineSince: toInstant(baseline.sinceMs),
      ringShift: main?.shift ?? null,
      modes,
    };
  }

  save(): RingWatchState {
    return this.state;
  }

  private presentModes(): Mode[] {
    return this.state.baseline.modes.filter(({ missed }) => missed < MAX_MISSED);
  }

  private mostShifted(): ModeFigures | undefined {
    return this.presentModes()
      .filter(({ recentHz }) => recentHz.length === RECENT_PASSES)
      .map((mode) => rounded(modeFigures(mode, this.context.drive.passes.baselinePasses)))
      .sort((a, b) => Math.abs(b.shift ?? 0) - Math.abs(a.shift ?? 0))[0];
  }

  private judgeTaf(taf: number, estimated: boolean, atMs: number): void {
    const { state, context } = this;
    const { threshold, deadband } = context.conditions.setting(TAF_HIGH.kind);
    state.calmPasses = taf <= threshold * (1 - deadband) ? state.calmPasses + 1 : 0;
    const holds = taf > threshold || (context.conditions.isActive(TAF_HIGH) && state.calmPasses < CALM_PASSES);
    context.conditions.judge(TAF_HIGH, holds, atMs, () => ({
      message: msg('ring.taf-high', { estimated, taf, limit: threshold }),
      value: taf,
      limit: threshold,
      unit: null,
    }));
  }

  private judgeShift(estimated: boolean, atMs: number): void {
    const { conditions } = this.context;
    const { ringHz = null, baselineHz = null, shift: ringShift = null } = this.mostShifted() ?? {};
    if (ringHz === null || baselineHz === null || ringShift === null) {
      conditions.clear(RING_SHIFT, atMs);
      return;
    }
    const { threshold, deadband } = conditions.setting(RING_SHIFT.kind);
    const line = conditions.isActive(RING_SHIFT) ? threshold * (1 - deadband) : threshold;
    const code = ringShift < 0 ? 'ring.frequency-low' : 'ring.frequency-high';
    conditions.judge(RING_SHIFT, Math.abs(ringShift) >= line, atMs, () => ({
      message: msg(code, { estimated, ringHz, share: Math.abs(ringShift), baselineHz }),
      value: ringHz,
      limit: toDigits(baselineHz * (1 + Math.sign(ringShift) * threshold), 4),
      unit: 'Hz',
    }));
  }
}
