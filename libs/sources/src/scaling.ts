import type { Signal } from '@torquetwin/plant/plant.js';

/**
 * Turns raw numbers into the program's unit, or into the 0 and 1 of a state, in place. An invalid code, a number
 * at or beyond a fault limit, and a non-finite number become NaN.
 */
export function scaleInPlace(values: Float64Array, signal: Signal): Float64Array {
  const { gain, offset, invalid, kind, invert } = signal;
  const { low, high } = signal.faultLimits ?? { low: -Infinity, high: Infinity };
  const hasCodes = invalid.length > 0;
  const isState = kind === 'state';
  for (let i = 0; i < values.length; i++) {
    const raw = values[i]!;
    const value = isState ? Number((raw !== 0) !== invert) : raw * gain + offset;
    const isSound = raw > low && raw < high && Number.isFinite(value) && !(hasCodes && invalid.includes(raw));
    values[i] = isSound ? value : NaN;
  }
  return values;
}
