import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { ReactNode } from 'react';
import { drivePath } from '../api/request.js';
import { isFleetAlarm } from '../live/fleet.js';
import { useDriveEntries } from '../live/use-plant.js';
import { Link } from '../navigation/link.js';
import { uniqueName } from './drive-name.js';

/** The drive that an alarm is about. Its line is added where another drive has the same name. */
export function AlarmSource({ alarm }: { alarm: Alarm }): ReactNode {
  const drives = useDriveEntries();
  const drive = drives.find(({ id }) => id === alarm.driveId);
  if (isFleetAlarm(alarm)) {
    const source = drive ? (
      <Link className="quiet-link" to={drivePath(drive.id)}>
        {alarm.daemon} · {drive.name}
      </Link>
    ) : (
      (alarm.driveId ?? alarm.daemon)
    );
    return (
      <>
        {source} {!alarm.current && <span className="tag tag-doubt">Last known</span>}
      </>
    );
  }
  if (!drive) return alarm.driveId ?? 'System';
  return (
    <Link className="quiet-link" to={drivePath(drive.id, alarm.kind === 'limiter-released' ? '/releases' : '')}>
      {uniqueName(drives, drive)}
    </Link>
  );
}
