import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { modbusPlant, type SignalKeys } from './modbus.fixture.js';
import { decodeExact, decodeRaw } from './registers.js';
import { BYTE_ORDERS, type ModbusFormat } from './schema/format.js';
import { labelText, scaledValue } from './value-reader.js';

const SEEDED = { seed: 502, numRuns: 300 };

const signalOf = (keys: SignalKeys) => modbusPlant({}, { f1: { register: 40001, ...keys } }).bindings[0]!.signal;
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const int16 = (raw: number) => Buffer.from([(raw >> 8) & 255, raw & 255]);
const format = (type: ModbusFormat['type'], order: ModbusFormat['order']) => ({
  type,
  order,
  bit: null,
  characters: null,
});

/** Where each byte of a big-endian value goes on the wire, written out as device manuals give it. */
const WIRE = {
  ABCD: { 2: 'AB', 4: 'ABCD', 8: 'ABCDEFGH' },
  CDAB: { 2: 'AB', 4: 'CDAB', 8: 'GHEFCDAB' },
  BADC: { 2: 'BA', 4: 'BADC', 8: 'BADCFEHG' },
  DCBA: { 2: 'BA', 4: 'DCBA', 8: 'HGFEDCBA' },
};

const TYPES = [
  ['int16', 'setInt16', 2, fc.integer({ min: -32_768, max: 32_767 })],
  ['uint16', 'setUint16', 2, fc.integer({ min: 0, max: 65_535 })],
  ['int32', 'setInt32', 4, fc.integer()],
  ['uint32', 'setUint32', 4, fc.integer({ min: 0, max: 2 ** 32 - 1 })],
  ['int64', 'setBigInt64', 8, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['uint64', 'setBigUint64', 8, fc.bigInt(0n, 2n ** 64n - 1n)],
  ['float32', 'setFloat32', 4, fc.float()],
  ['float64', 'setFloat64', 8, fc.double()],
] as const;

describe('decoding', () => {
  it.each(TYPES)(
    'reads any %s in every order, at any place of a reply, and leaves the reply alone',
    (type, setter, size, values) => {
      const cases = fc.tuple(values as fc.Arbitrary<number | bigint>, fc.constantFrom(...BYTE_ORDERS), fc.nat(100));
      for (const [value, order, offset] of fc.sample(cases, SEEDED)) {
        const view = new DataView(new ArrayBuffer(size));
        view[setter](0, value as never);
        const wire = WIRE[order][size].split('').map((letter) => view.getUint8(letter.charCodeAt(0) - 65));
        const reply = Buffer.concat([Buffer.alloc(2 * offset, 0xa5), Buffer.from(wire), Buffer.alloc(6, 0x5a)]);
        const before = reply.toString('hex');
        expect(decodeExact(reply, offset, format(type, order))).toBe(value);
        expect(reply.toString('hex')).toBe(before);
      }
    },
  );

  it('reads any bit of a signed or unsigned register', () => {
    for (const [word, bit, type] of fc.sample(
      fc.tuple(fc.nat(65_535), fc.nat(15), fc.constantFrom('int16', 'uint16')),
      SEEDED,
    )) {
      const digit = word.toString(2).padStart(16, '0')[15 - bit];
      expect(decodeRaw(int16(word), 0, { ...format(type, 'ABCD'), bit })).toBe(Number(digit));
    }
  });

  it('reads coils as the example of function 1 in the Modbus specification packs them', () => {
    const coils = Array.from({ length: 19 }, (_, i) => decodeRaw(hex('CD 6B 05'), i, format('bool', 'ABCD')));
    expect(coils.join('')).toBe('1011001111010110101');
  });

  it('gives a number or a bad sample for any bytes, never an infinity', () => {
    const signals = TYPES.map(([type]) => signalOf({ type, unit: 'MNm', scale: 1e6 }));
    for (const bytes of fc.sample(fc.uint8Array({ minLength: 8, maxLength: 8 }), SEEDED)) {
      for (const signal of signals) expect(Math.abs(scaledValue(Buffer.from(bytes), 0, signal))).not.toBe(Infinity);
    }
  });
});

describe('scaling', () => {
  const S7 = { type: 'int16', rawRange: [0, 27_648], range: [0, 160] };
  const MICROAMPS = { type: 'int16', rawRange: [4000, 20_000], range: ['-1 kNm', '1 kNm'] };
  const MILLIAMPS = { type: 'float32', rawRange: [4, 20], range: [0, 160] };
  const float32 = (value: number) => Buffer.from(Float32Array.of(value).buffer).reverse();

  it.each([
    ['0000 4291 as float32 CDAB', { type: 'float32', order: 'CDAB' }, hex('0000 4291'), 72.5],
    ['zero', { type: 'int16' }, int16(0), 0],
    ['scale and offset', { type: 'int16', scale: 0.5, offset: 10, unit: 'kNm' }, int16(-4), 8000],
    ['32767 declared invalid', { type: 'int16', invalid: [32_767, -32_768] }, int16(32_767), NaN],
    ['-32768 declared invalid', { type: 'int16', invalid: [32_767, -32_768] }, int16(-32_768), NaN],
    ['a float declared invalid', { type: 'float32', invalid: [-999.9] }, float32(-999.9), NaN],
    ['a NaN float', { type: 'float32' }, hex('7FC0 0000'), NaN],
    ['an infinite float', { type: 'float32' }, hex('FF80 0000'), NaN],
    ['S7 at half scale', S7, int16(13_824), 80],
    ['S7 in overrange', S7, int16(32_511), 188.142],
    ['S7 overflow', S7, int16(32_767), NaN],
    ['S7 underflow', S7, int16(-32_768), NaN],
    ['S7 as 4 to 20 mA, at 3.6 mA', { ...S7, ne43: true }, int16(-692), NaN],
    ['12 mA', MICROAMPS, int16(12_000), 0],
    ['3.601 mA', MICROAMPS, int16(3601), -1049.875],
    ['3600 uA', MICROAMPS, int16(3600), NaN],
    ['20.999 mA', MICROAMPS, int16(20_999), 1124.875],
    ['21000 uA', MICROAMPS, int16(21_000), NaN],
    ['a broken wire', MILLIAMPS, float32(0), NaN],
    ['3.6 mA', MILLIAMPS, float32(3.6), NaN],
    ['4 mA', MILLIAMPS, float32(4), 0],
    ['21 mA', MILLIAMPS, float32(21), NaN],
    ['21 mA with NE 43 off', { ...MILLIAMPS, ne43: false }, float32(21), 170],
    ['a falling range', { type: 'int16', rawRange: [0, 100], range: [50, -50] }, int16(25), 25],
    ['a contact in bit 3', { name: 'releaseContact', bit: 3 }, hex('0008'), 1],
    ['a contact beside set bits', { name: 'releaseContact', bit: 3 }, hex('FFF7'), 0],
    ['a contact that opens', { name: 'releaseContact', bit: 3, invert: true }, hex('FFF7'), 1],
    ['a contact in an invalid register', { name: 'releaseContact', bit: 3, invalid: [65_535] }, hex('FFFF'), NaN],
    ['a contact that is a whole register', { name: 'releaseContact', type: 'int16' }, int16(-1), 1],
  ])('%s', (_name, keys, data, expected) => {
    expect(scaledValue(data, 0, signalOf(keys))).toEqual(Number.isNaN(expected) ? NaN : expect.closeTo(expected, 2));
  });

  it.each([
    [{ type: 'ascii', characters: 8 }, Buffer.from('C-1042  '), 'C-1042'],
    [{ type: 'ascii', characters: 8 }, Buffer.from('C-7\0old!'), 'C-7'],
    [{ type: 'ascii', characters: 3, order: 'BADC' }, Buffer.from('BA?C'), 'ABC'],
    [{ type: 'uint64' }, hex('FFFF FFFF FFFF FFFE'), '18446744073709551614'],
    [{ type: 'uint16' }, int16(0), '0'],
    [{ type: 'uint16', invalid: [0] }, int16(0), ''],
  ])('reads a product as %j', (keys, data, expected) => {
    expect(labelText(data, 0, signalOf({ name: 'product', ...keys }))).toBe(expected);
  });
});
