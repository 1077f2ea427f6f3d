import type { FleetDaemon } from '@torquetwin/contracts/fleet.js';
import type { DaemonStatus } from '@torquetwin/contracts/outward.js';

/** How much later than the quickest one each status may come unnoticed: two clocks never run quite alike. */
const DRIFT_MS_PER_STATUS = 100;

export type Verdict = Pick<FleetDaemon, 'state' | 'reason'>;
type StatusHead = Pick<DaemonStatus, 'online' | 'at'>;

/**
 * Whether one daemon is alive, by what one connection to the broker has brought. A broker or a bridge can hand out an
 * old "online" at any time, so the only proof is a live status that follows another with a different time.
 * `nowMs` is a steady clock, and need not match the daemon's.
 */
export class Presence {
  private status: StatusHead | null = null;
  private fault: string | null = null;
  private proven = false;
  private freshAtMs = 0;
  private offsetMs = Infinity;

  constructor(private readonly offlineAfterMs: number) {}

  /** True when this status proves the daemon alive. Null is a status that was cleared, or has a `fault`. */
  receive(status: StatusHead | null, fault: string | null, retained: boolean, nowMs: number): boolean {
    const [beforeMs, sentMs] = [aliveAtMs(this.status), aliveAtMs(status)];
    const wasOnline = this.status?.online === true;
    [this.status, this.fault] = [status, fault];
    if (!status?.online || !wasOnline) {
      [this.proven, this.freshAtMs, this.offsetMs] = [false, nowMs, Infinity];
      return false;
    }
    if (retained || sentMs === null || sentMs === beforeMs) return false;
    // A status counts from when it was sent, so a link that delivers ever later is found out like a silent one.
    const steppedBack = sentMs < (beforeMs ?? Infinity);
    this.offsetMs = Math.min(steppedBack ? Infinity : this.offsetMs + DRIFT_MS_PER_STATUS, nowMs - sentMs);
    this.freshAtMs = sentMs + this.offsetMs;
    return (this.proven = true);
  }

  verdict(nowMs: number): Verdict {
    const { status, fault, offlineAfterMs } = this;
    if (fault !== null) return { state: 'unknown', reason: `Its status cannot be used: ${fault}.` };
    if (!status)
      return { state: 'unknown', reason: 'The broker has no status of it. Check outward in its plant file.' };
    if (!status.online) {
      return { state: 'offline', reason: status.at === null ? 'It died, or lost the broker.' : 'It was stopped.' };
    }
    if (nowMs - this.freshAtMs > offlineAfterMs) {
      return { state: 'offline', reason: `It has given no sign of life for over ${offlineAfterMs / 1000} s.` };
    }
    return this.proven
      ? { state: 'online', reason: null }
      : { state: 'unknown', reason: 'Waiting for a sign of life.' };
  }
}

function aliveAtMs(status: StatusHead | null): number | null {
  return status?.online && status.at !== null ? Date.parse(status.at) : null;
}
