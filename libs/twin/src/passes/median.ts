/** Null of no values. By Hoare's selection, which is several times faster than a sort. */
export function median(values: ArrayLike<number>): number | null {
  const { length } = values;
  if (length === 0) return null;
  const copy: number[] = [];
  for (let i = 0; i < length; i++) copy.push(values[i]!);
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
  if (length % 2 === 1) return copy[middle]!;
  let below = copy[0]!;
  for (let i = 1; i < middle; i++) below = Math.max(below, copy[i]!);
  return (below + copy[middle]!) / 2;
}
