import { randomUUID } from 'node:crypto';
import type { List } from '@torquetwin/contracts/list.js';
import type { Destination, Notification, SetAside } from '@torquetwin/contracts/outward.js';
import { msg, worded } from '@torquetwin/messages/message.js';
import type { Publishers } from '@torquetwin/outputs/publishers.js';
import type { Page } from '@torquetwin/storage/paging.js';
import type { SchedulerLike } from 'rxjs';
import type { Core } from './core.js';

/** Under the 10 s that Prometheus gives a scrape by default. */
const REPORT_WAIT_MS = 8000;

/** Every destination: the outboxes in the writer thread, and the publishers in this one. */
export class Outputs {
  private queued: Destination[] = [];

  constructor(
    private readonly parts: Pick<Core, 'inputs' | 'checkpoints' | 'writer'> & { publishers: Publishers },
    private readonly scheduler: SchedulerLike,
  ) {}

  /** While the writer cannot answer, the outboxes stand as it last reported them, and none counts as working. */
  async destinations(): Promise<Destination[]> {
    const { checkpoints, writer, publishers } = this.parts;
    const ask = (): Promise<Destination[] | null> => writer.call('destinations').catch(() => null);
    const fresh = checkpoints.isStalled ? null : await checkpoints.unlessStalled(ask(), REPORT_WAIT_MS);
    this.queued = fresh ?? this.queued.map((destination) => ({ ...destination, ok: false }));
    return [...this.queued, ...publishers.report()];
  }

  setAside(id: string, page: Page): Promise<List<SetAside>> {
    return this.parts.writer.call('setAside', id, page);
  }

  requeue(id: string): Promise<number> {
    return this.parts.writer.call('requeue', randomUUID(), id);
  }

  test(id: string, by: string): Promise<Notification> {
    return this.parts.writer.call('test', id, by);
  }

  async discard(id: string, by: string): Promise<number> {
    const discarded = await this.parts.writer.call('discard', randomUUID(), id);
    if (discarded === 0) return 0;
    const message = msg('outbox.discarded', { destination: id, count: discarded });
    const event = { atMs: this.scheduler.now(), driveId: null, type: 'change', kind: 'outbox-discarded' } as const;
    this.parts.inputs.record({ ...event, by, ...worded(message), data: { destination: id, discarded } });
    return discarded;
  }
}
