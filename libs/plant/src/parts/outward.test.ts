import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { describe, expect, it } from 'vitest';

function read({ more = '', bus = '', torque = 'topic: t' }) {
  const text = `sources:
  bus: { type: mqtt, url: "mqtt://127.0.0.1", ${bus} }
drives:
  - id: f1
    joint: { model: S450, angle: 2 deg, speed: 40 rpm }
    signals:
      torque: { source: bus, unit: kNm, ${torque} }
${more}`;
  return parsePlant(text, 'plant.yaml', { env: { TOKEN: 's3cret\n', BROKEN: 's3c\nret' } });
}

const influx = (keys: string) => ({ more: `storage: { influx: { url: "http://127.0.0.1:8086", ${keys} } }` });
const webhook = (keys: string) => ({
  more: `outward: { webhooks: { pager: { url: "http://127.0.0.1/a", ${keys} } } }`,
});

describe('the keys for MQTT, InfluxDB and webhooks', () => {
  it('default to a persistent session at QoS 1, no command to the plant, and high alarms only', () => {
    const { plant } = read(webhook('headers: { X-Key: "${TOKEN}" }'));
    expect(plant.sources[0]).toMatchObject({ version: '3.1.1', session: 'persistent', qos: 1, requestRebirth: false });
    expect(plant.outward.webhooks).toMatchObject([
      { id: 'pager', priorities: ['high'], on: ['raised', 'cleared'], headers: { 'X-Key': 's3cret' } },
    ]);
  });

  it.each([
    [{ bus: 'version: 4' }, 'Write 3.1.1 or 5'],
    [{ bus: 'qos: 2' }, 'at most 1'],
    [{ bus: 'tls: { caFile: ca.pem }' }, 'Start the url with mqtts://'],
    [{ bus: 'tls: { caFile: absent.pem }' }, 'cannot be read (ENOENT)'],
    [{ bus: 'tls: { certFile: a.pem }' }, 'both certFile and keyFile'],
    [{ torque: 'path: a' }, 'The key topic is missing'],
    [{ torque: 'topic: $share/g/t' }, 'only a part of the samples'],
    [{ torque: 'topic: spBv1.0/g/NDATA/n' }, 'This is a Sparkplug topic'],
    [{ torque: 'sparkplug: g/n' }, 'The key metric is missing'],
    [{ torque: 'sparkplug: spBv1.0/g/n, metric: m' }, 'Write GROUP/NODE'],
    [{ torque: 'sparkplug: g/n, metric: m, path: a' }, 'does not go with sparkplug'],
    [influx('token: a, username: b'), 'cannot both be sent'],
    [influx('token: "${BROKEN}"'), '${BROKEN} is not accepted'],
    [webhook('priorities: [urgent]'), 'one of high, medium, low'],
    [webhook('priorities: []'), 'nothing would be posted'],
    [webhook('headers: { Content-Length: 1 }'), 'sets this header itself'],
    [{ more: 'outward: { mqtt: { url: "mqtt://127.0.0.1" } }' }, 'The key name is missing'],
    [{ more: 'outward: { name: a, mqtt: { url: "mqtt://127.0.0.1", prefix: "a/#" } }' }, 'cannot start a topic'],
    [{ more: 'outward: { dashboardUrl: "http://a:b@127.0.0.1" }' }, 'holds a password'],
  ])('refuse %j', (keys, words) => {
    expect(() => read(keys)).toThrow(words);
  });

  it('warn of an on-change signal that nothing vouches for', () => {
    const warnings = (torque: string) =>
      read({ torque })
        .warnings.map(({ message }) => message)
        .join();
    expect(warnings('topic: t, onChange: true')).toContain('Add statusTopic or heartbeatTopic');
    expect(warnings('topic: t, onChange: true, statusTopic: s')).not.toContain('statusTopic');
  });
});
