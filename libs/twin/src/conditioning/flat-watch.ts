import type { Waveform } from '@torquetwin/samples/block.js';
import type { FaultSpan } from './fault-span.js';
import type { Motion } from './motion.js';
import type { ConditioningRules } from './rules.js';

/** White noise changes direction by a small step at two samples in three; a smooth curve, at few. */
const NOISY_TURNS = 0.3;
const TURNS_MEMORY = 2048;
const MIN_STEPS = 100;
/** A signal that is dying down to its last digit repeats itself more and more before it stands. */
const MAX_RECENT_REPEATS = 0.3;
const RECENT_MEMORY = 16;
/** The longest ordinary run fades by this factor with each step. */
const USUAL_FADE = 1 - 1 / 8192;
/** The estimate of the median run moves by this factor towards each run. */
const HOLD_STEP = 1.15;
/** What has faded this far is set to 0: it would end as a subnormal number, with which a processor is slow. */
const FADED = 1e-100;
const MAX_USUAL_REPEATS = 1000;
/** A run counts from this many repeats, and from this many times the longest ordinary run. */
const FROZEN = { repeats: 15, times: 5 };
const CLIPPED = { repeats: 3, times: 3 };
/** A value that may well be true is frozen only after this long. */
const MAX_WAIT_MS = 10_000;
/** A flat top that lasts this long is listed before it ends. */
const LONG_CLIP_MS = 200;
const EXTREME_MEMORY_MS = 3_600_000;
/** A deadband shows as this many steps in a row over this share of the reference, with long holds among them. */
const DEADBAND = { steps: 40, share: 0.002, holds: 2, holdMs: 250 };

interface Extreme {
  sizeNm: number;
  atMs: number;
  /** How often the signal has come to this very value, and how often it has repeated it there. */
  visits: number;
  repeats: number;
  /** The gauge is known to end here. */
  clips: boolean;
}

export interface FlatState {
  /** The present run of one value. */
  valueNm: number;
  fromMs: number;
  repeats: number;
  /** The step into it, with its sign. */
  stepNm: number;
  steps: number;
  turns: number;
  recentRepeats: number;
  usualRepeats: number;
  /** The median length of a run, in samples. */
  hold: number;
  coarseSteps: number;
  holds: number;
  high: Extreme;
  low: Extreme;
}

function noExtreme(): Extreme {
  return { sizeNm: 0, atMs: 0, visits: 0, repeats: 0, clips: false };
}

/** Learns how a signal moves, and finds where it stands flatter than it can: frozen, or clipped. */
export class FlatWatch {
  readonly state: FlatState;

  constructor(
    private readonly rules: ConditioningRules,
    private readonly report: (fault: Omit<FaultSpan, 'signal'>) => void,
    saved?: FlatState,
  ) {
    this.state = saved ?? {
      valueNm: NaN,
      fromMs: 0,
      repeats: 0,
      stepNm: 0,
      steps: 0,
      turns: 0,
      recentRepeats: 0,
      usualRepeats: 0,
      hold: 1,
      coarseSteps: 0,
      holds: 0,
      high: noExtreme(),
      low: noExtreme(),
    };
  }

  get noisy(): boolean {
    const { steps, turns, recentRepeats } = this.state;
    return steps >= MIN_STEPS && turns >= NOISY_TURNS && recentRepeats <= MAX_RECENT_REPEATS;
  }

  /** For how many samples each reading is repeated, as by a poll that is faster than its sensor. */
  get hold(): number {
    return Math.round(this.state.hold);
  }

  get hasDeadband(): boolean {
    return this.state.coarseSteps >= DEADBAND.steps && this.state.holds >= DEADBAND.holds;
  }

  /** Follows good samples. Gives the index from which the signal is frozen, or else `to`. */
  follow({ t0Ms, periodMs, values }: Waveform, from: number, to: number, motion: Motion): number {
    const { state } = this;
    const { high, low } = state;
    const extremes = [low, high];
    const { loadedNm, referenceNm } = this.rules;
    const coarseNm = DEADBAND.share * referenceNm;
    if (state.recentRepeats < FADED) state.recentRepeats = 0;
    if (state.usualRepeats < FADED) state.usualRepeats = 0;
    // The processor cannot predict noise, so comparisons of it are used as numbers and not as branches.
    for (let i = from; i < to; i++) {
      const valueNm = values[i]!;
      const atMs = t0Ms + i * periodMs;
      const lastNm = state.valueNm;
      if (valueNm === lastNm) {
        if (this.repeat(atMs, motion)) return i;
        continue;
      }
      const stepNm = Number.isNaN(lastNm) ? 0 : valueNm - lastNm;
      if (state.repeats > 0 || lastNm === high.sizeNm || lastNm === -low.sizeNm) this.endRun(stepNm, atMs);
      const turns = +(stepNm * state.stepNm < 0) & +(Math.abs(stepNm) < loadedNm);
      if (state.steps < TURNS_MEMORY) state.turns += (turns - state.turns) / ++state.steps;
      else state.turns += (turns - state.turns) * (1 / TURNS_MEMORY);
      state.recentRepeats *= 1 - 1 / RECENT_MEMORY;
      state.usualRepeats *= USUAL_FADE;
      if (state.repeats + 1 > state.hold) state.hold *= HOLD_STEP;
      else if (state.hold > 1) state.hold = Math.max(1, state.hold / HOLD_STEP);
      const coarseMask = 0 - +(Math.abs(stepNm) >= coarseNm);
      state.coarseSteps = Math.min(state.coarseSteps + 1, DEADBAND.steps) & coarseMask;
      state.holds &= coarseMask;
      state.valueNm = valueNm;
      state.fromMs = atMs;
      state.repeats = 0;
      state.stepNm = stepNm;
      const extreme = extremes[+(valueNm > 0)]!;
      const sizeNm = Math.abs(valueNm);
      const isForgotten = !extreme.clips && atMs - extreme.atMs >= EXTREME_MEMORY_MS;
      if (sizeNm >= extreme.sizeNm || isForgotten) this.reach(extreme, sizeNm, atMs);
    }
    return to;
  }

  /** Lists the flat top that the signal is on, once it has lasted, or when no more of it will come. */
  reportClipping(untilMs: number, ended: boolean): void {
    const { valueNm, fromMs, high, low } = this.state;
    const extreme = valueNm > 0 ? high : low;
    if (Math.abs(valueNm) !== extreme.sizeNm || (!ended && untilMs - fromMs < LONG_CLIP_MS)) return;
    if (this.clips(extreme)) this.report({ kind: 'clipped', fromMs, toMs: untilMs, value: valueNm });
  }

  /** After a gap or a fault, the next sample continues no run. */
  interrupt(): void {
    this.state.valueNm = NaN;
    this.state.repeats = 0;
  }

  private endRun(stepNm: number, atMs: number): void {
    const { valueNm, repeats, high, low } = this.state;
    const extreme = valueNm > 0 ? high : low;
    const wasFault = Math.abs(valueNm) === extreme.sizeNm && this.leaveExtreme(extreme, stepNm, atMs);
    if (repeats > 0 && !wasFault) this.learnRun(atMs);
  }

  private repeat(atMs: number, motion: Motion): boolean {
    const { state, rules } = this;
    state.repeats++;
    const sizeNm = Math.abs(state.valueNm);
    const extreme = state.valueNm > 0 ? state.high : state.low;
    const atExtreme = sizeNm === extreme.sizeNm && sizeNm > rules.loadedNm;
    if (atExtreme) extreme.repeats++;
    if (!rules.finds.frozen || !this.isTooLong(state.repeats, FROZEN)) return false;
    // Without the load there may be less noise than one digit.
    if (motion === 'still' && sizeNm <= rules.loadedNm) return false;
    // A flat top is load, and a PLC may round what is left after the load to zero.
    const jumped = Math.abs(state.stepNm) > rules.jumpNm;
    if (sizeNm === 0 && !jumped && motion !== 'turning') return false;
    if (atExtreme && extreme.clips && extreme.visits > 1) return false;
    return !(atExtreme || jumped || sizeNm === 0) || atMs - state.fromMs >= MAX_WAIT_MS;
  }

  private isTooLong(repeats: number, limit: typeof FROZEN): boolean {
    return repeats >= limit.repeats && repeats >= limit.times * this.state.usualRepeats && this.noisy;
  }

  private clips(extreme: Extreme): boolean {
    // The top digit of a steady noisy signal is met again and again, but is seldom repeated.
    const flat = extreme.repeats >= extreme.visits && this.isTooLong(extreme.repeats, CLIPPED);
    return (extreme.clips ||= this.rules.finds.clipped && flat);
  }

  /** True when the run that ends was a fault, and so says nothing of the ordinary signal. */
  private leaveExtreme(extreme: Extreme, stepNm: number, toMs: number): boolean {
    const { valueNm: value, fromMs, repeats } = this.state;
    const goesHigher = stepNm * value > 0;
    const frozen = goesHigher && this.rules.finds.frozen && this.isTooLong(repeats, FROZEN);
    if (!frozen && (goesHigher || !this.clips(extreme))) return false;
    this.report({ kind: frozen ? 'frozen' : 'clipped', fromMs, toMs, value });
    return true;
  }

  private learnRun(toMs: number): void {
    const { state } = this;
    if (toMs - state.fromMs >= DEADBAND.holdMs) state.holds++;
    if (state.valueNm === 0) return;
    state.recentRepeats = 1 - (1 - state.recentRepeats) * (1 - 1 / RECENT_MEMORY) ** state.repeats;
    const extreme = state.valueNm > 0 ? state.high : state.low;
    // Short flat tops add up to the proof of clipping, and must not raise the bar for it.
    if (Math.abs(state.valueNm) === extreme.sizeNm && state.repeats < FROZEN.repeats) return;
    state.usualRepeats = Math.max(state.usualRepeats, Math.min(state.repeats, MAX_USUAL_REPEATS));
  }

  private reach(extreme: Extreme, sizeNm: number, atMs: number): void {
    if (sizeNm !== extreme.sizeNm) {
      extreme.sizeNm = sizeNm;
      extreme.visits = extreme.repeats = 0;
      extreme.clips = false;
    }
    extreme.visits++;
    extreme.atMs = atMs;
  }
}
