import type { List } from '@torquetwin/contracts/list.js';
import type { Statement } from 'better-sqlite3';
import type { Database } from './database.js';
import { pageByTime, type Filter, type Page } from './paging.js';

export abstract class Table {
  private readonly statements = new Map<string, Statement>();

  constructor(protected readonly db: Database) {}

  /** A statement is compiled at its first use, and kept. */
  protected sql<Row>(text: string): Statement<unknown[], Row> {
    if (!this.statements.has(text)) this.statements.set(text, this.db.prepare(text));
    return this.statements.get(text) as Statement<unknown[], Row>;
  }

  /** Newest first. `itemOf` says what shape a row has. */
  protected page<Item>(table: string, page: Page, itemOf: (row: never) => Item, filters: Filter[]): List<Item> {
    const { items, next } = pageByTime<never>(this.db, table, filters, page);
    return { items: items.map(itemOf), next };
  }
}
