import type { SignalName } from '@torquetwin/plant/signal-kinds.js';
import { endMs, type Stretch } from '@torquetwin/samples/block.js';
import { upperMedian } from '../median.js';
import type { StageContext } from '../stage.js';
import { lastStampMs } from './readings.js';

/** The longest run of bad samples that is bridged: a dropout of the gauge, with a margin. */
export const MAX_DROPOUT_MS = 300;
/** Load is averaged over this long, so that noise and ripple prove nothing. */
export const LOAD_STEP_MS = 1000;

/** The good samples of a span, as their distance from a level. */
export interface LoadSummary {
  count: number;
  /** The share of the span that they stand for. */
  coverage: number;
  /** The time that the bad samples stand for. */
  badMs: number;
  /** These three are NaN with no sample. */
  meanNm: number;
  periodMs: number;
  peakAtMs: number;
  peakNm: number;
}

export interface LoadState {
  /** The end of the newest sample, and its size. */
  untilMs: number;
  latestNm: number | null;
  /** When the shaft last carried load. */
  loadedMs: number;
  /** Of a sum: the span in which late torque of one drive has stood for that of all. */
  guessedMs?: [fromMs: number, toMs: number];
}

/** The torque that passes through the limiter, referred to the joint's shaft. Load is measured from the idle level. */
export class LimiterLoad {
  constructor(
    private readonly context: StageContext,
    readonly signal: SignalName,
    /** Turns a value of the signal into torque at the joint. */
    readonly scale: number,
    private readonly loadedNm: number,
    readonly state: LoadState = { untilMs: -Infinity, latestNm: null, loadedMs: -Infinity },
  ) {}

  /** The signal is a sum of magnitudes. Each drive's zero error has been taken out before the sum, if it was known. */
  get isSum(): boolean {
    return this.signal !== 'torque';
  }

  idleNmAt(atMs: number): number {
    return this.isSum ? 0 : this.context.idleNmAt(atMs);
  }

  zeroNmAt(atMs: number): number {
    return this.isSum ? 0 : this.context.zeroNmAt(atMs);
  }

  /** `peak` is the largest magnitude in the stretch. */
  follow(stretch: Stretch, peak: number): void {
    const { state, scale } = this;
    const { t0Ms, periodMs, values } = stretch;
    const latest = values[values.length - 1]!;
    const lastMs = lastStampMs(stretch);
    state.untilMs = values.length > 1 ? endMs(stretch) : lastMs;
    state.latestNm = Number.isNaN(latest) ? null : Math.abs(latest * scale - this.zeroNmAt(lastMs));
    const threshold = this.loadedNm / scale;
    const idle = this.idleNmAt(t0Ms) / scale;
    const zero = this.zeroNmAt(t0Ms) / scale;
    const low = Math.min(idle, zero) - threshold;
    const high = Math.max(idle, zero) + threshold;
    if (-peak >= low && peak <= high) return;
    let last = values.length - 1;
    while (last >= 0 && !(values[last]! < low || values[last]! > high)) last--;
    if (last >= 0) state.loadedMs = t0Ms + last * periodMs;
  }

  followLate(stretch: Stretch): void {
    if (!this.isSum) return;
    const [fromMs, toMs] = this.state.guessedMs ?? [Infinity, -Infinity];
    this.state.guessedMs = [Math.min(fromMs, stretch.t0Ms), Math.max(toMs, endMs(stretch))];
  }

  /** Whether the size of the load in a span may be a guess. It still shows when the load came and went. */
  isGuessed(fromMs: number, toMs: number): boolean {
    const { guessedMs } = this.state;
    return guessedMs !== undefined && guessedMs[0] < toMs && guessedMs[1] > fromMs;
  }

  measure(fromMs: number, toMs: number, levelNm = this.idleNmAt(fromMs)): LoadSummary {
    const level = levelNm / this.scale;
    let count = 0;
    let coveredMs = 0;
    let badMs = 0;
    let sum = 0;
    let peak = 0;
    let peakAtMs = NaN;
    for (const { t0Ms, periodMs, values } of this.context.history.read(this.signal, fromMs, toMs)) {
      const before = count;
      for (let i = 0; i < values.length; i++) {
        const size = Math.abs(values[i]! - level);
        if (Number.isNaN(size)) continue;
        count++;
        sum += size;
        if (size < peak) continue;
        peak = size;
        peakAtMs = t0Ms + i * periodMs;
      }
      coveredMs += (count - before) * periodMs;
      badMs += (values.length - (count - before)) * periodMs;
    }
    return {
      count,
      coverage: coveredMs / (toMs - fromMs),
      badMs,
      meanNm: (sum / count) * this.scale,
      periodMs: coveredMs / count,
      peakAtMs,
      peakNm: peak * this.scale,
    };
  }

  /**
   * Measures from whichever gives the least load: the idle level, the gauge's zero, which a shaft reads once it has
   * stopped, or the level that a released shaft has shown.
   */
  measureClearOf(restNm: number | undefined, fromMs: number, toMs: number): LoadSummary {
    let least = this.measure(fromMs, toMs);
    for (const levelNm of [this.zeroNmAt(fromMs), restNm]) {
      if (levelNm === undefined || !(least.peakNm > this.loadedNm)) continue;
      const other = this.measure(fromMs, toMs, levelNm);
      if (other.meanNm < least.meanNm) least = other;
    }
    return least;
  }

  /** With its sign; NaN with no good sample. */
  medianNm(fromMs: number, toMs: number): number {
    const values = this.context.history.read(this.signal, fromMs, toMs).flatMap((each) => [...each.values]);
    return (upperMedian(values.filter((value) => !Number.isNaN(value))) ?? NaN) * this.scale;
  }

  /** The first sample of a span at which the shaft carries no load. */
  firstUnloadedMs(fromMs: number, toMs: number, levelNm: number): number | null {
    const { scale, loadedNm } = this;
    for (const { t0Ms, periodMs, values } of this.context.history.read(this.signal, fromMs, toMs)) {
      const index = values.findIndex((value) => Math.abs(value * scale - levelNm) < loadedNm);
      if (index >= 0) return t0Ms + index * periodMs;
    }
    return null;
  }

  /** Moves each end of a span that lies in a dropout outwards, to take in the nearest good sample. */
  widenOverDropouts(fromMs: number, toMs: number): [fromMs: number, toMs: number] {
    const earlier = this.stamps(fromMs - MAX_DROPOUT_MS, fromMs).reverse();
    const later = this.stamps(toMs, toMs + MAX_DROPOUT_MS);
    const pastDropout = (stamps: typeof later): number | undefined =>
      stamps[0]?.good === false ? stamps.find(({ good }) => good)?.atMs : undefined;
    return [pastDropout(earlier) ?? fromMs, pastDropout(later) ?? toMs];
  }

  rewind(): void {
    Object.assign(this.state, { untilMs: -Infinity, loadedMs: -Infinity });
  }

  private stamps(fromMs: number, toMs: number): { atMs: number; good: boolean }[] {
    return this.context.history
      .read(this.signal, fromMs, toMs)
      .flatMap(({ t0Ms, periodMs, values }) =>
        Array.from(values, (value, i) => ({ atMs: t0Ms + i * periodMs, good: !Number.isNaN(value) })),
      );
  }
}
