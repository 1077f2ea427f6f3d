import type { Condition } from '@torquetwin/contracts/alarm-kinds.js';
import type { Coded } from '@torquetwin/contracts/message.js';
import { msg, worded } from '@torquetwin/messages/message.js';

const KIND = 'storage-low';
const LOW_BYTES = 200e6;

/** Raises `storage-low` when the disk is nearly full or cannot be written. */
export class StorageWatch {
  /** Undefined until the first look, so that an alarm from before a restart is cleared if it is over. */
  private reported: string | null | undefined;

  /** `fault` says why data is not being saved. Gives null when nothing has changed. */
  judge(fault: string | null, free: number | null, atMs: number): Condition | null {
    const lowBytes = this.reported ? LOW_BYTES * 1.2 : LOW_BYTES;
    let wording: Coded | null = null;
    if (fault !== null) wording = worded(msg('storage.failing', { fault }));
    else if (free !== null && free < lowBytes) wording = worded(msg('storage.low', { limitBytes: LOW_BYTES }));
    if ((wording?.message ?? null) === this.reported) return null;
    this.reported = wording?.message ?? null;
    return wording
      ? { kind: KIND, active: true, atMs, ...wording, value: free, limit: LOW_BYTES, unit: 'B' }
      : { kind: KIND, active: false, atMs };
  }
}
