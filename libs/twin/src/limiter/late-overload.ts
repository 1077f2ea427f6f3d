import type { Waveform } from '@torquetwin/samples/block.js';

/** Samples over the threshold that lie this close together are one overload. */
const SAME_OVERLOAD_MS = 2000;
const MAX_REMEMBERED = 8;

export interface LateOverload {
  fromMs: number;
  toMs: number;
  peakNm: number;
}

/**
 * Adds the overloads of late torque, which may come in any order, to those that are known. Gives the ones that are
 * new, or higher than they were.
 */
export function findLateOverloads(
  known: LateOverload[],
  { t0Ms, periodMs, values }: Waveform,
  thresholdNm: number,
): { overload: LateOverload; isNew: boolean }[] {
  const changed = new Map<LateOverload, boolean>();
  for (let i = 0; i < values.length; i++) {
    const sizeNm = Math.abs(values[i]!);
    if (!(sizeNm >= thresholdNm)) continue;
    const atMs = t0Ms + i * periodMs;
    const same = known.find(({ fromMs, toMs }) => atMs >= fromMs - SAME_OVERLOAD_MS && atMs <= toMs + SAME_OVERLOAD_MS);
    const overload = same ?? { fromMs: atMs, toMs: atMs, peakNm: 0 };
    if (!same && known.push(overload) > MAX_REMEMBERED) known.shift();
    if (sizeNm > overload.peakNm && !changed.has(overload)) changed.set(overload, !same);
    overload.fromMs = Math.min(overload.fromMs, atMs);
    overload.toMs = Math.max(overload.toMs, atMs);
    overload.peakNm = Math.max(overload.peakNm, sizeNm);
  }
  return [...changed].map(([overload, isNew]) => ({ overload, isNew }));
}
