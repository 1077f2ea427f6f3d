import type { ReactNode } from 'react';
import { drivePath } from '../api/request.js';
import type { DriveEntry } from '../live/plant-store.js';
import { useDriveEntries } from '../live/use-plant.js';
import { useSearchParam } from '../navigation/address.js';
import { Link } from '../navigation/link.js';

/** Its line and stand are added where another drive has the same name. */
export function uniqueName(drives: DriveEntry[], drive: DriveEntry): string {
  const ambiguous = drives.some((other) => other !== drive && other.name === drive.name);
  return ambiguous ? [drive.line, drive.stand, drive.name].filter(Boolean).join(' · ') : drive.name;
}

/** A link to a drive. One that has left the plant file keeps its id, and null is the daemon itself. */
export function DriveName({ id }: { id: string | null }): ReactNode {
  const drives = useDriveEntries();
  const drive = drives.find((each) => each.id === id);
  if (!drive) return id ?? <span className="soft">System</span>;
  return (
    <Link className="quiet-link" to={drivePath(drive.id)}>
      {uniqueName(drives, drive)}
    </Link>
  );
}

export function DriveOptions(): ReactNode {
  const drives = useDriveEntries();
  return drives.map((drive) => (
    <option key={drive.id} value={drive.id}>
      {uniqueName(drives, drive)}
    </option>
  ));
}

/** Sets `drive` in the address. */
export function DriveFilter(): ReactNode {
  const [id, choose] = useSearchParam('drive');
  const known = useDriveEntries().some((drive) => drive.id === id);
  return (
    <select aria-label="Drive" value={id ?? ''} onChange={({ target }) => choose(target.value)}>
      <option value="">All drives</option>
      <DriveOptions />
      {id && !known && <option>{id}</option>}
    </select>
  );
}
