import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { List } from '@torquetwin/contracts/list.js';
import type { Message } from '@torquetwin/contracts/message.js';
import type { SetAside } from '@torquetwin/contracts/outward.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { english } from '@torquetwin/messages/message.js';
import type { Database } from './database.js';
import type { Page } from './paging.js';
import { Table } from './table.js';

const ITEMS_PER_ROW = 1000;
export const MAX_SET_ASIDE = 10_000;

export interface Batch<Item> {
  items: Item[];
  /** When the first of them was queued. */
  queuedMs: number;
  lastId: number;
}

export interface Rejection<Item> {
  item: Item;
  reason: Message;
}

export interface Depth {
  items: number;
  bytes: number;
  dropped: number;
  setAside: number;
  /** Null when nothing waits. */
  oldestMs: number | null;
}

/** The queue of one destination, on disk. Items must survive JSON. */
export class Outbox<Item extends object> extends Table {
  constructor(
    db: Database,
    readonly destination: string,
    readonly capacityBytes: number,
  ) {
    super(db);
  }

  /** When the outbox is full, the oldest `expendable` items make room, and only then the oldest of the others. */
  add(items: Item[], nowMs: number, expendable = false): void {
    const insert = this.sql('INSERT INTO outbox VALUES (NULL, ?, ?, ?, ?, ?)');
    for (let first = 0; first < items.length; first += ITEMS_PER_ROW) {
      const part = items.slice(first, first + ITEMS_PER_ROW);
      const body = deflateRawSync(JSON.stringify(part), { level: 1 });
      insert.run(this.destination, Math.floor(nowMs), Number(expendable), part.length, body);
    }
    while (this.total().bytes > this.capacityBytes) this.dropOne();
  }

  /** The oldest whole rows after `afterId`: at least one, and more while they fit in `maxItems`. */
  next(afterId: number, maxItems: number): Batch<Item> | null {
    let batch: Batch<Item> | null = null;
    const rows = this.sql<{ id: number; queued_ms: number; items: number; body: Buffer }>(
      'SELECT id, queued_ms, items, body FROM outbox WHERE destination = ? AND id > ? ORDER BY id',
    ).iterate(this.destination, afterId);
    for (const row of rows) {
      if (batch && batch.items.length + row.items > maxItems) break;
      batch ??= { items: [], queuedMs: row.queued_ms, lastId: 0 };
      batch.items.push(...(JSON.parse(inflateRawSync(row.body).toString()) as Item[]));
      batch.lastId = row.id;
    }
    return batch;
  }

  /** Takes everything up to a row out of the queue, and keeps those of its items that were refused. */
  settle(lastId: number, rejections: Rejection<Item>[], nowMs: number): void {
    const { db, destination } = this;
    db.transaction(() => {
      this.sql('DELETE FROM outbox WHERE destination = ? AND id <= ?').run(destination, lastId);
      if (rejections.length === 0) return;
      const keep = this.sql("INSERT INTO outbox_aside VALUES (NULL, ?, ?, '', ?, ?)");
      for (const { item, reason } of rejections)
        keep.run(destination, Math.floor(nowMs), JSON.stringify(item), JSON.stringify(reason));
      const { changes } = this.sql(
        `DELETE FROM outbox_aside WHERE id IN
           (SELECT id FROM outbox_aside WHERE destination = ? ORDER BY id DESC LIMIT -1 OFFSET ${MAX_SET_ASIDE})`,
      ).run(destination);
      this.countDropped(changes);
    }).immediate();
  }

  depth(): Depth {
    const one = (sql: string): unknown => this.sql(sql).pluck().get(this.destination) ?? null;
    return {
      ...this.total(),
      setAside: one('SELECT count(*) FROM outbox_aside WHERE destination = ?') as number,
      oldestMs: one('SELECT queued_ms FROM outbox WHERE destination = ? ORDER BY id LIMIT 1') as number | null,
    };
  }

  /** Newest first. */
  setAside(page: Page): List<SetAside> {
    return this.page('outbox_aside', page, setAsideOf, [['destination = ?', this.destination]]);
  }

  /** Queues what was set aside again, oldest first and at most `rowItems` in a row. Gives how many. */
  requeueAside(nowMs: number, rowItems: number): number {
    const requeue = this.db.transaction(() => {
      const select = this.sql<string>('SELECT item FROM outbox_aside WHERE destination = ? ORDER BY id').pluck();
      const items = select.all(this.destination).map((text) => JSON.parse(text) as Item);
      this.sql('DELETE FROM outbox_aside WHERE destination = ?').run(this.destination);
      for (let first = 0; first < items.length; first += rowItems)
        this.add(items.slice(first, first + rowItems), nowMs);
      return items.length;
    });
    return requeue.immediate();
  }

  /** Gives up what was set aside. Gives how many. */
  discardAside(): number {
    const discard = this.db.transaction(() => {
      const { changes } = this.sql('DELETE FROM outbox_aside WHERE destination = ?').run(this.destination);
      this.countDropped(changes);
      return changes;
    });
    return discard.immediate();
  }

  private total(): Pick<Depth, 'items' | 'bytes' | 'dropped'> {
    const total = this.sql<Depth>('SELECT items, bytes, dropped FROM outbox_total WHERE destination = ?');
    return total.get(this.destination) ?? { items: 0, bytes: 0, dropped: 0 };
  }

  private dropOne(): void {
    const items = this.sql(
      `DELETE FROM outbox WHERE id = (SELECT id FROM outbox WHERE destination = ? ORDER BY expendable DESC, id LIMIT 1)
       RETURNING items`,
    )
      .pluck()
      .get(this.destination);
    if (items === undefined) throw new Error(`The total of the outbox ${this.destination} does not match its rows.`);
    this.countDropped(items as number);
  }

  private countDropped(items: number): void {
    this.sql(
      'INSERT INTO outbox_total VALUES (?, 0, 0, ?) ON CONFLICT DO UPDATE SET dropped = dropped + excluded.dropped',
    ).run(this.destination, items);
  }
}

function setAsideOf(row: { at_ms: number; reason: string; coded_reason: string | null; item: string }): SetAside {
  const codedReason = JSON.parse(row.coded_reason ?? 'null') as Message | null;
  const reason = codedReason ? english(codedReason) : row.reason;
  return { at: toInstant(row.at_ms), reason, codedReason, item: JSON.parse(row.item) as SetAside['item'] };
}
