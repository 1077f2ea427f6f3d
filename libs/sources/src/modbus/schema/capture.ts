// The two ways to see what happens between polls. docs/modbus.md gives their register layouts.
import type { ConfigNode } from '@torquetwin/plant/reading/config-node.js';
import { integer, milliseconds, quantity, text } from '@torquetwin/plant/reading/values.js';
import { z } from 'zod';
import { addressValue, registerValue, type ModbusLocation } from './address.js';
import type { PollSettings } from './source.js';

/** The wire addresses of the extremes of the last whole window, and of the count of windows. */
export interface WindowSettings {
  min: number;
  max: number;
  counter: number | null;
  lengthMs: number;
}

export interface RingSettings {
  /** In samples; a power of two, so that the counter's wrap moves no slot. */
  size: number;
  rateHz: number;
}

/** The sample counter takes two, then come the start count and the size. */
export const RING_HEADER_REGISTERS = 4;

const SPELLING = "spelt as the signal's own register or address is";

export const windowSchema = z.strictObject({
  min: text().describe(`Where the lowest value of the last window is, ${SPELLING}.`),
  max: text().describe(`Where its highest value is, ${SPELLING}.`),
  counter: text().optional().describe(`A register that counts the windows, ${SPELLING}.`),
  length: milliseconds({ above: 0 }).describe('The time that one window lasts, such as 100 ms.'),
});

export const ringSchema = z.strictObject({
  size: integer({ min: 16, max: 32_768 }).describe('The number of samples that the buffer holds, such as 1024.'),
  rate: quantity('frequency', { min: 1, max: 100_000 }).describe('How often the PLC adds a sample, such as 1 kHz.'),
});

/** `signal` is the node of the signal that has the window. */
export function readWindow(
  signal: ConfigNode,
  { table }: ModbusLocation,
  source: PollSettings | null,
): WindowSettings | null {
  const node = signal.at('window');
  if (!node.given) return null;
  const fields = node.read(windowSchema);
  const [min, max, counter] = (['min', 'max', 'counter'] as const).map((key) => {
    if (fields[key] === undefined) return undefined;
    if (!signal.at('register').given) return node.at(key).value(addressValue);
    const location = node.at(key).value(registerValue);
    if (location && location.table !== table) {
      node.at(key).error(`The signal is in the ${table} table, and this is not`, 'Keep them in one table');
    }
    return location?.address;
  });
  const lengthMs = fields.length;
  if (source && lengthMs !== undefined && lengthMs < 2 * source.pollEveryMs) {
    node.at('length').error('A late poll would miss a window', "Make it at least twice the source's pollEvery");
  }
  if (min === undefined || max === undefined || lengthMs === undefined) return null;
  return { min, max, counter: counter ?? null, lengthMs };
}

export function readRing(node: ConfigNode, source: PollSettings | null): RingSettings | null {
  if (!node.given) return null;
  const { size, rate } = node.read(ringSchema);
  if (size === undefined || rate === undefined) return null;
  const holdsMs = (1000 * size) / rate;
  if (!Number.isInteger(Math.log2(size))) {
    node.at('size').error('The size is not a power of two', `Use ${2 ** Math.ceil(Math.log2(size))}, in the PLC too`);
  } else if (source && holdsMs < 3 * source.pollEveryMs) {
    node
      .at('size')
      .error(
        `The buffer holds ${Math.round(holdsMs)} ms, which is less than three polls`,
        "Use a larger buffer, or shorten the source's pollEvery",
      );
  }
  return { size, rateHz: rate };
}
