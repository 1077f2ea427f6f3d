import { SPREADSHEET_EPOCH_DAYS } from './row-clock.js';

const DAY_MS = 86_400_000;
/** Old Mac workbooks count from 1904, not from 1900. */
const DAYS_TO_1904 = 1462;
const [MAX_ROWS, MAX_COLUMNS] = [2 ** 20, 2 ** 14];

export type NumberStyle = 'number' | 'date' | 'time' | 'instant';

/** What the cells of a workbook refer to by number. */
export interface CellTables {
  strings: string[];
  styles: NumberStyle[];
  from1904: boolean;
}

/** Turns the XML of a worksheet into tab-separated text, so that a workbook is read like any other table. */
export class SheetText {
  private lines = '';
  private line = 0;
  private cells: string[] = [];
  private cell = { index: -1, type: '', style: 0, text: '' };
  private inValue = false;

  constructor(private readonly tables: CellTables) {}

  /** The rows that have closed since the last call. */
  drain(): string {
    const { lines } = this;
    this.lines = '';
    return lines;
  }

  open(name: string, { r, t = 'n', s }: Record<string, string>): void {
    this.inValue = name === 'v' || name === 't';
    if (name === 'c') {
      this.cell = { index: r ? columnIndex(r) : this.cell.index + 1, type: t, style: Number(s ?? 0), text: '' };
    } else if (name === 'row') {
      const line = Math.max(this.line + 1, Math.min(MAX_ROWS, Number(r) || 0));
      this.lines += '\n'.repeat(line - this.line - 1);
      this.line = line;
      this.cells = [];
      this.cell.index = -1;
    }
  }

  text(text: string): void {
    if (this.inValue) this.cell.text += text;
  }

  close(name: string): void {
    this.inValue = false;
    if (name === 'c' && this.cell.text !== '' && this.cell.index < MAX_COLUMNS)
      this.cells[this.cell.index] = this.shown();
    if (name === 'row') this.lines += `${this.cells.join('\t')}\n`;
  }

  private shown(): string {
    const { type, style, text } = this.cell;
    const { strings, styles, from1904 } = this.tables;
    if (type !== 'n') {
      const words = type === 's' ? (strings[Number(text)] ?? '') : text;
      return `"${words.replace(/\s+/g, ' ').replaceAll('"', '""')}"`;
    }
    const kind = styles[style] ?? 'number';
    const days = Number(text);
    if (kind === 'number' || !(days >= 0 && days < 1e6)) return text;
    const isTime = days < 2 || (kind === 'time' && days < 1000);
    const wallMs = (isTime ? days : days - SPREADSHEET_EPOCH_DAYS + (from1904 ? DAYS_TO_1904 : 0)) * DAY_MS;
    // A double holds a date to about a microsecond.
    const steps = Math.round(wallMs * 100);
    const stamp = new Date(Math.floor(steps / 100)).toISOString().slice(0, -1) + String(steps % 100).padStart(2, '0');
    if (isTime) return stamp.slice(11);
    return kind === 'date' && Number.isInteger(days) ? stamp.slice(0, 10) : stamp;
  }
}

/** 27 for AB12. */
function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) index = index * 26 + reference.charCodeAt(at) - 0x40;
  return index - 1;
}
