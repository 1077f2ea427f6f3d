import type { Drive } from '@torquetwin/plant/plant.js';
import type { Reading } from '@torquetwin/samples/block.js';
import { SignalHistory } from '@torquetwin/samples/signal-history.js';
import { DriveTwin } from '@torquetwin/twin/drive-twin.js';
import type { TwinOutput } from '@torquetwin/twin/ports.js';

/** More than any stage looks back, also where the samples are far apart. */
const KEPT = { ms: 125_000, periods: 1000 };

/** A twin that sees nothing but one recording, and holds only its last moments. */
export class RecordingTwin {
  readonly history = new SignalHistory();
  readonly twin: DriveTwin;

  constructor(drive: Drive) {
    this.twin = new DriveTwin(drive, this.history);
  }

  /** The history holds the batch, and what went shortly before it, until the next call. */
  take(readings: Reading[]): TwinOutput[] {
    const periodMs = readings.reduce(
      (most, one) => Math.max(most, one.type === 'samples' ? (one.block.periodMs ?? 0) : 0),
      0,
    );
    this.history.trim(Math.max(KEPT.ms, KEPT.periods * periodMs));
    return readings.flatMap((reading) => this.twin.apply(reading));
  }

  end(): TwinOutput[] {
    return this.twin.apply({ type: 'end' });
  }
}
