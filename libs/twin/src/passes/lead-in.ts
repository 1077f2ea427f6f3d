import { clip, type Waveform } from '@torquetwin/samples/block.js';
import { SAME_TIME_MS } from './pass-rules.js';
import { FRAME_MS, type Onset } from './start-watch.js';

/** A bite shows within this many frames of its first sample. */
const KEPT_FRAMES = 3;

export type LeadInState = Waveform[];

/** The latest good samples between passes: a load is noticed only after its first samples have gone by. */
export class LeadIn {
  constructor(private runs: LeadInState = []) {}

  add({ t0Ms, periodMs, values }: Waveform, from: number, to: number): void {
    const untilMs = t0Ms + to * periodMs;
    const fromMs = untilMs - KEPT_FRAMES * Math.max(FRAME_MS, periodMs) - SAME_TIME_MS;
    const first = Math.max(from, Math.ceil((fromMs - t0Ms) / periodMs));
    const kept = first > from ? [] : this.runs.flatMap((run) => clip(run, fromMs, Infinity) ?? []);
    kept.push({ t0Ms: t0Ms + first * periodMs, periodMs, values: values.subarray(first, to) });
    this.runs = kept;
  }

  /**
   * Gives up the samples from the first one of a load on: the one from which the integral of the load over half its
   * threshold is highest.
   */
  removeLoad({ sign, baseNm, thresholdNm }: Onset): Waveform[] {
    const { runs } = this;
    let [areaNm, bestNm, firstRun, first] = [0, -Infinity, 0, 0];
    for (let run = runs.length - 1; run >= 0; run--) {
      const { values } = runs[run]!;
      for (let i = values.length - 1; i >= 0; i--) {
        areaNm += sign * (values[i]! - baseNm) - thresholdNm / 2;
        if (areaNm > bestNm) [bestNm, firstRun, first] = [areaNm, run, i];
      }
    }
    const { t0Ms, periodMs, values } = runs[firstRun]!;
    this.clear();
    const head = { t0Ms: t0Ms + first * periodMs, periodMs, values: values.subarray(first) };
    return [head, ...runs.slice(firstRun + 1)];
  }

  clear(): void {
    this.runs = [];
  }

  save(): LeadInState {
    return this.runs.map((run) => ({ ...run, values: run.values.slice() }));
  }
}
