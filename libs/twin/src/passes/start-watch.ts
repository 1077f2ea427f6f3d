import type { Waveform } from '@torquetwin/samples/block.js';
import type { IdleLevel } from './idle-level.js';
import type { PassRules } from './pass-rules.js';

/** Torque is judged as means over one period of 50 Hz, which also take five sixths off a hum of 60 Hz. */
export const FRAME_MS = 20;
/** A load is sharp when it stands clear of the torque of about this long ago. */
const RECENT_MS = 80;
const NOISE_MS = 2000;
/** In mean deviations of a frame: nearly five standard deviations. */
const NOISE_MARGIN = 6;
/** A swing that dies away never tops the one before it, but frames may catch it better. */
const SWING_MARGIN = 1.5;
const SWING_FADES_MS = 500;
/** Ripple may raise the threshold of a slow start by this factor at most, since a ramp looks like ripple too. */
const MAX_RAISE = 1.25;
/** A slow start is dated back by at most this. */
const MAX_RISE_MS = 3000;

/** A knock, a clatter or an electrical glitch is shorter than this. The shortest real passes take 80 ms. */
export const MIN_PASS_MS = 65;
/** The same as the data begins, when an amplifier may still be settling. */
const MIN_FIRST_PASS_MS = 200;

/** A load that may be a pass. */
export interface Onset {
  sign: number;
  /** Null when the data begins under load, or the load has crept up. */
  idleNm: number | null;
  /** What the load is measured from: the highest that idle torque is likely to be, seen from the load's side. */
  baseNm: number;
  thresholdNm: number;
  /** Torque this near the base is idle. */
  bandNm: number;
  /** A shorter load is no pass. */
  minMs: number;
  /** When a slow load left the idle level; null for a sharp one. */
  riseFromMs: number | null;
  /** Idle torque came before it. */
  seen: boolean;
}

export interface StartWatchState {
  sumNmMs: number;
  summedMs: number;
  /** Null before the first frame. */
  recentNm: number | null;
  noiseNm: number;
  noiseMs: number;
  /** The signed crest of the swing from the idle level that is under way, and the fading height of those before. */
  swingNm: number;
  swungNm: number;
  idleUntilMs: number;
}

/** Watches the torque between passes for a load, and teaches the idle level from the rest. */
export class StartWatch {
  /** Set by `scan`. */
  onset: Onset | null = null;
  private readonly state: StartWatchState;

  constructor(
    private readonly rules: PassRules,
    private readonly idle: IdleLevel,
    private readonly idleMoved: (atMs: number) => void,
    saved?: StartWatchState,
  ) {
    this.state = {
      sumNmMs: saved?.sumNmMs ?? 0,
      summedMs: saved?.summedMs ?? 0,
      recentNm: saved?.recentNm ?? null,
      noiseNm: saved?.noiseNm ?? 0,
      noiseMs: saved?.noiseMs ?? 0,
      swingNm: saved?.swingNm ?? 0,
      swungNm: saved?.swungNm ?? 0,
      idleUntilMs: saved?.idleUntilMs ?? -Infinity,
    };
  }

  /** Takes good samples up to `to`, or to the end of the frame that shows an onset. Gives the first index left. */
  scan({ t0Ms, periodMs, values }: Waveform, from: number, to: number): number {
    const { state } = this;
    const fullMs = FRAME_MS - 0.499 * periodMs;
    let { sumNmMs, summedMs } = state;
    let i = from;
    this.onset = null;
    while (i < to) {
      sumNmMs += values[i++]! * periodMs;
      summedMs += periodMs;
      if (summedMs < fullMs) continue;
      this.onset = this.judge(sumNmMs / summedMs, summedMs, t0Ms + i * periodMs);
      sumNmMs = summedMs = 0;
      if (this.onset) break;
    }
    state.sumNmMs = sumNmMs;
    state.summedMs = summedMs;
    return i;
  }

  /** Goes on after a load, whose swings die away from `swungNm`; or after a gap, with a `torqueNm` of null. */
  resume(atMs: number, torqueNm: number | null, swungNm: number): void {
    const { state } = this;
    state.sumNmMs = state.summedMs = state.swingNm = 0;
    state.recentNm = torqueNm;
    state.swungNm = swungNm;
    state.idleUntilMs = atMs;
  }

  get swungNm(): number {
    return this.state.swungNm;
  }

  save(): StartWatchState {
    return this.state;
  }

  private judge(frameNm: number, spanMs: number, untilMs: number): Onset | null {
    const { state, idle, rules } = this;
    const loadNm = idle.loadNm(frameNm);
    const onset = Math.abs(loadNm) > rules.sharpStartNm ? this.onsetOf(frameNm, loadNm, spanMs, untilMs) : null;
    if (onset) return onset;
    if (Math.abs(loadNm) <= this.bandNm()) state.idleUntilMs = untilMs;
    if (idle.add(frameNm, spanMs)) this.idleMoved(untilMs);
    const stepNm = frameNm - (state.recentNm ?? frameNm);
    state.recentNm = frameNm - stepNm * Math.max(0, 1 - spanMs / RECENT_MS);
    state.noiseMs = Math.min(NOISE_MS, state.noiseMs + spanMs);
    // Bounded, so that a knock or the ringing after a tail is not taken for noise.
    const noiseNm = Math.min(Math.abs(stepNm), 2 * state.noiseNm + rules.idleBandNm);
    state.noiseNm += (noiseNm - state.noiseNm) * Math.min(1, spanMs / state.noiseMs);
    this.followSwing(frameNm - (idle.levelNm ?? frameNm), spanMs);
    return null;
  }

  /** A swing counts once it has come back, so that a rising load does not lift its own threshold. */
  private followSwing(offNm: number, spanMs: number): void {
    const { state } = this;
    state.swungNm *= Math.max(0, 1 - spanMs / SWING_FADES_MS);
    if (offNm * state.swingNm < 0) {
      state.swungNm = Math.max(state.swungNm, Math.abs(state.swingNm));
      state.swingNm = offNm;
    } else if (Math.abs(offNm) > Math.abs(state.swingNm)) state.swingNm = offNm;
  }

  private onsetOf(frameNm: number, loadNm: number, spanMs: number, untilMs: number): Onset | null {
    const { state, idle, rules } = this;
    const { recentNm } = state;
    const sign = Math.sign(loadNm);
    if (sign * loadNm <= SWING_MARGIN * state.swungNm) return null;
    const [sharpNm, slowNm] = this.thresholdsNm(spanMs);
    const isSharp = recentNm !== null && Math.min(sign * loadNm, sign * (frameNm - recentNm)) > sharpNm;
    const seen = recentNm !== null;
    if (!isSharp && sign * loadNm <= (seen ? slowNm : rules.maxIdleNm)) return null;
    const bandNm = Math.min(this.bandNm(), rules.maxIdleNm);
    const hasCrept = !isSharp && idle.isAtLimit;
    const edgeNm = hasCrept ? idle.anchorNm : frameNm - loadNm;
    return {
      sign,
      idleNm: seen && !hasCrept ? idle.meanOverTurnsNm() : null,
      baseNm: isSharp && sign * (recentNm - edgeNm) > bandNm ? recentNm : edgeNm,
      thresholdNm: sharpNm,
      bandNm,
      minMs: idle.isSettled ? MIN_PASS_MS : MIN_FIRST_PASS_MS,
      riseFromMs: isSharp || !seen ? null : Math.max(state.idleUntilMs, untilMs - MAX_RISE_MS),
      seen,
    };
  }

  private thresholdsNm(spanMs: number): [sharpNm: number, slowNm: number] {
    const { rules, state, idle } = this;
    if (rules.startNm !== null) return [rules.startNm, rules.startNm];
    const noiseNm = NOISE_MARGIN * state.noiseNm;
    const slowNm = Math.max(rules.slowStartNm, Math.min(MAX_RAISE * rules.slowStartNm, 3 * idle.rippleNm));
    // Between slow samples every change looks sharp.
    const sharpNm = Math.min(slowNm, rules.sharpStartNm * Math.max(1, spanMs / RECENT_MS));
    return [Math.max(sharpNm, noiseNm), Math.max(slowNm, Math.min(noiseNm, MAX_RAISE * rules.slowStartNm))];
  }

  private bandNm(): number {
    return Math.max(this.rules.idleBandNm, 2 * this.idle.rippleNm, this.state.noiseNm);
  }
}
