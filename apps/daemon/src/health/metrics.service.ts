import { Injectable, type OnModuleInit } from '@nestjs/common';
import { PRIORITIES } from '@torquetwin/contracts/alarm-kinds.js';
import type { Life } from '@torquetwin/contracts/life.js';
import type { SignalState } from '@torquetwin/contracts/signal.js';
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import { AlarmsService } from '../alarms/alarms.service.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { LiveGateway } from '../live/live.gateway.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { SourcesService } from '../sources/sources.service.js';
import { RetentionService } from './retention.service.js';
import { StorageWatchService } from './storage-watch.service.js';

/** An unknown value has no line. */
type Line = [labels: Record<string, string>, value: number | null];

@Injectable()
export class MetricsService implements OnModuleInit {
  readonly registry = new Registry();

  constructor(
    private readonly runtime: Runtime,
    private readonly twins: TwinsService,
    private readonly sources: SourcesService,
    private readonly alarms: AlarmsService,
    private readonly live: LiveGateway,
    private readonly storage: StorageWatchService,
    private readonly retention: RetentionService,
    private readonly checkpoint: CheckpointService,
  ) {}

  onModuleInit(): void {
    collectDefaultMetrics({ register: this.registry });
    const perSignal = (name: string, help: string, read: (state: SignalState) => number | null): void =>
      this.add(name, help, ['drive', 'signal'], () =>
        this.twins
          .states()
          .flatMap(({ id, signals }) =>
            Object.entries(signals).map(([signal, state]): Line => [{ drive: id, signal }, read(state)]),
          ),
      );
    perSignal('samples_total', 'Good samples taken.', (state) => state.samples);
    perSignal('rejected_total', 'Bad samples and unreadable messages.', (state) => state.rejected);
    perSignal('duplicates_total', 'Samples dropped as duplicates.', (state) => state.duplicates);
    perSignal('signal_good', '1 while the quality is good.', (state) => Number(state.quality === 'good'));
    perSignal('signal_lag_seconds', 'Age of the latest good sample.', ({ at }) =>
      at === null ? null : (this.runtime.scheduler.now() - Date.parse(at)) / 1000,
    );
    const perLife = (name: string, help: string, read: (part: Life['bearing']) => number | null): void =>
      this.add(name, help, ['drive', 'life'], () =>
        this.twins
          .states()
          .flatMap(({ id, life }) =>
            (['fatigue', 'bearing'] as const)
              .filter((kind) => life[kind].damage !== null)
              .map((kind): Line => [{ drive: id, life: kind }, read(life[kind])]),
          ),
      );
    perLife('damage', 'Share of the life that is used.', (part) => part.damage);
    perLife(
      'damage_filled',
      'Share of the life that is used, with unseen time filled in.',
      (part) => part.filledDamage,
    );
    perLife('damage_at_least', '1 when a clipped gauge may have hidden damage.', (part) => Number(part.atLeast));
    perLife('life_provisional', '1 while the forecast rests on too little.', (part) =>
      Number(part.provisionalReason !== null),
    );
    this.add('source_connected', '1 while a source is connected.', ['source'], () =>
      this.sources.health().map(({ id, connected }) => [{ source: id }, Number(connected)]),
    );
    this.add('source_errors_total', 'Faults of a source.', ['source'], () =>
      this.sources.health().map(({ id, errors }) => [{ source: id }, errors]),
    );
    this.add('alarms_active', 'Alarms that are active.', ['priority'], () => {
      const active = this.alarms.open().filter((alarm) => alarm.active);
      return PRIORITIES.map((priority) => [{ priority }, active.filter((alarm) => alarm.priority === priority).length]);
    });
    this.add('socket_clients', 'Socket.IO clients.', [], () => [[{}, this.live.clients.length]]);
    this.add('storage_degraded', '1 while data is not being saved.', [], () => [
      [{}, Number(this.storage.fault !== null)],
    ]);
    this.add('storage_free_bytes', "Free space on the data folder's disk.", [], () => [
      [{}, this.retention.freeBytes()],
    ]);
    this.add('checkpoint_seconds', 'How long the latest checkpoint took.', [], () => [
      [{}, this.checkpoint.tookMs / 1000],
    ]);
  }

  /** Adds a metric that is read at each scrape. One whose name ends in `_total` is a counter. */
  add(name: string, help: string, labelNames: string[], read: () => Line[]): void {
    const settings = { name: `torquetwin_${name}`, help, labelNames, registers: [this.registry], collect };
    const metric = name.endsWith('_total') ? new Counter(settings) : new Gauge(settings);
    function collect(): void {
      metric.reset();
      for (const [labels, value] of read()) if (value !== null) metric.inc(labels, value);
    }
  }
}
