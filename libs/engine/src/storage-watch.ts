import { ConditionReporter } from '@torquetwin/alarms/condition-reporter.js';
import type { Condition } from '@torquetwin/contracts/alarm-kinds.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';

const LOW_BYTES = 200e6;

/** Raises `storage-low` when the disk is nearly full or cannot be written. */
export class StorageWatch {
  private readonly reporter = new ConditionReporter('storage-low');

  /** `fault` says why data is not being saved. Gives null when nothing has changed. */
  judge(fault: string | null, free: number | null, atMs: number): Condition | null {
    const lowBytes = this.reporter.isActive ? LOW_BYTES * 1.2 : LOW_BYTES;
    let message: Message | null = null;
    if (fault !== null) message = msg('storage.failing', { fault });
    else if (free !== null && free < lowBytes) message = msg('storage.low', { limitBytes: LOW_BYTES });
    return this.reporter.report(message, atMs, { value: free, limit: LOW_BYTES, unit: 'B' });
  }
}
