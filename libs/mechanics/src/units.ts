import { InputError } from '@torquetwin/contracts/input-error.js';
import { AMBIGUOUS, DIMENSIONS, type Dimension, type UnitRow } from './units-table.js';

export type { Dimension };

/** A value in this unit is `value * factor + offset` in the program's unit of that dimension. */
export interface Unit {
  dimension: Dimension;
  symbol: string;
  factor: number;
  offset: number;
}

/** A number, unit or quantity that cannot be read. */
export class QuantityError extends InputError {
  override readonly name = 'QuantityError';

  constructor(
    readonly reason: string,
    readonly cure: string,
  ) {
    super(`${reason}. ${cure}.`);
  }
}

/** Makes full-width characters, superscripts and look-alikes plain. */
function plain(text: string): string {
  // NFKC alone would turn the superscript of 10³ into the last digit of 103.
  return text
    .replace(/(?<=\d)(?=[⁰¹²³⁴-⁹⁻])/g, '^')
    .replace(/[º˚]/g, '°')
    .normalize('NFKC')
    .replace(/[‐-―−]/g, '-')
    .replace(/[⁄∕]/g, '/')
    .trim();
}

function withoutSeparators(spelling: string): string {
  return plain(spelling).replace(/[\s\-_.*^·⋅∙•・×]/g, '');
}

const ALL_DIMENSIONS = Object.keys(DIMENSIONS) as Dimension[];

const UNITS = new Map<string, Unit>();
for (const dimension of ALL_DIMENSIONS) {
  for (const [names, factor, offset = 0] of DIMENSIONS[dimension].rows as readonly UnitRow[]) {
    const spellings = names.split('|');
    const unit = { dimension, symbol: spellings[0]!, factor, offset };
    for (const spelling of spellings) UNITS.set(`${dimension} ${withoutSeparators(spelling).toLowerCase()}`, unit);
  }
}

function ambiguityOf(spelling: string, dimension: Dimension): (typeof AMBIGUOUS)[number] | undefined {
  const bare = withoutSeparators(spelling);
  return AMBIGUOUS.find((entry) => entry.dimension === dimension && entry.pattern.test(bare));
}

/** Null for a spelling that is unknown, ambiguous or of another dimension. */
export function findUnit(spelling: string, dimension: Dimension): Unit | null {
  if (ambiguityOf(spelling, dimension)) return null;
  return UNITS.get(`${dimension} ${withoutSeparators(spelling).toLowerCase()}`) ?? null;
}

/** The unit that a spelling names, of whatever dimension. */
export function identifyUnit(spelling: string): Unit | null {
  return ALL_DIMENSIONS.map((dimension) => findUnit(spelling, dimension)).find((unit) => unit !== null) ?? null;
}

/** The usual units of a dimension, for a message. */
export function usualUnits(dimension: Dimension): string {
  return DIMENSIONS[dimension].rows
    .slice(0, 9)
    .map(([spellings]) => spellings.split('|')[0])
    .join(', ');
}

/** Such as `a torque, such as 480 kNm`. */
export function describeDimension(dimension: Dimension): string {
  return `${DIMENSIONS[dimension].noun}, such as ${DIMENSIONS[dimension].example}`;
}

/** Like `findUnit`, but throws a `QuantityError` that says what is wrong. */
export function parseUnit(spelling: string, dimension: Dimension): Unit {
  const unit = findUnit(spelling, dimension);
  if (unit) return unit;
  const ambiguity = ambiguityOf(spelling, dimension);
  if (ambiguity) throw new QuantityError(`The unit "${spelling}" is unclear: ${ambiguity.cause}`, ambiguity.cure);
  const other = identifyUnit(spelling);
  const { noun } = DIMENSIONS[dimension];
  throw new QuantityError(
    other
      ? `"${spelling}" is the unit of ${DIMENSIONS[other.dimension].noun}, not of ${noun}`
      : `"${spelling}" is not a known unit of ${noun}`,
    `Use one of ${usualUnits(dimension)}`,
  );
}

/** Drops the last bits' noise of a conversion, so that 1.1 bar is 0.11 MPa and no limit moves by rounding. */
export function withoutRoundingNoise(value: number): number {
  return Number(value.toPrecision(15));
}

export function toProgramUnit(value: number, unit: Unit): number {
  if (unit.factor === 1 && unit.offset === 0) return value;
  return withoutRoundingNoise(withoutRoundingNoise(value * unit.factor) + withoutRoundingNoise(unit.offset));
}

/** Each way to write digits, with the marks that only group them. The first that fits is taken. */
const NUMBER_FORMS: readonly [form: RegExp, grouping: RegExp | null][] = [
  [/^(\d+[.]?\d*|[.]\d+|\d+,\d+)$/, null],
  [/^[1-9]\d{0,2}([ _'’]\d{3})+([.,]\d+)?$/, /[ _'’]/g],
  [/^[1-9]\d{0,2}(,\d{3})+([.]\d+)?$/, /,/g],
  [/^[1-9]\d{0,2}([.]\d{3})+(,\d+)?$/, /[.]/g],
];

/** The patterns here take time with the square of a text's length, and a request could hold the daemon up with that. */
const MAX_CHARACTERS = 100;

function checkLength(text: string): void {
  if (text.length <= MAX_CHARACTERS) return;
  throw new QuantityError(
    `"${text.slice(0, 20)}…" is too long for a number`,
    `Use at most ${MAX_CHARACTERS} characters`,
  );
}

/** Reads a number as people write it. A single point is always a decimal point. */
export function parseNumber(text: string): number {
  checkLength(text);
  const [, sign = '', digits = '', exponent = ''] = /^([+-]?)(.*?)(e[+-]?\d+)?$/i.exec(plain(text)) ?? [];
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    throw new QuantityError(
      `The comma in "${text}" may mark thousands or decimals`,
      `Write ${sign}${digits.replace(',', '')} or ${sign}${Number(digits.replace(',', '.'))}`,
    );
  }
  const form = NUMBER_FORMS.find(([pattern]) => pattern.test(digits));
  const ungrouped = form?.[1] ? digits.replace(form[1], '') : digits;
  const value = form ? Number(sign + ungrouped.replace(',', '.') + exponent) : NaN;
  if (!Number.isFinite(value)) throw new QuantityError(`"${text}" is not a number`, 'Write it like 1200 or 2.5');
  return value;
}

/** The number ends before the 1 of `40 1/min`. */
const QUANTITY = /^([+-]?[.]?\d(?:[\d.,_'’]| (?=\d{3}))*(?:e[+-]?\d+)?)\s*(.*)$/i;

/** Reads text such as `480 kNm` into the program's unit of that dimension. Throws a `QuantityError`. */
export function parseQuantity(text: string, dimension: Dimension): number {
  checkLength(text);
  const [, digits, spelling] = QUANTITY.exec(plain(text)) ?? [];
  const { noun, example } = DIMENSIONS[dimension];
  if (digits === undefined) {
    throw new QuantityError(`"${text}" is not ${noun}`, `Write a number and its unit, such as ${example}`);
  }
  if (!spelling) throw new QuantityError(`"${text}" has no unit`, `Add one of ${usualUnits(dimension)}`);
  if (/\d1\//.test(plain(text))) {
    throw new QuantityError(`It is unclear where the number ends in "${text}"`, 'Put a space before the unit');
  }
  const value = toProgramUnit(parseNumber(digits), parseUnit(spelling, dimension));
  if (!Number.isFinite(value)) throw new QuantityError(`"${text}" is too large`, `Write it like ${example}`);
  return value;
}
