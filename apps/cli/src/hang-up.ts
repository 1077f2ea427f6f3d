import type { INestApplication } from '@nestjs/common';
import { Runtime } from '@torquetwin/daemon/runtime/runtime.js';
import { Engine } from '@torquetwin/engine/engine.js';
import { reload } from '@torquetwin/engine/settings/reload.js';

/**
 * Makes SIGHUP reload the plant file. Call it before the start, when the signal would still end the process, and give
 * the started daemon to the function that it returns. A signal in between is acted on then.
 */
export function catchHangUps(): (app: INestApplication) => void {
  let isPending = false;
  let onSignal = (): void => {
    isPending = true;
  };
  process.on('SIGHUP', () => onSignal());
  return (app) => {
    // A refusal is in the log already.
    onSignal = () => void reload(app.get(Engine), null, app.get(Runtime)).catch(() => undefined);
    if (isPending) onSignal();
  };
}
