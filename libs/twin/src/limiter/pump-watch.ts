import { endMs, type Stretch } from '@torquetwin/samples/block.js';
import type { LimiterContext } from './limiter-context.js';
import { LOAD_STEP_MS } from './limiter-load.js';
import { BACK_MS, restNmOf, type ReleaseCandidate, type Refill } from './release-candidate.js';
import { lowThresholdMPa } from './pressure-alarms.js';
import { heldDuring, INCLUSIVE_MS } from './readings.js';

/** A pass too short to lift the mean of a second still shows a grip, if it peaks at this many times the least load. */
const SHORT_PASS_FACTOR = 3;

/** Follows a sleeve that has lost its oil until it is pumped over the `pressure-low` threshold, or carries load. */
export class PumpWatch {
  private readonly fullMPa: number;

  constructor(private readonly context: LimiterContext) {
    this.fullMPa = lowThresholdMPa(context);
  }

  followRefill(candidate: ReleaseCandidate, stretch: Stretch): void {
    const { refill } = candidate;
    if (!refill) return;
    if (stretch.signal === 'pressure') {
      if (!stretch.late && !refill.over) this.followPressure(candidate, refill, stretch);
      else if (stretch.late && candidate.late && this.mayExtend(candidate, refill, stretch)) {
        this.readHistory(candidate, refill);
      }
    }
    if (candidate.over && candidate.backMs !== null) this.lookForLoad(candidate, refill, candidate.backMs);
  }

  private followPressure({ fromMs }: ReleaseCandidate, refill: Refill, { t0Ms, periodMs, values }: Stretch): void {
    for (let i = 0; i < values.length && !refill.over; i++) {
      const atMs = t0Ms + i * periodMs;
      if (atMs < fromMs || Number.isNaN(values[i])) continue;
      if (values[i]! < this.fullMPa) {
        refill.underMs = atMs;
        refill.fullMs = null;
      } else refill.over = atMs - (refill.fullMs ??= atMs) >= BACK_MS;
    }
  }

  private mayExtend({ fromMs, lastMs }: ReleaseCandidate, { underMs, fullMs }: Refill, stretch: Stretch): boolean {
    const reachMs = this.context.staleAfterMs('pressure');
    return stretch.t0Ms < (fullMs ?? Math.max(underMs, lastMs) + reachMs) && endMs(stretch) > fromMs - reachMs;
  }

  /** Late readings come in any order, so the search stops at a gap and goes on when that is filled. */
  private readHistory(candidate: ReleaseCandidate, refill: Refill): void {
    const { context } = this;
    const reachMs = context.staleAfterMs('pressure');
    refill.fullMs = null;
    refill.checkedMs = -Infinity;
    refill.underMs = Math.max(refill.underMs, candidate.lastMs);
    for (let fromMs = -Infinity; refill.fullMs === null && refill.underMs > fromMs;) {
      fromMs = refill.underMs;
      for (const { atMs, value } of heldDuring(context, 'pressure', fromMs, fromMs + reachMs)) {
        if (atMs <= fromMs + INCLUSIVE_MS || refill.fullMs !== null) continue;
        if (value >= this.fullMPa) refill.fullMs = atMs;
        else refill.underMs = atMs;
      }
    }
    const idleSince = context.load.state.loadedMs < candidate.fromMs + BACK_MS;
    refill.over = !(refill.fullMs === null && idleSince && context.pressure.agreedMPa < this.fullMPa);
  }

  private lookForLoad(candidate: ReleaseCandidate, refill: Refill, backMs: number): void {
    const { load, chart } = this.context;
    const latestMs = Math.min(load.state.untilMs, refill.over ? (refill.fullMs ?? refill.underMs) : Infinity);
    for (let fromMs = Math.max(refill.checkedMs, backMs); fromMs + LOAD_STEP_MS <= latestMs; fromMs += LOAD_STEP_MS) {
      refill.checkedMs = fromMs + LOAD_STEP_MS;
      const { meanNm, peakNm } = load.measureClearOf(restNmOf(candidate), fromMs, refill.checkedMs);
      if (!(meanNm >= chart.loadedNm || peakNm >= SHORT_PASS_FACTOR * chart.loadedNm)) continue;
      Object.assign(refill, { over: true, fullMs: Math.min(refill.fullMs ?? Infinity, fromMs) });
      return;
    }
  }
}
