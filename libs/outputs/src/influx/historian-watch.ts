import type { Condition } from '@torquetwin/contracts/alarm-kinds.js';
import type { Destination } from '@torquetwin/contracts/outward.js';
import type { OutputSettings } from '../output.js';

const KIND = 'historian-behind';

/** Raises `historian-behind` while points wait too long, or lie set aside. */
export class HistorianWatch {
  /** Undefined until the first look, so that an alarm from before a restart is cleared if it is over. */
  private reported: string | null | undefined;
  private behind = false;
  /** The count of dropped points when the outbox was last up to date. */
  private droppedBefore: number | undefined;

  /** `state` is the report of the InfluxDB destination, if there is one. Gives null when nothing has changed. */
  judge(state: Destination | undefined, { storage }: Pick<OutputSettings, 'storage'>, atMs: number): Condition | null {
    const limit = (storage.influx?.behindAfterMs ?? 0) / 1000;
    // What waited through a stop of the daemon says nothing of InfluxDB until it has been tried.
    if (state?.ok === null && (state.lagSeconds ?? 0) > limit) return null;
    const message = state ? this.describe(state, limit) : null;
    if (message === this.reported) return null;
    this.reported = message;
    return message === null
      ? { kind: KIND, active: false, atMs }
      : { kind: KIND, active: true, atMs, message, value: state?.lagSeconds ?? null, limit, unit: 's' };
  }

  private describe({ ok, lagSeconds, dropped, setAside, lastError }: Destination, limitSeconds: number): string | null {
    this.droppedBefore ??= dropped ?? 0;
    const isFull = ok === false && (dropped ?? 0) > this.droppedBefore;
    this.behind = isFull || (lagSeconds ?? 0) > (this.behind ? limitSeconds / 2 : limitSeconds);
    if (!this.behind) {
      this.droppedBefore = dropped ?? 0;
      return setAside
        ? 'InfluxDB has refused some points, which were set aside. GET /api/v1/outward/influx/set-aside tells why.'
        : null;
    }
    const cause = ok === false ? (lastError?.message ?? '') : 'It is catching up.';
    return isFull
      ? `The outbox for InfluxDB is full, and its oldest points are being dropped. ${cause}`
      : `InfluxDB is more than ${limitSeconds} s behind; the points are kept until it takes them. ${cause}`;
  }
}
