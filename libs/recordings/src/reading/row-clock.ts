import { findUnit, parseUnit } from '@torquetwin/mechanics/units.js';
import { labelOf, listColumns, namedColumn } from './column-choice.js';
import { keyOf, type Column } from './column-name.js';
import { cellsIn, type HeadRow } from './file-head.js';
import type { Table } from './layouts/table.js';
import { FILETIME } from './layouts/twincat.js';
import { readNumeral, type NumberColumn } from './number-cell.js';
import { NO_COLUMN, type RecordingOptions } from './options.js';
import { quote, Refusal } from './refusal.js';
import type { Row } from './row-scanner.js';
import { StampColumn } from './stamp-column.js';
import { isDate, provenOrder, readStamp } from './stamp-text.js';
import type { TimeZone } from './time-zone.js';

const TIME_NAME =
  /^(t|ts|x|s|sec|secs|seconds|ms|date|datum|epoch|utc|temps|tiempo)$|^time|time$|stamp|elapsed|zeit|時|时间/;
const DAY_MS = 86_400_000;
/** Spreadsheets count days, and their day 25569 is 1 January 1970. */
export const SPREADSHEET_EPOCH_DAYS = 25_569;
const SPREADSHEET_UNIT = 'excel';
/** From 1973 on. A count of time that large is no duration. */
const MIN_EPOCH_MS = 1e11;

/** Tells the time of each row. */
export interface RowClock {
  /** Null when the rows are only counted. */
  column: Column | null;
  /** Its times are epoch ms; otherwise they count from some start. */
  dated: boolean;
  /** NaN for a row whose time cannot be read. */
  read(row: Row): number;
}

export interface ClockBasis {
  table: Table;
  /** The first rows of data. */
  rows: HeadRow[];
  /** The columns that hold no signal. */
  spare: Column[];
  options: RecordingOptions;
  zone: TimeZone;
  numbersOf(column: Column): NumberColumn;
  note(text: string): void;
}

/** A new clock for the rows of a signal's column. */
export function openClock(signalColumn: Column, basis: ClockBasis): RowClock {
  const { table, spare, options } = basis;
  const given = options.columns?.time;
  const source =
    given === undefined
      ? (table.timeOf?.(signalColumn) ?? findTimeColumn(signalColumn, basis))
      : given === NO_COLUMN
        ? null
        : namedColumn(table.columns, 'time', given);
  if (source && 'cell' in source) return stampClock(source, basis) ?? numberClock(source, basis);
  const periodMs = options.rateHz === undefined ? source?.periodMs : 1000 / options.rateHz;
  if (periodMs === undefined) {
    const others = spare.length > 0 && given === undefined ? `, or choose among ${listColumns(spare)} with --time` : '';
    throw new Refusal('No column gives the time', `Give the sampling rate, as in --rate 1000${others}`);
  }
  let count = 0;
  return { column: null, dated: false, read: () => count++ * periodMs };
}

function mostly(cells: string[], fits: (cell: string) => boolean): boolean {
  const some = cells.slice(0, 50);
  return some.length > 0 && some.filter(fits).length * 2 >= some.length;
}

/** Where each channel has its own time column, that stands to its left. */
function findTimeColumn(signalColumn: Column, { spare, rows }: ClockBasis): Column | null {
  const isNamed = ({ names }: Column): boolean => TIME_NAME.test(keyOf(names[0] ?? ''));
  const stamped = spare.filter((column) => mostly(cellsIn(column, rows), (cell) => readStamp(cell) !== null));
  const counted = spare.filter(
    (column) => isNamed(column) && mostly(cellsIn(column, rows), (cell) => !!readNumeral(cell)),
  );
  const rises = (column: Column): boolean => {
    const cells = cellsIn(column, rows).slice(0, 50);
    return new Set(cells).size > cells.length * 0.9;
  };
  const all = [...stamped, ...counted];
  const first = all.find(rises) ?? all[0];
  const alike = all.filter(({ title }) => title === first?.title);
  return alike.findLast(({ cell }) => cell < signalColumn.cell) ?? first ?? null;
}

function stampClock(column: Column, { spare, rows, options, zone }: ClockBasis): RowClock | null {
  const cells = cellsIn(column, rows);
  if (mostly(cells, isDate)) {
    throw new Refusal(
      `${labelOf(column)} holds dates with no time`,
      'Choose the time of day with --time, or use --rate',
    );
  }
  if (!mostly(cells, (cell) => readStamp(cell) !== null)) return null;
  const hasDate = mostly(cells, (cell) => !!readStamp(cell)?.date);
  const dates = hasDate ? undefined : spare.find((other) => mostly(cellsIn(other, rows), isDate));
  const written = dates ? cellsIn(dates, rows).map((date) => `${date} 00:00`) : cells;
  const proven = written.map((text) => readStamp(text)?.date).map((date) => date && provenOrder(date));
  const dated = hasDate || dates !== undefined;
  const order = options.dateOrder ?? proven.find((found) => found) ?? null;
  const stamps = new StampColumn(column.cell, dates?.cell ?? null, dated, zone, order);
  return { column, dated, read: (row) => stamps.read(row) };
}

function numberClock(column: Column, basis: ClockBasis): RowClock {
  const { rows, options, zone } = basis;
  const numbers = basis.numbersOf(column);
  const cells = cellsIn(column, rows);
  const sizes = cells
    .slice(0, 5)
    .map((cell) => numbers.parse(cell))
    .filter((size) => !Number.isNaN(size));
  const size = sizes.sort((a, b) => a - b)[sizes.length >> 1];
  if (size === undefined) {
    throw new Refusal(
      `${labelOf(column)} holds no times that can be read${cells[0] ? `, such as ${quote(cells[0])}` : ''}`,
      'Write seconds or a time such as 2026-01-31 14:05:00.25, or use --time none with --rate',
    );
  }
  const scaled = (perCountMs: number, epochMs = 0): RowClock => ({
    column,
    dated: size * perCountMs + epochMs >= MIN_EPOCH_MS,
    read: (row) => numbers.read(row) * perCountMs + epochMs,
  });
  const given = options.units?.time;
  if (given?.toLowerCase() === SPREADSHEET_UNIT) {
    let atMs = -Infinity;
    const read = (row: Row): number => {
      const wallMs = Math.round((numbers.read(row) - SPREADSHEET_EPOCH_DAYS) * DAY_MS * 100) / 100;
      return Math.abs(wallMs) < 1e14 ? (atMs = zone.instantMs(wallMs, atMs)) : NaN;
    };
    return { column, dated: true, read };
  }
  if (given !== undefined) return scaled(parseUnit(given, 'time').factor * 1000);
  // The years 1980 to 2076 of Windows; as epoch ns they would be 1973 and 1974.
  if (size > 1.196e17 && size < 1.5e17) return scaled(1 / FILETIME.perMs, FILETIME.epochMs);
  const unit = findUnit(column.unit ?? '', 'time') ?? findUnit(column.names[0] ?? '', 'time');
  if (unit) return scaled(unit.factor * 1000);

  // An epoch count from 2001 to 2096 shows its unit by its size.
  const perCountMs = [1e3, 1, 1e-3, 1e-6].find((per) => size * per >= 1e12 && size * per < 4e12);
  if (perCountMs !== undefined) return scaled(perCountMs);
  const unclear = (reason: string): Refusal =>
    new Refusal(
      reason,
      `Add --time-unit s, ms or another unit, or --time-unit ${SPREADSHEET_UNIT} for spreadsheet dates`,
    );
  if (column.unit !== null) throw unclear(`${labelOf(column)} is in ${quote(column.unit)}, which is no unit of time`);
  if (size >= 36_526 && size < 55_000) {
    throw unclear(`${quote(cells[0]!)} in ${labelOf(column)} may be seconds or a spreadsheet's date`);
  }
  basis.note(`${labelOf(column)} has no unit, and was read as seconds. If it is not, add --time-unit.`);
  return scaled(1000);
}
