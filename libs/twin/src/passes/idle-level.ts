import { median } from '../median.js';
import { SAME_TIME_MS, type PassRules } from './pass-rules.js';

/** Idle torque is kept as means over this long, in which hum and ringing cancel. */
const MEAN_MS = 200;
/** Four seconds: two turns of a slow spindle, and yet a new level is the median before a reversed mill bites. */
const MAX_MEANS = 20;
/** Crossings that are fewer means apart than this are noise, or less than a turn. */
const MIN_TURN_MEANS = 4;
const FIRST_MEANS = 5;
/** When a mill reverses, friction changes its sign, which moves the level by twice its size. Braking adds to that. */
const REVERSAL_FACTOR = 3;

export interface IdleLevelState {
  /** Oldest first. The first `stale` of them are from before the latest pass. */
  meansNm: number[];
  stale: number;
  sumNmMs: number;
  summedMs: number;
  levelNm: number | null;
  rippleNm: number;
  /** The idle level before the latest pass; null before the first. */
  provenNm: number | null;
  zeroNm: number;
}

/**
 * What torque reads between passes: the median of the last seconds in which there was none. A steady light load looks
 * just the same, so the level may stray only so far from one that a pass has proven, or from the gauge's zero.
 */
export class IdleLevel {
  private readonly state: IdleLevelState;

  constructor(
    private readonly rules: PassRules,
    saved?: Partial<IdleLevelState>,
  ) {
    this.state = {
      meansNm: saved?.meansNm ?? [],
      stale: saved?.stale ?? 0,
      sumNmMs: saved?.sumNmMs ?? 0,
      summedMs: saved?.summedMs ?? 0,
      levelNm: saved?.levelNm ?? null,
      rippleNm: saved?.rippleNm ?? 0,
      provenNm: saved?.provenNm ?? null,
      zeroNm: saved?.zeroNm ?? 0,
    };
  }

  /** Null until idle torque has been seen. */
  get levelNm(): number | null {
    return this.state.levelNm;
  }

  /** Where the idle level is expected. */
  get anchorNm(): number {
    return this.state.provenNm ?? this.state.zeroNm;
  }

  /** The level rests on more than the first few samples. */
  get isSettled(): boolean {
    return this.state.meansNm.length > 0;
  }

  /** The median distance from the level: 0.7 of the amplitude of a once-a-turn ripple. */
  get rippleNm(): number {
    return this.state.rippleNm;
  }

  /** Torque has crept farther from the anchor than the level may follow. */
  get isAtLimit(): boolean {
    return Math.abs((this.state.levelNm ?? this.anchorNm) - this.anchorNm) > 0.999 * this.rules.maxIdleNm;
  }

  /** How far torque lies outside the span from the level to the anchor, with its sign. A return to zero is no load. */
  loadNm(torqueNm: number): number {
    const { anchorNm } = this;
    const levelNm = this.state.levelNm ?? anchorNm;
    return torqueNm - Math.min(Math.max(torqueNm, Math.min(levelNm, anchorNm)), Math.max(levelNm, anchorNm));
  }

  /** How far torque may move in one direction and still be idle, for all that is known. */
  doubtNm(sign: number): number {
    const { levelNm, zeroNm, provenNm, meansNm } = this.state;
    const { maxIdleNm, startNm } = this.rules;
    if (startNm !== null) return 0;
    // The first second may have shown only a part of the ripple.
    if (provenNm === null && meansNm.length < FIRST_MEANS) return maxIdleNm;
    return Math.min(maxIdleNm, REVERSAL_FACTOR * sign * (zeroNm - (levelNm ?? zeroNm)));
  }

  /** Takes the mean of some idle torque. True when the level has been worked out anew. */
  add(torqueNm: number, spanMs: number): boolean {
    const { state } = this;
    state.levelNm ??= torqueNm;
    state.sumNmMs += torqueNm * spanMs;
    state.summedMs += spanMs;
    if (state.summedMs < MEAN_MS - SAME_TIME_MS) return false;
    const { meansNm } = state;
    if (meansNm.push(state.sumNmMs / state.summedMs) > MAX_MEANS) {
      meansNm.shift();
      state.stale = Math.max(0, state.stale - 1);
    }
    state.sumNmMs = state.summedMs = 0;
    const middleNm = median(meansNm)!;
    state.rippleNm = median(meansNm.map((meanNm) => Math.abs(meanNm - middleNm)))!;
    state.levelNm = this.limited(middleNm);
    const isNearerZero = Math.abs(middleNm - state.zeroNm) < Math.abs(this.anchorNm - state.zeroNm);
    if (isNearerZero && meansNm.length === MAX_MEANS && state.stale === 0) state.provenNm = state.levelNm;
    return true;
  }

  /** The mean over whole turns, in which ripple cancels as it does not in a median. Null while the level is unknown. */
  meanOverTurnsNm(): number | null {
    const { meansNm, stale, levelNm, rippleNm } = this.state;
    const middleNm = median(meansNm);
    if (middleNm === null || rippleNm < this.rules.idleBandNm) return middleNm ?? levelNm;
    let turns: number[] = [];
    for (const sign of [1, -1]) {
      const crosses = (meanNm: number, i: number): boolean =>
        i > stale && sign * (meansNm[i - 1]! - middleNm) < 0 && sign * (meanNm - middleNm) >= 0;
      const between = meansNm.slice(meansNm.findIndex(crosses), meansNm.findLastIndex(crosses));
      if (between.length > turns.length) turns = between;
    }
    return turns.length < MIN_TURN_MEANS ? middleNm : turns.reduce((sum, meanNm) => sum + meanNm) / turns.length;
  }

  /** A pass has risen from this level. */
  prove(idleNm: number | null): void {
    const { state } = this;
    state.provenNm = idleNm ?? state.provenNm;
    state.stale = state.meansNm.length;
    state.sumNmMs = state.summedMs = 0;
  }

  /** Learns the level afresh, from a first guess if there is one. */
  restart(guessNm: number | null): void {
    const { state } = this;
    state.meansNm = [];
    state.stale = state.sumNmMs = state.summedMs = 0;
    state.levelNm = guessNm === null ? null : this.limited(guessNm);
  }

  /** Drops all that was learnt. */
  forget(): void {
    this.state.provenNm = null;
    this.restart(null);
  }

  /** Drops all that was learnt if a new zero lies far from it. */
  followZero(zeroNm: number): void {
    const { state, rules } = this;
    if (zeroNm === state.zeroNm) return;
    const isFar = Math.abs(zeroNm - (state.levelNm ?? this.anchorNm)) > rules.maxIdleNm;
    state.zeroNm = zeroNm;
    if (isFar) this.forget();
  }

  save(): IdleLevelState {
    return this.state;
  }

  private limited(torqueNm: number): number {
    const { anchorNm, rules } = this;
    return Math.min(anchorNm + rules.maxIdleNm, Math.max(anchorNm - rules.maxIdleNm, torqueNm));
  }
}
