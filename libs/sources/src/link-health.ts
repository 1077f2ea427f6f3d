import type { Message } from '@torquetwin/contracts/message.js';
import type { SourceHealth } from '@torquetwin/contracts/source.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { worded } from '@torquetwin/messages/message.js';
import type { SourceContext } from './source.js';

const RATE_WINDOW_MS = 5000;
/** A fault that goes on is logged again this often, with the number of times that it came meanwhile. */
const REPEAT_LOG_MS = 300_000;

/** Keeps count of how a source is doing, and logs each kind of fault once rather than at every message. */
export class LinkHealth {
  private connectedSinceMs: number | null = null;
  private lastGoodMs: number | null = null;
  private errors = 0;
  private lastError: SourceHealth['lastError'] = null;
  private window: { startMs: number; count: number } | null = null;
  private rateHz: number | null = null;
  private readonly logged = new Map<string, { atMs: number; repeats: number }>();

  constructor(
    private readonly identity: Pick<SourceHealth, 'id' | 'type' | 'address'>,
    private readonly context: SourceContext,
  ) {}

  connected(): void {
    if (this.connectedSinceMs !== null) return;
    this.connectedSinceMs = this.context.scheduler.now();
    this.logged.delete('link');
    this.context.log.info({ source: this.identity.id, address: this.identity.address }, 'source connected');
  }

  disconnected(message: Message): void {
    this.connectedSinceMs = null;
    this.fault('link', message);
  }

  /** The source was stopped, which is no fault. */
  closed(): void {
    this.connectedSinceMs = null;
  }

  /** A good poll or message. */
  good(): void {
    const nowMs = this.context.scheduler.now();
    this.lastGoodMs = nowMs;
    if (this.window) this.window.count++;
    else this.window = { startMs: nowMs, count: 0 };
    this.closeWindow(nowMs);
  }

  /** `kind` tells faults apart for the log. It comes from a bounded set, such as the signals, never from a payload. */
  fault(kind: string, message: Message): void {
    const nowMs = this.context.scheduler.now();
    this.errors++;
    this.lastError = { at: toInstant(nowMs), ...worded(message) };
    const before = this.logged.get(kind);
    if (before && Math.abs(nowMs - before.atMs) < REPEAT_LOG_MS) {
      before.repeats++;
      return;
    }
    this.logged.set(kind, { atMs: nowMs, repeats: 0 });
    this.context.log.warn({ source: this.identity.id, repeats: before?.repeats }, this.lastError.message);
  }

  report(): SourceHealth {
    return {
      ...this.identity,
      connected: this.connectedSinceMs !== null,
      connectedSince: toInstant(this.connectedSinceMs),
      lastGoodAt: toInstant(this.lastGoodMs),
      rateHz: this.recentRateHz(),
      errors: this.errors,
      lastError: this.lastError,
    };
  }

  /** 0 after a silence that is long for this source, which may be one that speaks once a minute. */
  private recentRateHz(): number | null {
    if (this.rateHz === null || this.lastGoodMs === null) return null;
    const silentMs = this.context.scheduler.now() - this.lastGoodMs;
    return silentMs > Math.max(RATE_WINDOW_MS, 3000 / this.rateHz) ? 0 : this.rateHz;
  }

  private closeWindow(nowMs: number): void {
    if (!this.window) return;
    const spanMs = nowMs - this.window.startMs;
    if (spanMs >= 0 && spanMs < RATE_WINDOW_MS) return;
    if (spanMs > 0) this.rateHz = Number(((this.window.count * 1000) / spanMs).toPrecision(3));
    this.window = { startMs: nowMs, count: 0 };
  }
}
