import type { Reading } from '@torquetwin/samples/block.js';
import { BlockMerger } from './block-merger.js';
import { cellsOf } from './file-head.js';
import type { RecordingOptions } from './options.js';
import { checkPace, type StampedRow } from './pace-check.js';
import type { PlannedColumn, ReadingPlan } from './reading-plan.js';
import { quote, Refusal } from './refusal.js';
import { RowScanner, type Row } from './row-scanner.js';
import { SkipLog } from './skipped-rows.js';
import { readInstantMs } from './stamp-text.js';
import { ROWS_PER_DRAIN, TimeTrack } from './time-track.js';
import type { TimeZone } from './time-zone.js';

const ROWS_TO_JUDGE_THE_PACE = 5000;

/** Reads the rows of a text by a plan, and makes sample blocks of them. */
export class TableReader {
  readonly skipped = new SkipLog();
  /** Whether the blocks' times are real ones. If not, they are the file's own, counted from 1970. */
  readonly dated: boolean;
  readonly timeTitle: string | null;

  private readonly tracks: TimeTrack[];
  private readonly scanner: RowScanner;
  private readonly merger: BlockMerger;
  private readings: Reading[] = [];
  private rowsSinceDrain = 0;
  private cellsBefore = 0;
  private misshapenRows = 0;

  /** `head` is the start of the text, which `push` must be given again. */
  constructor(
    private readonly plan: ReadingPlan,
    head: Buffer,
    options: RecordingOptions,
    zone: TimeZone,
  ) {
    const byClock = new Map<number | string, PlannedColumn[]>();
    for (const column of plan.columns) {
      const key = column.newClock().column?.cell ?? column.signal;
      byClock.set(key, [...(byClock.get(key) ?? []), column]);
    }
    const groups = [...byClock.values()].map((columns) => ({ columns, first: this.firstRows(columns[0]!, head) }));
    this.tracks = groups.map(({ columns, first }, index) => {
      const clock = columns[0]!.newClock();
      const pacing = clock.column ? checkPace(first, index === 0 ? options.rateHz : undefined) : null;
      return new TimeTrack(clock, columns, pacing, this.skipped);
    });

    const clock = plan.columns[0]!.newClock();
    const { origin } = plan.table;
    let shiftMs = clock.dated ? 0 : NaN;
    if (options.start !== undefined)
      shiftMs = readStartMs(options.start, options, zone) - (groups[0]!.first[0]?.atMs ?? 0);
    else if (!clock.dated && origin !== undefined) {
      shiftMs = typeof origin === 'number' ? origin : readInstantMs(origin, zone, options.dateOrder ?? null);
    }
    this.dated = !Number.isNaN(shiftMs);
    this.timeTitle = clock.column?.title ?? null;
    this.merger = new BlockMerger(plan.columns[0]!.signal, this.dated ? shiftMs : 0);
    this.scanner = new RowScanner(plan.separator, (row) => this.addRow(row));
  }

  /** Rows that had a time for the torque. */
  get rows(): number {
    return this.tracks[0]!.rows;
  }

  push(chunk: Buffer): Reading[] {
    onLineOf(this.scanner, () => this.scanner.push(chunk));
    return this.readings.splice(0);
  }

  end(): Reading[] {
    onLineOf(this.scanner, () => this.scanner.end());
    this.drain(true);
    const lost = this.misshapenRows + this.tracks[0]!.lostRows;
    const [commonest] = this.skipped.list();
    if (commonest && lost > this.rows * 1.5) {
      throw new Refusal(
        `${lost} of ${lost + this.rows} rows cannot be used, mostly because ${commonest.reason}: ${quote(commonest.example)}`,
        'Check the separator, the decimal mark and the times of the export',
        commonest.lines[0],
      );
    }
    return this.readings.splice(0);
  }

  private firstRows(planned: PlannedColumn, head: Buffer): StampedRow[] {
    const clock = planned.newClock();
    const rows: StampedRow[] = [];
    const scanner = new RowScanner(this.plan.separator, (row) => {
      if (rows.length >= ROWS_TO_JUDGE_THE_PACE || !this.isData(row) || this.isTooWide(row)) return;
      const atMs = clock.read(row);
      if (!Number.isNaN(atMs)) rows.push({ atMs, text: row.text(planned.column.cell) });
    });
    onLineOf(scanner, () => scanner.push(head));
    return rows;
  }

  private addRow(row: Row): void {
    if (!this.isData(row)) return;
    const isCut = !row.ended && row.count < this.cellsBefore && this.plan.table.layout === 'table';
    if (isCut || this.isTooWide(row)) {
      this.skip(isCut ? 'the last row is cut short' : 'the row has more cells than the header', row);
      return;
    }
    this.cellsBefore = row.count;
    for (const track of this.tracks) track.addRow(row);
    if (++this.rowsSinceDrain === ROWS_PER_DRAIN) this.drain(false);
  }

  private isData(row: Row): boolean {
    const { headerLine, hasInnerHeadings } = this.plan.table;
    if (row.line <= headerLine) return false;
    const first = row.ends[0]! > row.starts[0]! ? row.bytes[row.starts[0]!]! : 0;
    if (first >= 0x2b && first <= 0x39) return true;
    return !(hasInnerHeadings && first > 0x20) && cellsOf(row).length > 0;
  }

  /** Most often a decimal comma in a file with commas between its columns. */
  private isTooWide(row: Row): boolean {
    for (let cell = this.plan.table.width; cell < row.count; cell++) {
      if (row.ends[cell]! > row.starts[cell]! && /^[-+\d]/.test(row.text(cell))) return true;
    }
    return false;
  }

  private skip(reason: string, row: Row): void {
    this.misshapenRows++;
    this.skipped.add(reason, row.line, () => row.bytes.toString('utf8', row.starts[0], row.ends[row.count - 1]));
  }

  private drain(final: boolean): void {
    this.rowsSinceDrain = 0;
    const runs = this.tracks.flatMap((track) => track.drain(final));
    const labels = this.tracks.flatMap((track) => track.drainLabels());
    this.readings = this.readings.concat(this.merger.merge(runs, labels));
  }
}

function readStartMs(start: string, { dateOrder }: RecordingOptions, zone: TimeZone): number {
  const startMs = readInstantMs(start, zone, dateOrder ?? null);
  if (!Number.isNaN(startMs)) return startMs;
  throw new Refusal(`--start ${quote(start)} is no date and time`, 'Write it like 2026-01-31T14:05:00+09:00');
}

function onLineOf(scanner: RowScanner, scan: () => void): void {
  try {
    scan();
  } catch (error) {
    throw error instanceof Refusal ? error.onLine(scanner.line) : error;
  }
}
