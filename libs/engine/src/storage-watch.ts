import type { Condition } from '@torquetwin/contracts/alarm-kinds.js';

const KIND = 'storage-low';
const LOW_BYTES = 200e6;

/** Raises `storage-low` when the disk is nearly full or cannot be written. */
export class StorageWatch {
  /** Undefined until the first look, so that an alarm from before a restart is cleared if it is over. */
  private reported: string | null | undefined;

  /** `fault` says why data is not being saved. Gives null when nothing has changed. */
  judge(fault: string | null, free: number | null, atMs: number): Condition | null {
    const lowBytes = this.reported ? LOW_BYTES * 1.2 : LOW_BYTES;
    let message: string | null = null;
    if (fault !== null) {
      message = `Data is not being saved (${fault}). Alarms go on from memory. Free space or repair the disk, and do not restart the daemon until then; for a damaged database, restore a backup.`;
    } else if (free !== null && free < lowBytes) {
      message = `Less than ${LOW_BYTES / 1e6} MB is free on the data folder's disk. Free some space.`;
    }
    if (message === this.reported) return null;
    this.reported = message;
    return message === null
      ? { kind: KIND, active: false, atMs }
      : { kind: KIND, active: true, atMs, message, value: free, limit: LOW_BYTES, unit: 'B' };
  }
}
