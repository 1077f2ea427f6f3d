const kept = Buffer.allocUnsafeSlow(2 ** 20);

/** Bytes to write into, which the next call overwrites. A new buffer for each block would keep the collector busy. */
export function scratch(length: number): Buffer {
  return length <= kept.length ? kept.subarray(0, length) : Buffer.allocUnsafe(length);
}
