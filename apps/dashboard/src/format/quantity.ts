import { PRESSURE_UNITS, TORQUE_UNITS, type PressureUnit, type TorqueUnit } from './units.js';

/** A number as it is shown. */
export interface Quantity {
  digits: string;
  unit: string;
}

const UNKNOWN = '—';
/** A comma or a point between thousands is a decimal sign to half the world. */
export const THIN_SPACE = '\u202f';
/** Over a century of running: more digits would claim what no fatigue curve knows. */
const MAX_HOURS = 1e6;

export function digitsOf(value: number | null, decimals = 0): string {
  if (value === null || !Number.isFinite(value)) return UNKNOWN;
  const [whole = '', fraction] = Math.abs(value).toFixed(decimals).split('.');
  const sign = value < 0 && /[1-9]/.test(whole + (fraction ?? '')) ? '−' : '';
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, THIN_SPACE) + (fraction ? `.${fraction}` : '');
}

export function quantity(value: number | null, unit: string, decimals = 0): Quantity {
  return { digits: digitsOf(value, decimals), unit };
}

/** Three digits at full scale, and the same decimals for every value, so that a live number does not jump about. */
function scaled(value: number | null, fullScale: number, unit: string, unitSize: number): Quantity {
  const magnitude = fullScale > 0 ? Math.floor(Math.log10(fullScale / unitSize)) : 2;
  const decimals = Math.min(6, Math.max(0, 2 - magnitude));
  return quantity(value === null ? null : value / unitSize, unit, decimals);
}

export function torqueUnitFor(choice: TorqueUnit | 'auto', fullScaleNm: number): TorqueUnit {
  return choice === 'auto' ? (fullScaleNm >= 10_000 ? 'kNm' : 'Nm') : choice;
}

export function torqueIn(choice: TorqueUnit | 'auto', nm: number | null, fullScaleNm = Math.abs(nm ?? 0)): Quantity {
  const unit = torqueUnitFor(choice, fullScaleNm);
  return scaled(nm, fullScaleNm, unit, TORQUE_UNITS[unit]);
}

/** Limiters work at some tens of MPa, where a tenth shows a leak. */
export function pressureIn(unit: PressureUnit, mpa: number | null, fullScaleMPa = 50): Quantity {
  return scaled(mpa, fullScaleMPa, unit, PRESSURE_UNITS[unit]);
}

/** Remaining hours to three digits, rounded down: never more life than was computed. */
export function hoursLeft(hours: number | null): Quantity {
  if (hours === null) return { digits: UNKNOWN, unit: 'h' };
  if (hours > MAX_HOURS) return { digits: `>${THIN_SPACE}${digitsOf(MAX_HOURS)}`, unit: 'h' };
  if (hours > 0 && hours < 1) return { digits: `<${THIN_SPACE}1`, unit: 'h' };
  const step = 10 ** Math.max(0, Math.floor(Math.log10(hours)) - 2);
  return quantity(Math.floor(hours / step) * step, 'h');
}

export function percent(share: number | null, decimals = 0): Quantity {
  return quantity(share === null ? null : share * 100, '%', decimals);
}

/** A damage sum as the share of life that is used. A little is never shown as none. */
export function lifeUsed(damage: number | null): Quantity {
  if (damage !== null && damage > 0 && damage < 0.001) return { digits: `<${THIN_SPACE}0.1`, unit: '%' };
  return percent(damage, 1);
}

/** A share in whole per cent, which is never shown as none when there is some. */
export function smallShare(share: number | null): Quantity {
  return share !== null && share > 0 && share < 0.01 ? { digits: `<${THIN_SPACE}1`, unit: '%' } : percent(share);
}

/** Under a millionth of a percent, zeros are all that one would read. */
const MIN_PERCENT = 1e-6;

/** A share in percent to two digits, however small: one event costs a joint some millionths of its life. */
export function twoDigitShare(share: number | null): Quantity {
  const unit = '%';
  if (share === null || share === 0) return quantity(share, unit);
  const value = Number((share * 100).toPrecision(2));
  if (value < MIN_PERCENT) return { digits: `<${THIN_SPACE}${digitsOf(MIN_PERCENT, 6)}`, unit };
  return quantity(share * 100, unit, Math.max(0, 1 - Math.floor(Math.log10(value))));
}

function significant(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  return digitsOf(rounded, rounded === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(rounded)))));
}

/** The little of a life that one pass uses. */
export function partsPerMillion(share: number | null): Quantity {
  if (share !== null && share > 0 && share < 1e-9) return { digits: `<${THIN_SPACE}0.001`, unit: 'ppm' };
  return { digits: share === null ? UNKNOWN : significant(share * 1e6, 2), unit: 'ppm' };
}

export function rate(hz: number | null): Quantity {
  return { digits: hz === null ? UNKNOWN : significant(hz, 2), unit: 'samples a second' };
}

export function hertz(hz: number | null): Quantity {
  return quantity(hz, 'Hz', hz === null || hz >= 10 ? 0 : hz >= 1 ? 1 : 2);
}

export function bytes(count: number | null): Quantity {
  if (count === null) return quantity(null, 'MB');
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, count)) / 3));
  const value = count / 1000 ** power;
  return quantity(value, ['B', 'kB', 'MB', 'GB', 'TB'][power]!, power > 0 && value < 100 ? 1 : 0);
}

const INTERVAL_UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** A length of time in the largest unit that it is a whole number of. */
export function interval(seconds: number): Quantity {
  const [unit, size] = INTERVAL_UNITS.find(([, each]) => seconds % each === 0) ?? ['ms', 0.001];
  return quantity(seconds / size, unit);
}

export function textOf({ digits, unit }: Quantity): string {
  return `${digits}\u00a0${unit}`;
}
