import { findUnit, parseUnit, QuantityError, type Dimension, type Unit } from '@torquetwin/mechanics/units.js';
import {
  MOTOR_LOAD_SIGNALS,
  SIGNAL_DIMENSIONS,
  SIGNAL_UNITS,
  type SignalName,
} from '@torquetwin/plant/signal-kinds.js';
import { chooseColumns, labelOf, mayBeTorque, passedOver } from './column-choice.js';
import type { Column } from './column-name.js';
import { cellsIn, readHead, SEMICOLON, type FileHead } from './file-head.js';
import { readIba } from './layouts/iba.js';
import { readLabview } from './layouts/labview.js';
import { readPlainTable } from './layouts/plain-table.js';
import type { Table } from './layouts/table.js';
import { readTia } from './layouts/tia.js';
import { readTwincat } from './layouts/twincat.js';
import { NumberColumn, provenMark, readNumeral } from './number-cell.js';
import { columnFlag, unitFlag, type DecimalMark, type RecordingOptions } from './options.js';
import { quote, Refusal } from './refusal.js';
import { openClock, type ClockBasis, type RowClock } from './row-clock.js';
import type { TrackColumn } from './time-track.js';
import type { TimeZone } from './time-zone.js';

export interface PlannedColumn extends TrackColumn {
  column: Column;
  /** The unit as it was understood; null for a contact. */
  unitSymbol: string | null;
  /** A clock that has read no row yet. */
  newClock(): RowClock;
}

/** How a file's rows are to be read. */
export interface ReadingPlan {
  table: Table;
  separator: number;
  /** The torque, or the motor signal that stands for it, comes first. */
  columns: PlannedColumn[];
  notes: Set<string>;
}

/** Decides from the first bytes of a text. */
export function planReading(bytes: Buffer, whole: boolean, options: RecordingOptions, zone: TimeZone): ReadingPlan {
  const head = readHead(bytes, whole);
  const table = readTable(head, options);
  const rows = head.rows.filter(({ line, cells }) => line > table.headerLine && cells.length > 0);
  if (rows.length === 0) {
    const reason = table.columns.length === 0 ? 'The file is empty' : 'The file has no rows of data below its header';
    throw new Refusal(reason, 'Export the recording again');
  }
  const chosen = chooseColumns(table.columns, options);
  const lead = (['torque', ...MOTOR_LOAD_SIGNALS] as const).find((signal) => chosen.has(signal));
  const notes = new Set(passedOver(table.columns, chosen, options));
  const note = (text: string): void => void notes.add(text);

  const fileMark = provenMark(rows.slice(0, 200).flatMap(({ cells }) => cells));
  const numbersOf = (column: Column, unit: Unit | null): NumberColumn => {
    const mark = options.decimalMark ?? table.decimalMark ?? provenMark(cellsIn(column, rows)) ?? fileMark;
    return new NumberColumn(column.cell, mark, usualMark(head.separator), unit);
  };
  const basis: ClockBasis = {
    table,
    rows,
    spare: table.columns.filter((column) => ![...chosen.values()].includes(column)),
    options,
    zone,
    numbersOf: (column) => numbersOf(column, findUnit(column.unit ?? '', 'time')),
    note,
  };
  const columns = [...chosen].flatMap(([signal, column]): PlannedColumn | [] => {
    const cells = cellsIn(column, rows);
    const unit = unitOf(signal, column, cells, options, signal === lead, note);
    if (unit === undefined) return [];
    return {
      signal,
      column,
      numbers: numbersOf(column, unit),
      unit: unit ?? { factor: 1, offset: 0 },
      unitSymbol: unit?.symbol ?? null,
      sparse: cells.length <= rows.length * 0.6,
      newClock: () => openClock(column, basis),
    };
  });
  columns.sort((a, b) => Number(b.signal === lead) - Number(a.signal === lead));
  return { table, separator: head.separator, columns, notes };
}

function readTable(head: FileHead, options: RecordingOptions): Table {
  const { rows } = head;
  const known = readLabview(rows) ?? readTwincat(rows) ?? readIba(rows) ?? readTia(rows);
  return known ?? readPlainTable(head, (column) => mayBeTorque(column, options));
}

/** Semicolons part the columns where the comma is the decimal mark, and there a point may group thousands. */
function usualMark(separator: number): DecimalMark | null {
  return separator === SEMICOLON ? null : '.';
}

/** Null for a signal that has no unit; undefined for one that is left out because its unit is unclear. */
function unitOf(
  signal: SignalName,
  column: Column,
  cells: string[],
  options: RecordingOptions,
  isNeeded: boolean,
  note: (text: string) => void,
): Unit | null | undefined {
  const dimension = SIGNAL_DIMENSIONS[signal];
  if (dimension === 'state' || dimension === 'label') return null;
  const label = labelOf(column);
  const inCells = readNumeral(cells[0] ?? '')?.suffix;
  const spelling = column.unit ?? (inCells || column.names.find((name) => findUnit(name, dimension)));
  const written = findUnit(spelling ?? '', dimension);
  const given = options.units?.[signal];
  if (given !== undefined) {
    const unit = parseUnit(given, dimension);
    if (written && written.symbol !== unit.symbol) note(`${label} was read in ${unit.symbol}, as the options say.`);
    return unit;
  }
  if (written) return written;

  const reason = spelling ? `${label} has no usable unit. ${whyUnusable(spelling, dimension)}` : `${label} has no unit`;
  const flag = unitFlag(signal, signal === 'torque' ? 'kNm' : SIGNAL_UNITS[signal]);
  if (isNeeded || options.columns?.[signal] !== undefined) {
    throw new Refusal(reason, `Give the unit that the numbers are in, as in ${flag}`);
  }
  note(`${reason}, so it was not used. Give its unit, as in ${flag}, or add ${columnFlag(signal, 'none')}.`);
  return undefined;
}

function whyUnusable(spelling: string, dimension: Dimension): string {
  try {
    return parseUnit(quote(spelling).slice(1, -1), dimension).symbol;
  } catch (error) {
    if (error instanceof QuantityError) return error.reason;
    throw error;
  }
}
