import type { Waveform } from '@torquetwin/samples/block.js';

/** No classification rests on samples that lie further ahead than this. */
export const MAX_WAIT_MS = 500;
/** Epoch ms in a double are exact to far better than this. */
export const SAME_TIME_MS = 0.005;

/** Walks over the good samples that follow a suspect one. */
export class LookAhead {
  atMs: number;
  value: number;
  /** No further sample can count: a gap, the end of the data or the end of the wait has come. */
  closed = false;

  private piece = 0;
  private readonly deadlineMs: number;

  /** It starts on sample `index` of the first waveform. With `ended`, no more waveforms will follow. */
  constructor(
    private readonly waveforms: readonly Waveform[],
    private index: number,
    private readonly maxGapMs: number,
    private readonly ended: boolean,
  ) {
    const { t0Ms, periodMs, values } = waveforms[0]!;
    this.atMs = t0Ms + index * periodMs;
    this.value = values[index]!;
    this.deadlineMs = this.atMs + MAX_WAIT_MS + SAME_TIME_MS;
  }

  /** False when there is no next sample, for good if `closed`. */
  next(): boolean {
    for (let waveform; (waveform = this.waveforms[this.piece]); this.piece++, this.index = -1) {
      while (++this.index < waveform.values.length) {
        const atMs = waveform.t0Ms + this.index * waveform.periodMs;
        this.closed = atMs <= this.atMs || atMs - this.atMs > this.maxGapMs || atMs > this.deadlineMs;
        if (this.closed) return false;
        const value = waveform.values[this.index]!;
        if (!Number.isFinite(value)) continue;
        this.atMs = atMs;
        this.value = value;
        return true;
      }
    }
    this.closed = this.ended;
    return false;
  }
}
