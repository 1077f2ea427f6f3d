import { bareUnit, readTitle } from '../column-name.js';
import type { HeadRow } from '../file-head.js';
import type { Table } from './table.js';

/** A LabVIEW measurement file (.lvm): a file header, a header for the channels, then no, one or a time column each. */
export function readLabview(rows: HeadRow[]): Table | null {
  const headerAt = rows.findIndex(({ cells }) => cells[0] === 'X_Value');
  if (!rows[0]?.cells[0]?.startsWith('LabVIEW Measurement') || headerAt < 0) return null;
  const { line, cells: titles } = rows[headerAt]!;
  const field = (key: string, cell = 1): string =>
    rows.slice(0, headerAt).findLast(({ cells }) => cells[0] === key)?.cells[cell] ?? '';
  const columns = titles.flatMap((title, cell) => {
    if (title === 'X_Value' || title === 'Comment') return [];
    const column = readTitle(cell, title);
    // LabVIEW labels every channel, mostly Volts; a unit in the name is one that a person chose.
    return { ...column, unit: column.unit ?? bareUnit(field('Y_Unit_Label', cell)) };
  });
  return {
    layout: 'LabVIEW',
    columns,
    width: Infinity,
    headerLine: line,
    origin: `${field('Date')} ${field('Time')}`,
    decimalMark: field('Decimal_Separator') === ',' ? ',' : '.',
    hasInnerHeadings: true,
    timeOf: ({ cell }) => {
      if (field('X_Columns') !== 'No') return readTitle(titles.lastIndexOf('X_Value', cell), 'X_Value', 's');
      const periodMs = Number(field('Delta_X', cell).replace(',', '.')) * 1000;
      return periodMs > 0 ? { periodMs } : null;
    },
  };
}
