import { Refusal } from './refusal.js';

export const MAX_LINE_BYTES = 1 << 18;
/** A sheet of Excel has as many. */
const MAX_CELLS = 16_384;
/** The separator of a file with one column: a byte that UTF-8 never uses. */
export const NO_SEPARATOR = 0xff;
export const SPACE = 0x20;

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

export const NO_MARK = 0;
const NO_NUMBER = 1;
/** Every power of ten that a double holds exactly. */
export const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A row whose cells are bounds in a buffer. It is overwritten by the next. */
export interface Row {
  /** Where it starts, from 1. */
  readonly line: number;
  readonly count: number;
  readonly bytes: Buffer;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** A cell's value, where it is bare digits with at most a minus and one mark, and that mark is the decimal one. */
  readonly numbers: Float64Array;
  /** The byte of that mark; `NO_MARK` for a whole number, and a byte that is no mark for any other cell. */
  readonly marks: Uint8Array;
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
  readonly starts = new Int32Array(MAX_CELLS);
  readonly ends = new Int32Array(MAX_CELLS);
  readonly numbers = new Float64Array(MAX_CELLS);
  readonly marks = new Uint8Array(MAX_CELLS);
  ended = true;

  private rest: Buffer = Buffer.alloc(0);
  /** Where each chunk is joined to the rest of the one before. A new buffer each time would double the garbage. */
  private room: Buffer = Buffer.alloc(0);
  private linesInRow = 0;
  private inQuotes = false;

  constructor(
    private readonly separator: number,
    private readonly onRow: (row: Row) => void,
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
    if (this.rest.length > MAX_LINE_BYTES) throw this.inQuotes ? this.openQuote() : this.overlong();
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
      if (next - at > MAX_LINE_BYTES) throw this.overlong();
      this.onRow(this);
      this.line += this.linesInRow;
      at = next;
    }
    this.rest = bytes.subarray(at);
  }

  /** Finds the cells of the row at `from`. Gives the start of the next row, or -1 when this one is incomplete. */
  private split(bytes: Buffer, from: number): number {
    const { separator, starts, ends, numbers, marks } = this;
    const { length } = bytes;
    let at = from;
    let count = 0;
    this.linesInRow = 1;
    this.inQuotes = false;
    for (;;) {
      if (at >= length) return -1;
      // Nearly every cell is a bare number. Reading it on the way saves a second pass over its bytes.
      const start = at;
      let byte = bytes[at]!;
      const first = byte === MINUS ? ++at : at;
      let whole = 0;
      let markAt = -1;
      for (; at < length; at++) {
        byte = bytes[at]!;
        if ((byte - ZERO) >>> 0 <= 9) whole = whole * 10 + (byte - ZERO);
        else if (markAt < 0 && (byte === POINT || byte === COMMA) && byte !== separator) markAt = at;
        else break;
      }
      if (at >= length) return -1;
      const isBare = byte === separator || byte === LINE_FEED || byte === RETURN;
      if (isBare && at - first > (markAt < 0 ? 0 : 1) && at - first < TENS.length && count < MAX_CELLS) {
        const size = markAt < 0 ? whole : whole / TENS[at - markAt - 1]!;
        numbers[count] = first > start ? -size : size;
        marks[count] = markAt < 0 ? NO_MARK : bytes[markAt]!;
        starts[count] = start;
        ends[count++] = at;
      } else {
        at = this.splitText(bytes, start, count);
        if (at < 0) return -1;
        byte = bytes[at]!;
        if (count < MAX_CELLS) count++;
      }
      at++;
      if (byte === separator) continue;
      this.count = count;
      if (byte === LINE_FEED) return at;
      if (at >= length) return -1;
      return bytes[at] === LINE_FEED ? at + 1 : at;
    }
  }

  /** Finds the bounds of any cell. Gives the place of the byte that ends it, or -1 when it is incomplete. */
  private splitText(bytes: Buffer, from: number, cell: number): number {
    const { separator } = this;
    const { length } = bytes;
    let at = from;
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
    for (; at < length; at++) {
      const byte = bytes[at]!;
      if (byte === separator || (byte <= RETURN && (byte === LINE_FEED || byte === RETURN))) break;
    }
    if (at >= length) return -1;
    if (end < 0) end = at;
    // Text after the closing quote, as in Siemens' "DB".Tag, makes the quotes a part of the cell.
    else if (at > afterQuote && bytes.subarray(afterQuote, at).some((other) => other !== SPACE))
      [start, end] = [start - 1, at];
    if (cell < MAX_CELLS) {
      this.starts[cell] = start;
      this.ends[cell] = end;
      this.marks[cell] = NO_NUMBER;
    }
    return at;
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
    const reason = `The line is longer than ${MAX_LINE_BYTES / 1024} KiB`;
    return new Refusal(reason, 'Save the recording as a table with one row for each sample', this.line);
  }

  private openQuote(): Refusal {
    return new Refusal('A quotation mark opens here and never closes', 'Remove it, or close it', this.line);
  }
}
