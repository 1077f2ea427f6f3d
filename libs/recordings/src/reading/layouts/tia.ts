import { readTitle } from '../column-name.js';
import type { HeadRow } from '../file-head.js';
import type { Table } from './table.js';

/** Such as `X(ms) [10.12.2024 20:36:13 141 UTC]`. */
const TIME_TITLE = /^X ?\((\w+)\)\s*(?:\[(.*)])?$/;

/** A Siemens TIA Portal trace: the sample's number, the time since the start, then the tags. */
export function readTia(rows: HeadRow[]): Table | null {
  const header = rows.find(({ cells }) => cells[0] === 'Sample' && TIME_TITLE.test(cells[1] ?? ''));
  if (!header) return null;
  const [, unit, origin] = TIME_TITLE.exec(header.cells[1]!)!;
  return {
    layout: 'TIA trace',
    columns: header.cells.map((title, cell) => readTitle(cell, title)).slice(2),
    width: header.cells.length,
    headerLine: header.line,
    ...(origin && { origin }),
    timeOf: () => readTitle(1, 'X', unit),
  };
}
