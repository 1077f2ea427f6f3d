import { bareUnit, isUnit, readTitle } from '../column-name.js';
import { isValue, type HeadRow } from '../file-head.js';
import type { Table } from './table.js';

/** Module and channel: [0:0] is analogue, [0.0] digital. */
const CHANNEL_ID = /^\[\d+[:.]\d+]$/;

/** An iba text export: channel ids, perhaps names and units, perhaps `key;value` rows between blank lines, data. */
export function readIba(rows: HeadRow[]): Table | null {
  const idsAt = rows.findIndex(({ cells }) => cells.length > 1 && cells.slice(1).every((id) => CHANNEL_ID.test(id)));
  if (idsAt < 0) return null;
  const [{ cells: ids }, ...below] = rows.slice(idsAt) as [HeadRow, ...HeadRow[]];
  const until = (list: HeadRow[], ends: (row: HeadRow) => boolean): HeadRow[] =>
    list.some(ends) ? list.slice(0, list.findIndex(ends)) : list;
  const header = until(below, ({ cells }) => isValue(cells[0] ?? ''));
  const captions = until(header, ({ cells }) => cells.length === 0).map(({ cells }) => cells);
  const hasUnits = (cells: string[]): boolean => cells.slice(1).some((cell) => isUnit(bareUnit(cell) ?? ''));
  const units = captions.findLast(hasUnits) ?? [];
  const names = captions.find((cells) => cells !== units) ?? [];

  const [time, ...columns] = ids.map((id, cell) => {
    const column = readTitle(cell, (cell > 0 && names[cell]) || id, bareUnit(units[cell] ?? ''));
    return { ...column, names: [...column.names, id] };
  });
  return {
    layout: 'iba text',
    columns,
    width: ids.length,
    headerLine: (header.at(-1) ?? rows[idsAt]!).line,
    timeOf: () => time!,
  };
}
