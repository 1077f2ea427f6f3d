import { ConditionReporter } from '@torquetwin/alarms/condition-reporter.js';
import type { Condition } from '@torquetwin/contracts/alarm-kinds.js';
import type { Message } from '@torquetwin/contracts/message.js';
import type { Destination } from '@torquetwin/contracts/outward.js';
import { messageOf, msg } from '@torquetwin/messages/message.js';
import type { OutputSettings } from '../output.js';

/** Raises `historian-behind` while points wait too long, or lie set aside. */
export class HistorianWatch {
  private readonly reporter = new ConditionReporter('historian-behind');
  private behind = false;
  /** The count of dropped points when the outbox was last up to date. */
  private droppedBefore: number | undefined;

  /** `state` is the report of the InfluxDB destination, if there is one. Gives null when nothing has changed. */
  judge(state: Destination | undefined, { storage }: Pick<OutputSettings, 'storage'>, atMs: number): Condition | null {
    const limit = (storage.influx?.behindAfterMs ?? 0) / 1000;
    // What waited through a stop of the daemon says nothing of InfluxDB until it has been tried.
    if (state?.ok === null && (state.lagSeconds ?? 0) > limit) return null;
    const message = state ? this.describe(state, limit) : null;
    return this.reporter.report(message, atMs, { value: state?.lagSeconds ?? null, limit, unit: 's' });
  }

  private describe(
    { ok, lagSeconds, dropped, setAside, lastError }: Destination,
    limitSeconds: number,
  ): Message | null {
    this.droppedBefore ??= dropped ?? 0;
    const isFull = ok === false && (dropped ?? 0) > this.droppedBefore;
    this.behind = isFull || (lagSeconds ?? 0) > (this.behind ? limitSeconds / 2 : limitSeconds);
    if (!this.behind) {
      this.droppedBefore = dropped ?? 0;
      return setAside ? msg('historian.set-aside') : null;
    }
    const cause = ok === false ? messageOf(lastError ?? { message: '' }) : msg('historian.catching-up');
    return isFull ? msg('historian.outbox-full', { cause }) : msg('historian.behind', { limitSeconds, cause });
  }
}
