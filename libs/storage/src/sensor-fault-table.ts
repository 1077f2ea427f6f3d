import type { List } from '@torquetwin/contracts/list.js';
import type { SensorFault, SensorFaultQuery } from '@torquetwin/contracts/sensor-fault.js';
import { english } from '@torquetwin/messages/message.js';
import type { Database } from './database.js';
import { pageByTime, type Page } from './paging.js';

/** The faults of each drive's sensors. Retention never removes them. */
export class SensorFaultTable {
  private readonly upsert;

  constructor(private readonly db: Database) {
    this.upsert = db.prepare(
      `INSERT INTO sensor_fault VALUES (?, ?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET end_ms = excluded.end_ms, data = excluded.data`,
    );
  }

  /** Replaces the fault with the same signal, kind and start. */
  put(driveId: string, fault: SensorFault): void {
    const { startAt, endAt, signal, kind, code } = fault;
    const data = JSON.stringify(code === null ? fault : { ...fault, message: undefined });
    this.upsert.run(driveId, Date.parse(startAt), signal, kind, Date.parse(endAt), data);
  }

  /** Those that reach into the period, the latest start first. */
  list(driveId: string, query: Pick<SensorFaultQuery, 'kind' | 'from' | 'to'>, page: Page): List<SensorFault> {
    const { items, next } = pageByTime<{ data: string }>(
      this.db,
      'sensor_fault',
      [
        ['drive_id = ?', driveId],
        ['kind = ?', query.kind],
        ['end_ms >= ?', query.from],
        ['at_ms <= ?', query.to],
      ],
      page,
    );
    return { items: items.map(({ data }) => faultOf(data)), next };
  }
}

/** A row holds either a code or, from an earlier release, its English. */
function faultOf(data: string): SensorFault {
  const fault = { message: '', code: null, params: null, ...(JSON.parse(data) as object) } as SensorFault;
  return { ...fault, message: english(fault) };
}
