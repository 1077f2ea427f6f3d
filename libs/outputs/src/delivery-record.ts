import type { Message } from '@torquetwin/contracts/message.js';
import type { Destination } from '@torquetwin/contracts/outward.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { worded } from '@torquetwin/messages/message.js';
import type { DestinationName, OutputContext } from './output.js';

const REPEAT_LOG_MS = 300_000;

/** How sending to one destination has gone. A fault that goes on is logged every five minutes, not at each try. */
export class DeliveryRecord {
  private ok: boolean | null = null;
  private lastGoodMs: number | null = null;
  private delivered = 0;
  private errors = 0;
  private lastError: Destination['lastError'] = null;
  private loggedMs = -Infinity;

  constructor(
    private readonly name: DestinationName,
    private readonly context: OutputContext,
  ) {}

  good(items: number): void {
    if (this.ok === false) {
      this.context.log.info({ destination: this.name.id }, 'sending again');
      this.loggedMs = -Infinity;
    }
    this.ok = true;
    this.lastGoodMs = this.context.scheduler.now();
    this.delivered += items;
  }

  failed(message: Message): void {
    this.ok = false;
    this.note(message);
  }

  /** A fault that does not stop the sending. */
  note(message: Message): void {
    const nowMs = this.context.scheduler.now();
    this.errors++;
    this.lastError = { at: toInstant(nowMs), ...worded(message) };
    if (Math.abs(nowMs - this.loggedMs) < REPEAT_LOG_MS) return;
    this.loggedMs = nowMs;
    this.context.log.warn({ destination: this.name.id, errors: this.errors }, this.lastError.message);
  }

  report(): Destination {
    const { name, ok, delivered, errors, lastError } = this;
    const noOutbox = { waiting: null, waitingBytes: null, capacityBytes: null, lagSeconds: null, setAside: null };
    return {
      ...name,
      ok,
      lastGoodAt: toInstant(this.lastGoodMs),
      delivered,
      errors,
      lastError,
      ...noOutbox,
      dropped: null,
    };
  }
}
