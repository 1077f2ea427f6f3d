import type { List } from '@torquetwin/contracts/list.js';
import { codedSchema, codeShape } from '@torquetwin/contracts/message.js';
import { stringify } from 'csv-stringify/sync';
import { z } from 'zod';

/** The path of each column: nested objects are spread out, as `life.fatigue.damage`. */
export function columnsOf(schema: z.core.$ZodType, path: string[] = []): string[][] {
  // The code of a nested message would move the released columns that follow it.
  if (schema === codedSchema || (path.length > 1 && Object.values<unknown>(codeShape).includes(schema))) return [];
  if (schema instanceof z.ZodNullable || schema instanceof z.ZodOptional) return columnsOf(schema.unwrap(), path);
  if (!(schema instanceof z.ZodObject)) return [path];
  return Object.entries<z.core.$ZodType>(schema.shape).flatMap(([key, inner]) => columnsOf(inner, [...path, key]));
}

/** The byte-order mark tells Excel that the file is UTF-8. */
export function csvHeader(columns: string[][]): string {
  return `\uFEFF${csvLines([columns.map((path) => path.join('.'))])}`;
}

export function csvRows(columns: string[][], items: readonly unknown[]): string {
  return csvLines(items.map((item) => columns.map((path) => cell(path.reduce(member, item)))));
}

function csvLines(rows: unknown[][]): string {
  // A semicolon or tab is quoted too: where Excel splits at those, what follows one would start a cell.
  return stringify(rows, { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/, cast: { boolean: String } });
}

function member(value: unknown, key: string): unknown {
  return (value as Record<string, unknown> | null | undefined)?.[key];
}

/** Text that a spreadsheet would take for a formula gets an apostrophe. Negative numbers stay numbers. */
function cell(value: unknown): unknown {
  return typeof value === 'string' && /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(value) ? `'${value}` : value;
}

export type Columns = string[][];

export interface PageText {
  text: string;
  next: string | null;
}

/** A page as JSON, or with `columns` as CSV rows. Text passes between threads far faster than objects. */
export function pageText(list: List<unknown>, columns: Columns | null): PageText {
  return { text: columns ? csvRows(columns, list.items) : JSON.stringify(list), next: list.next };
}
