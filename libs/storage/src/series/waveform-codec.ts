/*
 * A row is a stream of bits:
 *
 *   the number of waveforms, and the mark of the format
 *   for each waveform: t0Ms, periodMs, the number of values, and the value if it is a lone one
 *   the grid, if the other values lie on one
 *   their levels on the grid, or else their bits in single precision, as Rice-coded differences
 *   the values that the grid does not give, such as bad samples, each with its index
 *   a CRC-32 of all that
 *
 * Times and lone values come back exactly. Any other value comes back at least as near as its float32, and with the
 * same float32, by which the twin knows a repeated message.
 */
import { crc32 } from 'node:zlib';
import { endMs, type Waveform } from '@torquetwin/samples/block.js';
import { scratch } from '../scratch.js';
import { BitReader, BitWriter } from './bit-stream.js';
import { converterGrid, decimalGrid, findLevels, type Grid, valueAt } from './sample-grid.js';

/** Rows up to schema 9 have the upper half of a time here. This one would make the time NaN. */
const FORMAT_MARK = 0x7ff80002;
const CRC_BYTES = 4;
const BEFORE_FIRST: Waveform = { t0Ms: 0, periodMs: 0, values: new Float64Array(0) };
/** A grid that misses more than this share of the good values is not worth its exceptions. */
const MAX_MISSED_SHARE = 1 / 8;

export class DamagedWaveforms extends Error {
  constructor() {
    super('A stored waveform is damaged. Check the disk, and restore a backup to have it back.');
  }
}

export function encodeWaveforms(waveforms: readonly Waveform[]): Buffer {
  const values = joinBlocks(waveforms);
  const levels = new Int32Array(values.length);
  const { grid, missed } = fitGrid(values, levels);
  const bytes = scratch(64 + 29 * waveforms.length + 8 * values.length + 13 * missed.length);
  const writer = new BitWriter(bytes);
  writer.word(waveforms.length);
  writer.word(FORMAT_MARK);
  let previous = BEFORE_FIRST;
  for (const waveform of waveforms) {
    writer.double(waveform.t0Ms, endMs(previous));
    writer.double(waveform.periodMs, previous.periodMs);
    writer.integer(waveform.values.length, previous.values.length);
    if (waveform.values.length === 1) writer.double(waveform.values[0]!, loneValue(previous));
    previous = waveform;
  }
  writer.bits(grid ? (grid.decimal ? 1 : 2) : 0, 2);
  if (grid) for (const number of [grid.origin, grid.step, grid.divisor, grid.gain]) writer.double(number, 1);
  writer.differences(levels);
  writer.integer(missed.length, 0);
  let before = -1;
  for (const index of missed) {
    writer.integer(index, before + 1);
    writeMissed(writer, values[index]!);
    before = index;
  }
  const end = writer.byteLength;
  bytes.writeUInt32LE(crc32(bytes.subarray(0, end)), end);
  return Buffer.from(bytes.subarray(0, end + CRC_BYTES));
}

export function decodeWaveforms(bytes: Buffer): Waveform[] {
  if (bytes.length < 8 || bytes.readInt32LE(4) !== FORMAT_MARK) return decodeUncompressed(bytes);
  const end = bytes.length - CRC_BYTES;
  if (crc32(bytes.subarray(0, end)) !== bytes.readUInt32LE(end)) throw new DamagedWaveforms();
  try {
    return decodeCompressed(new BitReader(bytes), 8 * end);
  } catch (error) {
    throw error instanceof RangeError ? new DamagedWaveforms() : error;
  }
}

function decodeCompressed(reader: BitReader, bitLength: number): Waveform[] {
  const waveforms: Waveform[] = [];
  let left = reader.word();
  reader.word();
  let total = 0;
  for (let previous = BEFORE_FIRST; left > 0; left--) {
    const t0Ms = reader.double(endMs(previous));
    const periodMs = reader.double(previous.periodMs);
    const count = reader.integer(previous.values.length);
    if (count !== 1) total += count;
    // Each value takes a bit or more, which bounds what a wrong count can allocate.
    if (total > bitLength) throw new DamagedWaveforms();
    const values = count === 1 ? Float64Array.of(reader.double(loneValue(previous))) : new Float64Array(count);
    waveforms.push((previous = { t0Ms, periodMs, values }));
  }
  const kind = reader.bits(2);
  const next = (): number => reader.double(1);
  const grid = kind === 0 ? null : { decimal: kind === 1, origin: next(), step: next(), divisor: next(), gain: next() };
  const levels = new Int32Array(total);
  reader.differences(levels);
  const values = new Float64Array(total);
  if (grid) for (let i = 0; i < total; i++) values[i] = valueAt(grid, levels[i]!);
  else {
    for (let i = 0; i < total; i++) levels[i] = (levels[i]! >>> 1) | (levels[i]! << 31);
    values.set(new Float32Array(levels.buffer));
  }
  for (let missed = reader.integer(0), index = -1; missed > 0; missed--) {
    index = reader.integer(index + 1);
    values[index] = reader.bits(1) === 0 ? NaN : reader.double(0);
  }
  let offset = 0;
  for (const { values: block } of waveforms) {
    if (block.length !== 1) block.set(values.subarray(offset, (offset += block.length)));
  }
  return waveforms;
}

function writeMissed(writer: BitWriter, value: number): void {
  writer.bits(Number.isNaN(value) ? 0 : 1, 1);
  if (!Number.isNaN(value)) writer.double(value, 0);
}

function loneValue({ values }: Waveform): number {
  return values.length === 1 ? values[0]! : 0;
}

/** All values but the lone ones. */
function joinBlocks(waveforms: readonly Waveform[]): Float64Array {
  const blocks = waveforms.map(({ values }) => values).filter(({ length }) => length !== 1);
  const count = blocks.reduce((sum, { length }) => sum + length, 0);
  const [first] = blocks;
  const follows = (block: Float64Array, before: Float64Array | undefined): boolean =>
    !before || (block.buffer === before.buffer && block.byteOffset === before.byteOffset + before.byteLength);
  // The blocks of a checkpoint lie end to end already.
  if (first && blocks.every((block, i) => follows(block, blocks[i - 1])))
    return new Float64Array(first.buffer, first.byteOffset, count);
  const joined = new Float64Array(count);
  let offset = 0;
  for (const block of blocks) {
    joined.set(block, offset);
    offset += block.length;
  }
  return joined;
}

/** Fills `levels`, and gives the indices of the values that they do not stand for. */
function fitGrid(values: Float64Array, levels: Int32Array): { grid: Grid | null; missed: number[] } {
  for (const findGrid of values.length > 0 ? [decimalGrid, converterGrid] : []) {
    const grid = findGrid(values);
    if (!grid) continue;
    findLevels(grid, values, levels);
    const missed = missedBy(grid, values, levels);
    const missedGood = missed.filter((index) => Number.isFinite(values[index]) && !Object.is(values[index], -0));
    if (missedGood.length <= Math.ceil(MAX_MISSED_SHARE * values.length)) return { grid, missed };
  }
  new Float32Array(levels.buffer).set(values);
  // The sign goes to the lowest bit, so that noise about zero makes small differences.
  for (let i = 0; i < levels.length; i++) levels[i] = (levels[i]! << 1) | (levels[i]! >>> 31);
  return { grid: null, missed: [] };
}

function missedBy(grid: Grid, values: Float64Array, levels: Int32Array): number[] {
  const missed = [];
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    const kept = valueAt(grid, levels[i]!);
    if (kept === value && value !== 0) continue;
    const single = Math.fround(value);
    if (!(Object.is(Math.fround(kept), single) && Math.abs(kept - value) <= Math.abs(single - value))) missed.push(i);
  }
  return missed;
}

/** The rows of schema 9 and before. Little-endian, for each waveform: float64 t0Ms and periodMs, uint32 count, values. */
function decodeUncompressed(bytes: Buffer): Waveform[] {
  const headBytes = 20;
  const waveforms: Waveform[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const first = offset + headBytes;
    const count = first > bytes.length ? Infinity : bytes.readUInt32LE(offset + 16);
    const end = first + (count === 1 ? 8 : 4 * count);
    // This comes before anything is allocated, since one wrong bit in a count can ask for gigabytes.
    if (end > bytes.length) throw new DamagedWaveforms();
    const values = new Float64Array(count);
    if (count === 1) values[0] = bytes.readDoubleLE(first);
    else for (let i = 0; i < count; i++) values[i] = bytes.readFloatLE(first + 4 * i);
    waveforms.push({ t0Ms: bytes.readDoubleLE(offset), periodMs: bytes.readDoubleLE(offset + 8), values });
    offset = end;
  }
  return waveforms;
}
