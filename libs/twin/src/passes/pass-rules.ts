import type { PassSettings } from '@torquetwin/plant/parts/passes.js';
import type { Drive, Joint } from '@torquetwin/plant/plant.js';
import { merged } from '../merged.js';

/** Epoch ms in a double are exact to far better than this. */
export const SAME_TIME_MS = 0.005;

/** Shares of the drive's size. A bite comes at once; friction and the torque that reverses a mill come slowly. */
const SHARP_START = 0.05;
const SLOW_START = 0.2;
const MAX_IDLE = 0.15;
const IDLE_BAND = 0.01;

export interface PassRules extends PassSettings {
  /** What the plant file's shares are of. */
  referenceNm: number;
  /** What the default thresholds are shares of: a limiter that is set high must not hide light passes. */
  sizeNm: number;
  /** The plant file's thresholds, from the idle level. Null: they follow the signal. */
  startNm: number | null;
  endNm: number | null;
  /** The lowest load that starts a pass when it comes at once, and when it comes slowly. */
  sharpStartNm: number;
  slowStartNm: number;
  /** How far the idle level may lie from where it is expected. */
  maxIdleNm: number;
  /** Torque this near the idle level is idle, however quiet the signal. */
  idleBandNm: number;
  joint: Joint;
}

/** Null when nothing says how large the drive's torques are. */
export function passRules({ passes, limiter, joint }: Drive): PassRules | null {
  const referenceNm =
    passes.referenceTorqueNm ?? (limiter ? limiter.setTorqueNm / limiter.torqueRatio : joint.fatigueLimitNm);
  if (referenceNm === null) return null;
  const sizeNm = passes.referenceTorqueNm ?? Math.min(referenceNm, joint.fatigueLimitNm ?? Infinity);
  const startNm = passes.startAbove === null ? null : passes.startAbove * referenceNm;
  const endNm = passes.endBelow === null ? null : passes.endBelow * referenceNm;
  return merged(passes, {
    referenceNm,
    sizeNm,
    startNm,
    endNm,
    sharpStartNm: startNm ?? Math.max(SHARP_START * sizeNm, endNm ?? 0),
    slowStartNm: startNm ?? Math.max(SLOW_START * sizeNm, endNm ?? 0),
    maxIdleNm: startNm ?? MAX_IDLE * sizeNm,
    idleBandNm: Math.min(IDLE_BAND * sizeNm, (startNm ?? Infinity) / 2),
    joint,
  });
}
