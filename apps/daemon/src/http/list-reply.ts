import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { StreamableFile } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { listOf, MAX_PAGE_ITEMS, type List, type ListQuery } from '@torquetwin/contracts/list.js';
import { pageOfArray, type Page } from '@torquetwin/storage/paging.js';
import type { z } from 'zod';
import { columnsOf, csvHeader, csvRows } from '@torquetwin/engine/reader/csv.js';

const DEFAULT_LIMIT = 100;
/** An export is read this many rows at a time, and rests after each page, so that samples and alarms pass it. */
const EXPORT_PAGE = 100;
const REST_PER_WORK = 3;

export type ListReply<Item> = List<Item> | StreamableFile;

export interface ListSource<Item, Answer extends List<Item>> {
  /** Names the CSV file. */
  name: string;
  /** Gives the CSV columns. */
  item: z.ZodType<Item>;
  /** Items in a page when the request does not say. */
  defaultLimit?: number;
  read(page: Page): Answer;
}

/** One page as JSON, or as CSV everything from the cursor on (up to `limit`, if there is one). */
export function listReply<Item, Answer extends List<Item>>(
  query: ListQuery,
  source: ListSource<Item, Answer>,
): Answer | StreamableFile {
  const { cursor, limit } = query;
  if (query.format === 'json') return source.read({ cursor, limit: limit ?? source.defaultLimit ?? DEFAULT_LIMIT });
  // The first page is read here, so that a bad request still gets a problem document.
  const pageSize = source.defaultLimit ?? EXPORT_PAGE;
  const first = source.read({ cursor, limit: limit ?? pageSize });
  async function* lines(): AsyncGenerator<string> {
    const columns = columnsOf(source.item);
    yield csvHeader(columns) + csvRows(columns, first.items);
    for (let next = limit === undefined ? first.next : null; next !== null;) {
      const startMs = performance.now();
      const page = source.read({ cursor: next, limit: pageSize });
      const rows = csvRows(columns, page.items);
      await setTimeout(REST_PER_WORK * (performance.now() - startMs));
      yield rows;
      next = page.next;
    }
  }
  return new StreamableFile(Readable.from(lines(), { objectMode: false }), {
    type: 'text/csv; charset=utf-8',
    disposition: `attachment; filename="${source.name.replace(/[^\w.-]/g, '_')}.csv"`,
  });
}

/** A list that is in memory. It comes in one page, unless the request gives a `limit`. */
export function wholeList<Item>(query: ListQuery, name: string, item: z.ZodType<Item>, items: Item[]): ListReply<Item> {
  return listReply(query, { name, item, defaultLimit: MAX_PAGE_ITEMS, read: (page) => pageOfArray(items, page) });
}

/** Declares a route's answer in the OpenAPI document. */
export function Returns(schema: z.ZodType): MethodDecorator {
  return ApiOkResponse({ standardSchema: schema });
}

export function ReturnsList(item: z.ZodType): MethodDecorator {
  return Returns(listOf(item));
}
