import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import { DAY_MS } from '../../format/time.js';

/** Farther ahead, the forecast would squeeze the measurements into a corner. */
const MAX_FORECAST_MS = 21 * DAY_MS;

/** The daemon's forecast as two points, from now on: it meets the low threshold on the forecast date. Null with no date ahead. */
export function forecastLine(
  { leak, pressureBand }: Pick<LimiterState, 'leak' | 'pressureBand'>,
  nowMs: number,
): { x: [number, number]; mpa: [number, number] } | null {
  const lowAtMs = Date.parse(leak?.pressureLowAt ?? '');
  if (!leak || !pressureBand || !(lowAtMs > nowMs)) return null;
  const at = (ms: number): number => pressureBand.lowMPa + (leak.slopeMPaPerDay * (ms - lowAtMs)) / DAY_MS;
  const endMs = Math.min(lowAtMs, nowMs + MAX_FORECAST_MS);
  return { x: [nowMs, endMs], mpa: [at(nowMs), at(endMs)] };
}
