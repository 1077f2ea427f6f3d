import { Injectable } from '@nestjs/common';
import type { NewEvent } from '@torquetwin/contracts/event.js';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Reload } from '@torquetwin/contracts/reload.js';
import { loadPlant } from '@torquetwin/sources/plant-file.js';
import { EventsService } from '../history/events.service.js';
import { Runtime } from '../runtime/runtime.js';
import { SourcesService } from '../sources/sources.service.js';
import { describeChange, planChange } from '@torquetwin/engine/settings/plant-change.js';

const REFUSED = 'The plant file was not reloaded, and the one from before stays in force.';

/** Puts the plant file in force again. The new plant is built and checked whole before anything is touched. */
@Injectable()
export class ReloadService {
  constructor(
    private readonly runtime: Runtime,
    private readonly sources: SourcesService,
    private readonly events: EventsService,
  ) {}

  /** `by` is the account that asked. A refusal has changed nothing. */
  reload(by: string | null): Reload | { refusal: string } {
    const { runtime } = this;
    if (!this.sources.started) return { refusal: 'The daemon is starting or stopping. Try again.' };
    try {
      const loaded = loadPlant(runtime.plant.file);
      const { plant, changes } = planChange(runtime.plant, loaded.plant);
      runtime.changePlant(plant);
      const message = describeChange(changes);
      for (const warning of loaded.warnings) runtime.log.warn({ warning }, 'plant file');
      runtime.log[changes.needsRestart.length > 0 ? 'warn' : 'info'](changes, message);
      this.record({ kind: 'plant-reloaded', by, message, data: changes });
      return { ...changes, warnings: loaded.warnings.map((warning) => warning.message) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      runtime.log.error({ errors: error.message.split('\n') }, REFUSED);
      // Every viewer reads the history, and an error may quote the file.
      this.record({ kind: 'plant-reload-refused', by, message: `${REFUSED} The daemon's log says why.`, data: {} });
      return { refusal: `${REFUSED}\n${error.message}` };
    }
  }

  private record(event: Pick<NewEvent, 'kind' | 'by' | 'message' | 'data'>): void {
    try {
      this.events.recordNow({ ...event, atMs: this.runtime.scheduler.now(), driveId: null, type: 'system' });
    } catch (error) {
      // A failing disk does not undo the reload.
      this.runtime.log.error({ err: error }, 'the reload could not be written to the history');
    }
  }
}
