import type { ReleaseTorqueBasis } from '@torquetwin/contracts/limiter.js';
import type { Limiter } from '@torquetwin/plant/plant.js';
import type { StageContext } from '../stage.js';
import type { Chart } from './chart.js';
import type { LimiterLoad } from './limiter-load.js';
import type { PressureReadings } from './pressure-readings.js';

/** Two signals' clocks, and the delays of their sensors, may differ by this much. */
export const SKEW_MS = 250;
/** What is still missing after this long on the daemon's clock is not waited for. */
export const MAX_WAIT_MS = 10_000;

/** What the parts of a limiter's twin share. */
export interface LimiterContext extends StageContext {
  readonly limiter: Limiter;
  readonly chart: Chart;
  readonly load: LimiterLoad;
  readonly pressure: PressureReadings;
}

export interface ReleaseTorque {
  torqueNm: number;
  basis: ReleaseTorqueBasis;
}

export function hasPressure(context: LimiterContext): boolean {
  return context.chart.given && context.has('pressure');
}

/** The latest gauge reading, unless the limiter was pumped anew after it, or has carried load that it could not hold. */
export function standingGaugeMPa(context: LimiterContext): number | null {
  const { gaugeReading, restoredAtMs, limiterOverhauledAtMs } = context.facts();
  if (!gaugeReading || !context.chart.given) return null;
  const { atMs, pressureMPa } = gaugeReading;
  if (atMs < Math.max(restoredAtMs ?? -Infinity, limiterOverhauledAtMs ?? -Infinity)) return null;
  return context.chart.isLow(pressureMPa) && context.load.state.loadedMs > atMs ? null : pressureMPa;
}

/** The release torque when no pressure is measured. */
export function assumedReleaseTorque(context: LimiterContext): ReleaseTorque {
  const gaugeMPa = standingGaugeMPa(context);
  return gaugeMPa === null
    ? { torqueNm: context.chart.setTorqueNm, basis: 'set-torque' }
    : { torqueNm: context.chart.torqueAt(gaugeMPa), basis: 'gauge-reading' };
}
