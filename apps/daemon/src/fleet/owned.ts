// What a daemon has published, as the fleet view gives it out.
import { settingOf } from '@torquetwin/alarms/kinds.js';
import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import { offlineAlarmId, type FleetAlarm, type FleetDaemon, type FleetDrive } from '@torquetwin/contracts/fleet.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { msg, worded } from '@torquetwin/messages/message.js';

export type Owner = Pick<FleetDaemon, 'name' | 'state' | 'dashboardUrl'>;

export function ownedDrive({ name, state, dashboardUrl }: Owner, published: DriveState): FleetDrive {
  const current = state === 'online';
  const drive = current ? published : lastKnown(published);
  const { id, limiter } = drive;
  return {
    ...drive,
    id: `${name}:${id}`,
    limiter: limiter && { ...limiter, sharedBy: limiter.sharedBy?.map((other) => `${name}:${other}`) ?? null },
    daemon: name,
    ownerUrl: dashboardUrl && `${dashboardUrl}/drives/${id}`,
    current,
  };
}

/** Takes out all that says "well, now", so that a client that knows nothing of fleets is not misled either. */
function lastKnown(drive: DriveState): DriveState {
  const { signals, limiter, joint, driveLine } = drive;
  return {
    ...drive,
    signals: Object.fromEntries(
      Object.entries(signals).map(([name, signal]) => [
        name,
        { ...signal, quality: signal.quality === 'bad' ? 'bad' : 'stale', peak: null },
      ]),
    ),
    limiter: limiter && {
      ...limiter,
      state: limiter.state === 'engaged' ? 'unknown' : limiter.state,
      utilisation: null,
    },
    joint: {
      ...joint,
      angleDeg: joint.angleSource === 'constant' ? joint.angleDeg : null,
      limits: joint.limits.map((limit) => ({ ...limit, value: null })),
    },
    driveLine: { ...driveLine, rolling: null },
  };
}

export function ownedAlarm({ name, state, dashboardUrl }: Owner, alarm: Alarm): FleetAlarm {
  return {
    ...alarm,
    id: `${name}:${alarm.id}`,
    driveId: alarm.driveId && `${name}:${alarm.driveId}`,
    daemon: name,
    ownerUrl: dashboardUrl && `${dashboardUrl}/alarms`,
    current: state === 'online',
  };
}

/** The last event of an alarm that has left the list. */
export function closed(alarm: FleetAlarm): FleetAlarm {
  return { ...alarm, state: 'normal', active: false, acknowledged: true, shelvedUntil: null };
}

/** Stands while the view of a daemon is not whole, so that an empty list of alarms always means that there are none. */
export function offlineAlarmOf({ name, state, dashboardUrl }: Owner, cause: Message, raisedAt: string): FleetAlarm {
  return {
    id: offlineAlarmId(name),
    driveId: null,
    kind: 'signal-lost',
    priority: settingOf('signal-lost').priority,
    state: 'unacknowledged',
    active: true,
    acknowledged: false,
    acknowledgedBy: null,
    shelvedUntil: null,
    shelvedBy: null,
    shelvedReason: null,
    suppressedBy: null,
    firstOut: false,
    late: false,
    sensorFault: null,
    count: 1,
    raisedAt,
    lastRaisedAt: raisedAt,
    clearedAt: null,
    ...worded(msg(state === 'online' ? 'fleet.incomplete' : `fleet.${state}`, { daemon: name, cause })),
    value: null,
    limit: null,
    unit: null,
    daemon: name,
    ownerUrl: dashboardUrl,
    current: true,
  };
}
