import { setImmediate } from 'node:timers/promises';
import { maintenanceRequestSchema } from '@torquetwin/contracts/maintenance.js';
import type { PastSeries, PastStep } from '@torquetwin/contracts/simulator.js';
import { createLog } from '@torquetwin/daemon/runtime/log.js';
import { Engine } from '@torquetwin/engine/engine.js';
import type { Plant } from '@torquetwin/plant/plant.js';
import { clip, endMs, type SampleBlock, type Waveform } from '@torquetwin/samples/block.js';
import { DataFolder } from '@torquetwin/storage/data-folder.js';
import { VirtualTimeScheduler } from 'rxjs';

/** Under the 5 s within which a sample is live. Longer blocks cost less. */
const BLOCK_MS = 4000;

/**
 * Fills a new data folder by running the engine through the simulator's past, on a clock that is set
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
      past ??= new Past(
        Engine.open(plant, DataFolder.open(plant.storage.dataDir), { log: createLog('warn'), scheduler: time }),
        time,
      );
      await past.live(step);
    }
  } finally {
    await past?.engine.stop();
  }
}

class Past {
  private saving = Promise.resolve();

  constructor(
    readonly engine: Engine,
    private readonly time: VirtualTimeScheduler,
  ) {}

  async live(step: PastStep): Promise<void> {
    const { alarms, checkpoints, assets } = this.engine;
    switch (step.type) {
      case 'shift-sample':
        this.watch(step);
        // The writer stores this shift while the next is counted.
        await this.saving;
        this.saving = checkpoints.run();
        // Lets the journal be discarded, and a signal be heard.
        return setImmediate();
      case 'log':
        for (const series of step.series) this.submit(series, { ...series, t0Ms: step.atMs }, 'recording');
        return;
      case 'acknowledgement': {
        for (const { id } of alarms.open().filter(({ acknowledged }) => !acknowledged)) {
          await alarms.act({ type: 'acknowledge', alarmId: id, by: step.by, atMs: this.time.frame });
        }
        return;
      }
      case 'record':
        this.engine.startClock();
        await assets.maintenance.add(step.driveId, maintenanceRequestSchema.parse(step.record), {
          name: step.by,
          role: 'engineer',
        });
    }
  }

  /** As a daemon that is started for the sample of a shift, and stopped after it. */
  private watch({ atMs, lengthMs, series, product }: Extract<PastStep, { type: 'shift-sample' }>): void {
    const { inputs } = this.engine;
    this.engine.startClock();
    const driveIds = new Set(series.map(({ driveId }) => driveId));
    for (const id of driveIds)
      inputs.submit({ driveId: id, input: { type: 'label', signal: 'product', atMs, text: product } });
    for (let fromMs = atMs; fromMs < atMs + lengthMs; fromMs += BLOCK_MS) {
      for (const one of series) {
        const piece = clip({ ...one, t0Ms: atMs }, fromMs, fromMs + BLOCK_MS);
        if (piece) this.submit(one, piece, 'device');
      }
      for (const id of driveIds) inputs.submit({ driveId: id, input: { type: 'tick', nowMs: this.time.frame } });
    }
  }

  private submit({ driveId, signal }: PastSeries, waveform: Waveform, clock: SampleBlock['clock']): void {
    const { t0Ms, periodMs, values } = waveform;
    const receivedAtMs = (this.time.frame = Math.max(this.time.frame, endMs(waveform)));
    this.engine.inputs.submit({
      driveId,
      input: { type: 'samples', block: { signal, t0Ms, periodMs, values, clock, receivedAtMs } },
    });
  }
}
