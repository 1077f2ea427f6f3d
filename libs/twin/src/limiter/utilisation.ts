import type { Stretch, Waveform } from '@torquetwin/samples/block.js';
import type { HeldSample } from '@torquetwin/samples/signal-history.js';
import { withoutZero } from '../conditioning/without-zero.js';
import { LOW_PRESSURE_SHARE } from './chart.js';
import { assumedReleaseTorque, hasPressure, standingGaugeMPa } from './limiter-context.js';
import type { LimiterContext, ReleaseTorque } from './limiter-context.js';
import { HeldCursor, heldDuring, lastStampMs } from './readings.js';

/**
 * Torque is compared with the highest pressure of this long before it. A reading caught while the oil escapes would
 * otherwise make every release look like an overload.
 */
const FALL_MS = 100;

/** The load of one stretch against the release torque that two readings agree on at each sample's time. */
export class Utilisation {
  private readonly assumed: ReleaseTorque;
  private agreed: HeldSample[] | null = null;
  private corrected: Waveform | null = null;

  constructor(
    private readonly context: LimiterContext,
    private readonly stretch: Stretch,
  ) {
    this.assumed = assumedReleaseTorque(context);
  }

  /** No sample of a stretch with this peak has a higher utilisation. It is cheap, since it weighs no readings. */
  ceiling(peak: number): number {
    const { context, stretch } = this;
    const { chart, load } = context;
    let releaseNm = this.assumed.torqueNm;
    if (hasPressure(context)) {
      let lowestMPa = context.pressure.agreedMPa || Infinity;
      for (const { value } of heldDuring(context, 'pressure', stretch.t0Ms - FALL_MS, lastStampMs(stretch))) {
        if (value < lowestMPa) lowestMPa = value;
      }
      // An empty sleeve has no utilisation.
      lowestMPa = Math.max(lowestMPa, LOW_PRESSURE_SHARE * chart.setPressureMPa);
      if (lowestMPa < Infinity) releaseNm = Math.min(releaseNm, chart.torqueAt(lowestMPa));
    }
    const zeroNm = Math.max(Math.abs(load.zeroNmAt(stretch.t0Ms)), Math.abs(load.zeroNmAt(lastStampMs(stretch))));
    return (peak * load.scale + zeroNm) / releaseNm;
  }

  /** 0 where the sleeve has no pressure, and NaN for a bad sample. */
  samples(): Waveform {
    const { t0Ms, periodMs, values } = this.counted;
    const { chart, load } = this.context;
    const cursor = this.cursor();
    const assumedNm = chart.isLow(standingGaugeMPa(this.context) ?? NaN) ? Infinity : this.assumed.torqueNm;
    const shares = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) {
      const pressureMPa = this.pressureAt(cursor, t0Ms + i * periodMs);
      let releaseNm = assumedNm;
      if (!Number.isNaN(pressureMPa)) releaseNm = chart.isLow(pressureMPa) ? Infinity : chart.torqueAt(pressureMPa);
      shares[i] = (Math.abs(values[i]!) * load.scale) / releaseNm;
    }
    return { t0Ms, periodMs, values: shares };
  }

  /** The two torques behind one sample. */
  explain(index: number): ReleaseTorque & { loadNm: number } {
    const { t0Ms, periodMs, values } = this.counted;
    const atMs = t0Ms + index * periodMs;
    const pressureMPa = this.pressureAt(this.cursor(), atMs);
    const measured = { torqueNm: this.context.chart.torqueAt(pressureMPa), basis: 'pressure' } as const;
    const loadNm = Math.abs(values[index]!) * this.context.load.scale;
    return { ...(Number.isNaN(pressureMPa) ? this.assumed : measured), loadNm };
  }

  private get counted(): Waveform {
    return (this.corrected ??= withoutZero(this.context.load, this.stretch));
  }

  private get pressures(): HeldSample[] {
    const { context, stretch } = this;
    if (!hasPressure(context)) return [];
    return (this.agreed ??= context.pressure.agreedDuring(stretch.t0Ms - FALL_MS, lastStampMs(stretch)));
  }

  private cursor(): HeldCursor {
    return new HeldCursor(this.pressures, this.context.staleAfterMs('pressure'));
  }

  private pressureAt(cursor: HeldCursor, atMs: number): number {
    const pressures = cursor.samples;
    let pressureMPa = cursor.at(atMs);
    if (Number.isNaN(pressureMPa) || this.context.chart.isLow(pressureMPa)) return pressureMPa;
    for (let i = cursor.index; i > 0 && pressures[i]!.atMs > atMs - FALL_MS; i--) {
      if (pressures[i - 1]!.value > pressureMPa) pressureMPa = pressures[i - 1]!.value;
    }
    return pressureMPa;
  }
}
