import type { INestApplication } from '@nestjs/common';
import { Runtime } from '@torquetwin/daemon/runtime/runtime.js';
import { ReloadService } from '@torquetwin/daemon/commissioning/reload.service.js';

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
    const [service, { log }] = [app.get(ReloadService), app.get(Runtime)];
    onSignal = () => {
      try {
        service.reload(null);
      } catch (error) {
        log.error({ err: error }, 'internal fault');
      }
    };
    if (isPending) onSignal();
  };
}
