/**
 * The slot of the next poll, on the grid of the last one, so that delays do not add up. When slots were missed it is
 * the latest of them: one poll follows at once, and no burst. A clock that was set back starts a new grid.
 */
export function nextSlotMs(lastSlotMs: number, nowMs: number, periodMs: number): number {
  const slotsPassed = Math.floor((nowMs - lastSlotMs) / periodMs);
  if (slotsPassed < -1) return nowMs + periodMs;
  return lastSlotMs + Math.max(1, slotsPassed) * periodMs;
}

const LAG_WINDOW_MS = 10_000;
const TOLERATED_SHARE = 0.9;

/** Notices a link that keeps failing to reach the rate that was asked for. */
export class PollLag {
  private behind: { sinceMs: number; polls: number } | null = null;

  constructor(private readonly periodMs: number) {}

  /** Call it after each poll. Now and then it gives the rate reached in Hz, if that has been too low all along. */
  note(nowMs: number, isLate: boolean): number | null {
    if (!isLate || !this.behind || nowMs < this.behind.sinceMs) {
      this.behind = isLate ? { sinceMs: nowMs, polls: 0 } : null;
      return null;
    }
    const spanMs = nowMs - this.behind.sinceMs;
    const polls = ++this.behind.polls;
    if (spanMs < LAG_WINDOW_MS) return null;
    this.behind = { sinceMs: nowMs, polls: 0 };
    return polls * this.periodMs < TOLERATED_SHARE * spanMs ? Number(((1000 * polls) / spanMs).toPrecision(3)) : null;
  }
}
