import type { SensorFaultKind } from '@torquetwin/contracts/sensor-fault.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { plausibleRange, type Range } from '../signals/plausible-range.js';

/** A shaft that carries less than this share of the reference may be idle. */
const LOADED_SHARE = 0.1;
/** An amplifier may saturate a little short of its stated range. */
const RANGE_SHARE = 0.995;

export interface ConditioningRules {
  /** The size of the drive's torques. With no rating it is Infinity, and so are the thresholds that follow from it. */
  referenceNm: number;
  jumpNm: number;
  loadedNm: number;
  driftNm: number;
  /** Infinity when the gauge's range is not stated. */
  clipNm: number;
  longestDropoutMs: number;
  plausible: Range;
  finds: Record<SensorFaultKind, boolean>;
}

/** `estimated` torque has no gauge: a motor at its torque limit is flat, and is not clipped or frozen. */
export function conditioningRules(drive: Drive, estimated: boolean): ConditioningRules {
  const { joint, limiter, passes, conditioning, signals } = drive;
  const referenceNm =
    joint.fatigueLimitNm ??
    passes.referenceTorqueNm ??
    (limiter ? limiter.setTorqueNm / limiter.torqueRatio : (joint.maxTorqueNm ?? Infinity));
  const wanted = (kind: SensorFaultKind): boolean => !conditioning.ignore.includes(kind);
  // Held extremes jump between the least and the greatest value of each poll.
  const jumps = signals.torque?.peakHeld !== true;
  return {
    referenceNm,
    jumpNm: conditioning.spikeJump * referenceNm,
    loadedNm: LOADED_SHARE * referenceNm,
    driftNm: conditioning.driftLimit * referenceNm,
    clipNm: wanted('clipped') && !estimated ? RANGE_SHARE * (conditioning.gaugeRangeNm ?? Infinity) : Infinity,
    longestDropoutMs: conditioning.longestDropoutMs,
    plausible: plausibleRange(drive, 'torque'),
    finds: {
      spike: jumps && wanted('spike'),
      dropout: jumps && wanted('dropout'),
      frozen: !estimated && signals.torque?.onChange !== true && wanted('frozen'),
      clipped: !estimated && wanted('clipped'),
      shunt: !estimated && wanted('shunt'),
      'zero-drift': !estimated && wanted('zero-drift'),
    },
  };
}
