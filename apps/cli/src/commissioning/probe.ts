import { probeModbus } from '@torquetwin/sources/modbus/modbus-probe.js';
import type { ProbeResult, ProbeTarget } from '@torquetwin/sources/probe-result.js';
import { bindingsOf, type Binding } from '@torquetwin/sources/source.js';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Plant, Signal } from '@torquetwin/plant/plant.js';
import { plausibleRange } from '@torquetwin/twin/signals/plausible-range.js';
import { asyncScheduler } from 'rxjs';
import { probeMqtt } from '@torquetwin/daemon/commissioning/probe-mqtt.js';

export interface ProbeOptions {
  /** Only this drive's signals. */
  drive?: string;
  /** How long to wait for a message on each MQTT topic. */
  waitMs: number;
}

/** Looks at every signal once, all sources at the same time. It opens no data folder, so a daemon may be running. */
export async function probePlant(plant: Plant, { drive: driveId, waitMs }: ProbeOptions): Promise<ProbeResult[]> {
  const drives = plant.drives.filter(({ id }) => driveId === undefined || id === driveId);
  if (drives.length === 0) {
    const ids = plant.drives.map(({ id }) => id).join(', ');
    throw new InputError(`The plant file has no drive "${driveId ?? ''}". Use one of ${ids}.`);
  }
  const targetsOf = <Kind extends Signal>(sourceId: string): ProbeTarget<Binding<Kind>>[] =>
    drives.flatMap((drive) =>
      bindingsOf([drive], sourceId).map((binding) => ({
        // The plant file's checks have made each signal one of its source's protocol.
        binding: binding as Binding<Kind>,
        plausible: plausibleRange(drive, binding.signal.name),
      })),
    );
  const results = await Promise.all(
    plant.sources.map((settings) =>
      settings.type === 'mqtt'
        ? probeMqtt(settings, targetsOf(settings.id), waitMs)
        : probeModbus(settings, targetsOf(settings.id), asyncScheduler),
    ),
  );
  const order = drives.flatMap(({ id, signals }) => Object.keys(signals).map((name) => `${id} ${name}`));
  const rank = ({ driveId, signal }: ProbeResult): number =>
    driveId === null ? -1 : order.indexOf(`${driveId} ${signal}`);
  return results.flat().sort((a, b) => rank(a) - rank(b));
}
