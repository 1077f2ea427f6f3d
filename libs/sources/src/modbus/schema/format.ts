import type { Signal } from '@torquetwin/plant/parts/signal-base.js';
import type { ConfigNode, Fields } from '@torquetwin/plant/reading/config-node.js';
import { choice, integer } from '@torquetwin/plant/reading/values.js';
import { holdsBits, MAX_REGISTERS, type ModbusLocation } from './address.js';

const NUMBER_TYPES = ['int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64', 'float32', 'float64'] as const;
export const BYTE_ORDERS = ['ABCD', 'CDAB', 'BADC', 'DCBA'] as const;

/** How a value is stored. */
export interface ModbusFormat {
  type: 'bool' | 'ascii' | (typeof NUMBER_TYPES)[number];
  order: (typeof BYTE_ORDERS)[number];
  /** The one bit of an integer that is the value; 0 is the lowest. */
  bit: number | null;
  /** The length of an `ascii` text. */
  characters: number | null;
}

export const formatShape = {
  type: choice(['bool', ...NUMBER_TYPES, 'ascii'])
    .optional()
    .describe('How the value is stored. Registers need it; coils and discrete inputs are bool.'),
  order: choice(BYTE_ORDERS).prefault('ABCD').describe('The byte order; A is the highest byte.'),
  bit: integer({ min: 0, max: 63 }).optional().describe('The one bit of the register to read; 0 is the lowest.'),
  characters: integer({ min: 1, max: 2 * MAX_REGISTERS })
    .optional()
    .describe('The length of an ascii text; a register holds two characters.'),
};

/** How many addresses a value takes. */
export function widthOf({ type, characters }: Pick<ModbusFormat, 'type' | 'characters'>): number {
  if (type === 'ascii') return Math.ceil((characters ?? 0) / 2);
  return type === 'bool' ? 1 : Number(type.slice(-2)) / 16;
}

export function resolveFormat(
  node: ConfigNode,
  fields: Fields<typeof formatShape>,
  { table }: ModbusLocation,
  kind: Signal['kind'] | undefined,
): ModbusFormat | null {
  const { order, bit = null, characters = null } = fields;
  const type = resolveType(node, fields, table);
  if (!type) return null;
  if (kind === 'quantity' && (type === 'bool' || bit !== null)) {
    node.error('One bit cannot hold this quantity', 'Read a whole holding or input register');
  } else if (bit !== null && !(type.includes('int') && bit < 16 * widthOf({ type, characters }))) {
    node.at('bit').error(`A value of type ${type} has no bit ${bit}`, 'A register has bits 0 to 15');
  }
  if (type !== 'ascii' && characters !== null) {
    node.at('characters').error('Only a text has characters', 'Remove it, or use type: ascii');
  } else if (type === 'ascii' && kind !== undefined && kind !== 'label') {
    node.at('type').error('This signal is not a text', `Use one of ${NUMBER_TYPES.join(', ')}`);
  } else if (type === 'ascii' && !node.mentions('characters', Object.keys(fields))) {
    node.at('characters').error('The key characters is missing', 'Add it: the length of the text');
  }
  return { type, order, bit, characters };
}

function resolveType(
  node: ConfigNode,
  fields: Fields<typeof formatShape>,
  table: ModbusLocation['table'],
): ModbusFormat['type'] | undefined {
  const { type } = fields;
  if (holdsBits(table)) {
    if (type && type !== 'bool') {
      node.at('type').error(`The ${table} table holds single bits`, 'Use the holding or input table for numbers');
    }
    return 'bool';
  }
  if (node.at('bit').given && (type === undefined || type === 'bool')) return 'uint16';
  const numeric = NUMBER_TYPES.join(', ');
  if (!node.mentions('type', Object.keys(fields))) {
    node.at('type').error('The key type is missing', `Add it: one of ${numeric}`);
  } else if (type === 'bool') {
    node.at('type').error('A register holds a number', `Use one of ${numeric}, or name one of its bits with bit`);
    return undefined;
  }
  return type;
}

/** A raw number that the type cannot hold would never be read, and the fault that it marks would pass for a value. */
export function checkInvalidCodes(node: ConfigNode, codes: number[], { type }: ModbusFormat): void {
  if (type === 'ascii' && codes.length > 0) node.error('A text has no invalid codes', 'Remove this key');
  if (!type.includes('int')) return;
  const span = 2 ** Number(type.slice(-2));
  const min = type.startsWith('u') ? 0 : -span / 2;
  const max = min + span - 1;
  if (codes.some((code) => !Number.isInteger(code) || code < min || code > max)) {
    node.error(
      `A code here can never be read as ${type}`,
      `Give raw whole numbers from ${min} to ${max}, before scale and offset`,
    );
  }
}
