import { crc32 } from 'node:zlib';
import { valueOrRefusal } from '@torquetwin/contracts/any-text.fixture.js';
import type { Waveform } from '@torquetwin/samples/block.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DamagedWaveforms, decodeWaveforms, encodeWaveforms } from './waveform-codec.js';

const SEEDED = { seed: 71, numRuns: 300 };
const T0 = Date.UTC(2026, 0, 1);

function inBlocks(values: number[], size = 100): Waveform[] {
  return Array.from({ length: Math.ceil(values.length / size) }, (_, i) => ({
    t0Ms: T0 + i * size,
    periodMs: 1,
    values: Float64Array.from(values.slice(i * size, (i + 1) * size)),
  }));
}

const readBack = (values: number[]): number[] =>
  decodeWaveforms(encodeWaveforms(inBlocks(values))).flatMap((waveform) => [...waveform.values]);

function noise(length: number, width: number): number[] {
  let seed = 1;
  return Array.from({ length }, () => Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * width));
}

const special = fc.constantFrom(NaN, Infinity, -Infinity, -0);
const counts = (max: number) => fc.array(fc.integer({ min: -max, max }), { maxLength: 250, size: 'max' });
const nearGrid = fc
  .tuple(counts(3000), fc.double(), fc.oneof(fc.constant(0), fc.double()))
  .map(([levels, gain, offset]) => Float64Array.from(levels, (level) => level * gain + offset));
const mixed = fc.array(fc.oneof(fc.integer(), fc.float(), special)).map((values) => Float64Array.from(values));
const anyWaveforms = fc.array(
  fc.record(
    { t0Ms: fc.double(), periodMs: fc.double(), values: fc.oneof(fc.float64Array({ maxLength: 70 }), nearGrid, mixed) },
    { noNullPrototype: true },
  ),
  { maxLength: 3 },
);

describe('stored waveforms', () => {
  it('keep their times and lone values exactly, and other values at least as well as single precision does', () => {
    const coarsely = (waveforms: Waveform[]) =>
      waveforms.map((each) => (each.values.length === 1 ? each : { ...each, values: each.values.map(Math.fround) }));
    fc.assert(
      fc.property(anyWaveforms, (sent) => {
        const read = decodeWaveforms(encodeWaveforms(sent));
        expect(coarsely(read)).toEqual(coarsely(sent));
        const worse = sent.flatMap(({ values }, block) =>
          [...values].filter(
            (value, i) => Math.abs(read[block]!.values[i]! - value) > Math.abs(Math.fround(value) - value),
          ),
        );
        expect(worse).toEqual([]);
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });

  it.each([
    ['Nm with three decimals', (count: number) => Number(`${count}e-3`)],
    ['kNm with two decimals', (count: number) => Number(`${count}e-2`) * 1000],
    ['bar with one decimal', (count: number) => Number(`${count}e-1`) * 0.1],
    ['a register with a scale of 0.01', (count: number) => count * 0.01],
    ['a register with a scale of 25 and an offset', (count: number) => count * 25 - 512],
  ])('keep %s to the bit, bad samples among them', (_, valueOf) => {
    const sample = fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -99_999, max: 99_999 }).map(valueOf) }, special);
    fc.assert(
      fc.property(fc.array(sample, { minLength: 30, maxLength: 250, size: 'max' }), (values) => {
        expect(readBack(values)).toEqual(values);
      }),
      SEEDED,
    );
  });

  it("keep a converter's counts under any gain and offset to twelve digits of its range", () => {
    const gains = fc.integer({ min: 1, max: 2e6 }).map((range) => range / 27_648);
    fc.assert(
      fc.property(counts(27_648), gains, fc.integer({ min: -9, max: 9 }), (levels, gain, tenths) => {
        const range = gain * 27_648;
        const values = levels.map((level) => level * gain + (tenths / 10) * range);
        expect(readBack(values).filter((value, i) => !(Math.abs(value - values[i]!) < 1e-12 * range))).toEqual([]);
      }),
      SEEDED,
    );
  });

  // Noise that is even over 512 levels holds 9 bits.
  it.each([
    ['two decimals', 11, noise(1000, 512).map((count) => ((20_000 + count) / 100) * 1000)],
    ["a converter's counts about zero", 11, noise(1000, 512).map((count) => ((count - 256) * 1e6) / 27_648)],
    ['floats about zero', 29, noise(1000, 1e9).map((count) => Math.sin(count))],
    ['a steady value', 2, noise(1000, 1).map(() => Math.PI)],
    ['a dropout', 8, noise(1000, 512).map((count, i) => (i < 500 ? count : NaN))],
  ])('of %s take under %i bits a sample', (_, bits, values) => {
    expect((8 * encodeWaveforms(inBlocks(values)).length) / values.length).toBeLessThan(bits);
  });

  it('are read in the format of schema 9', () => {
    const block = '0000000000408f40' + '000000000000e03f' + '02000000' + '0000c03f' + '0000c07f';
    const lone = '0000000000409f40' + '0000000000003440' + '01000000' + '9a9999999999b93f';
    expect(decodeWaveforms(Buffer.from(block + lone, 'hex'))).toEqual([
      { t0Ms: 1000, periodMs: 0.5, values: Float64Array.of(1.5, NaN) },
      { t0Ms: 2000, periodMs: 20, values: Float64Array.of(0.1) },
    ]);
  });

  it.each([
    [
      'AgAAAAIA+H/bbvOEAgAAqgYAgP+RAAAAAAYAAACETEQIUsg6hCABAHyAwAjABAAAzM8AABQAAAAoAAAAwAAAAIAAZvzeow==',
      [200.37 * 1000, 199.5 * 1000, NaN, -0, 201.01 * 1000],
    ],
    ['AgAAAAIA+H/bbvOEAgAAqgYAgP+RAAAAAAYAAAAEAKAAYgAAAACrqqp/VlVVVUFICAwmEi75', [0, 1 / 3, 4 / 3, -2 / 3, 5]],
    [
      'AgAAAAIA+H/bbvOEAgAAqgYAgP+RAAAAAAYAAAAEAOAAgheEch6n+BqDUe2HREBK4G0CrduH6A==',
      [Math.fround(1e-20), -1.5, Math.fround(Math.PI), 2 ** 100, 7],
    ],
  ])('are read in the compressed format as it was first written (%#)', (text, values) => {
    expect(decodeWaveforms(Buffer.from(text, 'base64'))).toEqual(inBlocks(values, 4));
  });

  it('are refused when a byte has changed, or the end is missing', () => {
    const bytes = encodeWaveforms(inBlocks(noise(300, 512)));
    for (let at = 0; at < bytes.length; at++) {
      const hit = Buffer.from(bytes);
      hit[at]! ^= 1 << (at % 8);
      expect(() => decodeWaveforms(hit)).toThrow(DamagedWaveforms);
      expect(() => decodeWaveforms(bytes.subarray(0, Math.max(1, at)))).toThrow(DamagedWaveforms);
    }
  });

  it('never give more values than they have bits, even when damage leaves the checksum right', () => {
    const hit = fc.tuple(anyWaveforms, fc.nat(60), fc.nat(255)).map(([sent, at, value]) => {
      const bytes = encodeWaveforms(sent);
      bytes[at] = value;
      bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
      return bytes;
    });
    fc.assert(
      fc.property(fc.oneof(hit, fc.uint8Array({ maxLength: 80, size: 'max' })), (bytes) => {
        const read = valueOrRefusal(DamagedWaveforms, () => decodeWaveforms(Buffer.from(bytes))) ?? [];
        expect(read.reduce((sum, { values }) => sum + values.length, 0)).toBeLessThanOrEqual(8 * bytes.length);
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});
