import type { DriveFacts, MaintenanceRecord, MaintenanceType } from '@torquetwin/contracts/maintenance.js';

/** The records of these types hold for every drive that shares the limiter. */
export const LIMITER_TYPES: readonly MaintenanceType[] = ['gauge-reading', 'restoration', 'limiter-overhauled'];

/** From the effective records that hold for a drive, oldest first. */
export function factsOf(records: readonly MaintenanceRecord[]): DriveFacts {
  const latestMs = (...types: MaintenanceType[]): number | null => {
    const record = records.findLast(({ type }) => types.includes(type));
    return record ? Date.parse(record.at) : null;
  };
  // Refilling the limiter makes an earlier reading void, even if the new pressure was not written down.
  const filling = records.findLast(({ type }) => LIMITER_TYPES.includes(type));
  const pressureMPa = filling?.pressureMPa ?? null;
  return {
    gaugeReading: filling && pressureMPa !== null ? { atMs: Date.parse(filling.at), pressureMPa } : null,
    restoredAtMs: latestMs('restoration'),
    limiterOverhauledAtMs: latestMs('limiter-overhauled'),
    greasedAtMs: latestMs('greasing'),
    inspectedAtMs: latestMs('inspection'),
    jointFittedAtMs: latestMs('joint-replaced'),
    bearingsFittedAtMs: latestMs('joint-replaced', 'bearing-replaced'),
  };
}
