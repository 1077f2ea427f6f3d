import { ASSUMED_UPDATE_MS, JITTER_FACTOR } from './agreement.js';

const MAX_HOLDS = 8;
const MIN_HOLDS = 3;
/** A value that stays for longer than this shows a steady pressure, and not a slow sensor. */
const MAX_HOLD_MS = 15_000;

/** For each of the latest values, the time from its first sample to its last. */
export type UpdateIntervalState = number[];

/** Learns how often a sensor really updates, which a faster poll or a file's repeated rows hide. */
export class UpdateInterval {
  private known: { holdMs: number | null } | null = null;

  constructor(readonly state: UpdateIntervalState = []) {}

  /** For how long one reading is repeated: 0 when each sample is a reading, and null while that is unknown. */
  get holdMs(): number | null {
    return (this.known ??= { holdMs: estimateHoldMs(this.state) }).holdMs;
  }

  /** A value has given way to another. */
  note(holdMs: number): void {
    const { state } = this;
    if (holdMs > MAX_HOLD_MS) state.length = 0;
    else if (state.push(holdMs) > MAX_HOLDS) state.shift();
    this.known = null;
  }
}

function estimateHoldMs(holdsMs: number[]): number | null {
  if (holdsMs.length < MIN_HOLDS) return null;
  const sorted = holdsMs.toSorted((a, b) => a - b);
  const medianMs = sorted[sorted.length >> 1]!;
  if (medianMs <= ASSUMED_UPDATE_MS) return medianMs;
  // A quantised sensor changes seldom too, but at random times. A slow one has a shortest hold that recurs.
  const recurringMs = sorted[MIN_HOLDS - 1]!;
  return recurringMs <= JITTER_FACTOR * sorted[0]! ? recurringMs : null;
}
