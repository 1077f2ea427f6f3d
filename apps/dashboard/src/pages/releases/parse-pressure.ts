import type { ShownUnit } from '../../format/units.js';

/** What a fitter typed, in MPa, or what is wrong with it. A tablet's keypad may have only a decimal comma. */
export function parsePressure(typed: string, unit: ShownUnit): { mpa: number } | { fault: string } {
  const text = typed.replace(/\s/g, '');
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    return { fault: 'Leave out the separator for thousands, or give at most two decimals.' };
  }
  if (!/^\d+([.,]\d*)?$/.test(text)) return { fault: `Give what the gauge reads, as a number in ${unit.name}.` };
  const mpa = Number((Number(text.replace(',', '.')) * unit.size).toPrecision(6));
  return mpa > 0 ? { mpa } : { fault: 'A restored limiter has a pressure above 0.' };
}
