import 'reflect-metadata';
import type { INestApplication } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Plant } from '@torquetwin/plant/plant.js';
import { DataFolder } from '@torquetwin/storage/data-folder.js';
import { explainDamage } from '@torquetwin/storage/database.js';
import type { Logger } from 'pino';
import { asyncScheduler, type SchedulerLike } from 'rxjs';
import { AppModule } from './app.module.js';
import { CheckpointService } from './durability/checkpoint.service.js';
import { ClockService } from './durability/clock.service.js';
import { JournalService } from './durability/journal.service.js';
import { createHttpApp, listen } from './http/http-server.js';
import { createLog } from './runtime/log.js';
import { Runtime } from './runtime/runtime.js';
import { SourcesService } from './sources/sources.service.js';

export interface DaemonOptions {
  /** `createLog('info')` by default. */
  log?: Logger;
  scheduler?: SchedulerLike;
}

export interface Daemon {
  /** The dashboard's address. */
  url: string;
  /** Gives the daemon's services, such as `SignInLinks`. */
  app: INestApplication;
  stop(): Promise<void>;
}

/** Resolves when the daemon has recovered its state, listens, and has started its sources, which may still be down. */
export async function startDaemon(plant: Plant, options: DaemonOptions = {}): Promise<Daemon> {
  const { log = createLog('info'), scheduler = asyncScheduler } = options;
  const folder = DataFolder.open(plant.storage.dataDir);
  const runtime = new Runtime(plant, folder, log, scheduler);
  let app: NestExpressApplication | undefined;
  const stop = async (): Promise<void> => {
    if (app) await shutDown(app);
    folder.close();
  };
  try {
    folder.dedicate(plant.simulated);
    app = await createHttpApp(AppModule.of(runtime), runtime);
    await app.init();
    const replayed = app.get(JournalService).replay();
    app.get(CheckpointService).start();
    const url = await listen(app, plant.server);
    app.get(ClockService).start();
    app.get(SourcesService).start();
    log.info({ url, dataDir: folder.path, drives: plant.drives.length, replayed, simulated: plant.simulated }, 'ready');
    return { url, app, stop };
  } catch (error) {
    await stop();
    throw explainDamage(error, folder.db.name);
  }
}

/** Inputs stop first, so that the last checkpoint has them all. */
async function shutDown(app: INestApplication): Promise<void> {
  const checkpoint = app.get(CheckpointService);
  app.get(ClockService).stop();
  await app.get(SourcesService).stop();
  await app.close();
  await checkpoint.stop();
}

/** Call it before starting, so that a signal during the start is not missed. A second signal ends the process. */
export function untilStopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      process.off('SIGINT', onSignal).off('SIGTERM', onSignal);
      resolve();
    };
    process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  });
}
