import { isNumber } from './number-cell.js';
import { NO_SEPARATOR, RowScanner, SPACE, type Row } from './row-scanner.js';
import { isDate, readStamp } from './stamp-text.js';

/** The layout, the decimal mark and the kind of time are decided from this much of a file. */
export const HEAD_BYTES = 1 << 19;
const MAX_HEAD_ROWS = 2000;

const COMMA = 0x2c;
export const SEMICOLON = 0x3b;
const TAB = 0x09;
/** On a tie the earlier wins: a comma or a space may as well be a part of a number. */
const SEPARATORS = [TAB, SEMICOLON, 0x7c, COMMA, SPACE];

export interface HeadRow {
  line: number;
  /** Without the empty ones at the end. */
  cells: string[];
}

export interface FileHead {
  separator: number;
  rows: HeadRow[];
}

export function isValue(cell: string): boolean {
  return /\d/.test(cell) && (isNumber(cell) || isDate(cell) || readStamp(cell) !== null);
}

export function cellsOf(row: Row): string[] {
  const cells = Array.from({ length: row.count }, (_, cell) => row.text(cell));
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** The cells of one column that are not empty. */
export function cellsIn({ cell }: { cell: number }, rows: HeadRow[]): string[] {
  return rows.map(({ cells }) => cells[cell] ?? '').filter((text) => text !== '');
}

/** The first rows of a file as text. `whole` tells that the file ends with these bytes. */
export function readHead(bytes: Buffer, whole: boolean, separator = findSeparator(bytes, whole)): FileHead {
  const rows: HeadRow[] = [];
  const scanner = new RowScanner(separator, (row) => {
    if (rows.length < MAX_HEAD_ROWS) rows.push({ line: row.line, cells: cellsOf(row) });
  });
  scanner.push(bytes);
  if (whole) scanner.end();
  return { separator, rows };
}

/** The separator that makes the most cells of the data rows into numbers and times. */
function findSeparator(bytes: Buffer, whole: boolean): number {
  const lines = bytes.toString().split(/\r\n?|\n/, MAX_HEAD_ROWS);
  if (!whole) lines.pop();
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? '')?.[1];
  if (declared) return declared.charCodeAt(0);
  const worded = lines.filter((line) => /\p{L}{2}/u.test(line));
  const numbered = lines.filter((line) => /\d/.test(line)).slice(-30);
  const sample = numbered.length > 0 ? numbered : worded;

  let best = { separator: NO_SEPARATOR, share: -1 };
  for (const separator of SEPARATORS) {
    const sign = String.fromCharCode(separator);
    const split = sample.filter((line) => /\S/.test(line) && (separator === SPACE ? line.trim() : line).includes(sign));
    // Under a header of one column, 1,5 is one number.
    const inHeader = worded.length === 0 || worded.some((line) => line.includes(sign));
    if (split.length === 0 || !inHeader || (separator === SPACE && best.share > 0.5)) continue;
    if (separator === SPACE && split.length <= sample.length / 2) continue;
    const cells = sample.flatMap((line) => splitLine(line, sign)).filter((cell) => cell !== '');
    const share = cells.filter((cell) => isValue(cell)).length / Math.max(1, cells.length);
    if (share > best.share) best = { separator, share };
  }
  const unsplit = sample.filter((line) => isValue(line.trim())).length;
  return unsplit > sample.length / 2 && worded.length > 0 && !isHeaded(worded, best.separator)
    ? NO_SEPARATOR
    : best.separator;
}

/** Whether the last line with words, the header of a plain table, has the separator. */
function isHeaded(worded: string[], separator: number): boolean {
  return separator !== SPACE && worded.at(-1)!.includes(String.fromCharCode(separator));
}

function splitLine(line: string, sign: string): string[] {
  const unquoted = line.replace(/"([^"]*)"/g, (_, text: string) => (isValue(text) ? '0' : 'text'));
  return unquoted.split(sign).map((cell) => cell.trim());
}
