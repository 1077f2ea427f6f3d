import { quantity, type Quantity } from './quantity.js';

/** A length of time, in the largest unit of which it has at least two. */
export function duration(seconds: number | null): Quantity {
  if (seconds === null) return quantity(null, 'min');
  if (seconds < 120) return quantity(seconds, 's');
  if (seconds < 7200) return quantity(seconds / 60, 'min');
  if (seconds < 172_800) return quantity(seconds / 3600, 'h', 1);
  return quantity(seconds / 86_400, 'd', 1);
}
