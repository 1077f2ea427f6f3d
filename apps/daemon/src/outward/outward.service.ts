import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { Destination } from '@torquetwin/contracts/outward.js';
import { HistorianWatch } from '@torquetwin/outputs/influx/historian-watch.js';
import { TrendArchive } from '@torquetwin/outputs/influx/trend-archive.js';
import { Outboxes } from '@torquetwin/outputs/outboxes.js';
import { outputSettings, wantsLives, type OutputBatch } from '@torquetwin/outputs/output.js';
import { Publishers } from '@torquetwin/outputs/publishers.js';
import { filter, merge, take, throttleTime } from 'rxjs';
import { AlarmsService } from '../alarms/alarms.service.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { ClockService } from '../durability/clock.service.js';
import { JournalService } from '../durability/journal.service.js';
import { MetricsService } from '../health/metrics.service.js';
import { EventsService } from '../history/events.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { TrendsService } from '../trends/trends.service.js';

const LIFE_EVERY_MS = 10_000;

/** Feeds the outputs from the daemon's services. */
@Injectable()
export class OutwardService implements OnModuleInit, OnApplicationBootstrap, OnModuleDestroy {
  readonly outboxes: Outboxes;
  private readonly publishers: Publishers;
  private unsaved: Pick<OutputBatch, 'samples' | 'passes' | 'alarms'> = { samples: [], passes: [], alarms: [] };
  private lifeAtMs = -Infinity;

  constructor(
    private readonly runtime: Runtime,
    private readonly journal: JournalService,
    private readonly checkpoint: CheckpointService,
    private readonly clock: ClockService,
    private readonly twins: TwinsService,
    private readonly alarms: AlarmsService,
    private readonly events: EventsService,
    private readonly trends: TrendsService,
    private readonly metrics: MetricsService,
  ) {
    const context = { log: runtime.log, scheduler: runtime.scheduler, instanceId: runtime.folder.instanceId };
    this.outboxes = new Outboxes(runtime.folder.db, context);
    this.publishers = new Publishers({ states: () => twins.states(), alarms: () => alarms.open() }, context);
  }

  onModuleInit(): void {
    const add = (name: string, help: string, read: (state: Destination) => number | null): void =>
      this.metrics.add(name, help, ['destination'], () =>
        this.destinations().map((state) => [{ destination: state.id }, read(state)]),
      );
    add('outward_ok', '1 when the latest attempt to send succeeded.', ({ ok }) => (ok === null ? null : Number(ok)));
    add('outward_delivered_total', 'Points, notifications or messages delivered.', (state) => state.delivered);
    add('outward_errors_total', 'Faults in sending.', (state) => state.errors);
    add('outbox_items', 'Items that wait to be sent.', (state) => state.waiting);
    add('outbox_bytes', 'Their size on disk.', (state) => state.waitingBytes);
    add('outbox_lag_seconds', 'How long the oldest has waited.', (state) => state.lagSeconds);
    add('outbox_set_aside', 'Items that were refused, and are kept.', (state) => state.setAside);
    add('outbox_dropped_total', 'Items given up.', (state) => state.dropped);
  }

  /** After every `onModuleInit`, so that in a checkpoint the trends are written before they are read here. */
  onApplicationBootstrap(): void {
    const { runtime, checkpoint, twins, outboxes, publishers } = this;
    const { scheduler } = runtime;
    let settings = outputSettings(runtime.plant);
    outboxes.configure(settings);
    runtime.listen(runtime.plantChanged$, ({ after }) => outboxes.configure((settings = outputSettings(after))));

    runtime.listen(twins.outputs('stretch'), ({ driveId, stretch }) => {
      if (settings.storage.influx) this.unsaved.samples.push({ driveId, signal: stretch.signal, waveforms: [stretch] });
    });
    runtime.listen(twins.outputs('pass'), ({ driveId, pass }) => this.unsaved.passes.push({ driveId, pass }));
    runtime.listen(this.alarms.changes$, (change) => {
      publishers.alarmChanged(change);
      const { driveId } = change.alarm;
      const drive = driveId === null ? null : { id: driveId, name: twins.findDrive(driveId)?.name ?? driveId };
      this.unsaved.alarms.push({ change, drive });
      if (this.journal.replaying || settings.outward.webhooks.length === 0) return;
      // A write that waits brings the checkpoint forward, and with it the sending.
      checkpoint.defer(() => undefined);
      void checkpoint.settled();
    });
    checkpoint.always(() => {
      const nowMs = scheduler.now();
      const isLifeDue = wantsLives(settings) && Math.abs(nowMs - this.lifeAtMs) >= LIFE_EVERY_MS;
      if (isLifeDue) this.lifeAtMs = nowMs;
      // In the checkpoint of a reload, a new drive has no twin yet.
      const drives = isLifeDue ? runtime.plant.drives.filter(({ id }) => twins.findDrive(id)) : [];
      const lives = drives.map(({ id }) => ({ driveId: id, life: twins.state(id).life }));
      outboxes.queue({ ...this.unsaved, nowMs, lives });
    });
    runtime.listen(checkpoint.committed$, () => {
      this.unsaved = { samples: [], passes: [], alarms: [] };
      outboxes.committed();
    });

    const running$ = this.clock.ticks$.pipe(filter(({ type }) => type === 'tick' && !this.journal.replaying));
    runtime.listen(running$, ({ nowMs }) => {
      if (checkpoint.fault !== null) outboxes.failed({ ...this.unsaved, nowMs, lives: [] });
    });
    runtime.listen(merge(running$.pipe(take(1)), runtime.plantChanged$), () => publishers.configure(runtime.plant));
    const historian = new HistorianWatch();
    runtime.listen(running$.pipe(throttleTime(1000, scheduler)), ({ nowMs }) => {
      const state = outboxes.report().find(({ type }) => type === 'influx');
      const condition = historian.judge(state, settings, nowMs);
      if (condition) this.alarms.report(condition);
    });
    const archive = new TrendArchive(scheduler);
    this.trends.useArchive((...request) => archive.read(settings, ...request));
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([this.outboxes.stop(), this.publishers.stop()]);
  }

  destinations(): Destination[] {
    return [...this.outboxes.report(), ...this.publishers.report()];
  }

  discard(id: string, by: string): number {
    const discarded = this.outboxes.discard(id);
    if (discarded === 0) return 0;
    const message = `What was set aside for ${id} was discarded: ${discarded} in all.`;
    const change = {
      type: 'change',
      kind: 'outbox-discarded',
      driveId: null,
      data: { destination: id, discarded },
    } as const;
    this.events.recordNow({ ...change, atMs: this.runtime.scheduler.now(), by, message });
    return discarded;
  }
}
