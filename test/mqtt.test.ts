import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MqttSource } from '@torquetwin/sources/mqtt/mqtt-source.js';
import { mqttPlant, T0, valuesOf, type SignalKeys } from '@torquetwin/sources/mqtt/mqtt.fixture.js';
import { decodePayload } from '@torquetwin/sources/mqtt/sparkplug/payload.js';
import { sparkplug, TYPE } from '@torquetwin/sources/mqtt/sparkplug/sparkplug.fixture.js';
import { recordingContext } from '@torquetwin/sources/source.fixture.js';
import type { DriveReading, SourceContext } from '@torquetwin/sources/source.js';
import { connectAsync } from 'mqtt';
import { VirtualTimeScheduler } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { makeCertificates } from './support/certificates.js';
import { spindle, startMill, TOPIC } from './support/mill.js';
import { startMosquitto } from './support/mosquitto.js';
import { freePort, missing, scratchFolder } from './support/programs.js';

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const torques = (...ids: string[]) => Object.fromEntries(ids.map((id) => [id, { torque: { topic: `mill/${id}` } }]));

/** A source on a clock that only `advance` moves. `keys` is its url, or its keys in the plant file. */
function watch(keys: string | object, signals: SignalKeys = torques('f1'), more: Partial<SourceContext> = {}) {
  const { settings, bindings } = mqttPlant(typeof keys === 'string' ? { url: keys } : keys, signals);
  const scheduler = new VirtualTimeScheduler(undefined, 0);
  const { context, logs, warnings } = recordingContext(scheduler);
  const source = new MqttSource(settings, bindings, { ...context, ...more });
  const readings: DriveReading[] = [];
  source.readings$.subscribe((reading) => readings.push(reading));
  source.start();
  onTestFinished(() => source.stop());
  const of = (id: string) => readings.filter(({ driveId }) => driveId === id);
  const advance = (ms: number) => {
    scheduler.maxFrames += ms;
    scheduler.flush();
  };
  return {
    source,
    readings,
    logs,
    warnings,
    advance,
    values: (id: string) => valuesOf(of(id)),
    blocks: (id: string) => of(id).map(({ reading }) => (reading as any).block),
    health: () => source.health()[0]!,
    confirmations: () => readings.filter(({ reading }) => reading.type === 'unchanged').length,
  };
}

async function connected(...args: Parameters<typeof watch>) {
  const seen = watch(...args);
  await expect.poll(() => seen.health().connected).toBe(true);
  return seen;
}

function newMemory() {
  const states = new Map<string, unknown>();
  const save = (key: string, state: unknown) => void states.set(key, structuredClone(state));
  return { memory: { load: (key: string) => structuredClone(states.get(key)), save } };
}

describe.skipIf(missing('mosquitto'))('an MQTT source on Mosquitto', () => {
  it('takes the three payload forms, scaled and stamped', async () => {
    const broker = await startMosquitto();
    const seen = await connected(broker.url, { f1: { torque: { topic: 'mill/f1', unit: 'kNm' } } });
    await broker.publish('mill/f1', '12.5');
    await broker.publish('mill/f1', { value: 0, ts: T0 / 1000 });
    await broker.publish('mill/f1', { t0: T0, rateHz: 500, values: [1, null, -3] });

    await expect.poll(() => seen.values('f1')).toEqual([12_500, 0, 1000, NaN, -3000]);
    expect(seen.blocks('f1')).toMatchObject([
      { clock: 'arrival', t0Ms: seen.blocks('f1')[0]!.receivedAtMs, periodMs: null },
      { clock: 'device', t0Ms: T0, periodMs: null },
      { clock: 'device', t0Ms: T0, periodMs: 2 },
    ]);
    expect(seen.health()).toMatchObject({ address: broker.url, errors: 0 });
  });

  it('gives each signal a message once, however the topics overlap', async () => {
    const broker = await startMosquitto();
    const topics = ['mill/+/torque', 'mill/f1/+', 'mill/f1/torque'];
    const seen = await connected(
      broker.url,
      Object.fromEntries(topics.map((topic, i) => [`d${i}`, { torque: { topic } }])),
    );
    for (const [i, topic] of ['f2/torque', 'f1/speed', 'f2/speed', 'f1/torque'].entries()) {
      await broker.publish(`mill/${topic}`, i);
    }
    await expect.poll(() => ['d0', 'd1', 'd2'].map(seen.values)).toEqual([[0, 3], [1, 3], [3]]);
  });

  it('takes a retained value only with its time, and nothing from clearing it', async () => {
    const broker = await startMosquitto();
    await broker.publish('mill/f1', '7', { retain: true });
    await broker.publish('mill/f2', { value: 8, ts: T0 }, { retain: true });
    const seen = await connected(broker.url, torques('f1', 'f2'));
    await broker.publish('mill/f1', '', { retain: true });
    await broker.publish('mill/f1', '9', { retain: true });
    await expect.poll(() => [seen.values('f1'), seen.values('f2')]).toEqual([[9], [8]]);
    expect(seen.readings).toHaveLength(2);
  });

  it('counts a thousand unreadable messages, logs one, and takes the good one after them', async () => {
    const broker = await startMosquitto();
    const seen = await connected(broker.url);
    await Promise.all(upTo(1000).map((i) => broker.publish('mill/f1', `fault ${i}`)));
    await broker.publish('mill/f1', '4');
    await expect.poll(() => seen.values('f1')).toEqual([4]);
    expect(seen.readings.filter(({ reading }) => reading.type === 'unreadable')).toHaveLength(1000);
    expect(seen.health().errors).toBe(1000);
    expect(seen.warnings()).toEqual([expect.stringContaining('torque of f1 from a message on mill/f1: "fault 0"')]);
  });

  it.each(['3.1.1', '5'])(
    'gets a long backlog on MQTT %s once, across a broker restart and a stop',
    async (version) => {
      const broker = await startMosquitto();
      const keys = { url: broker.url, version };
      await (await connected(keys)).source.stop();
      await Promise.all(upTo(2500).map((i) => broker.publish('mill/f1', i)));
      await broker.stop();
      await broker.start();

      const first = watch(keys);
      await new Promise((resolve) => {
        first.source.readings$.subscribe(() => {
          if (first.readings.length === 707) resolve(first.source.stop());
        });
      });
      expect(first.values('f1')).toEqual(upTo(707));
      const second = watch(keys);
      await expect.poll(() => second.values('f1').at(-1)).toBe(2499);
      expect(second.values('f1')).toEqual(upTo(2500).slice(707));
    },
  );

  it('follows a changed plant file in the stored session', async () => {
    const broker = await startMosquitto();
    await (await connected(broker.url)).source.stop();
    await broker.publish('mill/f1', 1);
    const seen = await connected(broker.url, torques('f2'));
    await broker.publish('mill/f2', 2);
    await expect.poll(() => seen.values('f2')).toEqual([2]);
    await seen.source.stop();

    await broker.publish('mill/f1', 3);
    const again = await connected(broker.url);
    await broker.publish('mill/f1', 4);
    await expect.poll(() => again.values('f1')).toEqual([4]);
  });

  it('outlasts a refused login, and never shows the password', async () => {
    const broker = await startMosquitto({ anonymous: false });
    const seen = watch(`mqtt://operator1:s3cret%40@127.0.0.1:${broker.port}`);
    await expect.poll(() => seen.health().lastError?.message).toContain('refused the login');
    expect(seen.health().connected).toBe(false);
    await broker.stop();

    await broker.start({ anonymous: true });
    await expect.poll(() => seen.health().connected).toBe(true);
    expect(JSON.stringify([seen.logs, seen.health()])).not.toContain('s3cret');
  });

  it('drops an old wildcard from the stored session, which would deliver everything twice', async () => {
    const broker = await startMosquitto();
    const [keys, memory] = [{ url: broker.url, version: 5 }, newMemory()];
    await (await connected(keys, { f1: { torque: { topic: 'mill/+' } } }, memory)).source.stop();
    await (await connected(keys, torques('f1'), memory)).source.stop();
    for (const [topic, value] of [
      ['f2', 1],
      ['f1', 2],
      ['f1', 3],
    ])
      await broker.publish(`mill/${topic}`, value);
    const seen = watch(keys, torques('f1', 'f2'), memory);
    await expect.poll(() => seen.values('f1').at(-1)).toBe(3);
    expect(valuesOf(seen.readings)).toEqual([2, 3]);
  });

  it('changes its bindings in mid-stream, and the untouched drive misses nothing', async () => {
    const broker = await startMosquitto();
    const seen = await connected({ url: broker.url, qos: 0, session: 'clean' }, torques('f1', 'f2'));
    for (const i of upTo(200)) {
      if (i === 100) seen.source.rebind(mqttPlant({}, torques('f1', 'f3')).bindings);
      await broker.publish('mill/f1', i);
    }
    await broker.publish('mill/f2', 2);
    await broker.publish('mill/f3', 3);
    await expect.poll(() => ['f1', 'f2', 'f3'].map(seen.values)).toEqual([upTo(200), [], [3]]);
    expect(seen.health().errors).toBe(0);
  });

  it("probes without touching the daemon's session, and names a second client with the same id", async () => {
    const broker = await startMosquitto();
    const keys = { url: broker.url, clientId: 'mill-a' };
    await (await connected(keys)).source.stop();
    await broker.publish('mill/f1', 1);
    const probe = await connected(keys, undefined, { probing: true });
    const daemon = await connected(keys);
    await broker.publish('mill/f1', 2);
    await expect.poll(() => [probe.values('f1'), daemon.values('f1')]).toEqual([[2], [1, 2]]);
    expect(probe.health().errors + daemon.health().errors).toBe(0);

    watch(keys);
    await expect.poll(() => daemon.health().lastError?.message).toContain('the same `clientId`');
  });

  it('reports a topic that the access list keeps silent, though the subscription was granted', async () => {
    const acl = join(scratchFolder(), 'acl');
    writeFileSync(acl, 'topic readwrite mill/f1\ntopic write mill/f2\n');
    const broker = await startMosquitto({ more: `acl_file ${acl}` });
    const seen = await connected(broker.url, torques('f1', 'f2'));
    await broker.publish('mill/f2', 2);
    await broker.publish('mill/f1', 1);
    await expect.poll(() => valuesOf(seen.readings)).toEqual([1]);
    seen.advance(10_000);
    expect(seen.warnings()).toEqual([expect.stringMatching(/sent nothing on mill\/f2: .*access list/)]);
  });

  it('confirms an on-change value only while the broker answers and no will has come', async () => {
    const broker = await startMosquitto();
    const will = { topic: 'gateway', payload: Buffer.from('offline'), qos: 1, retain: true } as const;
    const gateway = await connectAsync(broker.url, { will, reconnectPeriod: 0 });
    await gateway.publishAsync('gateway', 'online', { qos: 1, retain: true });
    const seen = await connected(broker.url, {
      f1: { pressure: { topic: 'p', statusTopic: 'gateway' } },
      ...torques('f2'),
    });
    await broker.publish('p', 80);
    const untilVouched = (count: number) =>
      expect.poll(() => (seen.advance(400), seen.confirmations())).toBeGreaterThan(count);
    /** Whatever the broker had for the source has come once this value has. */
    const roundTrip = async (value: number) => {
      await broker.publish('mill/f2', value);
      await expect.poll(() => seen.values('f2').at(-1)).toBe(value);
    };
    await untilVouched(1);

    await roundTrip(1);
    broker.freeze(true);
    const beforeFreeze = seen.confirmations();
    seen.advance(5000);
    expect(seen.confirmations()).toBe(beforeFreeze);
    broker.freeze(false);
    await untilVouched(beforeFreeze);

    const statuses: string[] = [];
    await broker.publisher.on('message', (_topic, payload) => statuses.push(String(payload))).subscribeAsync('gateway');
    gateway.stream.destroy();
    await expect.poll(() => statuses).toContain('offline');
    await roundTrip(2);
    const beforeDeath = seen.confirmations();
    for (const value of [3, 4, 5]) {
      seen.advance(400);
      await roundTrip(value);
    }
    expect(seen.confirmations()).toBe(beforeDeath);
  });

  it('asks a Sparkplug node for its birth only when allowed, and reads the backlog after a restart', async () => {
    const broker = await startMosquitto();
    const signals = { f1: { torque: { sparkplug: 'mill/edge', metric: 'Torque' } } };
    const data = (seq: number, int: number) =>
      broker.publish('spBv1.0/mill/NDATA/edge', sparkplug([{ alias: 1, int }], { seq }));
    const commands: unknown[] = [];
    broker.publisher.on('message', (_topic, payload) => commands.push(decodePayload(payload).metrics));
    await broker.publisher.subscribeAsync('spBv1.0/mill/NCMD/edge');

    const silent = await connected({ url: broker.url, session: 'clean' }, signals);
    await data(9, 1);
    await expect.poll(silent.warnings).toEqual([expect.stringContaining('set `requestRebirth: true`')]);
    await silent.source.stop();

    const memory = newMemory();
    const first = await connected({ url: broker.url, requestRebirth: true }, signals, memory);
    await broker.publish(
      'spBv1.0/mill/NBIRTH/edge',
      sparkplug([{ name: 'Torque', alias: 1, type: TYPE.Int16, int: 2 }], { seq: 0 }),
    );
    await expect.poll(() => first.values('f1')).toEqual([2]);
    expect(commands).toMatchObject([[{ name: 'Node Control/Rebirth', datatype: 11, boolean: true }]]);
    await first.source.stop();

    await data(1, 0xfffd);
    const second = watch(broker.url, signals, memory);
    await expect.poll(() => second.values('f1')).toEqual([-3]);
  });

  it.skipIf(missing('openssl'))('connects over TLS with a client certificate, and words each failure', async () => {
    const { caFile, server, client } = makeCertificates();
    const port = await freePort();
    const files = `cafile ${caFile}\ncertfile ${server.certFile}\nkeyfile ${server.keyFile}`;
    const broker = await startMosquitto({ more: `listener ${port} 127.0.0.1\n${files}\nrequire_certificate true` });
    const url = `mqtts://127.0.0.1:${port}`;
    const seen = await connected({ url, version: 5, tls: { caFile, ...client } });
    await broker.publish('mill/f1', 6);
    await expect.poll(() => seen.values('f1')).toEqual([6]);

    for (const [keys, cause] of [
      [{ url, tls: client }, /unknown authority; set `tls.caFile`/],
      [{ url, tls: { caFile } }, /client certificate/],
      [{ url: `mqtt://127.0.0.1:${port}` }, /mqtts:/],
      [{ url: `mqtts://127.0.0.1:${broker.port}` }, /TLS|mqtts:\/\/ or/],
    ] as const) {
      const failing = watch(keys);
      await expect.poll(() => failing.health().errors).toBeGreaterThan(0);
      expect(failing.health()).toMatchObject({
        connected: false,
        lastError: { message: expect.stringMatching(cause) },
      });
    }
    expect(() => mqttPlant({ url, tls: { ...client, keyFile: server.keyFile } }, torques('f1'))).toThrow(
      'cannot be used',
    );
    expect(() => mqttPlant({ url, tls: { caFile: server.keyFile } }, torques('f1'))).toThrow('no PEM certificate');
  });
});

describe.skipIf(missing('mosquitto'))('the daemon on MQTT', () => {
  it('counts each sample once, and holds a Sparkplug pressure from its birth to its death', async () => {
    const pressure = { source: 'bus', sparkplug: 'mill/edge', metric: 'P', unit: 'MPa' };
    const { broker, daemon } = await startMill({ drives: [spindle('f1-top', { pressure })] });
    const signals = async () => (await daemon.get('/drives/f1-top')).signals;
    const say = (type: string, seq: number, metric: object) =>
      broker.publish(`spBv1.0/mill/${type}/edge`, sparkplug([{ alias: 1, ...metric }], { seq }));

    const block = { t0: Date.now() - 200, rateHz: 1000, values: upTo(100) };
    await broker.publish(TOPIC, { value: 9, ts: Date.now() + 1e11 });
    for (const each of [block, block, { ...block, t0: block.t0 + 100 }]) await broker.publish(TOPIC, each);
    await Promise.all(upTo(50).map((i) => broker.publish(TOPIC, i)));
    await expect
      .poll(async () => (await signals()).torque)
      .toMatchObject({ samples: 250, duplicates: 100, rejected: 1 });

    // A birth carries the time of the last change, however long ago that was.
    await say('NBIRTH', 0, { name: 'P', type: TYPE.Float, float: 80, timestamp: Date.now() - 3_600_000 });
    await expect.poll(async () => (await signals()).torque.quality).toBe('stale');
    await expect.poll(async () => (await signals()).pressure).toMatchObject({ value: 80, quality: 'good', samples: 1 });
    // This change was under way while the old value was last vouched for.
    await say('NDATA', 1, { float: 60, timestamp: Date.now() - 900 });
    await expect.poll(async () => (await signals()).pressure).toMatchObject({ value: 60, quality: 'good', samples: 2 });
    const kinds = async () => (await daemon.get('/alarms')).items.map(({ kind }: any) => kind);
    await expect.poll(kinds).toContain('pressure-low');
    await broker.publish('spBv1.0/mill/NDEATH/edge', sparkplug([]));
    await expect.poll(async () => (await signals()).pressure.quality).toBe('stale');
  });
});
