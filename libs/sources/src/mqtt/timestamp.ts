import { msg } from '@torquetwin/messages/message.js';
import { parseNumber } from './payload.js';
import { excerpt, Unreadable } from './unreadable.js';

const ISO =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/i;

/** Epoch ms, with any fraction, from ISO 8601 text or from a count of s, ms, us or ns. */
export function parseTimestamp(stamp: unknown): number {
  const given = typeof stamp === 'string' ? (parseNumber(stamp.trim()) ?? stamp.trim()) : stamp;
  const epochMs = typeof given === 'number' ? fromEpoch(given) : typeof given === 'string' ? fromIso(given) : NaN;
  if (Number.isNaN(epochMs)) {
    throw new Unreadable(msg('payload.bad-time', { found: excerpt(stamp) }));
  }
  return epochMs;
}

/** The size tells the unit: from 1973 to the year 5138 the four ranges do not meet. */
function fromEpoch(count: number): number {
  if (count < 0) return NaN;
  if (count < 1e11) return count * 1e3;
  if (count < 1e14) return count;
  if (count < 1e17) return count / 1e3;
  return count < 1e20 ? count / 1e6 : NaN;
}

/** `Date.parse` alone drops digits below the millisecond, takes 30 February, and reads no zone as the local one. */
function fromIso(text: string): number {
  const match = ISO.exec(text);
  if (!match) return NaN;
  const [, date = '', time = '', seconds = '00', fraction = '0', sign, zoneHours = '0', zoneMinutes = '0'] = match;
  const wholeMs = Date.parse(`${date}T${time}:${seconds}Z`);
  if (Number.isNaN(wholeMs) || !new Date(wholeMs).toISOString().startsWith(date)) return NaN;
  const zoneMs = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes)) * 60_000;
  return wholeMs - zoneMs + Number(`0.${fraction}e3`);
}
