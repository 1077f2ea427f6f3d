import { median } from '../median.js';

const DAY_HOURS = 24;
/** The share of the pairs that must show a loss. Weather and noise give pairs of both signs. */
const STEADY_SHARE = 0.9;
const MIN_PAIRS = 12;

export interface Trend {
  slopeMPaPerDay: number;
  /** Nearly every comparison shows a loss. */
  steady: boolean;
}

/**
 * The seasonal Theil-Sen slope of hourly means, with NaN for an hour that was not seen: the median over all pairs
 * that are a whole number of days apart. Whatever repeats daily cancels, whatever its shape. Null with too few pairs.
 */
export function seasonalTrend(hoursMPa: ArrayLike<number>): Trend | null {
  const slopes: number[] = [];
  for (let first = 0; first < hoursMPa.length; first++) {
    for (let second = first + DAY_HOURS; second < hoursMPa.length; second += DAY_HOURS) {
      const slope = ((hoursMPa[second]! - hoursMPa[first]!) * DAY_HOURS) / (second - first);
      if (!Number.isNaN(slope)) slopes.push(slope);
    }
  }
  if (slopes.length < MIN_PAIRS) return null;
  const losses = slopes.filter((slope) => slope < 0).length;
  return { slopeMPaPerDay: median(slopes)!, steady: losses > STEADY_SHARE * (slopes.length - 1) };
}
