import { performance } from 'node:perf_hooks';
import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { createSource } from '@torquetwin/sources/create-source.js';
import { bindingsOf, type Source } from '@torquetwin/sources/source.js';
import type { SourceHealth } from '@torquetwin/contracts/source.js';
import type { SourceSettings } from '@torquetwin/plant/plant.js';
import { SavedStates } from '@torquetwin/storage/saved-states.js';
import { interval, map, pairwise, Subscription } from 'rxjs';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';

/** With its event loop in use for more than this share of a second, the daemon is taken to be behind its sources. */
const SATURATED = 0.85;

/** Connects to the plant, and hands each reading to its drive's twin. */
@Injectable()
export class SourcesService {
  started = false;
  private readonly running = new Map<string, { settings: SourceSettings; source: Source }>();
  /** Resolves when the sources that a reload has retired are gone, and their successors are started. */
  private settled: Promise<void> = Promise.resolve();
  private isSaturated = false;
  private loadWatch = Subscription.EMPTY;

  constructor(
    private readonly runtime: Runtime,
    private readonly twins: TwinsService,
  ) {
    runtime.listen(runtime.plantChanged$, () => {
      if (this.started) this.follow();
    });
  }

  start(): void {
    this.started = true;
    this.loadWatch = interval(1000, this.runtime.scheduler)
      .pipe(
        map(() => performance.eventLoopUtilization()),
        pairwise(),
      )
      .subscribe(([before, now]) => {
        this.isSaturated = performance.eventLoopUtilization(now, before).utilization > SATURATED;
      });
    for (const source of this.open()) source.start();
  }

  async stop(): Promise<void> {
    this.started = false;
    this.loadWatch.unsubscribe();
    await Promise.all([this.settled, ...[...this.running.values()].map(({ source }) => source.stop())]);
    this.running.clear();
  }

  /** In the order of the plant file. A source that no signal names is not connected to, and not listed. */
  health(): SourceHealth[] {
    return this.runtime.plant.sources.flatMap(({ id }) => this.running.get(id)?.source.health() ?? []);
  }

  /** A source whose own settings are unchanged keeps its connection, and so its other drives miss nothing. */
  private follow(): void {
    const { plant, log } = this.runtime;
    const stopping = [this.settled];
    for (const [id, { settings, source }] of this.running) {
      const bindings = bindingsOf(plant.drives, id);
      if (bindings.length > 0 && plant.sources.some((each) => isDeepStrictEqual(each, settings))) {
        source.rebind(bindings);
      } else {
        this.running.delete(id);
        stopping.push(source.stop());
      }
    }
    const opened = this.open();
    // A successor must wait: a serial port is locked, and a broker evicts one of two clients with the same id.
    this.settled = Promise.allSettled(stopping)
      .then(() => opened.forEach((source) => source.start()))
      .catch((error: unknown) => log.error({ err: error }, 'internal fault'));
  }

  /** Makes the sources that are needed and not there yet. One that is stopped before it is started stays stopped. */
  private open(): Source[] {
    const { plant, log, scheduler, folder } = this.runtime;
    const context = { log, scheduler, instanceId: folder.instanceId, memory: new SavedStates(folder.db) };
    return plant.sources.flatMap((settings) => {
      const bindings = bindingsOf(plant.drives, settings.id);
      if (bindings.length === 0 || this.running.has(settings.id)) return [];
      const source = createSource(settings, bindings, context);
      this.runtime.listen(source.readings$, ({ driveId, reading }) => {
        if (this.isSaturated && reading.type === 'samples') reading.block.queued = true;
        this.twins.submit(driveId, reading);
      });
      this.running.set(settings.id, { settings, source });
      return [source];
    });
  }
}
