import { Injectable } from '@nestjs/common';
import { PRIORITIES } from '@torquetwin/contracts/alarm-kinds.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { Life } from '@torquetwin/contracts/life.js';
import type { Destination } from '@torquetwin/contracts/outward.js';
import type { SignalState } from '@torquetwin/contracts/signal.js';
import { Engine } from '@torquetwin/engine/engine.js';
import { freeBytes } from '@torquetwin/storage/size.js';
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import { LiveGateway } from '../live/live.gateway.js';
import { Runtime } from '../runtime/runtime.js';
import { Health } from './health.controller.js';

/** An unknown value has no line. */
type Line = [labels: Record<string, string>, value: number | null];

/** Whether the daemon is ready, and its figures for Prometheus. */
@Injectable()
export class DaemonHealth implements Health {
  private readonly registry = new Registry();
  /** Read once for each scrape. */
  private states: DriveState[] = [];
  private destinations: Destination[] = [];

  constructor(
    private readonly engine: Engine,
    { scheduler }: Runtime,
    live: LiveGateway,
  ) {
    const { sources, alarms, checkpoints, threads, folder } = engine;
    collectDefaultMetrics({ register: this.registry });
    const perSignal = (name: string, help: string, read: (state: SignalState) => number | null): void =>
      this.add(name, help, ['drive', 'signal'], () =>
        this.states.flatMap(({ id, signals }) =>
          Object.entries(signals).map(([signal, state]): Line => [{ drive: id, signal }, read(state)]),
        ),
      );
    perSignal('samples_total', 'Good samples taken.', (state) => state.samples);
    perSignal('rejected_total', 'Bad samples and unreadable messages.', (state) => state.rejected);
    perSignal('duplicates_total', 'Samples dropped as duplicates.', (state) => state.duplicates);
    perSignal('signal_good', '1 while the quality is good.', (state) => Number(state.quality === 'good'));
    perSignal('signal_lag_seconds', 'Age of the latest good sample.', ({ at }) =>
      at === null ? null : (scheduler.now() - Date.parse(at)) / 1000,
    );
    const perLife = (name: string, help: string, read: (part: Life['bearing']) => number | null): void =>
      this.add(name, help, ['drive', 'life'], () =>
        this.states.flatMap(({ id, life }) =>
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
      sources.health().map(({ id, connected }) => [{ source: id }, Number(connected)]),
    );
    this.add('source_errors_total', 'Faults of a source.', ['source'], () =>
      sources.health().map(({ id, errors }) => [{ source: id }, errors]),
    );
    this.add('alarms_active', 'Alarms that are active.', ['priority'], () => {
      const active = alarms.open().filter((alarm) => alarm.active);
      return PRIORITIES.map((priority) => [{ priority }, active.filter((alarm) => alarm.priority === priority).length]);
    });
    this.add('socket_clients', 'Socket.IO clients.', [], () => [[{}, live.clients.length]]);
    this.add('storage_degraded', '1 while data is not being saved.', [], () => [
      [{}, Number(engine.checkpoints.fault !== null)],
    ]);
    this.add('storage_free_bytes', "Free space on the data folder's disk.", [], () => [[{}, freeBytes(folder.path)]]);
    this.add('checkpoint_seconds', 'How long the latest checkpoint took.', [], () => [[{}, checkpoints.tookMs / 1000]]);
    this.add('thread_restarts_total', 'Deaths of a worker thread.', ['thread'], () =>
      Object.entries(threads).map(([thread, { deaths }]) => [{ thread }, deaths]),
    );
    const perOutput = (name: string, help: string, read: (state: Destination) => number | null): void =>
      this.add(name, help, ['destination'], () =>
        this.destinations.map((state) => [{ destination: state.id }, read(state)]),
      );
    perOutput('outward_ok', '1 when the latest attempt to send succeeded.', ({ ok }) =>
      ok === null ? null : Number(ok),
    );
    perOutput('outward_delivered_total', 'Points, notifications or messages delivered.', (state) => state.delivered);
    perOutput('outward_errors_total', 'Faults in sending.', (state) => state.errors);
    perOutput('outbox_items', 'Items that wait to be sent.', (state) => state.waiting);
    perOutput('outbox_bytes', 'Their size on disk.', (state) => state.waitingBytes);
    perOutput('outbox_lag_seconds', 'How long the oldest has waited.', (state) => state.lagSeconds);
    perOutput('outbox_set_aside', 'Items that were refused, and are kept.', (state) => state.setAside);
    perOutput('outbox_dropped_total', 'Items given up.', (state) => state.dropped);
  }

  status(): 'ready' | 'degraded' | null {
    return !this.engine.isLive ? null : this.engine.checkpoints.fault === null ? 'ready' : 'degraded';
  }

  async metrics(): Promise<string> {
    this.destinations = await this.engine.outputs.destinations();
    this.states = this.engine.twins.states();
    return this.registry.metrics();
  }

  /** Adds a metric that is read at each scrape. One whose name ends in `_total` is a counter. */
  private add(name: string, help: string, labelNames: string[], read: () => Line[]): void {
    const settings = { name: `torquetwin_${name}`, help, labelNames, registers: [this.registry], collect };
    const metric = name.endsWith('_total') ? new Counter(settings) : new Gauge(settings);
    function collect(): void {
      metric.reset();
      for (const [labels, value] of read()) if (value !== null) metric.inc(labels, value);
    }
  }
}
