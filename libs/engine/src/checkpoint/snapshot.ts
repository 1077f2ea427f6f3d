import { setImmediate } from 'node:timers/promises';
import { encodeState } from '@torquetwin/storage/saved-states.js';
import type { Log } from '../context.js';
import type { Watched } from '../twins.js';
import { twinKey } from './saved.js';

/** Inputs get their turn after this much encoding. */
const SLICE_MS = 0.3;

/**
 * Encodes every twin's state as it is at this call, a few at a time. A twin that gets an input before its turn is
 * encoded just before it, so the states agree with one position of the journal though no alarm waits for them all.
 */
export async function snapshot(
  twins: ReadonlyMap<string, Watched>,
  log: Log,
): Promise<{ states: Map<string, Uint8Array>; tookMs: number }> {
  const states = new Map<string, Uint8Array>();
  let tookMs = 0;
  for (const [driveId, watched] of twins) {
    watched.beforeChange = () => {
      const startMs = performance.now();
      watched.beforeChange = null;
      try {
        states.set(twinKey(driveId), encodeState(watched.twin.save()));
      } catch (error) {
        log.error({ err: error, drive: driveId }, 'internal fault: the state of a drive was not saved');
      }
      tookMs += performance.now() - startMs;
    };
  }
  let sliceEndMs = 0;
  for (const watched of twins.values()) {
    if (performance.now() > sliceEndMs) {
      await setImmediate();
      sliceEndMs = performance.now() + SLICE_MS;
    }
    watched.beforeChange?.();
  }
  return { states, tookMs };
}
