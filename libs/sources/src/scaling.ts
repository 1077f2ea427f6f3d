import type { Signal } from '@torquetwin/plant/plant.js';

/**
 * Turns raw numbers into the program's unit, or into the 0 and 1 of a state, in place. An invalid code, a number
 * at or beyond a fault limit, and a non-finite number become NaN.
 */
export function scaleInPlace(values: Float64Array, signal: Signal): Float64Array {
  const { gain, offset, invalid, kind, invert } = signal;
  const { low, high } = signal.faultLimits ?? { low: -Infinity, high: Infinity };
  const isState = kind === 'state';
  if (invalid.length > 0) for (let i = 0; i < values.length; i++) if (invalid.includes(values[i]!)) values[i] = NaN;
  // Each branch has its own store, since `isGood ? value : NaN` makes V8 allocate every number.
  for (let i = 0; i < values.length; i++) {
    const raw = values[i]!;
    const value = raw * gain + offset;
    if (!(raw > low && raw < high)) values[i] = NaN;
    else if (isState) values[i] = Number((raw !== 0) !== invert);
    else if (Number.isFinite(value)) values[i] = value;
    else values[i] = NaN;
  }
  return values;
}
