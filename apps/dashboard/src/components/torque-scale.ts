import type { DriveState } from '@torquetwin/contracts/drive.js';

/** The torque at which the limiter would slip now; null when there is none, or it has no grip. */
export function releaseThresholdNm({ limiter }: DriveState): number | null {
  if (limiter === null || limiter.state === 'released' || limiter.state === 'depressurised') return null;
  return limiter.releaseTorqueNm;
}

/** Its torque is worked out from the motor's. The signal itself appears only with the first estimate. */
export function isEstimated({ signals, driveLine }: DriveState): boolean {
  return signals.torque?.estimated ?? driveLine.virtualSensor?.signal === 'torque';
}

/** The end of a drive's torque scale. It rests on the ratings, so it stands still while the torque moves. */
export function fullScaleNm(drive: DriveState): number {
  const { joint, limiter, signals } = drive;
  const rated = Math.max(joint.maxTorqueNm ?? 0, (joint.fatigueLimitNm ?? 0) * 1.2, (limiter?.setTorqueNm ?? 0) * 1.2);
  if (rated > 0) return Math.max(rated, releaseThresholdNm(drive) ?? 0) * 1.04;

  const seen = Math.max(Math.abs(signals.torque?.peak ?? 0), Math.abs(signals.torque?.value ?? 0), 1);
  const decade = 10 ** Math.floor(Math.log10(seen));
  return [2, 5, 10].find((step) => step * decade > seen)! * decade;
}

/** A place on a scale from 0, as a CSS length. What is off the scale stays at its end. */
export function percentAlong(value: number, fullScale: number): string {
  return `${(100 * Math.min(1, Math.max(0, value / fullScale))).toFixed(1)}%`;
}
