import type { Waveform } from '@torquetwin/samples/block.js';
import { MAX_ZERO_ERROR_SHARE } from './chart.js';
import { assumedReleaseTorque, type LimiterContext } from './limiter-context.js';
import { MAX_DROPOUT_MS } from './limiter-load.js';
import type { ReleaseCandidate } from './release-candidate.js';

/** With torque alone, a release is a fall between these shares of the release torque in this time. */
const COLLAPSE = { fromShare: 0.9, toShare: 0.1, withinMs: 100 };
/** The longest fall that may still turn out to be a collapse. */
export const MAX_FALL_MS = COLLAPSE.withinMs + MAX_DROPOUT_MS;

/**
 * Finds the falls that may be a collapse. The thresholds leave room for a zero error, since only the time after a fall
 * shows that. `highMs` is the latest high sample before the waveform, and the latest in it is given back.
 */
export function findFalls(
  context: LimiterContext,
  { t0Ms, periodMs, values }: Waveform,
  highMs: number,
  found: (highMs: number, lowMs: number) => void,
): number {
  const { load, chart } = context;
  const releaseNm = assumedReleaseTorque(context).torqueNm;
  const high = Math.max((COLLAPSE.fromShare - MAX_ZERO_ERROR_SHARE) * releaseNm, chart.loadedNm) / load.scale;
  const low = ((COLLAPSE.toShare + MAX_ZERO_ERROR_SHARE) * releaseNm) / load.scale;
  const idle = load.idleNmAt(t0Ms) / load.scale;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]! - idle);
    if (size >= high) highMs = t0Ms + i * periodMs;
    else if (size < low && highMs > -Infinity) {
      const atMs = t0Ms + i * periodMs;
      if (atMs - highMs <= MAX_FALL_MS) found(highMs, atMs);
      highMs = -Infinity;
    }
  }
  return highMs;
}

/** Whether a fall is a collapse to a level. Bad samples take no time, so that a dropout hides none. */
export function isCollapse(context: LimiterContext, { beforeMs, fromMs }: ReleaseCandidate, levelNm: number): boolean {
  const { load, history } = context;
  const releaseNm = assumedReleaseTorque(context).torqueNm;
  const startMs = beforeMs ?? fromMs;
  let highMs = -Infinity;
  for (const { t0Ms, periodMs, values } of history.read(load.signal, startMs - MAX_FALL_MS, fromMs + MAX_FALL_MS)) {
    for (let i = 0; i < values.length; i++) {
      const share = Math.abs(values[i]! * load.scale - levelNm) / releaseNm;
      const atMs = t0Ms + i * periodMs;
      if (Number.isNaN(share)) highMs += periodMs;
      else if (share >= COLLAPSE.fromShare) highMs = atMs;
      else if (share < COLLAPSE.toShare) {
        if (atMs > startMs) return atMs - highMs <= COLLAPSE.withinMs;
        highMs = -Infinity;
      }
    }
  }
  return false;
}
