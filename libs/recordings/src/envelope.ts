import { countBefore, type Waveform } from '@torquetwin/samples/block.js';

const BINS = 1200;

/** The least and greatest value of a signal in each step of time, for a recording of any length. */
export class Envelope {
  fromMs = NaN;
  stepMs = NaN;
  /** A step with no good sample has a minimum above its maximum. */
  readonly min = new Float64Array(BINS).fill(Infinity);
  readonly max = new Float64Array(BINS).fill(-Infinity);

  /** Waveforms come in the order of their time. */
  add(waveform: Waveform): void {
    const { t0Ms, periodMs, values } = waveform;
    if (Number.isNaN(this.fromMs)) [this.fromMs, this.stepMs] = [t0Ms, periodMs];
    const binOf = (index: number): number => Math.floor((t0Ms + index * periodMs - this.fromMs + 0.002) / this.stepMs);
    while (binOf(values.length - 1) >= BINS) this.halve();
    for (let index = 0; index < values.length;) {
      const bin = Math.max(0, binOf(index));
      const end = Math.max(index + 1, countBefore(waveform, this.fromMs + (bin + 1) * this.stepMs));
      let min = this.min[bin]!;
      let max = this.max[bin]!;
      for (; index < end; index++) {
        const value = values[index]!;
        if (value < min) min = value;
        if (value > max) max = value;
      }
      this.min[bin] = min;
      this.max[bin] = max;
    }
  }

  /** Null while there is no good sample. */
  range(): { min: number; max: number } | null {
    const range = { min: Math.min(...this.min), max: Math.max(...this.max) };
    return range.min <= range.max ? range : null;
  }

  private halve(): void {
    const { min, max } = this;
    for (let bin = 0; bin < BINS / 2; bin++) {
      min[bin] = Math.min(min[2 * bin]!, min[2 * bin + 1]!);
      max[bin] = Math.max(max[2 * bin]!, max[2 * bin + 1]!);
    }
    min.fill(Infinity, BINS / 2);
    max.fill(-Infinity, BINS / 2);
    this.stepMs *= 2;
  }
}
