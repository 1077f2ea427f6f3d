import { setImmediate } from 'node:timers/promises';
import type { List } from '@torquetwin/contracts/list.js';
import { withPassDefaults, type Pass } from '@torquetwin/contracts/pass.js';
import type { Page } from './paging.js';
import { Table } from './table.js';

/** By the start of the pass; both ends are included. */
export interface PassFilter {
  from?: number | undefined;
  to?: number | undefined;
  product?: string | undefined;
}

/** Passes read in one turn of the reader's event loop: a few milliseconds of work. */
const SCAN_PAGE = 500;

export class PassTable extends Table {
  /** It replaces the drive's pass that has the same start. */
  put(driveId: string, pass: Pass): void {
    this.sql(
      'INSERT INTO pass VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET product = excluded.product, data = excluded.data',
    ).run(driveId, Date.parse(pass.startAt), pass.product, JSON.stringify(pass));
  }

  /** Newest first. */
  list(driveId: string, { from, to, product }: PassFilter, page: Page): List<Pass> {
    return this.page('pass', page, passOf, [
      ['drive_id = ?', driveId],
      ['product = ?', product],
      ['at_ms >= ?', from],
      ['at_ms <= ?', to],
    ]);
  }

  /** Visits every pass, newest first, and lets other queries through between pages. */
  async scan(driveId: string, filter: PassFilter, visit: (pass: Pass) => void): Promise<void> {
    for (let { to } = filter; ;) {
      const { items, next } = this.list(driveId, { ...filter, to }, { limit: SCAN_PAGE });
      items.forEach(visit);
      if (next === null) return;
      to = Date.parse(items.at(-1)!.startAt) - 1;
      await setImmediate();
    }
  }

  /** The starts of a drive's first and last passes; null when it has none. */
  span(driveId: string): { firstMs: number; lastMs: number } | null {
    const { firstMs, lastMs } = this.sql<{ firstMs: number | null; lastMs: number | null }>(
      `SELECT (SELECT min(at_ms) FROM pass WHERE drive_id = :id) AS firstMs,
              (SELECT max(at_ms) FROM pass WHERE drive_id = :id) AS lastMs`,
    ).get({ id: driveId })!;
    return firstMs === null || lastMs === null ? null : { firstMs, lastMs };
  }
}

function passOf({ data }: { data: string }): Pass {
  return withPassDefaults(JSON.parse(data) as Pass);
}
