import type { Release } from '@torquetwin/contracts/limiter.js';
import { duration } from '../../format/duration.js';
import type { Quantity } from '../../format/quantity.js';

export const CAUSES: Record<Release['cause'], string> = {
  overload: 'Overload',
  premature: 'Premature',
  unknown: 'Unknown',
};

export const EVIDENCE: Record<Release['evidence'], string> = {
  pressure: 'oil pressure',
  contact: 'release contact',
  slip: 'slip between the speeds',
  torque: 'torque alone',
};

/** The peak over the release torque. */
export function peakShare({ peakNm, releaseTorqueNm }: Release): number | null {
  return peakNm === null || !releaseTorqueNm ? null : peakNm / releaseTorqueNm;
}

export function downtime({ at, restoredAt }: Pick<Release, 'at' | 'restoredAt'>): Quantity {
  return duration(restoredAt === null ? null : (Date.parse(restoredAt) - Date.parse(at)) / 1000);
}
