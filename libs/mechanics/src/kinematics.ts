import type { Ripple } from '@torquetwin/contracts/sizing.js';

export function toRadians(angleDeg: number): number {
  return (angleDeg * Math.PI) / 180;
}

function toDegrees(angleRad: number): number {
  return (angleRad * 180) / Math.PI;
}

/** The true angle of a shaft that is off line in the plan and in the elevation. */
export function compositeAngleDeg(horizontalDeg: number, verticalDeg: number): number {
  return toDegrees(Math.atan(Math.hypot(Math.tan(toRadians(horizontalDeg)), Math.tan(toRadians(verticalDeg)))));
}

/** The slope of a telescopic spindle whose ends are offset. `lengthMm` is from cross to cross when it is straight. */
export function offsetAngleDeg(offsetMm: number, lengthMm: number): number {
  return toDegrees(Math.atan(Math.abs(offsetMm) / lengthMm));
}

/**
 * Of one joint, or of two in Z or M with their inner yokes in one plane. One joint gives tan(out) = cos(angle) tan(in),
 * and the second, a quarter turn on, divides by its own cosine.
 */
export function ripple(angleDeg: number, secondAngleDeg = 0): Ripple {
  const ratio = Math.cos(toRadians(angleDeg)) / Math.cos(toRadians(secondAngleDeg));
  const least = Math.min(ratio, 1 / ratio);
  return {
    minSpeedRatio: least,
    maxSpeedRatio: 1 / least,
    ripple: 1 / least - least,
    leadDeg: toDegrees(Math.atan((1 - least) / (2 * Math.sqrt(least)))),
  };
}

/** A speed signal is seldom exactly 0 at rest. A shaft turns above 1 % of its working speed, or else above 0.1 rpm. */
export function turningAboveRpm(workingSpeedRpm: number | null): number {
  return workingSpeedRpm === null ? 0.1 : 0.01 * workingSpeedRpm;
}
