import { Refusal } from './refusal.js';

export const LONGEST_LINE_BYTES = 1 << 18;
/** A sheet of Excel has as many. */
const MOST_CELLS = 16_384;
/** The separator of a file with one column: a byte that UTF-8 never uses. */
export const NO_SEPARATOR = 0xff;
export const SPACE = 0x20;

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const QUOTE = 0x22;

/** A row whose cells are bounds in a buffer. It is overwritten by the next. */
export interface Row {
  /** Where it starts, from 1. */
  readonly line: number;
  readonly count: number;
  readonly bytes: Buffer;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** False for a last row with no line end, which may have been cut short. */
  readonly ended: boolean;
  /** A cell's trimmed text; empty for one that the row lacks. */
  text(cell: number): string;
}

/**
 * Splits UTF-8 into rows and cells as RFC 4180 does, for any line end. The CSV libraries make a string of each cell,
 * which alone costs more than a million rows a second allows; this makes nothing.
 */
export class RowScanner implements Row {
  line = 1;
  count = 0;
  bytes: Buffer = Buffer.alloc(0);
  readonly starts = new Int32Array(MOST_CELLS);
  readonly ends = new Int32Array(MOST_CELLS);
  ended = true;

  private rest: Buffer = Buffer.alloc(0);
  /** Where each chunk is joined to the rest of the one before. A new buffer each time would double the garbage. */
  private room: Buffer = Buffer.alloc(0);
  private linesInRow = 0;
  private inQuotes = false;

  constructor(
    private readonly separator: number,
    private readonly take: (row: Row) => void,
  ) {}

  text(cell: number): string {
    if (cell >= this.count) return '';
    return this.bytes
      .toString('utf8', this.starts[cell], this.ends[cell])
      .replaceAll('""', '"')
      .replaceAll('\0', '')
      .trim();
  }

  push(chunk: Buffer): void {
    const length = this.rest.length + chunk.length;
    if (length > this.room.length) this.room = Buffer.allocUnsafe(2 * length);
    chunk.copy(this.room, this.rest.copy(this.room));
    this.scan(this.room.subarray(0, length));
    if (this.rest.length > LONGEST_LINE_BYTES) throw this.inQuotes ? this.openQuote() : this.overlong();
  }

  end(): void {
    if (this.rest.length === 0) return;
    this.ended = this.rest.at(-1) === RETURN;
    this.scan(Buffer.concat([this.rest, Buffer.of(LINE_FEED)]));
    if (this.rest.length > 0) throw this.openQuote();
  }

  private scan(bytes: Buffer): void {
    this.bytes = bytes;
    let at = 0;
    for (let next = this.split(bytes, at); next >= 0; next = this.split(bytes, at)) {
      if (next - at > LONGEST_LINE_BYTES) throw this.overlong();
      this.take(this);
      this.line += this.linesInRow;
      at = next;
    }
    this.rest = bytes.subarray(at);
  }

  /** Finds the cells of the row at `from`. Gives the start of the next row, or -1 when this one is incomplete. */
  private split(bytes: Buffer, from: number): number {
    const { separator, starts, ends } = this;
    const { length } = bytes;
    let at = from;
    let count = 0;
    this.linesInRow = 1;
    this.inQuotes = false;
    for (;;) {
      while (at < length && bytes[at] === SPACE) at++;
      if (at >= length) return -1;
      let start = at;
      let end = -1;
      if (bytes[at] === QUOTE) {
        end = this.closingQuote(bytes, ++start);
        if (end < 0) return -1;
        at = end + 1;
      }
      const afterQuote = at;
      let byte = 0;
      for (; at < length; at++) {
        byte = bytes[at]!;
        if (byte === separator || (byte <= RETURN && (byte === LINE_FEED || byte === RETURN))) break;
      }
      if (at >= length) return -1;
      if (end < 0) end = at;
      // Text after the closing quote, as in Siemens' "DB".Tag, makes the quotes a part of the cell.
      else if (at > afterQuote && bytes.subarray(afterQuote, at).some((other) => other !== SPACE))
        [start, end] = [start - 1, at];
      if (count < MOST_CELLS) {
        starts[count] = start;
        ends[count++] = end;
      }
      at++;
      if (byte === separator) continue;
      this.count = count;
      if (byte === LINE_FEED) return at;
      if (at >= length) return -1;
      return bytes[at] === LINE_FEED ? at + 1 : at;
    }
  }

  private closingQuote(bytes: Buffer, from: number): number {
    for (let at = from; at < bytes.length - 1; at++) {
      const byte = bytes[at];
      if (byte === LINE_FEED) this.linesInRow++;
      else if (byte === QUOTE && bytes[++at] !== QUOTE) return at - 1;
    }
    this.inQuotes = true;
    return -1;
  }

  private overlong(): Refusal {
    const reason = `The line is longer than ${LONGEST_LINE_BYTES / 1024} KiB`;
    return new Refusal(reason, 'Save the recording as a table with one row for each sample', this.line);
  }

  private openQuote(): Refusal {
    return new Refusal('A quotation mark opens here and never closes', 'Remove it, or close it', this.line);
  }
}
