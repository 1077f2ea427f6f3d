import type { Column } from '../column-name.js';
import type { DecimalMark } from '../options.js';

export type Layout = 'table' | 'LabVIEW' | 'TwinCAT Scope' | 'iba text' | 'TIA trace';

/** What the header of a recording says of the rows below it. */
export interface Table {
  layout: Layout;
  columns: Column[];
  /** A row with more cells than this is not in step with the header. */
  width: number;
  /** The last line of the header. */
  headerLine: number;
  /** A column's times, where the layout places them: another column, or a spacing. */
  timeOf?(column: Column): Column | { periodMs: number } | null;
  /** When the time 0 was: epoch ms, or a date and time as text. */
  origin?: number | string;
  decimalMark?: DecimalMark;
  /** Every row of data starts with a number or an empty cell, and any other row is a part of the layout. */
  hasInnerHeadings?: boolean;
}
