import type { AlarmChange } from '@torquetwin/alarms/alarm-book.js';
import type { Destination } from '@torquetwin/contracts/outward.js';
import type { Plant } from '@torquetwin/plant/plant.js';
import type { OutputContext, PlantView, Publisher } from './output.js';
import { OUTPUTS } from './registry.js';

/** Every output that mirrors the present state. It runs beside the twins. */
export class Publishers {
  private readonly publishers: Publisher[];
  /** Changes are made one after the other, so that an old goodbye cannot overwrite a new hello. */
  private changing = Promise.resolve();

  constructor(
    view: PlantView,
    private readonly context: OutputContext,
  ) {
    this.publishers = Object.values(OUTPUTS)
      .filter((output) => output.kind === 'published')
      .map((output) => output.publisher(view, context));
  }

  /** The first call connects. Make it after the replay and a tick, when the twins know that their signals are old. */
  configure(plant: Plant): void {
    for (const publisher of this.publishers) {
      this.changing = this.changing
        .then(() => publisher.configure(plant))
        .catch((error: unknown) => this.context.log.error({ err: error }, 'cannot start publishing'));
    }
  }

  alarmChanged(change: AlarmChange): void {
    for (const publisher of this.publishers) publisher.alarmChanged(change);
  }

  report(): Destination[] {
    return this.publishers.flatMap((publisher) => publisher.report());
  }

  async stop(): Promise<void> {
    await this.changing;
    await Promise.all(this.publishers.map((publisher) => publisher.stop()));
  }
}
