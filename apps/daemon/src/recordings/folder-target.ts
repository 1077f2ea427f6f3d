import { setImmediate } from 'node:timers/promises';
import type { INestApplicationContext } from '@nestjs/common';
import type { Plant } from '@torquetwin/plant/plant.js';
import type { DataFolder } from '@torquetwin/storage/data-folder.js';
import { asyncScheduler } from 'rxjs';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { closeOffline, openOffline } from '../offline.js';
import { NOTHING_ADDED, sumAdded, type Added, type ImportBatch, type ImportTarget } from '@torquetwin/engine/import/import-batch.js';
import { ImportService } from './import.service.js';

const BATCHES_PER_CHECKPOINT = 16;

/** Imports into a data folder that no daemon holds, with the daemon's own services but no clock, source or server. */
export class FolderTarget implements ImportTarget {
  private readonly checkpoint: CheckpointService;
  private readonly imports: ImportService;
  private added = NOTHING_ADDED;
  private batches = 0;

  private constructor(
    private readonly folder: DataFolder,
    private readonly app: INestApplicationContext,
  ) {
    this.checkpoint = app.get(CheckpointService);
    this.imports = app.get(ImportService);
  }

  /** It closes the folder when it is closed, or fails to open. */
  static async open(plant: Plant, folder: DataFolder): Promise<FolderTarget> {
    return new FolderTarget(folder, await openOffline(plant, folder, asyncScheduler));
  }

  async send(batch: ImportBatch): Promise<void> {
    this.added = sumAdded(this.added, this.imports.take(batch));
    if (++this.batches % BATCHES_PER_CHECKPOINT === 0) await this.save();
  }

  async flush(): Promise<Added> {
    await this.save();
    const { added } = this;
    this.added = NOTHING_ADDED;
    return added;
  }

  async close(): Promise<void> {
    await closeOffline(this.app);
  }

  private async save(): Promise<void> {
    this.checkpoint.run();
    const { fault } = this.checkpoint;
    if (fault !== null) {
      const message = `Cannot write in ${this.folder.path} (${fault}). Free space and import again: nothing is counted twice.`;
      throw Object.assign(new Error(message), { code: 'EIO' });
    }
    // Lets the journal be flushed and discarded.
    await setImmediate();
  }
}
