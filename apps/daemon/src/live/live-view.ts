import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { Fleet } from '@torquetwin/contracts/fleet.js';
import type { Snapshot } from '@torquetwin/contracts/socket.js';
import type { Stretch } from '@torquetwin/samples/block.js';
import type { Observable } from 'rxjs';

/** What the gateway shows: the plant of a daemon, or the whole fleet. */
export abstract class LiveView {
  /** Each alarm of the list, after each change. */
  abstract readonly alarmChanges$: Observable<Alarm>;
  abstract readonly samples$: Observable<{ driveId: string; stretch: Stretch }>;
  /** Emits when drives may have come or gone, which only a new snapshot can tell a client. */
  abstract readonly snapshotDue$: Observable<unknown>;
  abstract readonly fleetChanges$: Observable<Fleet>;

  abstract snapshot(): Snapshot;
  abstract driveIds(): readonly string[];
  /** One drive at a time, so that alarms can pass between two. Null for a drive that has gone. */
  abstract state(driveId: string): DriveState | null;
}

/** The class serves only as Nest's token, so a plain object with its members will do. */
export type LiveViewMembers = Pick<LiveView, keyof LiveView>;
