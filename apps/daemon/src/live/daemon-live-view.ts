import { map, NEVER } from 'rxjs';
import type { AlarmsService } from '../alarms/alarms.service.js';
import type { TwinsService } from '../monitoring/twins.service.js';
import type { Runtime } from '../runtime/runtime.js';
import type { LiveView } from './live-view.js';

export function daemonLiveView(runtime: Runtime, twins: TwinsService, alarms: AlarmsService): LiveView {
  return {
    alarmChanges$: alarms.changes$.pipe(map(({ alarm }) => alarm)),
    samples$: twins.outputs('stretch'),
    snapshotDue$: runtime.plantChanged$,
    fleetChanges$: NEVER,
    snapshot: () => ({ drives: twins.states(), alarms: alarms.open() }),
    driveIds: () => runtime.plant.drives.map(({ id }) => id),
    state: (driveId) => (twins.findDrive(driveId) ? twins.state(driveId) : null),
  };
}
