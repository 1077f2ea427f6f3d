import {
  parseNumber,
  parseQuantity,
  parseUnit,
  usualUnits,
  withoutRoundingNoise,
  type Dimension,
  type Unit,
} from '@torquetwin/mechanics/units.js';
import { z } from 'zod';
import type { ConfigNode, Fields } from '../reading/config-node.js';
import { flag, number, scalar, text, type Value } from '../reading/values.js';

/** A raw number becomes `raw * gain + offset`, which has the plant file's scale or range, and its unit, in it. */
export interface Scale {
  /** The unit as the plant file gives it. Empty for a state or a label. */
  unit: string;
  gain: number;
  offset: number;
  /** Raw numbers at or beyond these limits are the input's way to signal a fault. */
  faultLimits: { low: number; high: number } | null;
}

export const NO_SCALE: Scale = { unit: '', gain: 1, offset: 0, faultLimits: null };

// The values that depend on what the signal measures are declared as text here, and read in `resolveScale`.
export const scaleShape = {
  unit: text().optional().describe('The unit of the scaled value, such as kNm, MPa or rpm. A contact has none.'),
  scale: number().prefault(1).describe('The value is raw x scale + offset.'),
  offset: text().optional().describe("Added after the scale: a number in the signal's unit, or a quantity."),
  rawRange: z.array(number()).optional().describe('Two raw numbers, such as [0, 27648] or [4, 20]. Needs range.'),
  range: z.array(text()).optional().describe('The values at the two ends of rawRange, such as [0, 160].'),
  ne43: flag()
    .optional()
    .describe('True when rawRange stands for 4 to 20 mA, so that 3.6 mA or less and 21 mA or more are faults.'),
};

type ScaleFields = Fields<typeof scaleShape>;

/** NAMUR NE 43: 3.6 mA and 21 mA, as shares of the span from 4 to 20 mA. */
const NE43 = { low: (3.6 - 4) / 16, high: (21 - 4) / 16 };
/** A Siemens S7 analog input gives 27648 at the end of its range, and measures on up to 32511. Beyond is overflow. */
const S7 = { fullScale: 27_648, faultLimits: { low: -32_513, high: 32_512 } };

export function resolveScale(
  node: ConfigNode,
  dimension: Dimension,
  fields: ScaleFields,
  keys: string[],
): Scale | null {
  if (!node.mentions('unit', keys)) {
    node.at('unit').error('The key unit is missing', `Add it: one of ${usualUnits(dimension)}`);
  }
  if (fields.scale === 0) {
    node.at('scale').error('A scale of 0 makes every value the same', 'Give the worth of one raw count');
  }
  const unitValue = scalar(`one of ${usualUnits(dimension)}`, (spelling) => parseUnit(spelling, dimension));
  const unit = fields.unit === undefined ? undefined : node.at('unit').value(unitValue);
  if (fields.unit === undefined || unit === undefined) return null;
  if (node.at('rawRange').given || node.at('range').given) {
    const line = resolveRange(node, unit, fields, keys);
    return line && { unit: fields.unit, ...line };
  }
  if (fields.ne43) {
    node.at('ne43').error('It is not known which raw numbers are 4 and 20 mA', 'Add rawRange and range');
  }
  const offset = fields.offset === undefined ? undefined : node.at('offset').value(valueIn(unit));
  const gain = withoutRoundingNoise(fields.scale * unit.factor);
  return { unit: fields.unit, gain, offset: offset ?? unit.offset, faultLimits: null };
}

function resolveRange(node: ConfigNode, unit: Unit, fields: ScaleFields, keys: string[]): Omit<Scale, 'unit'> | null {
  for (const key of ['scale', 'offset'].filter((name) => node.at(name).given)) {
    node.at(key).error('A range already sets the scale and the offset', `Keep either ${key}, or rawRange and range`);
  }
  for (const key of ['rawRange', 'range'].filter((name) => !node.mentions(name, keys))) {
    node.at(key).error(`The key ${key} is missing`, 'Give both, like rawRange: [0, 27648] and range: [0, 160]');
  }
  const raw = ends(node.at('rawRange'), fields.rawRange);
  const values = ends(node.at('range'), fields.range && node.at('range').value(z.array(valueIn(unit))));
  if (raw && raw[0] > raw[1]) {
    node.at('rawRange').error('The raw range runs downwards', 'Swap the two ends of both rawRange and range');
  }
  if (!raw || !values) return null;
  const gain = (values[1] - values[0]) / (raw[1] - raw[0]);
  return { gain, offset: values[0] - raw[0] * gain, faultLimits: faultLimitsOf(raw, fields.ne43) };
}

function ends(node: ConfigNode, numbers: number[] | undefined): [number, number] | null {
  if (!numbers) return null;
  const [first, last] = numbers;
  if (numbers.length === 2 && first !== undefined && last !== undefined && first !== last) return [first, last];
  node.error('A range is two different numbers', 'Write its two ends in brackets, like [0, 160]');
  return null;
}

function faultLimitsOf([low, high]: [number, number], ne43: boolean | undefined): Scale['faultLimits'] {
  // A raw range that starts at a fifth of its end has a live zero: 4 to 20, 4000 to 20000, 819 to 4095.
  if (ne43 ?? Math.abs(low / high - 0.2) < 0.0005) {
    const at = (share: number): number => withoutRoundingNoise(low + share * (high - low));
    return { low: at(NE43.low), high: at(NE43.high) };
  }
  return high === S7.fullScale ? S7.faultLimits : null;
}

function valueIn(unit: Unit): Value<number> {
  return scalar('a number, with or without a unit', (written) =>
    /^[-−+\d.,e ]+$/i.test(written.normalize('NFKC'))
      ? withoutRoundingNoise(parseNumber(written) * unit.factor + unit.offset)
      : parseQuantity(written, unit.dimension),
  );
}
