import { textOf } from './quantity.js';
import type { Format } from './use-format.js';

/**
 * A sentence of the daemon's, with its kNm and MPa in the user's units. Nm stays: a tightening torque of 35 Nm
 * must not become 0.035 kNm.
 */
export function inUserUnits(sentence: string, format: Pick<Format, 'torque' | 'pressure'>): string {
  return sentence.replace(/(\d+(?:\.\d+)?) (kNm|MPa)\b/g, (_match, digits: string, unit: string) => {
    const shown = unit === 'MPa' ? format.pressure(Number(digits)) : format.torque(Number(digits) * 1000);
    return textOf(shown.unit === unit ? { digits, unit } : shown);
  });
}

const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z/g;

/** A sentence of the daemon's, with its instants in the user's time zone. */
export function inUserZone(text: string, format: Format): string {
  return text.replace(INSTANT, (at) => (Number.isNaN(Date.parse(at)) ? at : format.dateTime(at)));
}
