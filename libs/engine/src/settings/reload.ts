import type { NewEvent } from '@torquetwin/contracts/event.js';
import { InputError } from '@torquetwin/contracts/input-error.js';
import { Refusal } from '@torquetwin/contracts/refusal.js';
import type { Reload } from '@torquetwin/contracts/reload.js';
import { loadPlant } from '@torquetwin/sources/plant-file.js';
import type { Context } from '../context.js';
import type { Engine } from '../engine.js';
import { describeChange, planChange } from './plant-change.js';

const REFUSED = 'The plant file was not reloaded, and the one from before stays in force.';

/** Puts the plant file in force again: all of it, or with a refusal none. `by` is the account that asked. */
export async function reload(engine: Engine, by: string | null, { log, scheduler }: Context): Promise<Reload> {
  if (!engine.isLive) throw new Refusal('conflict', 'The daemon is starting or stopping. Try again.');
  const record = (event: Pick<NewEvent, 'kind' | 'message' | 'data'>): void =>
    engine.inputs.record({ ...event, atMs: scheduler.now(), driveId: null, type: 'system', by });
  try {
    const loaded = loadPlant(engine.plant.file);
    const { plant, changes } = planChange(engine.plant, loaded.plant);
    await engine.swap(plant);
    const message = describeChange(changes);
    for (const warning of loaded.warnings) log.warn({ warning }, 'plant file');
    log[changes.needsRestart.length > 0 ? 'warn' : 'info'](changes, message);
    record({ kind: 'plant-reloaded', message, data: changes });
    return { ...changes, warnings: loaded.warnings.map((warning) => warning.message) };
  } catch (error) {
    const { message } = error as Error;
    log.error(error instanceof InputError ? { errors: message.split('\n') } : { err: error }, REFUSED);
    // Every viewer reads the history, and an error may quote the file.
    record({ kind: 'plant-reload-refused', message: `${REFUSED} The daemon's log says why.`, data: {} });
    throw new Refusal('conflict', `${REFUSED}\n${message}`);
  }
}
