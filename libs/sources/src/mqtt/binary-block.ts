import { msg } from '@torquetwin/messages/message.js';
import { checkBlock, type RawSamples } from './samples.js';
import { parseTimestamp } from './timestamp.js';
import { Unreadable } from './unreadable.js';

/** "TQTW" when written big-endian. The order of its bytes is that of every other field. See docs/mqtt.md. */
const MAGIC = 0x54515457;
const AT = { version: 4, type: 5, channels: 6, t0: 8, rateHz: 16, count: 20, values: 24 };
const FLOAT32 = 1;
const INT16 = 2;
const PADDING = new Set([0, 9, 10, 13, 32]);

export function isBinaryBlock(payload: Buffer): boolean {
  return payload.length >= 4 && (payload.readUInt32BE() === MAGIC || payload.readUInt32LE() === MAGIC);
}

/** One channel of a binary block. Throws `Unreadable`. */
export function readBinaryBlock(payload: Buffer, channel: number | null): RawSamples {
  if (payload.length < AT.values) throw new Unreadable(msg('payload.short-header', { minBytes: AT.values }));
  const view = new DataView(payload.buffer, payload.byteOffset, payload.length);
  const little = view.getUint32(0, true) === MAGIC;
  const version = view.getUint8(AT.version);
  const type = view.getUint8(AT.type);
  const channels = view.getUint16(AT.channels, little);
  const rateHz = view.getFloat32(AT.rateHz, little);
  const count = view.getUint32(AT.count, little);
  if (version !== 1) throw new Unreadable(msg('payload.bad-version', { version }));
  if (type !== FLOAT32 && type !== INT16) {
    throw new Unreadable(msg('payload.bad-type', { type, float32: FLOAT32, int16: INT16 }));
  }
  if (channel === null ? channels !== 1 : channel >= channels) {
    throw new Unreadable(msg('payload.no-channel', { channels }));
  }
  checkBlock(count, rateHz);
  const width = type === FLOAT32 ? 4 : 2;
  const end = AT.values + count * channels * width;
  // A PLC may send a whole buffer of fixed size. Anything but padding there means that the header is wrong.
  if (payload.length < end || !payload.subarray(end).every((byte) => PADDING.has(byte))) {
    throw new Unreadable(msg('payload.wrong-length', { expectedBytes: end, bytes: payload.length }));
  }
  const t0Ms = parseTimestamp(Number(view.getBigInt64(AT.t0, little)));
  const values = new Float64Array(count);
  const [first, stride] = [AT.values + (channel ?? 0) * width, channels * width];
  // One loop for each type takes half the time of a loop that asks at every value.
  if (type === INT16) for (let i = 0; i < count; i++) values[i] = view.getInt16(first + i * stride, little);
  else for (let i = 0; i < count; i++) values[i] = view.getFloat32(first + i * stride, little);
  return { t0Ms, periodMs: 1000 / rateHz, values };
}
