import { Injectable, type OnModuleInit } from '@nestjs/common';
import { CAPTURE_REACH_MS } from '@torquetwin/contracts/capture.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { SIGNAL_UNITS } from '@torquetwin/plant/signal-kinds.js';
import { clip, type Waveform } from '@torquetwin/samples/block.js';
import { CaptureTable, type StoredCapture } from '@torquetwin/storage/capture-table.js';
import type { CaptureOrder } from '@torquetwin/twin/limiter/limiter-ports.js';
import { INCLUSIVE_MS, peakOf } from '@torquetwin/twin/limiter/readings.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { SamplesService } from '../monitoring/samples.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';

/** The id under which a drive keeps its own signals of a release of the limiter that it shares. */
export function sharedCaptureId(releaseId: string, driveId: string): string {
  return `${releaseId}-${driveId}`;
}

/** Copies the samples around releases, overloads and sensor faults out of the waveforms, which retention prunes. */
@Injectable()
export class CapturesService implements OnModuleInit {
  readonly table: CaptureTable;

  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
    private readonly samples: SamplesService,
  ) {
    this.table = new CaptureTable(runtime.folder.db);
  }

  onModuleInit(): void {
    this.runtime.listen(this.twins.outputs('capture'), ({ driveId, order }) => this.take(driveId, order));
  }

  take(driveId: string, order: CaptureOrder): void {
    this.keep(driveId, order);
    const sharers = order.trigger === 'release' ? this.twins.findDrive(driveId)?.limiter?.sharedBy?.slice(1) : [];
    for (const { driveId: id } of sharers ?? []) this.keep(id, { ...order, id: sharedCaptureId(order.id, id) });
  }

  /** The capture as far as its samples have come. */
  gather(driveId: string, { id, atMs, trigger }: CaptureOrder): StoredCapture {
    const [fromMs, toMs] = [atMs - CAPTURE_REACH_MS, atMs + CAPTURE_REACH_MS + INCLUSIVE_MS];
    const signals = new Map<string, Waveform[]>();
    for (const signal of Object.keys(SIGNAL_UNITS)) {
      const whole = this.samples.readWaveforms(driveId, signal, fromMs, toMs);
      const waveforms = whole.flatMap((waveform) => clip(waveform, fromMs, toMs) ?? []);
      if (waveforms.length > 0) signals.set(signal, waveforms);
    }
    const torque = (signals.get('torque') ?? []).filter(({ values }) => values.some((value) => !Number.isNaN(value)));
    const peakNm = torque.length > 0 ? torque.reduce((peak, { values }) => Math.max(peak, peakOf(values)), 0) : null;
    const samples = [...signals.values()].flat().reduce((count, { values }) => count + values.length, 0);
    return { id, at: toInstant(atMs), trigger, peakNm, samples, signals };
  }

  private keep(driveId: string, order: CaptureOrder): void {
    const capture = this.gather(driveId, order);
    if (capture.samples > 0) this.checkpoint.defer(() => this.table.put(driveId, capture));
  }
}
