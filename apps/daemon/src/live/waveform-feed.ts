import type { WaveformBlock, WaveformUpdate } from '@torquetwin/contracts/socket.js';
import type { Stretch } from '@torquetwin/samples/block.js';

/** Of one drive in one frame. More is a backlog, which a client reads as a trend. */
const MAX_VALUES = 20_000;

/** Collects the live samples of the drives that somebody watches, from one frame to the next. */
export class WaveformFeed {
  private watched = new Map<string, { stretches: Stretch[]; values: number }>();

  add(driveId: string, stretch: Stretch): void {
    const waiting = this.watched.get(driveId);
    if (!waiting || stretch.late || waiting.values + stretch.values.length > MAX_VALUES) return;
    waiting.stretches.push(stretch);
    waiting.values += stretch.values.length;
  }

  /** Gives what has come, drive by drive, and starts collecting for the drives that are watched now. */
  *drain(driveIds: string[]): Generator<WaveformUpdate> {
    const before = this.watched;
    this.watched = new Map(driveIds.map((driveId) => [driveId, { stretches: [], values: 0 }]));
    for (const [driveId, { stretches, values }] of before) {
      if (values > 0) yield { driveId, blocks: stretches.map(blockOf) };
    }
  }
}

function blockOf({ signal, t0Ms, periodMs, values }: Stretch): WaveformBlock {
  const rounded = (value: number): number | null => (Number.isNaN(value) ? null : Math.round(value * 1000) / 1000);
  return { signal, t0Ms, periodMs, values: Array.from(values, rounded) };
}
