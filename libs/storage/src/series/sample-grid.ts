/**
 * Evenly spaced levels on which the values of a sensor lie. Those of a decimal grid are made as a source makes them,
 * from the number in a message and the factor of its unit, and so are exact to the bit.
 */
export interface Grid {
  decimal: boolean;
  origin: number;
  step: number;
  divisor: number;
  gain: number;
}

/** 10 ** n is not exact in every engine. */
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
const MAX_DECIMALS = 9;
const MAX_LEVEL = 2 ** 30;
/** The step of a converter is found by Euclid's algorithm, whose rounding errors allow about this many levels. */
const MAX_CONVERTER_LEVELS = 2 ** 20;

export function valueAt({ decimal, origin, step, divisor, gain }: Grid, level: number): number {
  const value = origin + level * step;
  if (decimal) return (value / divisor) * gain;
  // The step is an estimate, which must not put a round value beside itself.
  const single = Math.fround(value);
  return Math.abs(single - value) <= 2 ** -44 * Math.abs(value) ? single : value;
}

/** Writes the nearest level of each value. One that is not finite repeats the level before it. */
export function findLevels({ origin, step, divisor, gain }: Grid, values: Float64Array, levels: Int32Array): void {
  const scale = divisor / gain / step;
  const shift = 0.5 - origin / step;
  let level = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) level = Math.floor(values[i]! * scale + shift) | 0;
    levels[i] = level;
  }
}

/** The grid of values that were sent with a fixed number of decimals; null when there is none. */
export function decimalGrid(values: Float64Array): Grid | null {
  let decimals = 0;
  let origin = NaN;
  let step = 0;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const scaled = values[i]! * POWERS_OF_TEN[decimals]!;
    const whole = Math.floor(scaled + 0.5);
    if (Math.abs(whole) >= MAX_LEVEL) return null;
    if (Math.abs(scaled - whole) > 1e-6) {
      if (++decimals > MAX_DECIMALS) return null;
      [origin, step, i] = [NaN, 0, -1];
    } else if (Number.isNaN(origin)) origin = whole;
    else if (!Number.isInteger((whole - origin) / step)) step = commonStep(Math.abs(whole - origin), step, 0);
  }
  const power = POWERS_OF_TEN[decimals]!;
  const withUnit = (divisor: number, gain: number): Grid => {
    return { decimal: true, origin: origin || 0, step: step || 1, divisor, gain };
  };
  // The number was in the program's unit, in kNm, in bar, or a whole number with a scale.
  const grids = [withUnit(power, 1), withUnit(power * 1000, 1000), withUnit(power / 10, 0.1), withUnit(1, 1 / power)];
  return grids.find((grid) => isExact(grid, values, power)) ?? grids[0]!;
}

function isExact({ divisor, gain }: Grid, values: Float64Array, power: number): boolean {
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if ((Math.floor(value * power + 0.5) / divisor) * gain !== value && Number.isFinite(value)) return false;
  }
  return true;
}

/** The grid of a converter's counts under any gain and offset; null when there is none. */
export function converterGrid(values: Float64Array): Grid | null {
  let origin = Infinity;
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]!);
    if (size < Math.abs(origin)) origin = values[i]!;
    if (size > largest && size < Infinity) largest = size;
  }
  const tolerance = largest / MAX_CONVERTER_LEVELS / 4;
  let step = 0;
  let span = 0;
  for (let i = 0; i < values.length; i++) {
    const distance = Math.abs(values[i]! - origin);
    if (!(distance > tolerance && distance < Infinity)) continue;
    const fits = Math.abs(distance - Math.floor(distance / step + 0.5) * step) <= tolerance;
    if (fits && distance <= span) continue;
    if (!fits) step = commonStep(distance, step, tolerance);
    if (step < 4 * tolerance) return null;
    // The longest distance gives the step most exactly.
    span = Math.max(span, distance);
    step = span / Math.round(span / step);
  }
  return origin === Infinity ? null : { decimal: false, origin, step: step || 1, divisor: 1, gain: 1 };
}

function commonStep(first: number, second: number, tolerance: number): number {
  while (second > tolerance) [first, second] = [second, Math.abs(first - Math.round(first / second) * second)];
  return first;
}
