/** How much later than the quickest one each heartbeat may come unnoticed: two clocks never run quite alike. */
const DRIFT_MS_PER_BEAT = 2;

/**
 * Tells how old the page's knowledge is. A heartbeat counts from when it was sent, so a link that still delivers,
 * but ever later, is found out like a silent one. `nowMs` is a steady local clock that need not match the daemon's.
 */
export class HeartbeatMonitor {
  private offsetMs = Infinity;

  constructor(private freshAtMs: number) {}

  beat(sentAtMs: number, nowMs: number): void {
    this.offsetMs = Math.min(this.offsetMs + DRIFT_MS_PER_BEAT, nowMs - sentAtMs);
    this.freshAtMs = sentAtMs + this.offsetMs;
  }

  ageMs(nowMs: number): number {
    return nowMs - this.freshAtMs;
  }
}
