import type { Waveform } from '@torquetwin/samples/block.js';
import { SAME_TIME_MS, type PassRules } from './pass-rules.js';
import { MIN_PASS_MS, type Onset } from './start-watch.js';

/** The load's level is smoothed over this long, so that a crest does not count as one. */
const LEVEL_MS = 200;
/** Stock is in the rolls while the load is over this share of its highest level. */
const LOADED_SHARE = 0.2;
/** The same where the idle level is not known, and may be well off the zero. */
const BLIND_LOADED_SHARE = 0.35;
/** For so long in all may a pass be slack: low, but not idle. After that the idle level is taken to have moved. */
const MAX_SLACK_MS = 1500;
/** A bite may overshoot, so the load need only hold this share of the start threshold. */
const HELD_SHARE = 0.75;
/** A load that is still too light after this long was a knock, and perhaps a small move of the idle level. */
const MAX_DOUBT_MS = 1000;
/** A load under twice the start threshold is hard to tell from idle, so its end is awaited up to this much longer. */
const MAX_PATIENCE = 3;

export interface EndWatchState extends Omit<Onset, 'riseFromMs' | 'seen'> {
  /** Both from the start, gaps included. */
  elapsedMs: number;
  loadedMs: number;
  levelNm: number;
  topLevelNm: number;
  /** The integral of the load less the threshold: its highest value, and how far it has fallen since. */
  areaNmMs: number;
  deficitNmMs: number;
  /** The window in which a return to idle is looked for. */
  quietNmMs: number;
  quietMs: number;
  slackMs: number;
  /** The farthest from the base since the load was last on. */
  swungNm: number;
}

/**
 * Finds where a load ends: where the integral of the load over a threshold is highest (Page's cumulative sum). Hum,
 * ringing and dips add nothing to that integral in the end, and the clatter after a tail is too thin to top it.
 */
export class EndWatch {
  /** All set by `scan`: the index after the last sample that it found loaded, or 0. */
  loadedTo = 0;
  isOver = false;

  constructor(
    private readonly rules: PassRules,
    readonly state: EndWatchState,
  ) {}

  static start(
    rules: PassRules,
    { sign, idleNm, baseNm, bandNm, thresholdNm, minMs }: Omit<Onset, 'riseFromMs' | 'seen'>,
  ): EndWatch {
    return new EndWatch(rules, {
      sign,
      idleNm,
      baseNm,
      bandNm,
      thresholdNm,
      minMs,
      elapsedMs: 0,
      loadedMs: 0,
      levelNm: 0,
      topLevelNm: 0,
      areaNmMs: 0,
      deficitNmMs: 0,
      quietNmMs: 0,
      quietMs: 0,
      slackMs: 0,
      swungNm: 0,
    });
  }

  /** The load has been long and heavy enough. */
  get isPass(): boolean {
    const { loadedMs, areaNmMs, topLevelNm, thresholdNm, minMs } = this.state;
    const { minDurationMs, startNm } = this.rules;
    if (loadedMs < (minDurationMs ?? minMs) - SAME_TIME_MS) return false;
    if (startNm !== null || topLevelNm >= HELD_SHARE * thresholdNm) return true;
    // A short pass is over before its level has built up.
    return areaNmMs >= thresholdNm * Math.max(MIN_PASS_MS, HELD_SHARE * loadedMs);
  }

  /** The torque of late, as the gauge reads it. */
  get torqueNm(): number {
    const { baseNm, sign, levelNm } = this.state;
    return baseNm + sign * levelNm;
  }

  /** Once it is over: the torque at which it came to rest, unless that is the idle level that it started from. */
  get newIdleNm(): number | null {
    const { baseNm, sign, quietNmMs, quietMs, bandNm, idleNm } = this.state;
    const restNm = quietNmMs / quietMs;
    return idleNm === null || restNm > bandNm ? baseNm + sign * restNm : null;
  }

  skip(spanMs: number): void {
    this.state.elapsedMs += spanMs;
  }

  /** Takes good samples up to `to`, or until the load is over. Gives the first index left. */
  scan({ periodMs, values }: Waveform, from: number, to: number): number {
    const { state, rules } = this;
    const { sign, baseNm } = state;
    const weight = Math.min(1, periodMs / LEVEL_MS);
    const isBlind = state.idleNm === null;
    const share = isBlind ? BLIND_LOADED_SHARE : LOADED_SHARE;
    const minNm = rules.endNm ?? state.bandNm;
    const maxNm = rules.endNm ?? (isBlind ? 2 : 1) * rules.maxIdleNm;
    const giveUpMs = (rules.minDurationMs ?? 0) + MAX_DOUBT_MS;
    let { levelNm } = state;
    let i = from;
    this.loadedTo = 0;
    while (i < to) {
      const loadNm = sign * (values[i++]! - baseNm);
      levelNm += (loadNm - levelNm) * weight;
      if (levelNm > state.topLevelNm) state.topLevelNm = levelNm;
      const thresholdNm = Math.max(minNm, Math.min(maxNm, share * state.topLevelNm));
      const gainNmMs = (loadNm - thresholdNm) * periodMs - state.deficitNmMs;
      state.elapsedMs += periodMs;
      if (gainNmMs >= 0) {
        state.areaNmMs += gainNmMs;
        state.deficitNmMs = state.quietNmMs = state.quietMs = state.swungNm = 0;
        state.loadedMs = state.elapsedMs;
        this.loadedTo = i;
      } else {
        state.deficitNmMs = -gainNmMs;
        this.isOver = this.endsWith(loadNm, thresholdNm, periodMs);
      }
      if (state.topLevelNm < state.thresholdNm && state.elapsedMs > giveUpMs) this.isOver ||= !this.isPass;
      if (this.isOver) break;
    }
    state.levelNm = levelNm;

    return i;
  }

  private endsWith(loadNm: number, thresholdNm: number, periodMs: number): boolean {
    const { state, rules } = this;
    state.quietNmMs += loadNm * periodMs;
    state.quietMs += periodMs;
    state.swungNm = Math.max(state.swungNm, Math.abs(loadNm));
    // A knock is given up at once, or a bite that follows it would be dated from it.
    if (state.deficitNmMs >= state.areaNmMs && state.loadedMs < MIN_PASS_MS && !this.isPass) return true;
    const lightness = rules.endNm === null ? (2 * state.thresholdNm) / state.topLevelNm : 1;
    if (
      state.quietMs < rules.endAfterMs * Math.min(MAX_PATIENCE, Math.max(1, lightness)) - SAME_TIME_MS ||
      loadNm >= thresholdNm
    )
      return false;
    const meanNm = state.quietNmMs / state.quietMs;
    const mayBeSlack = rules.endNm === null && state.idleNm !== null && state.slackMs < MAX_SLACK_MS;
    if (meanNm <= (mayBeSlack ? state.bandNm : thresholdNm)) return true;
    if (meanNm <= thresholdNm) state.slackMs += state.quietMs;
    state.quietNmMs = state.quietMs = 0;
    return false;
  }
}
