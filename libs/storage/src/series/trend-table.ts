import { Table } from '../table.js';
import { Buckets, type Bucket } from './buckets.js';
import { SeriesTable } from './series-table.js';

/** The resolutions that are kept: second, minute, hour and day. */
export const TIERS_MS = [1000, 60_000, 3_600_000, 86_400_000] as const;

/** The minimum, mean and maximum of each signal, at every resolution. */
export class TrendTable extends Table {
  private readonly series = new SeriesTable(this.db);

  /** `seconds` holds samples that were not added before. */
  add(driveId: string, signal: string, seconds: Buckets): void {
    const { id } = this.series.findOrAdd(driveId, signal);
    const upsert = this.sql(
      `INSERT INTO trend VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
         min = min(min, excluded.min), max = max(max, excluded.max),
         sum = sum + excluded.sum, count = count + excluded.count`,
    );
    for (const tierMs of TIERS_MS) {
      const tier = new Buckets(tierMs);
      for (const [atMs, bucket] of seconds.byStartMs) tier.add(atMs, bucket);
      for (const [atMs, { min, max, sum, count }] of tier.byStartMs) {
        upsert.run(tierMs / 1000, atMs / 1000, id, min, max, sum, count);
      }
    }
  }

  has(driveId: string, signal: string): boolean {
    return this.series.find(driveId, signal) !== undefined;
  }

  /** Null while the tier is empty. */
  oldestMs(tierMs: number): number | null {
    const oldest = this.sql<number | null>('SELECT min(at_s) FROM trend WHERE step_s = ?').pluck();
    const seconds = oldest.get(tierMs / 1000) ?? null;
    return seconds === null ? null : seconds * 1000;
  }

  prunedBeforeMs(tierMs: number): number {
    const horizon = this.sql<number>('SELECT from_s FROM trend_horizon WHERE step_s = ?').pluck();
    return (horizon.get(tierMs / 1000) ?? -Infinity) * 1000;
  }

  /** Adds a span of one tier to `into`, whose step must be a multiple of the tier. The span is in whole steps. */
  read(driveId: string, signal: string, span: { tierMs: number; fromMs: number; toMs: number }, into: Buckets): void {
    const series = this.series.find(driveId, signal);
    if (!series) return;
    const seconds = (ms: number): bigint => BigInt(ms / 1000);
    // The key starts with the time, so one series is read by looking up each interval in turn.
    const rows = this.sql<Bucket & { at_s: number }>(
      `WITH RECURSIVE slot (at_s) AS (
         SELECT max(:first, (SELECT min(at_s) FROM trend WHERE step_s = :tier))
         UNION ALL SELECT at_s + :tier FROM slot WHERE at_s + :tier < :end
       )
       SELECT min(trend.at_s) AS at_s, min(min) AS min, max(max) AS max, sum(sum) AS sum, sum(count) AS count
       FROM slot CROSS JOIN trend ON step_s = :tier AND trend.at_s = slot.at_s AND series_id = :series
       WHERE slot.at_s < :end
       GROUP BY (slot.at_s - :first) / :step`,
    ).all({
      series: BigInt(series.id),
      tier: seconds(span.tierMs),
      step: seconds(into.stepMs),
      first: seconds(span.fromMs),
      end: seconds(span.toMs),
    });
    for (const row of rows) into.add(row.at_s * 1000, row);
  }
}
