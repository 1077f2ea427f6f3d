import type { DateOrder } from './options.js';
import type { Row } from './row-scanner.js';
import { dayMs, provenOrder, readStamp, type Stamp } from './stamp-text.js';
import type { TimeZone } from './time-zone.js';

const ZERO = 0x30;
const DAY_MS = 86_400_000;
const NOTHING = Buffer.alloc(0);

/** Reads dates and times written as text: in one cell, or in two with the date apart. */
export class StampColumn {
  /** What stands around the seconds in this minute's stamps. While that is the same, only they need reading. */
  private before = NOTHING;
  private after = NOTHING;
  private date = NOTHING;
  private minuteMs = NaN;
  private previousMs = -Infinity;
  private midnights = 0;

  constructor(
    private readonly cell: number,
    private readonly dateCell: number | null,
    private readonly dated: boolean,
    private readonly zone: TimeZone,
    private order: DateOrder | null,
  ) {}

  /** Epoch ms; for times of day alone, ms since the first midnight. NaN for a cell that is neither. */
  read(row: Row): number {
    const secondsMs = this.secondsInSameMinute(row);
    const atMs = Number.isNaN(secondsMs) ? this.parse(row) : this.minuteMs + secondsMs;
    if (!Number.isNaN(atMs)) this.previousMs = atMs;
    return atMs;
  }

  private secondsInSameMinute({ bytes, starts, ends, count }: Row): number {
    const { cell, dateCell, before, after } = this;
    if (before.length === 0 || cell >= count) return NaN;
    if (dateCell !== null) {
      const length = dateCell < count ? ends[dateCell]! - starts[dateCell]! : -1;
      if (length !== this.date.length || !standsAt(this.date, bytes, starts[dateCell]!)) return NaN;
    }
    let at = starts[cell]! + before.length;
    const end = ends[cell]! - after.length;
    if (end - at < 2 || !standsAt(before, bytes, starts[cell]!) || !standsAt(after, bytes, end)) return NaN;
    const first = at;
    let digits = 0;
    let scale = 1;
    for (; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (at === first + 2) {
        if (bytes[at] !== 0x2e && bytes[at] !== 0x2c) return NaN;
      } else if (digit < 0 || digit > 9) return NaN;
      else {
        digits = digits * 10 + digit;
        if (at > first + 2) scale *= 10;
      }
    }
    return digits < 60 * scale ? (digits * 1000) / scale : NaN;
  }

  private parse(row: Row): number {
    const { cell, dateCell } = this;
    const stamp = readStamp(dateCell === null ? row.text(cell) : `${row.text(dateCell)} ${row.text(cell)}`);
    const minuteMs = stamp && (stamp.date !== null) === this.dated ? this.minuteOf(stamp) : NaN;
    if (!stamp || Number.isNaN(minuteMs)) return NaN;
    const raw = (index: number): string => row.bytes.toString('latin1', row.starts[index], row.ends[index]);
    const [, before = '', after = ''] = /^(.*?\d:\d\d:)\d\d(?:[.,]\d+)?(?![: ]?\d)(.*)$/.exec(raw(cell)) ?? [];
    this.before = Buffer.from(before, 'latin1');
    this.after = Buffer.from(after, 'latin1');
    if (dateCell !== null) this.date = Buffer.from(raw(dateCell), 'latin1');
    this.minuteMs = minuteMs;
    return minuteMs + (stamp.seconds ?? 0) * 1000;
  }

  private minuteOf({ date, minuteOfDay, offsetMs }: Stamp): number {
    const clockMs = minuteOfDay * 60_000;
    if (date === null) {
      if (this.midnights * DAY_MS + clockMs < this.previousMs - DAY_MS / 2) this.midnights++;
      return this.midnights * DAY_MS + clockMs;
    }
    this.order ??= provenOrder(date);
    const wallMs = dayMs(date, this.order) + clockMs;
    if (Number.isNaN(wallMs)) return NaN;
    return offsetMs === null ? this.zone.instantMs(wallMs, this.previousMs) : wallMs - offsetMs;
  }
}

function standsAt(pattern: Buffer, bytes: Buffer, at: number): boolean {
  for (let index = 0; index < pattern.length; index++) if (pattern[index] !== bytes[at + index]) return false;
  return true;
}
