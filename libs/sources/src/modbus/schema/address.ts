import type { ConfigNode, Fields } from '@torquetwin/plant/reading/config-node.js';
import { choice, integer, refuse, scalar } from '@torquetwin/plant/reading/values.js';

export interface ModbusLocation {
  table: 'coil' | 'discrete' | 'input' | 'holding';
  /** On the wire, from 0. */
  address: number;
}

export const LAST_ADDRESS = 65_535;
/** The most that one request may ask for (Modbus application protocol, functions 3 and 4). */
export const MAX_REGISTERS = 125;

const TABLE_OF_DIGIT: Record<string, ModbusLocation['table']> = { 0: 'coil', 1: 'discrete', 3: 'input', 4: 'holding' };

export const unitIdValue = integer({ min: 0, max: 255 });
export const addressValue = integer({ min: 0, max: LAST_ADDRESS });

export const registerValue = scalar('a register number such as 40001 or 30011', (written): ModbusLocation => {
  const [, digit = '', number] = /^(\d)(\d{4,5})$/.exec(written.normalize('NFKC')) ?? [];
  const table = TABLE_OF_DIGIT[digit];
  const address = Number(number) - 1;
  if (table && address >= 0 && address <= LAST_ADDRESS) return { table, address };
  return refuse(
    `"${written}" is not a register number`,
    'Holding registers start at 40001 or 400001, and input registers at 30001 or 300001. For an address from 0, use table and address',
  );
});

export const locationShape = {
  register: registerValue
    .optional()
    .describe('The register number from 1, such as 40001, in place of table and address.'),
  table: choice(['holding', 'input', 'coil', 'discrete']).optional().describe('The table that address is in.'),
  address: addressValue.optional().describe('The address on the wire, from 0.'),
};

export function holdsBits(table: ModbusLocation['table']): boolean {
  return table === 'coil' || table === 'discrete';
}

export function resolveLocation(node: ConfigNode, fields: Fields<typeof locationShape>): ModbusLocation | undefined {
  const { register, table, address } = fields;
  const keys = Object.keys(fields);
  if (node.mentions('register', keys)) {
    if (node.at('address').given) {
      node.at('address').error('Both register and address are given', 'Keep register, or table and address');
    } else if (register && table && table !== register.table) {
      node
        .at('table')
        .error(`The register number is in the ${register.table} table`, 'Remove table, or correct the register');
    }
    return register;
  }
  if (!node.mentions('address', keys)) {
    node.error('The Modbus address is missing', 'Add register (such as 40001), or table and address (from 0)');
  } else if (!node.mentions('table', keys)) {
    node
      .at('address')
      .error(
        'An address needs its table',
        'Add table: holding or table: input, or give a number such as 40001 as register',
      );
  } else if (address !== undefined && table !== undefined) {
    if (registerValue.safeParse(address).data?.table === table) {
      node
        .at('address')
        .warn(
          'This looks like a register number, but address is sent as it is',
          'If the device lists it as a register number, give it as register',
        );
    }
    return { table, address };
  }
  return undefined;
}
