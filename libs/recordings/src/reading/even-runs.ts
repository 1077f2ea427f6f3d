import type { Waveform } from '@torquetwin/samples/block.js';

/** Among even steps, one this many times as long has lost a row. */
const GAP_IN_EVEN_STEPS = 1.5;
/** Among uneven steps, a gap is this many times as long as the long ones. */
const GAP_IN_UNEVEN_STEPS = 3;
/** For a signal that has only one sample. */
const LONE_PERIOD_MS = 1000;
const MIN_STEPS_FOR_A_PACE = 16;

/**
 * Turns samples with their own rising stamps into evenly spaced waveforms that never overlap. Jitter is evened out,
 * no sample moves by more than half a period, and a gap stays a gap.
 */
export class EvenRuns {
  private readonly timesMs: Float64Array;
  private readonly values: Float64Array;
  private count = 0;
  private usualStepMs = LONE_PERIOD_MS;
  private gapMs: number | null = null;

  /** `capacity` is the most samples that come between two calls of `drain`. */
  constructor(capacity: number) {
    this.timesMs = new Float64Array(capacity + 1);
    this.values = new Float64Array(capacity + 1);
  }

  /** The stamp of the newest sample, which `drain` holds back until the next shows how long it lasted. */
  get newestMs(): number {
    return this.count > 0 ? this.timesMs[this.count - 1]! : -Infinity;
  }

  add(atMs: number, value: number): void {
    this.timesMs[this.count] = atMs;
    this.values[this.count++] = value;
  }

  dropNewest(): void {
    this.count--;
  }

  drain(final: boolean): Waveform[] {
    const { timesMs, values, count } = this;
    const end = final ? count : count - 1;
    if (end <= 0) return [];
    const gapMs = this.measurePace();
    const runs: Waveform[] = [];
    let first = 0;
    for (let next = 1; next <= end; next++) {
      const beforeGap = next === count || (timesMs[next]! - timesMs[next - 1]! > gapMs && !this.isSlowerPace(next));
      if (!beforeGap && next < end) continue;
      const lastEndMs = beforeGap ? timesMs[next - 1]! + this.lastStepMs(first, next, gapMs) : Infinity;
      this.fit(first, next, Math.min(lastEndMs, next < count ? timesMs[next]! : Infinity), runs);
      first = next;
    }
    timesMs.copyWithin(0, end, count);
    values.copyWithin(0, end, count);
    this.count -= end;
    return runs;
  }

  /** How long the sample before a gap lasted: as long as those before it. */
  private lastStepMs(first: number, end: number, gapMs: number): number {
    const { timesMs } = this;
    if (end - first < 2) return this.usualStepMs;
    const stepMs = timesMs[end - 1]! - timesMs[end - 2]!;
    const meanMs = (timesMs[end - 1]! - timesMs[first]!) / (end - first - 1);
    return stepMs > gapMs || meanMs > gapMs ? stepMs : meanMs;
  }

  /** Gives the step above which time is missing. */
  private measurePace(): number {
    const { timesMs, count } = this;
    if (count < 2 || (this.gapMs !== null && count <= MIN_STEPS_FOR_A_PACE)) return this.gapMs ?? Infinity;
    const stride = Math.ceil(count / 256) | 1;
    const steps = Float64Array.from({ length: Math.ceil((count - 1) / stride) }, (_, index) => {
      return timesMs[index * stride + 1]! - timesMs[index * stride]!;
    }).sort();
    const at = (share: number): number => steps[Math.floor((steps.length - 1) * share)]!;
    this.usualStepMs = at(0.5);
    // Some long steps are jitter or rounded stamps; a few much longer ones must not pass for that.
    const longMs = Math.min(at(0.95), GAP_IN_UNEVEN_STEPS * at(0.75));
    this.gapMs = longMs < 1.1 * this.usualStepMs ? GAP_IN_EVEN_STEPS * this.usualStepMs : GAP_IN_UNEVEN_STEPS * longMs;
    return this.gapMs;
  }

  /** Whether the step into a sample is one of five alike: the recorder has slowed down, and nothing is missing. */
  private isSlowerPace(index: number): boolean {
    const { timesMs, count } = this;
    const stepMs = timesMs[index]! - timesMs[index - 1]!;
    const isAlike = (at: number): boolean =>
      at >= 1 && at < count && Math.abs(timesMs[at]! - timesMs[at - 1]! - stepMs) < stepMs / 4;
    let alike = 1;
    for (let at = index + 1; alike < 5 && isAlike(at); at++) alike++;
    for (let at = index - 1; alike < 5 && isAlike(at); at--) alike++;
    return alike >= 5;
  }

  /** Spreads the samples from `first` up to `end` over their time, halving the run where that moves one too far. */
  private fit(first: number, end: number, endMs: number, runs: Waveform[]): void {
    const { timesMs } = this;
    const t0Ms = timesMs[first]!;
    const periodMs = (endMs - t0Ms) / (end - first);
    let worst = first;
    let worstMs = periodMs / 2;
    for (let index = first + 1; index < end; index++) {
      const offMs = Math.abs(timesMs[index]! - t0Ms - (index - first) * periodMs);
      if (offMs > worstMs) [worst, worstMs] = [index, offMs];
    }
    if (worst === first) {
      runs.push({ t0Ms, periodMs, values: this.values.slice(first, end) });
      return;
    }
    this.fit(first, worst, timesMs[worst]!, runs);
    this.fit(worst, end, endMs, runs);
  }
}
