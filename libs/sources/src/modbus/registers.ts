import { widthOf, type ModbusFormat } from './schema/format.js';

type Exact = number | bigint;

const READERS: Record<Exclude<ModbusFormat['type'], 'bool' | 'ascii'>, (bigEndian: Buffer) => Exact> = {
  int16: (bytes) => bytes.readInt16BE(),
  uint16: (bytes) => bytes.readUInt16BE(),
  int32: (bytes) => bytes.readInt32BE(),
  uint32: (bytes) => bytes.readUInt32BE(),
  int64: (bytes) => bytes.readBigInt64BE(),
  uint64: (bytes) => bytes.readBigUInt64BE(),
  float32: (bytes) => bytes.readFloatBE(),
  float64: (bytes) => bytes.readDoubleBE(),
};

/** A whole number of this type, such as a counter. */
export function plainFormat(type: 'uint16' | 'uint32', order: ModbusFormat['order']): ModbusFormat {
  return { type, order, bit: null, characters: null };
}

/** The number that starts `offset` addresses into the data of a reply. Type `bool` is for the tables of bits. */
export function decodeExact(data: Buffer, offset: number, format: ModbusFormat): Exact {
  const { type, order } = format;
  if (type === 'bool') return (data.readUInt8(offset >> 3) >> (offset & 7)) & 1;
  if (type === 'ascii') return NaN;
  const bytes = copyOf(data, offset, format);
  if (order === 'DCBA' || order === 'CDAB') bytes.reverse();
  if (order === 'BADC' || order === 'CDAB') bytes.swap16();
  return READERS[type](bytes);
}

/** The raw number of a signal: the whole value, or its one bit. */
export function decodeRaw(data: Buffer, offset: number, format: ModbusFormat): number {
  const exact = decodeExact(data, offset, format);
  return Number(format.bit === null ? exact : (BigInt(exact) >> BigInt(format.bit)) & 1n);
}

/** A text ends at its first NUL, and is padded with spaces. Of the order, only a swap within a register applies. */
export function decodeText(data: Buffer, offset: number, format: ModbusFormat): string {
  const bytes = copyOf(data, offset, format);
  if (format.order === 'BADC' || format.order === 'DCBA') bytes.swap16();
  const [text = ''] = bytes.toString('latin1', 0, format.characters ?? 0).split('\0');
  return text.replace(/\p{Cc}/gu, ' ').trim();
}

function copyOf(data: Buffer, offset: number, format: ModbusFormat): Buffer {
  return Buffer.from(data.subarray(2 * offset, 2 * (offset + widthOf(format))));
}
