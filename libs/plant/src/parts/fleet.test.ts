import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { expect, it } from 'vitest';

const MQTT = "mqtt: { url: 'mqtt://bus' }";
const read = (text: string) => parsePlant(text, 'fleet.yaml', { env: {} });

it('takes each daemon as a name or as a section', () => {
  const { plant, warnings } = read(`fleet: { ${MQTT}, daemons: [plate, { name: bar, dashboardUrl: 'http://bar/' }] }`);
  expect(warnings).toEqual([]);
  expect(plant.fleet).toMatchObject({
    prefix: 'torquetwin',
    offlineAfterMs: 10_000,
    daemons: [
      { name: 'plate', dashboardUrl: null },
      { name: 'bar', dashboardUrl: 'http://bar' },
    ],
  });
});

it('warns when it expects no daemon', () => {
  expect(read(`fleet: { ${MQTT} }`).warnings).toMatchObject([{ message: expect.stringContaining('is not missed') }]);
});

it.each([
  ['fleet: { daemons: [a] }', 'The key mqtt is missing'],
  [`fleet: { ${MQTT}, daemons: [a, a] }`, 'has this name too'],
  [`fleet: { ${MQTT}, daemons: [a, ''] }`, 'daemons[1]'],
  [`fleet: { ${MQTT}, daemons: ['a/b'] }`, 'cannot be an id'],
  [`fleet: { ${MQTT}, daemons: [{ name: a, dashboardUrl: 'ftp://a' }] }`, 'http:// or https://'],
  [`fleet: { ${MQTT}, others: ignore }`, 'nothing would be shown'],
  [`fleet: { ${MQTT} }\ndrives: [{ id: f1 }]`, 'watches no drives of its own'],
  [`fleet: { ${MQTT} }\nstorage: { influx: { url: 'http://db' } }`, 'move this to fleet.influx'],
])('refuses %s', (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});
