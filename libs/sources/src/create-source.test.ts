import { expect, it, vi } from 'vitest';
import { createSource } from './create-source.js';
import { parsePlant } from './plant-file.js';
import { recordingContext } from './source.fixture.js';
import { bindingsOf } from './source.js';

const loaded = vi.hoisted((): string[] => []);
const broken = vi.hoisted(() => (name: string) => () => {
  loaded.push(name);
  throw new Error(`${name} is broken`);
});
vi.mock('mqtt', broken('mqtt'));
vi.mock('modbus-serial', broken('modbus-serial'));

const PLANT = `
sources:
  plc: { type: modbus-tcp, host: 127.0.0.1 }
  bus: { type: mqtt, url: 'mqtt://127.0.0.1' }
drives:
  - id: f1
    joint: { model: S450 }
    signals:
      torque: { source: bus, topic: torque, unit: kNm }
      speed: { source: plc, register: 40001, type: int16, unit: rpm }
`;

it("loads a protocol's library only when its source starts, and reports one that does not load", async () => {
  const { plant } = parsePlant(PLANT, 'plant.yaml');
  const { context, warnings } = recordingContext();
  const [, bus] = plant.sources.map((settings) =>
    createSource(settings, bindingsOf(plant.drives, settings.id), context),
  );
  await vi.dynamicImportSettled();
  expect(loaded).toEqual([]);

  bus!.start();
  await expect.poll(warnings).toEqual([expect.stringContaining('Cannot start the MQTT source bus')]);
  expect(bus!.health()).toMatchObject([{ id: 'bus', connected: false, errors: 1 }]);
  expect(loaded).toEqual(['mqtt']);
  await bus!.stop();
});
