import type { Part } from '@torquetwin/contracts/part.js';
import { daysUntil } from '../../format/due.js';

/** A part that needs an inspection is due at once. One with no forecast is never known to be due. */
export function isDueWithin({ fitted, inspectionRequired, dueDate }: Part, days: number, nowMs: number): boolean {
  return fitted && (inspectionRequired || (dueDate !== null && daysUntil(dueDate, nowMs) <= days));
}

/** Off its drive, with life left and a serial number by which its damage follows it to the next. */
export function isSpare({ fitted, serial, filledDamage, inspectionRequired }: Part): boolean {
  return !fitted && serial !== null && filledDamage !== null && filledDamage < 1 && !inspectionRequired;
}
