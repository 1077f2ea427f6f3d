import { bareUnit, isUnit, readTitle, type Column } from '../column-name.js';
import { isValue, type FileHead, type HeadRow } from '../file-head.js';
import { readNumeral } from '../number-cell.js';
import { SPACE } from '../row-scanner.js';
import type { Table } from './table.js';

/** A row of units may have a row of descriptions above it. */
const MAX_ROWS_TO_UNITS = 3;

/** A table under any number of title rows. `isWanted` tells the torque column, which marks the true header. */
export function readPlainTable({ rows, separator }: FileHead, isWanted: (column: Column) => boolean): Table {
  const filled = rows.filter(({ cells }) => cells.length > 0);
  const titlesOf = ({ cells }: HeadRow): string[] => (separator === SPACE ? joinUnitsToNames(cells) : cells);
  const worded = filled.filter(isWorded);
  const naming = worded.filter((row) => titlesOf(row).some((title, cell) => isWanted(readTitle(cell, title))));
  // A header may have a name that is a unit too, such as "rpm". A row of units has a header above it, and no names.
  const mayBeHeader = (row: HeadRow, index: number): boolean =>
    !isUnitRow(row) || titlesOf(row).some(hasNameAndUnit) || (worded[index - 1]?.cells.length ?? 0) < row.cells.length;
  const header = overMostData(naming, filled) ?? overMostData(worded.filter(mayBeHeader), filled);
  if (!header) {
    const width = Math.max(0, ...filled.map(({ cells }) => cells.length));
    const columns = Array.from({ length: width }, (_, cell) => ({ cell, title: '', names: [], unit: null }));
    return { layout: 'table', columns, width, headerLine: 0 };
  }
  const below = filled.filter(({ line }) => line > header.line).slice(0, MAX_ROWS_TO_UNITS);
  const units = below.find((row, index) => isUnitRow(row) && below.slice(0, index).every(isWorded));
  const columns = titlesOf(header).map((title, cell) => readTitle(cell, title, bareUnit(units?.cells[cell] ?? '')));
  return { layout: 'table', columns, width: columns.length, headerLine: (units ?? header).line };
}

/** A number with its unit is data too. */
function isDatum(cell: string): boolean {
  return isValue(cell) || (/^[-+\d]/.test(cell) && isUnit(readNumeral(cell)?.suffix ?? ''));
}

function isWorded({ cells }: HeadRow): boolean {
  const filled = cells.filter((cell) => cell !== '');
  return !isDatum(filled[0] ?? '') && filled.filter(isDatum).length * 2 <= filled.length;
}

function isUnitRow({ cells }: HeadRow): boolean {
  const units = cells.map(bareUnit).filter((unit) => unit !== null);
  return !cells.some(isDatum) && (units.length === 0 || units.some(isUnit));
}

function hasNameAndUnit(title: string): boolean {
  const { names, unit } = readTitle(0, title);
  return !isUnit(title) && unit !== null && isUnit(unit) && names[0] !== '';
}

/** The candidate with the most rows of data before the next; of a header that is repeated, the first copy. */
function overMostData(candidates: HeadRow[], filled: HeadRow[]): HeadRow | undefined {
  const counts = new Map(candidates.map((row) => [row, 0]));
  let above: HeadRow | undefined;
  let hasData = false;
  for (const row of filled) {
    // Below a header, a row of words such as "n/a,error" or "Total,12" is narrower or has data above it.
    if (counts.has(row) && !(hasData && row.cells.length <= above!.cells.length)) [above, hasData] = [row, false];
    else if (above && !isWorded(row)) {
      counts.set(above, counts.get(above)! + 1);
      hasData = true;
    }
  }
  const best = candidates.reduce<HeadRow | undefined>(
    (most, row) => (!most || rank(row, counts) > rank(most, counts) ? row : most),
    undefined,
  );
  const firstData = filled.find((row) => !isWorded(row));
  return best && firstData && firstData.line < best.line && counts.get(best) === 0 ? undefined : best;
}

function rank(row: HeadRow, counts: Map<HeadRow, number>): number {
  return counts.get(row)! + row.cells.length / (row.cells.length + 1);
}

/** Where spaces part the columns, `Time [s]` has been split in two. */
function joinUnitsToNames(cells: string[]): string[] {
  const titles: string[] = [];
  for (const cell of cells.filter((text) => !/^[#%]$/.test(text))) {
    if (/^[[(]/.test(cell) && titles.length > 0) titles.push(`${titles.pop()!} ${cell}`);
    else titles.push(cell);
  }
  return titles;
}
