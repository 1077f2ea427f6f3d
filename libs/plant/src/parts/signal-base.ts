import type { Dimension } from '@torquetwin/mechanics/units.js';
import { z } from 'zod';
import { section, type ConfigNode, type Fields } from '../reading/config-node.js';
import { flag, milliseconds, number, quantity, text } from '../reading/values.js';
import { SIGNAL_DIMENSIONS, type SignalDimension, type SignalName } from '../signal-kinds.js';
import { NO_SCALE, resolveScale, scaleShape, type Scale } from './signal-scale.js';

/** What a signal's settings have on any protocol, and all that the twin sees of them. */
export interface Signal extends Scale {
  name: SignalName;
  source: string;
  /** A `state` is 1 for any raw number but 0. A `label` is text, or a number that only names something. */
  kind: 'quantity' | 'state' | 'label';
  /** The state is 1 for a raw 0, as with a contact that opens. */
  invert: boolean;
  /** Raw codes that mean "no value". */
  invalid: number[];
  /** Values outside are implausible. Null: judged from the drive's ratings. */
  plausible: { min: number; max: number } | null;
  /** Null: 2 s, or five periods or blocks if that is longer. */
  staleAfterMs: number | null;
  onChange: boolean;
  /** The samples are the extremes that the device held, so no peak is missed however slowly they come. */
  peakHeld: boolean;
}

const plausibleSchema = z.strictObject({
  min: text().describe('The lowest value that can be real, with its unit.'),
  max: text().describe('The highest value that can be real, with its unit.'),
});

/** The keys of a signal on any protocol. */
export const signalBaseShape = {
  source: text().describe('The name of one of the sources.'),
  ...scaleShape,
  invert: flag().prefault(false).describe('True for a contact that reads 0 when it is active.'),
  invalid: z.array(number()).prefault([]).describe('Raw codes that mean "no value".'),
  plausible: section(plausibleSchema, "Values outside this range are a sensor's fault."),
  staleAfter: milliseconds({ above: 0 })
    .optional()
    .describe('The time with no good sample after which the signal is lost.'),
  onChange: flag().prefault(false).describe('True when the value is sent only when it changes.'),
};

type BaseFields = Fields<typeof signalBaseShape>;
type Measure = Scale & Pick<Signal, 'kind' | 'plausible'>;

export function resolveSignalBase(node: ConfigNode, name: SignalName, fields: BaseFields): Signal | null {
  const { source, invert, invalid, staleAfter = null, onChange } = fields;
  const measure = resolveMeasure(node, name, SIGNAL_DIMENSIONS[name], fields);
  if (source === undefined || !measure) return null;
  return { name, source, ...measure, invert, invalid, staleAfterMs: staleAfter, onChange, peakHeld: false };
}

function resolveMeasure(
  node: ConfigNode,
  name: SignalName,
  dimension: SignalDimension,
  fields: BaseFields,
): Measure | null {
  if (fields.invert && dimension !== 'state') {
    node.at('invert').error('Only a contact can be inverted', 'Remove it; scale: -1 turns the sign of a value');
  }
  if (dimension === 'state' || dimension === 'label') {
    const what = dimension === 'state' ? 'is on or off' : 'is a name';
    for (const key of [...Object.keys(scaleShape), 'plausible'].filter((each) => node.at(each).given)) {
      node.at(key).error(`The signal ${name} ${what}, and has no unit or scale`, 'Remove this key');
    }
    return { ...NO_SCALE, kind: dimension, plausible: null };
  }
  const scale = resolveScale(node, dimension, fields, Object.keys(fields));
  const plausible = readPlausible(node.at('plausible'), dimension);
  return scale && { ...scale, kind: 'quantity', plausible };
}

function readPlausible(node: ConfigNode, dimension: Dimension): Signal['plausible'] {
  if (!node.given) return null;
  const fields = node.read(plausibleSchema);
  const [min, max] = (['min', 'max'] as const).map((key) =>
    fields[key] === undefined ? undefined : node.at(key).value(quantity(dimension)),
  );
  if (min === undefined || max === undefined) return null;
  if (min >= max) node.error('min is not under max, so no value would be plausible', 'Swap or correct them');
  return { min, max };
}
