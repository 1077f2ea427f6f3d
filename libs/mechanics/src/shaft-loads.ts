// NAJICO's formulas for the shaft between two joints, and for what it does to the machines at its ends.
import type { Reactions } from '@torquetwin/contracts/sizing.js';
import type { Spindle } from './joint-figures.js';
import { toRadians } from './kinematics.js';

const SPLINE_FRICTION = 0.15;

/** NAJICO's constant; 60,000 / 2 pi is 9549.3. */
const NM_RPM_PER_KW = 9552;

/** `speedRpm` is that of the shaft whose torque is wanted: the motor's times the gear's ratio. */
export function motorTorqueNm(powerKw: number, speedRpm: number, loadFactor: number): number {
  return (NM_RPM_PER_KW * powerKw * loadFactor) / speedRpm;
}

/** The speed at which a steel tube whirls; null without its dimensions. */
export function criticalSpeedRpm({ tube, lengthMm }: Spindle): number | null {
  if (tube === null || lengthMm === null) return null;
  return (1.206e8 * Math.hypot(tube.outerDiameterMm, tube.innerDiameterMm)) / lengthMm ** 2;
}

/** The length to install a telescopic shaft at. The divisor is illegible in the source; a third is usual. */
export function installedLengthMm(closedLengthMm: number, strokeMm: number): number {
  return closedLengthMm + strokeMm / 3;
}

/** The axial force that it takes to slide the spline under torque. */
export function splineThrustN(torqueNm: number, pitchDiameterMm: number, angleDeg: number): number {
  return (2000 * Math.abs(torqueNm) * SPLINE_FRICTION * Math.cos(toRadians(angleDeg))) / pitchDiameterMm;
}

/** Z: the input and output shafts are parallel, or nearly. M: they meet. */
export const ARRANGEMENTS = ['Z', 'M'] as const;

export interface JointPair {
  arrangement: (typeof ARRANGEMENTS)[number];
  inputAngleDeg: number;
  outputAngleDeg: number;
  /** From cross to cross. */
  lengthMm: number;
}

/** A shaft on two bearings `spanMm` apart, with the joint's cross `overhangMm` beyond the nearer one. */
export interface Support {
  spanMm: number;
  overhangMm: number;
}

export function bearingReactions(
  torqueNm: number,
  pair: JointPair,
  side: 'input' | 'output',
  { spanMm, overhangMm }: Support,
): Reactions {
  const torqueNmm = Math.abs(torqueNm) * 1000;
  const input = toRadians(pair.inputAngleDeg);
  const output = toRadians(pair.outputAngleDeg);
  const slopes = Math.abs(Math.tan(input) + (pair.arrangement === 'Z' ? -1 : 1) * Math.tan(output));
  const atCrossN = (torqueNmm * Math.cos(input) * slopes) / pair.lengthMm;
  const coupleNmm = torqueNmm * (Math.sin(side === 'input' ? input : output) / Math.cos(input));
  return {
    nearAt0N: (atCrossN * (spanMm + overhangMm)) / spanMm,
    farAt0N: (atCrossN * overhangMm) / spanMm,
    eachAt90N: coupleNmm / spanMm,
  };
}
