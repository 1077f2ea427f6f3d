import { findUnit, type Unit } from '@torquetwin/mechanics/units.js';
import type { DecimalMark } from './options.js';
import { quote, Refusal } from './refusal.js';
import { NO_MARK, TENS, type Row } from './row-scanner.js';

const ZERO = 0x30;
const MINUS = 0x2d;
const PLUS = 0x2b;
const SMALL_E = 0x65;

/** One mark before three digits: 1,234 and 1.234 are each a thousand in one country and one in another. */
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS: readonly [form: RegExp, mark: DecimalMark | null][] = [
  [/^(\d+|[1-9]\d{0,2}([ '’]\d{3})+)$/, null],
  [/^(\d*\.\d+|\d+\.|[1-9]\d{0,2}([ '’,]\d{3})+\.\d+|[1-9]\d{0,2}(,\d{3}){2,})$/, '.'],
  [/^(\d*,\d+|[1-9]\d{0,2}([ '’.]\d{3})+,\d+|[1-9]\d{0,2}(\.\d{3}){2,})$/, ','],
];
const MAX_NUMBER_LENGTH = 80;

export interface Numeral {
  negative: boolean;
  digits: string;
  exponent: string;
  /** The decimal mark that its form proves; null if it proves none. */
  mark: DecimalMark | null;
  /** Its value depends on which mark is the decimal one. */
  ambiguous: boolean;
  /** What follows the number, such as a unit. */
  suffix: string;
}

/** Takes a number apart as people and spreadsheets write it. Null for other text. */
export function readNumeral(text: string): Numeral | null {
  if (text.length > MAX_NUMBER_LENGTH) return null;
  const plain = text
    .normalize('NFKC')
    .replace(/[‐-―−]/g, '-')
    .replace(/^\((.*)\)$|^([\d., ]+)-$/, '-$1$2');
  const match = /^([+-]?)((?:[\d.,'’]| (?=\d{3}))+)(e[+-]?\d+)?\s*([\p{L}°%].*)?$/iu.exec(plain);
  if (!match) return null;
  const [, sign, digits = '', exponent = '', suffix = ''] = match;
  const ambiguous = exponent === '' && EITHER.test(digits);
  const form = FORMS.find(([pattern]) => pattern.test(digits));
  return form
    ? { negative: sign === '-', digits, exponent, mark: ambiguous ? null : form[1], ambiguous, suffix }
    : null;
}

export function isNumber(text: string): boolean {
  return readNumeral(text)?.suffix === '';
}

/** The decimal mark that most of these cells prove. */
export function provenMark(cells: Iterable<string>): DecimalMark | null {
  let lead = 0;
  for (const cell of cells) {
    const mark = /[.,]/.test(cell) ? readNumeral(cell)?.mark : null;
    if (mark && Math.abs((lead += mark === '.' ? 1 : -1)) >= 20) break;
  }
  return lead === 0 ? null : lead > 0 ? '.' : ',';
}

/** Reads the numbers of one column. */
export class NumberColumn {
  private markByte: number;

  /** `usualMark` is the one that may be taken for a decimal mark while nothing proves either. */
  constructor(
    readonly cell: number,
    private mark: DecimalMark | null,
    private readonly usualMark: DecimalMark | null,
    private readonly unit: Unit | null,
  ) {
    this.markByte = (mark ?? usualMark)?.charCodeAt(0) ?? -1;
  }

  /** NaN for a cell that is empty or holds no finite number. */
  read(row: Row): number {
    const { cell } = this;
    if (cell >= row.count) return NaN;
    const mark = row.marks[cell]!;
    return mark === this.markByte || mark === NO_MARK ? row.numbers[cell]! : this.readBytes(row);
  }

  private readBytes(row: Row): number {
    const { cell } = this;
    const start = row.starts[cell]!;
    const end = row.ends[cell]!;
    if (start === end) return NaN;
    const value = plainNumber(row.bytes, start, end, this.markByte);
    return Number.isNaN(value) ? this.parse(row.text(cell)) : value;
  }

  parse(text: string): number {
    const numeral = readNumeral(text);
    if (!numeral || (numeral.suffix !== '' && !this.isOwnUnit(numeral.suffix))) return NaN;
    if (this.mark === null && numeral.mark !== null) {
      this.mark = numeral.mark;
      this.markByte = numeral.mark.charCodeAt(0);
    }
    const mark = numeral.ambiguous ? this.settle(numeral.digits) : numeral.mark;
    const digits = numeral.digits.replace(/\D/g, (sign) => (sign === mark ? '.' : ''));
    const value = Number(`${numeral.negative ? '-' : ''}${digits}${numeral.exponent}`);
    return Number.isFinite(value) ? value : NaN;
  }

  private settle(digits: string): DecimalMark {
    if (this.mark !== null) return this.mark;
    if (this.usualMark !== null && digits.includes(this.usualMark)) return this.usualMark;
    throw new Refusal(
      `The ${digits.includes(',') ? 'comma' : 'point'} in ${quote(digits)} may mark decimals or thousands`,
      'Name the decimal mark with --decimal comma or --decimal point',
    );
  }

  private isOwnUnit(spelling: string): boolean {
    return this.unit !== null && findUnit(spelling, this.unit.dimension)?.symbol === this.unit.symbol;
  }
}

/** The value of digits with a sign, one mark and an exponent; NaN for all else. It is exact up to 15 digits. */
function plainNumber(bytes: Buffer, start: number, end: number, markByte: number): number {
  let at = start;
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;
  const first = at;
  let whole = 0;
  let markAt = -1;
  for (; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
    else if (digit + ZERO === markByte && markAt < 0) markAt = at;
    else break;
  }
  if (at - first <= (markAt < 0 ? 0 : 1) || at - first > 40) return NaN;
  let power = markAt < 0 ? 0 : markAt + 1 - at;
  if (at < end && (bytes[at]! | 0x20) === SMALL_E) {
    const sign = bytes[++at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    if (at >= end) return NaN;
    let exponent = 0;
    for (; at < end && bytes[at]! >= ZERO && bytes[at]! <= ZERO + 9; at++) exponent = exponent * 10 + bytes[at]! - ZERO;
    power += sign * exponent;
  }
  while (at < end && bytes[at] === 0x20) at++;
  if (at < end || Math.abs(power) >= TENS.length) return NaN;
  const size = power < 0 ? whole / TENS[-power]! : whole * TENS[power]!;
  return negative ? -size : size;
}
