import type { Waveform } from '@torquetwin/samples/block.js';
import type { Database } from '@torquetwin/storage/database.js';
import { eventOfRow, type EventRow } from '@torquetwin/storage/event-table.js';
import { Buckets } from '@torquetwin/storage/series/buckets.js';
import { TrendTable } from '@torquetwin/storage/series/trend-table.js';
import { eventPoint, signalPoint, type Point } from './points.js';

/** The newest second of a signal waits this long after its start for the rest of its samples. */
const OPEN_MS = 2000;
const EVENTS_AT_ONCE = 500;

/** The epoch seconds that have had samples since they were last sent, by drive and signal. */
export type TouchedSeconds = Map<string, Map<string, Set<number>>>;

export function touch(touched: TouchedSeconds, driveId: string, signal: string, waveform: Waveform): void {
  const seconds = secondsOf(touched, driveId, signal);
  const { t0Ms, periodMs, values } = waveform;
  // The microsecond is the one with which `Buckets` puts a sample in its second.
  const secondOf = (index: number): number => Math.floor((t0Ms + index * periodMs + 0.001) / 1000);
  if (periodMs > 1000) for (let i = 0; i < values.length; i++) seconds.add(secondOf(i));
  else for (let second = secondOf(0); second <= secondOf(values.length - 1); second++) seconds.add(second);
}

function secondsOf(touched: TouchedSeconds, driveId: string, signal: string): Set<number> {
  let signals = touched.get(driveId);
  if (!signals) touched.set(driveId, (signals = new Map<string, Set<number>>()));
  let seconds = signals.get(signal);
  if (!seconds) signals.set(signal, (seconds = new Set()));
  return seconds;
}

/** Makes points of what the database holds. A second that late data adds to is sent whole again, and overwrites. */
export class PointMaker {
  private readonly trends: TrendTable;
  private readonly selectEvents;

  constructor(
    db: Database,
    private readonly simulated: boolean,
  ) {
    this.trends = new TrendTable(db);
    this.selectEvents = db.prepare<[number], EventRow>(
      `SELECT * FROM event WHERE id > ? ORDER BY id LIMIT ${EVENTS_AT_ONCE}`,
    );
  }

  signals(touched: TouchedSeconds, nowMs: number): { points: Point[]; open: TouchedSeconds } {
    const points: Point[] = [];
    const open: TouchedSeconds = new Map();
    for (const [driveId, signals] of touched) {
      for (const [signal, unsorted] of signals) {
        const seconds = [...unsorted].sort((a, b) => a - b);
        if (Math.abs(nowMs - seconds.at(-1)! * 1000) < OPEN_MS) secondsOf(open, driveId, signal).add(seconds.pop()!);
        for (const [atMs, bucket] of this.read(driveId, signal, seconds).byStartMs) {
          points.push(signalPoint({ driveId, simulated: this.simulated }, signal, atMs, bucket));
        }
      }
    }
    return { points, open };
  }

  /** The next events of the history, whichever process wrote them. */
  events(afterId: number): { points: Point[]; lastId: number } {
    const rows = this.selectEvents.all(afterId);
    const points = rows.map((row) => eventPoint(this.simulated, row.id, { ...eventOfRow(row), atMs: row.at_ms }));
    return { points, lastId: rows.at(-1)?.id ?? afterId };
  }

  private read(driveId: string, signal: string, seconds: number[]): Buckets {
    const buckets = new Buckets(1000);
    for (let first = 0, last = 0; first < seconds.length; first = ++last) {
      while (seconds[last + 1] === seconds[last]! + 1) last++;
      const span = { tierMs: 1000, fromMs: seconds[first]! * 1000, toMs: (seconds[last]! + 1) * 1000 };
      this.trends.read(driveId, signal, span, buckets);
    }
    return buckets;
  }
}
