import type { Waveform } from '@torquetwin/samples/block.js';
import { merged } from '../merged.js';
import {
  judgeBite,
  packRecord,
  recordBite,
  recordMsOf,
  unpackRecord,
  UNSEEN_BITE,
  type Bite,
  type BiteRecord,
} from './bite.js';
import { SAME_TIME_MS, type PassRules } from './pass-rules.js';
import type { PassContext } from './pass-context.js';
import { PassWear, type PassWearState } from './pass-wear.js';
import { extendProfile, newProfile, steadyTorqueNm, type TorqueProfile } from './torque-profile.js';

/** The release torque is looked up this often. A window keeps its first value, so a release cannot spoil it. */
const MARGIN_WINDOW_MS = 1000;
/** The part of a pass in which the stock is surely still in the rolls. */
const BEFORE_TAIL = 0.75;

/** What the torque alone says of a pass. */
export interface MeasuredPass {
  startMs: number;
  durationMs: number;
  /** Signed. */
  peakNm: number;
  steadyNm: number;
  idleNm: number | null;
  forward: boolean;
  bite: Bite;
  minMarginNm: number | null;
  damage: number | null;
  partial: boolean;
}

export interface PassStart {
  /** Of its first sample here. A slow load has been rising for `riseMs` by then. */
  startMs: number;
  riseMs: number;
  /** False when the start fell in a gap. */
  startSeen: boolean;
  /** Of the load. */
  firstSign: number;
  idleNm: number | null;
  zeroNm: number;
}

/** Times are from `startMs`, and run to the end of a sample's period. */
interface Progress<Values = number[]> extends PassStart {
  goodMs: number;
  loadedMs: number;
  samples: number;
  loadedSamples: number;
  /** Up to the last loaded sample, and up to the latest one. The margin is Infinity while it is unknown. */
  peakNm: number;
  minMarginNm: number;
  latestPeakNm: number;
  latestMarginNm: number;
  windowEndMs: number;
  releaseTorqueNm: number;
  profile: TorqueProfile;
  /** Null once the bite has been judged. */
  record: BiteRecord<Values> | null;
  bite: Bite;
}

export interface OpenPassState {
  progress: Progress<Float32Array>;
  wear: PassWearState | null;
}

/** The figures of a pass that has started, in memory that does not grow with its length. */
export class OpenPass {
  private readonly progress: Progress;
  private readonly wear: PassWear | null;

  constructor(
    private readonly rules: PassRules,
    saved: OpenPassState,
  ) {
    const { joint } = rules;
    const { record } = saved.progress;
    this.progress = merged(saved.progress, { record: record && unpackRecord(record) });
    this.wear =
      joint.fatigueLimitNm === null ? null : new PassWear(joint, joint.fatigueLimitNm, saved.wear ?? undefined);
  }

  /** @param previousPeakNm Null when there is no bite: the data begins under load, or the load goes on. */
  static start(rules: PassRules, start: PassStart, previousPeakNm: number | null): OpenPass {
    const { startMs, riseMs, startSeen, firstSign, idleNm, zeroNm } = start;
    const progress: Progress<Float32Array> = {
      startMs,
      riseMs,
      startSeen,
      firstSign,
      idleNm,
      zeroNm,
      goodMs: 0,
      loadedMs: 0,
      samples: 0,
      loadedSamples: 0,
      peakNm: 0,
      minMarginNm: Infinity,
      latestPeakNm: 0,
      latestMarginNm: Infinity,
      windowEndMs: 0,
      releaseTorqueNm: Infinity,
      profile: newProfile(),
      record: previousPeakNm === null ? null : packRecord({ offsetsMs: [], valuesNm: [], merged: 0 }),
      bite: UNSEEN_BITE,
    };
    const pass = new OpenPass(rules, { progress, wear: null });
    if (previousPeakNm !== null) pass.wear?.leadIn(previousPeakNm);
    return pass;
  }

  get startMs(): number {
    return this.progress.startMs - this.progress.riseMs;
  }

  /** Takes good samples. The load was on up to the index `loadedTo`, which is 0 if it was on in none of them. */
  extend({ t0Ms, periodMs, values }: Waveform, from: number, to: number, loadedTo: number, context: PassContext): void {
    const { progress } = this;
    const { zeroNm, firstSign } = progress;
    const idleNm = progress.idleNm ?? zeroNm;
    const recordMs = recordMsOf(this.rules) - SAME_TIME_MS;
    const baseMs = t0Ms - progress.startMs;
    for (let i = from; i < to; i++) {
      const offsetMs = baseMs + i * periodMs;
      const torqueNm = values[i]! - zeroNm;
      const magnitudeNm = Math.abs(torqueNm);
      if (offsetMs >= progress.windowEndMs - SAME_TIME_MS) {
        progress.windowEndMs = offsetMs + MARGIN_WINDOW_MS;
        progress.releaseTorqueNm = context.releaseTorqueNmAt(progress.startMs + offsetMs) ?? Infinity;
      }
      progress.samples++;
      if (progress.record && offsetMs < recordMs)
        recordBite(progress.record, offsetMs, (values[i]! - idleNm) * firstSign);
      if (magnitudeNm > Math.abs(progress.latestPeakNm)) progress.latestPeakNm = torqueNm;
      const marginNm = progress.releaseTorqueNm - magnitudeNm;
      if (marginNm < progress.latestMarginNm) progress.latestMarginNm = marginNm;
      if (i + 1 !== loadedTo) continue;
      progress.loadedMs = offsetMs + periodMs;
      progress.loadedSamples = progress.samples;
      progress.peakNm = progress.latestPeakNm;
      progress.minMarginNm = progress.latestMarginNm;
    }
    progress.goodMs = baseMs + to * periodMs;
    const taken = values.subarray(from, to);
    const torquesNm = zeroNm === 0 ? taken : taken.map((value) => value - zeroNm);
    extendProfile(progress.profile, torquesNm);
    this.wear?.push(torquesNm);
    if (progress.record && progress.loadedMs * BEFORE_TAIL > recordMs + 1) {
      progress.bite = this.bite();
      progress.record = null;
    }
  }

  /**
   * The pass as far as it has come; null if it has held no load. It can go on afterwards.
   * @param until What ends it: a return to idle, a cut through a load that goes on, or the end of the data.
   */
  measure(until: 'idle' | 'cut' | 'gap'): MeasuredPass | null {
    const { progress } = this;
    const { riseMs, loadedMs, peakNm, minMarginNm } = progress;
    if (progress.loadedSamples === 0) return null;
    return {
      startMs: this.startMs,
      durationMs: riseMs + loadedMs,
      peakNm,
      steadyNm: steadyTorqueNm(progress.profile, progress.loadedSamples),
      idleNm: progress.idleNm,
      forward: progress.firstSign > 0,
      bite: this.bite(),
      minMarginNm: minMarginNm === Infinity ? null : minMarginNm,
      damage: this.wear?.damage(until === 'idle') ?? null,
      partial: !progress.startSeen || until === 'gap',
    };
  }

  save(): OpenPassState {
    const { record } = this.progress;
    return { progress: { ...this.progress, record: record && packRecord(record) }, wear: this.wear?.save() ?? null };
  }

  private bite(): Bite {
    const { record, bite, loadedMs } = this.progress;
    return record ? judgeBite(record, this.rules, loadedMs * BEFORE_TAIL) : bite;
  }
}
