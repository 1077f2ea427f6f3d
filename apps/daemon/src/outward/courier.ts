import { pause, within } from '@torquetwin/sources/deadline.js';
import type { Destination } from '@torquetwin/contracts/outward.js';
import type { Deadline } from '@torquetwin/storage/influx/influx-store.js';
import type { Batch, Outbox, Refusal } from '@torquetwin/storage/outbox.js';
import { DeliveryRecord, type DestinationName, type Surroundings } from './delivery-record.js';
import { deadlineOf } from './request-deadline.js';

const FIRST_RETRY_MS = 1000;
const LONGEST_ASKED_WAIT_MS = 300_000;
const GOODBYE_MS = 2000;

/** A failure that is worth another try. Its message is for people, and holds no secret. */
export class DeliveryFailure extends Error {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** How items reach one kind of destination. */
export interface Carrier<Item> extends DestinationName {
  batchItems: number;
  timeoutMs: number;
  longestRetryMs: number;
  giveUpAfterMs: number;
  /** Gives the items that were refused for good. Throws a `DeliveryFailure`. */
  deliver(items: Item[], deadline: Deadline): Promise<Refusal<Item>[]>;
}

/** Takes one outbox to its destination, in order, with retries. An item leaves only once it has been answered. */
export class Courier<Item extends object> {
  private readonly record: DeliveryRecord;
  private readonly stopped = new AbortController();
  private readonly cutOff = new AbortController();
  /** Kept here too, so that a disk on which nothing can be deleted does not make the same batch go round. */
  private settledId = 0;
  private running: Promise<void> | null = null;

  constructor(
    readonly outbox: Outbox<Item>,
    private readonly carrier: Carrier<Item>,
    private readonly surroundings: Surroundings,
    /** Items that a failing disk keeps out of the outbox. The first is taken off the list once it is delivered. */
    private readonly stranded: () => Item[] = () => [],
  ) {
    const { id, type, address } = carrier;
    this.record = new DeliveryRecord({ id, type, address }, surroundings);
  }

  /** Sends whatever waits. It does nothing while a delivery or the wait for a retry is under way. */
  wake(): void {
    if (this.stopped.signal.aborted) return;
    this.running ??= this.run()
      .catch((error: unknown) => this.record.failed(`Cannot read the outbox: ${(error as Error).message}.`))
      .finally(() => (this.running = null));
  }

  /** A request under way gets a moment to finish, so that it is not sent again after the restart. */
  async stop(): Promise<void> {
    this.stopped.abort();
    if (this.running) await Promise.allSettled([within(GOODBYE_MS, this.surroundings.scheduler, this.running)]);
    this.cutOff.abort();
    await this.running;
  }

  /** Sends one item past the queue, once. Gives why it failed; null when it did not. */
  async tryOut(item: Item): Promise<string | null> {
    try {
      const [refusal] = await this.deliver([item]);
      return refusal?.reason ?? null;
    } catch (error) {
      return (error as Error).message;
    }
  }

  /** Gives the number of items that were set aside and are now queued again. */
  requeue(): number {
    const queued = this.outbox.requeueAside(this.surroundings.scheduler.now(), this.carrier.batchItems);
    this.wake();
    return queued;
  }

  report(): Destination {
    const { items: waiting, bytes: waitingBytes, oldestMs, setAside, dropped } = this.outbox.depth();
    const lagSeconds = oldestMs === null ? 0 : Math.max(0, this.surroundings.scheduler.now() - oldestMs) / 1000;
    const { capacityBytes } = this.outbox;
    return { ...this.record.report(), waiting, waitingBytes, capacityBytes, lagSeconds, setAside, dropped };
  }

  private async run(): Promise<void> {
    const { scheduler } = this.surroundings;
    let retryMs = FIRST_RETRY_MS;
    for (let batch = this.next(); batch; batch = this.next()) {
      try {
        const refusals = await this.deliver(batch.items);
        this.record.good(batch.items.length - refusals.length);
        this.settle(batch, refusals);
        retryMs = FIRST_RETRY_MS;
      } catch (error) {
        if (this.stopped.signal.aborted) return;
        const reason = (error as Error).message;
        this.record.failed(reason);
        if (scheduler.now() - batch.queuedMs >= this.carrier.giveUpAfterMs) {
          this.settle(
            batch,
            batch.items.map((item) => ({ item, reason })),
          );
        }
        const askedMs = error instanceof DeliveryFailure ? Math.min(error.retryAfterMs, LONGEST_ASKED_WAIT_MS) : 0;
        await pause(Math.max(retryMs, askedMs), scheduler, this.stopped.signal);
        retryMs = Math.min(retryMs * 2, this.carrier.longestRetryMs);
      }
    }
  }

  private deliver(items: Item[]): Promise<Refusal<Item>[]> {
    const deadline = deadlineOf(this.carrier.timeoutMs, this.surroundings.scheduler, this.cutOff.signal);
    return this.carrier.deliver(items, deadline);
  }

  private next(): Batch<Item> | null {
    if (this.stopped.signal.aborted) return null;
    const stored = this.outbox.next(this.settledId, this.carrier.batchItems);
    const items = stored ? [] : this.stranded().slice(0, 1);
    return items.length === 0 ? stored : { items, queuedMs: this.surroundings.scheduler.now(), lastId: this.settledId };
  }

  private settle({ items, lastId }: Batch<Item>, refusals: Refusal<Item>[]): void {
    const stranded = this.stranded();
    if (stranded[0] === items[0]) stranded.shift();
    this.settledId = lastId;
    const [first] = refusals;
    if (first) this.record.note(`${refusals.length} set aside: ${first.reason}`);
    try {
      this.outbox.settle(lastId, refusals, this.surroundings.scheduler.now());
    } catch (error) {
      this.record.note(`Cannot take what was sent out of the outbox: ${(error as Error).message}.`);
    }
  }
}
