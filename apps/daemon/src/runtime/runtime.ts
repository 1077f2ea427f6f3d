import type { Plant } from '@torquetwin/plant/plant.js';
import type { DataFolder } from '@torquetwin/storage/data-folder.js';
import type { Logger } from 'pino';
import type { SchedulerLike } from 'rxjs';

/** What the HTTP layer of a daemon or a fleet view is started with. */
export class Runtime {
  constructor(
    /** As it was at the start. A reload changes the engine's plant, and never `server`. */
    readonly plant: Plant,
    readonly folder: DataFolder,
    readonly log: Logger,
    /** The clock and every timer; tests give a virtual one. */
    readonly scheduler: SchedulerLike,
  ) {}
}
