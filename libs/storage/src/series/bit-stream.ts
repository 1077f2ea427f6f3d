/** With up to 7 bits of a byte already used, this many more still fit one 32-bit access. */
const MAX_BITS = 24;
/** Integers share a Rice parameter in groups of this size, so that it follows the noise. */
const GROUP = 32;
const PARAMETER_BITS = 5;
/** A quotient this large is not written in unary: the whole number follows. */
const ESCAPE = 20;

const double = new DataView(new ArrayBuffer(16));

/** Writes bits from the lowest of each byte up. */
export class BitWriter {
  private readonly view: DataView;
  private offset = 0;
  private pending = 0;
  private pendingBits = 0;

  /** `bytes` needs 4 to spare after the last that is written. */
  constructor(bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get byteLength(): number {
    return this.offset + Math.ceil(this.pendingBits / 8);
  }

  bits(value: number, count: number): void {
    const pending = this.pending | ((value & ((1 << count) - 1)) << this.pendingBits);
    const bits = this.pendingBits + count;
    this.view.setInt32(this.offset, pending, true);
    this.offset += bits >> 3;
    this.pending = pending >> (bits & ~7);
    this.pendingBits = bits & 7;
  }

  /** For 16 to 32 bits. */
  word(value: number, count = 32): void {
    this.bits(value, 16);
    this.bits(value >> 16, count - 16);
  }

  /** An integer that is as the reader expects it takes one bit. */
  integer(value: number, expected: number): void {
    this.bits(value === expected ? 0 : 1, 1);
    if (value !== expected) this.word(value);
  }

  double(value: number, expected: number): void {
    double.setFloat64(0, value);
    setExpected(expected);
    this.integer(double.getInt32(0), double.getInt32(8));
    this.integer(double.getInt32(4), double.getInt32(12));
  }

  /** Writes the difference of each integer from the one before, modulo 2^32, in a Rice code. Overwrites `integers`. */
  differences(integers: Int32Array): void {
    let previous = 0;
    for (let first = 0; first < integers.length; first += GROUP) {
      const end = Math.min(integers.length, first + GROUP);
      let sum = 0;
      let largest = 0;
      for (let i = first; i < end; i++) {
        const difference = (integers[i]! - previous) | 0;
        previous = integers[i]!;
        const folded = (integers[i] = (difference << 1) ^ (difference >> 31)) >>> 0;
        sum += folded;
        if (folded > largest) largest = folded;
      }
      // The largest is left out of the mean, so that one jump does not lengthen the whole group.
      const low = 31 - Math.clz32(((sum - largest) / (end - first)) | 1);
      this.bits(low, PARAMETER_BITS);
      for (let i = first; i < end; i++) {
        const folded = integers[i]!;
        const quotient = folded >>> low;
        if (quotient >= ESCAPE) {
          this.bits(0, ESCAPE);
          this.word(folded);
        } else if (quotient + low < MAX_BITS) {
          this.bits(((folded << 1) | 1) << quotient, quotient + low + 1);
        } else {
          this.bits(1 << quotient, quotient + 1);
          if (low > MAX_BITS) this.word(folded, low);
          else this.bits(folded, low);
        }
      }
    }
  }
}

/** Reads what a `BitWriter` wrote. It throws a RangeError at the end of the bytes, of which the last 4 are spare. */
export class BitReader {
  private readonly view: DataView;
  private position = 0;

  constructor(bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  bits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.position += count;
    return value;
  }

  word(count = 32): number {
    return this.bits(16) | (this.bits(count - 16) << 16);
  }

  integer(expected: number): number {
    return this.bits(1) === 0 ? expected : this.word();
  }

  double(expected: number): number {
    setExpected(expected);
    double.setInt32(0, this.integer(double.getInt32(8)));
    double.setInt32(4, this.integer(double.getInt32(12)));
    return double.getFloat64(0);
  }

  differences(integers: Int32Array): void {
    let previous = 0;
    let low = 0;
    for (let i = 0; i < integers.length; i++) {
      if (i % GROUP === 0) low = this.bits(PARAMETER_BITS);
      const ahead = this.peek() | (1 << ESCAPE);
      const quotient = 31 - Math.clz32(ahead & -ahead);
      this.position += quotient === ESCAPE ? ESCAPE : quotient + 1;
      const folded =
        quotient === ESCAPE ? this.word() : (quotient << low) | (low > MAX_BITS ? this.word(low) : this.bits(low));
      integers[i] = previous = (previous + ((folded >>> 1) ^ -(folded & 1))) | 0;
    }
  }

  private peek(): number {
    return this.view.getInt32(this.position >>> 3, true) >> (this.position & 7);
  }
}

/** Processors differ in the bits of the NaN that they compute, so no NaN is ever expected. */
function setExpected(expected: number): void {
  double.setFloat64(8, Number.isNaN(expected) ? Infinity : expected);
}
