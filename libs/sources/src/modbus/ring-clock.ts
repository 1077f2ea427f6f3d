import type { Timing } from './link.js';

/** Samples that are further than this from the daemon's clock are stretched or squeezed by `SLEW` until they fit. */
const MAX_DRIFT_MS = 50;
const SLEW = 0.01;
/** Further than this is no drift: the PLC has paused, the rate is wrong, or the daemon's clock was set. */
const STEP_MS = 1000;

/** Times counted samples: evenly and with no seam between polls, yet in step with the daemon's clock for ever. */
export class RingClock {
  private slew = 0;
  private endMs: number;

  /** `nowMs` is the time of the first sample to come. */
  constructor(
    private readonly periodMs: number,
    nowMs: number,
  ) {
    this.endMs = nowMs;
  }

  /** `count` more samples had been taken at some moment of the timing. `stepMs` is how far their stamps had to jump. */
  advance(count: number, { askedMs, repliedMs }: Timing): { t0Ms: number; periodMs: number; stepMs: number } {
    const endMs = this.endMs + count * this.periodMs;
    const behindMs = Math.max(0, askedMs - endMs) - Math.max(0, endMs - repliedMs - this.periodMs);
    const stepMs = Math.abs(behindMs) > STEP_MS + this.periodMs ? behindMs : 0;
    if (stepMs !== 0 || Math.sign(behindMs) !== Math.sign(this.slew)) this.slew = 0;
    if (stepMs === 0 && Math.abs(behindMs) > MAX_DRIFT_MS + this.periodMs) this.slew = Math.sign(behindMs) * SLEW;
    // A long block must not overshoot.
    const periodMs = this.periodMs + Math.sign(this.slew) * Math.min(SLEW * this.periodMs, Math.abs(behindMs) / count);
    const t0Ms = this.endMs + stepMs;
    this.endMs = t0Ms + count * periodMs;
    return { t0Ms, periodMs, stepMs };
  }
}
