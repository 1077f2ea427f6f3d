import 'reflect-metadata';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { FleetSettings, Plant } from '@torquetwin/plant/plant.js';
import { brokerAddress } from '@torquetwin/sources/mqtt/broker.js';
import { DataFolder } from '@torquetwin/storage/data-folder.js';
import { explainDamage } from '@torquetwin/storage/database.js';
import type { Logger } from 'pino';
import { asyncScheduler } from 'rxjs';
import type { Daemon } from '../daemon.js';
import { createHttpApp, listen } from '../http/http-server.js';
import { Runtime } from '../runtime/runtime.js';
import { followFleet } from './fleet-follower.js';
import { FleetPicture } from './fleet-picture.js';
import { FleetModule } from './fleet.module.js';

/** Resolves when it listens; the broker may still be away. Its data folder holds nothing but the accounts. */
export async function startFleetView(plant: Plant, settings: FleetSettings, log: Logger): Promise<Daemon> {
  const folder = DataFolder.open(plant.storage.dataDir);
  const runtime = new Runtime(plant, folder, log, asyncScheduler);
  const picture = new FleetPicture(settings, brokerAddress(settings.broker), () => ({
    epochMs: Date.now(),
    steadyMs: performance.now(),
  }));
  let unfollow: (() => Promise<void>) | undefined;
  let app: NestExpressApplication | undefined;
  const stop = async (): Promise<void> => {
    await Promise.all([unfollow?.(), app?.close()]);
    folder.close();
  };
  try {
    app = await createHttpApp(FleetModule.of(runtime, picture), runtime);
    await app.init();
    const url = await listen(app, plant.server);
    unfollow = followFleet(picture, settings, folder.instanceId, log);
    log.info({ url, dataDir: folder.path, expectedDaemons: settings.daemons.length }, 'ready as a fleet view');
    return { url, app, stop };
  } catch (error) {
    await stop();
    throw explainDamage(error, folder.db.name);
  }
}
