import { msg } from '@torquetwin/messages/message.js';
import { follow, member } from './json-path.js';
import { parseNumber } from './payload.js';
import type { MqttSignal } from './schema/signal.js';
import { parseTimestamp } from './timestamp.js';
import { excerpt, Unreadable } from './unreadable.js';

export const MAX_BLOCK_VALUES = 200_000;
const MIN_RATE_HZ = 0.001;
const MAX_RATE_HZ = 1_000_000;

/** One signal's part of a message, not yet scaled. */
export interface RawSamples {
  /** Null when the message has no time. */
  t0Ms: number | null;
  periodMs: number | null;
  values: Float64Array;
}

export interface RawLabel {
  t0Ms: number | null;
  /** Null when the sender says that there is none. */
  text: string | null;
}

type ValueLocation = Pick<MqttSignal, 'path' | 'timePath' | 'rateHz'>;

/** Takes one signal out of a parsed message, which it leaves as it is. Throws `Unreadable`. */
export function pickSamples(document: unknown, where: ValueLocation): RawSamples {
  const { node, nearest, stamp } = locate(document, where);
  const list = Array.isArray(node) ? node : member(node, 'values');
  if (Array.isArray(list)) return readBlock(list, nearest('rateHz') ?? where.rateHz, stamp('t0') ?? nearest('ts'));
  const given = valueOf(node);
  const value = toValue(given);
  if (value === null) throw new Unreadable(msg('payload.not-a-number', { found: excerpt(given) }));
  return { t0Ms: optionalTime(stamp('ts')), periodMs: null, values: Float64Array.of(value) };
}

/** The same for a name, such as that of the product being rolled. */
export function pickLabel(document: unknown, where: ValueLocation): RawLabel {
  const { node, stamp } = locate(document, where);
  const given = valueOf(node);
  if (given !== null && typeof given !== 'string' && typeof given !== 'number') {
    throw new Unreadable(msg('payload.not-a-label', { found: excerpt(given) }));
  }
  return { t0Ms: optionalTime(stamp('ts')), text: given === null || Number.isNaN(given) ? null : String(given) };
}

export function checkBlock(count: number, rateHz: number, written: unknown = rateHz): void {
  if (count > MAX_BLOCK_VALUES) {
    throw new Unreadable(msg('payload.too-many-values', { count, maxCount: MAX_BLOCK_VALUES }));
  }
  if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
    throw new Unreadable(msg('payload.bad-rate', { minHz: MIN_RATE_HZ, maxHz: MAX_RATE_HZ, found: excerpt(written) }));
  }
}

interface Located {
  node: unknown;
  /** A member of the node, or else of the nearest object around it. */
  nearest: (key: string) => unknown;
  stamp: (key: string) => unknown;
}

function locate(document: unknown, { path, timePath }: ValueLocation): Located {
  const nodes = path === null ? [document] : follow(document, path);
  const [node] = nodes;
  if (node === undefined) throw new Unreadable(msg('payload.no-path', { path: excerpt(path) }));
  const nearest = (key: string): unknown =>
    nodes.map((around) => member(around, key)).find((found) => found !== undefined);
  return { node, nearest, stamp: (key) => (timePath === null ? nearest(key) : stampAt(document, timePath)) };
}

function valueOf(node: unknown): unknown {
  const given = typeof node === 'object' && node !== null ? member(node, 'value') : node;
  if (given === undefined) throw new Unreadable(msg('payload.no-value'));
  return given;
}

function optionalTime(stamp: unknown): number | null {
  return stamp === undefined || stamp === null ? null : parseTimestamp(stamp);
}

function stampAt(document: unknown, timePath: string): unknown {
  const stamp = follow(document, timePath)[0] ?? null;
  if (stamp === null) throw new Unreadable(msg('payload.no-time-path', { path: excerpt(timePath) }));
  return stamp;
}

function readBlock(list: unknown[], rate: unknown, stamp: unknown): RawSamples {
  const rateHz = typeof rate === 'boolean' ? NaN : (toValue(rate) ?? NaN);
  checkBlock(list.length, rateHz, rate);
  if (stamp === undefined) throw new Unreadable(msg('payload.no-start'));
  const t0Ms = parseTimestamp(stamp);
  const values = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) values[i] = toValue(list[i]) ?? NaN;
  return { t0Ms, periodMs: 1000 / rateHz, values };
}

/** NaN where the sender says that it has no value; null for what is no value at all. */
export function toValue(given: unknown): number | null {
  if (typeof given === 'number') return given;
  if (given === null) return NaN;
  if (typeof given === 'boolean') return Number(given);
  return typeof given === 'string' ? parseNumber(given.trim()) : null;
}
