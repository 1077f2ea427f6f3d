import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readBinaryBlock } from './binary-block.js';
import { T0, testReader, valuesOf } from './mqtt.fixture.js';
import { Unreadable } from './unreadable.js';

const SEEDED = { seed: 20_261_221, numRuns: 300 };

/** From Python: struct.pack('<IBBHqfI3f', 0x54515457, 1, 1, 1, 1797800000000, 1000, 3, 1.5, -2, 72.5). */
const LITTLE_FLOATS = Buffer.from('575451540101010000fa3a95a201000000007a44030000000000c03f000000c000009142', 'hex');
/** From Python: struct.pack('>IBBHqfI4h', 0x54515457, 1, 2, 2, 1797800000000000000, 500, 2, 1, -2, 3, 32767). */
const BIG_INTEGERS = Buffer.from('545154570102000218f311932932800043fa0000000000020001fffe00037fff', 'hex');

function encode(order: 'LE' | 'BE', type: 1 | 2, frames: number[][]) {
  const width = type === 1 ? 4 : 2;
  const bytes = Buffer.alloc(24 + frames.flat().length * width);
  bytes[`writeUInt32${order}`](0x54515457);
  bytes.set([1, type], 4);
  bytes[`writeUInt16${order}`](frames[0]!.length, 6);
  bytes[`writeBigInt64${order}`](BigInt(T0), 8);
  bytes[`writeFloat${order}`](250, 16);
  bytes[`writeUInt32${order}`](frames.length, 20);
  frames.flat().forEach((value, i) => bytes[`write${type === 1 ? 'Float' : 'Int16'}${order}`](value, 24 + i * width));
  return bytes;
}

function changed(at: number, value: number) {
  return Buffer.from(LITTLE_FLOATS).fill(value, at, at + 1);
}

describe('a binary block', () => {
  it('is recognised with no setting, also in a padded buffer', () => {
    const { send } = testReader({ torque: { topic: 't' } });
    expect(send('t', Buffer.concat([LITTLE_FLOATS, Buffer.alloc(9)]))[0]?.reading).toMatchObject({
      block: { t0Ms: T0, periodMs: 1, clock: 'device', values: Float64Array.of(1.5, -2, 72.5) },
    });
  });

  it('gives each signal its channel, scaled', () => {
    const { send } = testReader({
      torque: { topic: 't', channel: 0, unit: 'kNm' },
      speed: { topic: 't', channel: 1, invalid: [32767] },
    });
    const readings = send('t', BIG_INTEGERS);
    expect([valuesOf(readings, 'torque'), valuesOf(readings, 'speed')]).toEqual([
      [1000, 3000],
      [-2, NaN],
    ]);
    expect(readings[0]?.reading).toMatchObject({ block: { t0Ms: T0, periodMs: 2 } });
  });

  it.each([
    ['fewer than 24 bytes', LITTLE_FLOATS.subarray(0, 23)],
    ['announces 36 bytes, and it has 35', LITTLE_FLOATS.subarray(0, 35)],
    ['announces 30 bytes, and it has 36', changed(5, 2)],
    ['version 2', changed(4, 2)],
    ['type 3', changed(5, 3)],
    ['2 channels; set `channel`', BIG_INTEGERS],
    ['limit is 200000', changed(23, 1)],
    ['"rateHz"', changed(19, 0xff)],
  ])('is refused for %s', (cause, payload) => {
    expect(() => readBinaryBlock(payload, null)).toThrow(cause);
  });

  it('gives back any channel of any block exactly', () => {
    const blocks = fc
      .record({
        type: fc.constantFrom(1, 2),
        order: fc.constantFrom('LE', 'BE'),
        channels: fc.integer({ min: 1, max: 4 }),
      })
      .chain((head) => {
        const value = head.type === 1 ? fc.float() : fc.integer({ min: -32768, max: 32767 });
        const frame = fc.array(value, { minLength: head.channels, maxLength: head.channels });
        return fc.tuple(fc.constant(head), fc.array(frame, { minLength: 1 }), fc.nat(head.channels - 1));
      });
    fc.assert(
      fc.property(blocks, ([{ order, type }, frames, channel]) => {
        const { values, ...time } = readBinaryBlock(encode(order, type, frames), channel);
        expect([time, [...values]]).toEqual([{ t0Ms: T0, periodMs: 4 }, frames.map((frame) => frame[channel])]);
      }),
      SEEDED,
    );
  });

  it('meets any damage with a sound block or a worded refusal', () => {
    fc.assert(
      fc.property(fc.nat(35), fc.nat(255), fc.integer({ min: 20, max: 60 }), (at, value, length) => {
        try {
          const { t0Ms, periodMs } = readBinaryBlock(changed(at, value).subarray(0, length), 0);
          expect(Number.isFinite(t0Ms! + periodMs!)).toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(Unreadable);
        }
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });
});
