import { isDeepStrictEqual } from 'node:util';
import { distinctUntilChanged, map, NEVER, tap } from 'rxjs';
import type { LiveViewMembers } from '../live/live-view.js';
import type { FleetPicture } from './fleet-picture.js';

/** Waveforms stay with the daemon that owns them. */
export function fleetLiveView(picture: FleetPicture): LiveViewMembers {
  /** As of the last snapshot, so that no frame names a drive that the clients do not know. */
  let driveIds: string[] = [];
  const fleet$ = picture.reviews$.pipe(map(() => picture.fleet()));
  return {
    alarmChanges$: picture.alarmChanges$,
    samples$: NEVER,
    snapshotDue$: fleet$.pipe(
      map(({ daemons }) => daemons.flatMap((daemon) => daemon.driveIds)),
      distinctUntilChanged((a, b) => isDeepStrictEqual(a, b)),
      tap((ids) => (driveIds = ids)),
    ),
    fleetChanges$: fleet$.pipe(distinctUntilChanged((a, b) => isDeepStrictEqual(a, b))),
    snapshot: () => ({ drives: picture.drives(), alarms: picture.alarms(), fleet: picture.fleet() }),
    driveIds: () => driveIds,
    state: (driveId) => picture.drive(driveId),
  };
}
