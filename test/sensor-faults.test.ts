import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { accessibilityFaults, openPage } from './support/browser.js';
import { torquetwin } from './support/cli.js';
import { startDaemon } from './support/daemon.js';
import { startMosquitto } from './support/mosquitto.js';
import { scratchFolder } from './support/programs.js';

const RATE_HZ = 500;
const RATINGS = { fatigueLimit: '30 kNm', maxTorque: '45 kNm' };
const [SPIKE_AT, DROPOUT_AT] = [1650, 7600];

/** 24 s of a reversing mill, in kNm: passes of 0.5 s from second 3 of every 6, and friction that turns with it. */
function reversingMill(loadKNm = 20) {
  let seed = 3;
  return Array.from({ length: 24 * RATE_HZ }, (_, i) => {
    const seconds = (i / RATE_HZ) % 6;
    const sign = Math.floor(i / RATE_HZ / 6) % 2 === 0 ? 1 : -1;
    const since = seconds - 3;
    const ringing = 1 + 0.2 * Math.exp(-12 * since) * Math.sin(2 * Math.PI * 40 * since);
    const load = since < 0 ? 0 : loadKNm * ringing * Math.max(0, Math.min(1, since / 0.02, (0.5 - since) / 0.03));
    seed = (seed * 48_271) % 2_147_483_647;
    const noise = (seed / 2_147_483_647 - 0.5) * 0.3;
    return Number((sign * (load + 0.5 * Math.min(1, 4 * seconds - 1)) + noise).toFixed(3));
  });
}

function withFaults(values: number[]) {
  return values.with(SPIKE_AT, 90).fill(0, DROPOUT_AT, DROPOUT_AT + 25);
}

function csvOf(values: number[]) {
  const file = join(scratchFolder(), 'torque.csv');
  const stamp = (i: number) => new Date(Date.UTC(2026, 0, 5) + (i * 1000) / RATE_HZ).toISOString();
  writeFileSync(file, ['time,torque_kNm', ...values.map((value, i) => `${stamp(i)},${value}`)].join('\n'));
  return file;
}

async function analyze(values: number[], ...flags: string[]) {
  const ratings = ['--fatigue-limit', RATINGS.fatigueLimit, '--max-torque', RATINGS.maxTorque];
  return (await torquetwin(['analyze', csvOf(values), ...ratings, ...flags])).stdout;
}

async function startMill() {
  const broker = await startMosquitto();
  const daemon = await startDaemon({
    sources: { bus: { type: 'mqtt', url: broker.url } },
    drives: [{ id: 'duo', joint: RATINGS, signals: { torque: { source: 'bus', topic: 'duo/torque', unit: 'kNm' } } }],
  });
  await daemon.untilConnected();
  const publish = async (t0: number, values: number[]) => {
    for (let at = 0; at < values.length; at += 50) {
      await broker.publish('duo/torque', { t0: t0 + at * 2, rateHz: RATE_HZ, values: values.slice(at, at + 50) });
    }
  };
  const items = async (path: string) => (await daemon.get(path)).items;
  return { daemon, publish, items };
}

test('a spike and a dropout are set aside, shown, and survive a kill', async () => {
  const { daemon, publish, items } = await startMill();
  const dirty = withFaults(reversingMill());
  const t0 = Date.now() - 24_000;
  const at = (sample: number) => new Date(t0 + sample * 2).toISOString();
  // The kill falls into the dropout, while its samples wait for their verdict.
  await publish(t0, dirty.slice(0, DROPOUT_AT + 10));
  await expect.poll(async () => (await daemon.get('/drives/duo')).signals.torque.samples).toBe(DROPOUT_AT + 10);
  await daemon.stop('SIGKILL');
  await publish(t0 + (DROPOUT_AT + 10) * 2, dirty.slice(DROPOUT_AT + 10));
  await daemon.start();

  await expect.poll(() => items('/drives/duo/passes')).toHaveLength(4);
  expect(await items('/drives/duo/sensor-faults')).toMatchObject([
    { signal: 'torque', kind: 'dropout', startAt: at(DROPOUT_AT), endAt: at(DROPOUT_AT + 25) },
    { signal: 'torque', kind: 'spike', startAt: at(SPIKE_AT), endAt: at(SPIKE_AT + 1), value: 90e3 },
  ]);
  expect(await items(`/drives/duo/sensor-faults?kind=spike&to=${at(DROPOUT_AT)}`)).toHaveLength(1);
  const { life } = await daemon.get('/drives/duo');
  const clean = JSON.parse(await analyze(reversingMill(), '--json'));
  expect(life.inspectionRequired).toBe(false);
  expect(life.fatigue.damage / clean.life.fatigue.damage).toBeCloseTo(1, 2);
  const alarm = (await items('/alarms')).find(({ kind }: any) => kind === 'torque-above-maximum');
  expect(alarm).toMatchObject({ raisedAt: at(SPIKE_AT), state: 'returned', sensorFault: 'spike' });
  const [cleared] = await items('/events?type=torque-above-maximum');
  expect(cleared.message).toContain('90 kNm was a sensor fault (a spike)');

  await expect
    .poll(() => items('/drives/duo/captures'))
    .toMatchObject([{ trigger: 'sensor-fault' }, { trigger: 'overload' }]);
  const { signals } = await daemon.get(`/drives/duo/captures/${(await items('/drives/duo/captures'))[1].id}`);
  const around = ({ offsetsSeconds, values }: any) => values.slice(offsetsSeconds.indexOf(0) - 1).slice(0, 2);
  const before = Math.round(dirty[SPIKE_AT - 1]! * 1000);
  expect(signals.map((signal: any) => [signal.signal, ...around(signal)])).toEqual([
    ['torque', before, null],
    ['rawTorque', before, 90e3],
  ]);

  const page = await openPage(`${daemon.url}/drives/duo`);
  const rows = page.getByRole('table', { name: 'Sensor faults' }).locator('tbody tr');
  await expect
    .poll(() => rows.allInnerTexts())
    .toEqual([expect.stringMatching(/Dropout[^]*50.ms[^]*slip ring/), expect.stringContaining('Spike')]);
  await page.locator('.alarm-row .tag', { hasText: 'Sensor fault' }).first().waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await rows.first().getByRole('link').click();
  await page.getByRole('heading', { name: /^Sensor fault on/ }).waitFor();
  await page.getByRole('img', { name: /^Torque, raw/ }).waitFor();
  await page.goBack();
  await rows.last().getByRole('link').click();
  await page.getByRole('heading', { name: /^Torque alarm with a sensor fault on/ }).waitFor();
});

test("a gateway's buffered overload alarms as late, with a capture", async () => {
  const { publish, items } = await startMill();
  const overload = reversingMill(50).slice(0, 6 * RATE_HZ);
  const t0 = Date.now() - 120_000;
  await publish(Date.now() - 1000, overload.slice(0, 500));
  await publish(t0, overload);
  const alarm = async () => (await items('/alarms')).find(({ kind }: any) => kind === 'torque-above-maximum');
  await expect
    .poll(alarm)
    .toMatchObject({ late: true, state: 'returned', count: 1, value: Math.max(...overload) * 1000 });
  expect(Date.parse((await alarm()).raisedAt) - t0).toBe(2 * overload.findIndex((value) => value >= 45));
  await expect.poll(() => items('/drives/duo/captures')).toMatchObject([{ trigger: 'overload' }]);
});

test('analyze and import find the same faults', async () => {
  const dirty = withFaults(reversingMill());
  const { sensorFaults, life } = JSON.parse(await analyze(dirty, '--json'));
  expect(sensorFaults).toMatchObject([
    { signal: 'torque', kind: 'spike', startAt: '2026-01-05T00:00:03.300Z', endAt: '2026-01-05T00:00:03.302Z' },
    { signal: 'torque', kind: 'dropout', startAt: '2026-01-05T00:00:15.200Z', endAt: '2026-01-05T00:00:15.250Z' },
  ]);
  expect(await analyze(dirty)).toMatch(/Sensors +spike of torque at 2026-01-05 00:00:03 UTC, for 2 ms/);
  expect(await analyze(dirty, '--html')).toMatch(
    /2 sensor faults, which caused a false alarm[^]*<h2>Sensor faults<\/h2>[^]*dropout of torque/,
  );

  const { daemon, items } = await startMill();
  expect((await torquetwin(['import', csvOf(dirty), '--config', daemon.config])).code).toBe(0);
  expect((await items('/drives/duo/sensor-faults')).toReversed()).toEqual(sensorFaults);
  expect((await daemon.get('/drives/duo')).life.fatigue.damage / life.fatigue.damage).toBeCloseTo(1, 6);
  expect((await items('/alarms')).filter(({ kind }: any) => kind !== 'signal-lost')).toEqual([]);
});
