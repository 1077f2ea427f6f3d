import { bareUnit, readTitle } from '../column-name.js';
import { isValue, type HeadRow } from '../file-head.js';
import type { Table } from './table.js';

/** Windows counts 100 ns since 1601. */
export const FILETIME = { perMs: 1e4, epochMs: -11_644_473_600_000 };
const LATEST_MS = Date.UTC(9999, 0);

/**
 * A TwinCAT Scope export. Each `Name` in the header stands over a time column for the channels to its right. The
 * values are scaled already, so the header's factors are not applied again.
 */
export function readTwincat(rows: HeadRow[]): Table | null {
  const firstData = rows.findIndex(({ cells }) => isValue(cells[0] ?? ''));
  const header = firstData < 0 ? rows : rows.slice(0, firstData);
  const field = (key: RegExp): string[] => header.findLast(({ cells }) => key.test(cells[0] ?? ''))?.cells ?? [];
  const titles = field(/^Name$/);
  const started = field(/^Start ?time of export$/i);
  const isScope = started.length > 0 || field(/^SampleTime\[ms]$/).length > 0 || titles[2] === 'Name';
  if (titles.length < 2 || !isScope) return null;

  const columns = titles.flatMap((title, cell) => {
    if (title === 'Name' || title === '') return [];
    // Such as "V (Voltage)".
    const column = readTitle(cell, title, bareUnit((field(/^Unit$/)[cell] ?? '').replace(/ \(.*\)$/, '')));
    const symbol = field(/^SymbolName$/)[cell];
    return symbol ? { ...column, names: [...column.names, symbol] } : column;
  });
  const origin = Number(started[1] ?? NaN) / FILETIME.perMs + FILETIME.epochMs;
  return {
    layout: 'TwinCAT Scope',
    columns,
    width: titles.length,
    headerLine: header.at(-1)!.line,
    ...(origin > 0 && origin < LATEST_MS && { origin }),
    hasInnerHeadings: true,
    timeOf: ({ cell }) => readTitle(titles.lastIndexOf('Name', cell), 'time', 'ms'),
  };
}
