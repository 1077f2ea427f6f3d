import { msg } from '@torquetwin/messages/message.js';
import { CodedError } from '@torquetwin/messages/refusal.js';
import { nameKey } from '@torquetwin/storage/accounts/account-table.js';
import { LRUCache } from 'lru-cache';

const WINDOW_MS = 60_000;
/** One address alone cannot reach the limit of a name, so it cannot lock an operator out of another station. */
const MAX_FAILURES = { ofNameAtAddress: 5, ofAddress: 30, ofName: 30 };
const MAX_TALLIES = 10_000;
/** Passwords are hashed one at a time; this bounds the wait, and the requests held in memory. */
const MAX_UNDER_WAY = 40;

export class ThrottledError extends CodedError {
  constructor(readonly retryAfterSeconds: number) {
    super(msg('problem.too-many-attempts', { retryAfterSeconds }));
  }
}

interface Tally {
  failures: number;
  sinceMs: number;
}

export class SignInThrottle {
  private readonly tallies = new LRUCache<string, Tally>({ max: MAX_TALLIES });
  private underWay = 0;

  constructor(private readonly now: () => number) {}

  /** Runs `check`, which gives undefined for a wrong guess, unless there have been too many of those. */
  async attempt<Found>(
    address: string,
    name: string,
    check: () => Promise<Found | undefined>,
  ): Promise<Found | undefined> {
    const limits = new Map([
      [`both ${address} ${nameKey(name)}`, MAX_FAILURES.ofNameAtAddress],
      [`address ${address}`, MAX_FAILURES.ofAddress],
      [`name ${nameKey(name)}`, MAX_FAILURES.ofName],
    ]);
    const waitMs = Math.max(...[...limits].map(([key, limit]) => this.waitMs(key, limit)));
    if (waitMs > 0) throw new ThrottledError(Math.ceil(waitMs / 1000));
    if (this.underWay >= MAX_UNDER_WAY) throw new ThrottledError(1);

    // An attempt is a failure until it succeeds, so that guesses sent together gain nothing.
    const tallies = [...limits.keys()].map((key) => this.countFailure(key));
    this.underWay++;
    try {
      const found = await check();
      if (found !== undefined) for (const tally of tallies) tally.failures--;
      return found;
    } finally {
      this.underWay--;
    }
  }

  private waitMs(key: string, limit: number): number {
    const tally = this.current(key);
    return tally && tally.failures >= limit ? tally.sinceMs + WINDOW_MS - this.now() : 0;
  }

  private countFailure(key: string): Tally {
    const tally = this.current(key) ?? { failures: 0, sinceMs: this.now() };
    tally.failures++;
    this.tallies.set(key, tally);
    return tally;
  }

  private current(key: string): Tally | undefined {
    const tally = this.tallies.get(key);
    if (!tally) return undefined;
    // A clock that was set back must not stretch the wait.
    const ageMs = this.now() - tally.sinceMs;
    return ageMs >= 0 && ageMs < WINDOW_MS ? tally : undefined;
  }
}
