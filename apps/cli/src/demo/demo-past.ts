import { setImmediate } from 'node:timers/promises';
import type { INestApplicationContext } from '@nestjs/common';
import { maintenanceRequestSchema } from '@torquetwin/contracts/maintenance.js';
import type { PastSeries, PastStep } from '@torquetwin/contracts/simulator.js';
import type { Plant } from '@torquetwin/plant/plant.js';
import { clip, endMs, type SampleBlock, type Waveform } from '@torquetwin/samples/block.js';
import { DataFolder } from '@torquetwin/storage/data-folder.js';
import { VirtualTimeScheduler } from 'rxjs';
import { AlarmsService } from '@torquetwin/daemon/alarms/alarms.service.js';
import { CheckpointService } from '@torquetwin/daemon/durability/checkpoint.service.js';
import { ClockService } from '@torquetwin/daemon/durability/clock.service.js';
import { MaintenanceService } from '@torquetwin/daemon/maintenance/maintenance.service.js';
import { TwinsService } from '@torquetwin/daemon/monitoring/twins.service.js';
import { closeOffline, openOffline } from '@torquetwin/daemon/offline.js';

/** Under the 5 s within which a sample is live. Longer blocks cost less. */
const BLOCK_MS = 4000;

/**
 * Fills a new data folder by running the daemon's own services through the simulator's past, on a clock that is set
 * by hand. Unlike an import, that raises alarms and teaches the twins their baselines.
 */
export async function livePast(plant: Plant, steps: AsyncIterable<PastStep>, stop: AbortSignal): Promise<void> {
  // It is never flushed, so no timer fires.
  const time = new VirtualTimeScheduler();
  let past: Past | undefined;
  try {
    for await (const step of steps) {
      if (stop.aborted) return;
      time.frame = Math.max(time.frame, step.atMs);
      past ??= new Past(await openOffline(plant, DataFolder.open(plant.storage.dataDir), time), time);
      await past.live(step);
    }
  } finally {
    if (past) await closeOffline(past.app);
  }
}

class Past {
  private readonly twins: TwinsService;

  constructor(
    readonly app: INestApplicationContext,
    private readonly time: VirtualTimeScheduler,
  ) {
    this.twins = app.get(TwinsService);
  }

  async live(step: PastStep): Promise<void> {
    const { app, time } = this;
    switch (step.type) {
      case 'shift-sample':
        this.watch(step);
        app.get(CheckpointService).run();
        // Lets the journal be discarded, and a signal be heard.
        return setImmediate();
      case 'log':
        for (const series of step.series) this.submit(series, { ...series, t0Ms: step.atMs }, 'recording');
        return;
      case 'acknowledgement': {
        const alarms = app.get(AlarmsService);
        for (const { id } of alarms.open().filter(({ acknowledged }) => !acknowledged)) {
          await alarms.act({ type: 'acknowledge', alarmId: id, by: step.by, atMs: time.frame });
        }
        return;
      }
      case 'record':
        this.wake();
        // A restoration would wait for the next checkpoint.
        app.get(CheckpointService).run();
        await app
          .get(MaintenanceService)
          .add(step.driveId, maintenanceRequestSchema.parse(step.record), { name: step.by, role: 'engineer' });
    }
  }

  /** As a daemon that is started for the spell, and stopped after it. */
  private watch({ atMs, lengthMs, series, product }: Extract<PastStep, { type: 'shift-sample' }>): void {
    const { twins, time } = this;
    this.wake();
    const driveIds = new Set(series.map(({ driveId }) => driveId));
    for (const id of driveIds) twins.submit(id, { type: 'label', signal: 'product', atMs, text: product });
    for (let fromMs = atMs; fromMs < atMs + lengthMs; fromMs += BLOCK_MS) {
      for (const one of series) {
        const piece = clip({ ...one, t0Ms: atMs }, fromMs, fromMs + BLOCK_MS);
        if (piece) this.submit(one, piece, 'device');
      }
      for (const id of driveIds) twins.submit(id, { type: 'tick', nowMs: time.frame });
    }
  }

  /** Tells the twins the time as a start does, so that they do not take the gap for a lost signal. */
  private wake(): void {
    const clock = this.app.get(ClockService);
    clock.start();
    clock.stop();
  }

  private submit({ driveId, signal }: PastSeries, waveform: Waveform, clock: SampleBlock['clock']): void {
    const { t0Ms, periodMs, values } = waveform;
    const receivedAtMs = (this.time.frame = Math.max(this.time.frame, endMs(waveform)));
    this.twins.submit(driveId, { type: 'samples', block: { signal, t0Ms, periodMs, values, clock, receivedAtMs } });
  }
}
