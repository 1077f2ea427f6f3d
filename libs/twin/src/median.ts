/** Shared by all calls, so that a median allocates nothing. */
let scratch = new Float64Array(0);

/** Null of no values. */
export function median(values: ArrayLike<number>): number | null {
  if (values.length === 0) return null;
  const copy = splitAtMiddle(values);
  const middle = values.length >> 1;
  if (values.length % 2 === 1) return copy[middle]!;
  let below = copy[0]!;
  for (let i = 1; i < middle; i++) below = Math.max(below, copy[i]!);
  return (below + copy[middle]!) / 2;
}

/** The higher of two middle values, for where their mean might be a level that the signal never had. */
export function upperMedian(values: ArrayLike<number>): number | null {
  return values.length === 0 ? null : splitAtMiddle(values)[values.length >> 1]!;
}

/** A copy with no larger value before its middle and no smaller one after. Hoare's selection is faster than a sort. */
function splitAtMiddle(values: ArrayLike<number>): Float64Array {
  const { length } = values;
  if (scratch.length < length) scratch = new Float64Array(2 * length);
  const copy = scratch;
  copy.set(values);
  const middle = length >> 1;
  for (let low = 0, high = length - 1; low < high;) {
    const pivot = copy[middle]!;
    let left = low;
    let right = high;
    while (left <= right) {
      while (copy[left]! < pivot) left++;
      while (copy[right]! > pivot) right--;
      if (left > right) break;
      const swapped = copy[left]!;
      copy[left++] = copy[right]!;
      copy[right--] = swapped;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
  return copy;
}
