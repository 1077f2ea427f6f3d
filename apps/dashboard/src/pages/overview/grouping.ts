import { hasWords } from '../../format/wording.js';
import type { DriveEntry } from '../../live/plant-store.js';

export interface Stand {
  name: string | null;
  driveIds: string[];
}

export interface Line {
  name: string | null;
  stands: Stand[];
}

/** Lines and stands in the order of the plant file, which is the order of the mill. A drive with no stand is alone. */
export function groupDrives(drives: DriveEntry[]): Line[] {
  const lines: Line[] = [];
  for (const drive of drives) {
    let line = lines.find(({ name }) => name === drive.line);
    if (!line) lines.push((line = { name: drive.line, stands: [] }));
    const stand = drive.stand === null ? undefined : line.stands.find(({ name }) => name === drive.stand);
    if (stand) stand.driveIds.push(drive.id);
    else line.stands.push({ name: drive.stand, driveIds: [drive.id] });
  }
  return lines;
}

/** Whether every word of a search is in the drive's name, id, line or stand. */
export function matchesSearch({ id, name, line, stand }: DriveEntry, search: string): boolean {
  return hasWords([id, name, line, stand], search);
}
