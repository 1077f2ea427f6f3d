import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { StreamableFile } from '@nestjs/common';
import { MAX_PAGE_ITEMS, type List, type ListQuery } from '@torquetwin/contracts/list.js';
import { History } from '@torquetwin/engine/history/history.js';
import { columnsOf, csvHeader, csvRows, type Columns, type PageText } from '@torquetwin/engine/reader/csv.js';
import type { ListRequest } from '@torquetwin/engine/reader/lists.js';
import { pageOfArray, type Page } from '@torquetwin/storage/paging.js';
import type { z } from 'zod';

const DEFAULT_LIMIT = 100;
/** An export is read this many rows at a time. It rests after each page, so that a small machine keeps a core free. */
const EXPORT_PAGE = 100;
const REST_PER_WORK = 3;

export type ListReply<Item> = List<Item> | StreamableFile;

/** Of a list in memory: one page as JSON, or as CSV everything from the cursor on (up to `limit`, if there is one). */
export function listReply<Item, Whole extends { items: Item[] }>(
  { cursor, limit, format }: ListQuery,
  name: string,
  item: z.ZodType<Item>,
  whole: Whole,
  defaultLimit = DEFAULT_LIMIT,
): (Whole & List<Item>) | StreamableFile {
  if (format === 'json') return { ...whole, ...pageOfArray(whole.items, { cursor, limit: limit ?? defaultLimit }) };
  const columns = columnsOf(item);
  const { items } = pageOfArray(whole.items, { cursor, limit: limit ?? Infinity });
  return csvFile(name, [csvHeader(columns), csvRows(columns, items)]);
}

/** As `listReply`, for a list that another thread reads and encodes. */
export async function pagedList(
  { cursor, limit, format }: ListQuery,
  name: string,
  item: z.ZodType,
  read: (page: Page, columns: Columns | null) => Promise<PageText>,
): Promise<StreamableFile> {
  if (format === 'json') return jsonFile((await read({ cursor, limit: limit ?? DEFAULT_LIMIT }, null)).text);
  const columns = columnsOf(item);
  // The first page is read here, so that a bad request still gets a problem document.
  const first = await read({ cursor, limit: limit ?? EXPORT_PAGE }, columns);
  async function* lines(): AsyncGenerator<string> {
    yield csvHeader(columns) + first.text;
    for (let next = limit === undefined ? first.next : null; next !== null;) {
      const startMs = performance.now();
      const page = await read({ cursor: next, limit: EXPORT_PAGE }, columns);
      await setTimeout(REST_PER_WORK * (performance.now() - startMs));
      yield page.text;
      next = page.next;
    }
  }
  return csvFile(name, lines());
}

export function storedList(
  query: ListQuery,
  name: string,
  item: z.ZodType,
  history: History,
  request: ListRequest,
): Promise<StreamableFile> {
  return pagedList(query, name, item, (page, columns) => history.page(request, page, columns));
}

export function jsonFile(text: string): StreamableFile {
  return new StreamableFile(Buffer.from(text), { type: 'application/json; charset=utf-8' });
}

export function csvFile(name: string, parts: Iterable<string> | AsyncIterable<string>): StreamableFile {
  return new StreamableFile(Readable.from(parts, { objectMode: false }), {
    type: 'text/csv; charset=utf-8',
    disposition: `attachment; filename="${name.replace(/[^\w.-]/g, '_')}.csv"`,
  });
}

/** A list that comes in one page, unless the request gives a `limit`. */
export function wholeList<Item>(query: ListQuery, name: string, item: z.ZodType<Item>, items: Item[]): ListReply<Item> {
  return listReply(query, name, item, { items }, MAX_PAGE_ITEMS);
}
