import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { TestDaemon } from './support/daemon.js';
import { spindle, startMill, TOPIC } from './support/mill.js';
import { missing, scratchFolder } from './support/programs.js';

/** 460 kNm is over nine tenths of a release torque of 480 kNm, and far under one of 640. */
const BLOW = [0, 150, 300, 400, 460, 400, 300, 150, 0, 0];
const MEAN_NM = 216_000;

const items = async (daemon: TestDaemon, path: string) => (await daemon.get(path)).items;
const samples = async (daemon: TestDaemon) => (await daemon.get('/drives/f1-top')).signals.torque.samples;
const raised = async (daemon: TestDaemon) =>
  (await items(daemon, '/events?type=torque-near-release')).filter(({ data }: any) => data.transition === 'raised');
const setTo = (kNm: number) => ({
  ...spindle(),
  limiter: { setTorque: `${kNm} kNm`, calibration: [{ pressure: '80 MPa', torque: `${kNm} kNm` }] },
});

/** Holds SQLite's write lock, so that no checkpoint is saved and all that follows is in the journal alone. */
function lock(daemon: TestDaemon) {
  const db = new Sqlite(join(daemon.dataDir, 'torquetwin.db'));
  onTestFinished(() => void db.close());
  db.exec('BEGIN IMMEDIATE');
  return () => db.close();
}

describe.skipIf(missing('mosquitto'))('samples that a kill leaves in the journal', () => {
  it.each([
    { met: 480, later: 640, alarms: 1 },
    { met: 640, later: 480, alarms: 0 },
  ])(
    'are judged by the $met kNm that they met, not the $later kNm of the next start',
    async ({ met, later, alarms }) => {
      const { broker, daemon } = await startMill({ drives: [setTo(met)] });
      const unlock = lock(daemon);
      await broker.publish(TOPIC, { t0: Date.now(), rateHz: 1000, values: BLOW });
      await expect.poll(() => samples(daemon)).toBe(10);
      await daemon.stop('SIGKILL');
      unlock();

      daemon.writePlant({ sources: { bus: { type: 'mqtt', url: broker.url } }, drives: [setTo(later)] });
      await daemon.start();
      expect(await samples(daemon)).toBe(10);
      expect(await raised(daemon)).toHaveLength(alarms);
      expect((await daemon.get('/drives/f1-top')).limiter.releaseTorqueNm).toBe(later * 1000);
      expect(await items(daemon, '/events?type=settings-changed')).toHaveLength(1);
    },
  );

  it('are judged by the settings of a reload that is itself only in the journal', async () => {
    const { broker, daemon } = await startMill({ drives: [setTo(640)] });
    const plantWith = (kNm: number) => ({ sources: { bus: { type: 'mqtt', url: broker.url } }, drives: [setTo(kNm)] });
    const unlock = lock(daemon);
    await broker.publish(TOPIC, { t0: Date.now(), rateHz: 1000, values: BLOW });
    await expect.poll(() => samples(daemon)).toBe(10);
    daemon.writePlant(plantWith(480));
    daemon.child.kill('SIGHUP');
    await expect.poll(async () => (await daemon.get('/drives/f1-top')).limiter.releaseTorqueNm).toBe(480e3);
    const t0 = Date.now();
    await broker.publish(TOPIC, { t0, rateHz: 1000, values: BLOW });
    await expect.poll(() => samples(daemon)).toBe(20);
    await daemon.stop('SIGKILL');
    unlock();

    daemon.writePlant(plantWith(640));
    await daemon.start();
    expect(await raised(daemon)).toMatchObject([{ at: new Date(t0 + 4).toISOString() }]);
    expect(await items(daemon, '/events?type=settings-changed')).toHaveLength(2);
  });
});

describe.skipIf(missing('mosquitto'))('a drive that leaves the plant file and comes back', () => {
  it('has every sample, also those since the last checkpoint', async () => {
    const other = spindle('other');
    const { broker, daemon } = await startMill({ drives: [spindle(), other] });
    const plantWith = (...drives: object[]) => ({ sources: { bus: { type: 'mqtt', url: broker.url } }, drives });
    const engineer = await daemon.token('engineer');
    daemon.writePlant(plantWith(other));
    await broker.publish(TOPIC, { t0: Date.now(), rateHz: 1000, values: BLOW });
    await expect.poll(() => samples(daemon)).toBe(10);
    expect((await daemon.post('/reload', engineer)).body.drives.removed).toEqual(['f1-top']);
    await daemon.stop();
    daemon.writePlant(plantWith(spindle(), other));
    await daemon.start();
    expect(await samples(daemon)).toBe(10);
  });
});

describe.skipIf(missing('mosquitto'))('a worker thread that dies', () => {
  async function startMortalMill() {
    const folder = scratchFolder();
    vi.stubEnv('DEATHS', folder);
    vi.stubEnv('NODE_OPTIONS', `--import=${new URL('support/dying-workers.js', import.meta.url).href}`);
    onTestFinished(() => void vi.unstubAllEnvs());
    return { ...(await startMill()), fileOf: (death: string) => join(folder, death) };
  }
  const trend = (daemon: TestDaemon, t0: number) =>
    items(daemon, `/drives/f1-top/trend?from=${new Date(t0 - 3_600_000).toISOString()}&points=1`);

  it.each(['before-commit', 'after-commit'])('%s is replaced, and all is stored once', async (death) => {
    const { broker, daemon, fileOf } = await startMortalMill();
    const operator = await daemon.token('operator');
    writeFileSync(fileOf(death), '');
    await broker.publish(TOPIC, { t0: Date.now(), rateHz: 1000, values: BLOW });
    await expect
      .poll(() => items(daemon, '/events?type=thread-restarted'))
      .toMatchObject([{ data: { thread: 'writer' } }]);
    writeFileSync(fileOf(death), '');
    expect((await daemon.post('/drives/f1-top/maintenance', operator, { type: 'greasing' })).status).toBe(201);
    expect(existsSync(fileOf(death))).toBe(false);

    expect(await items(daemon, '/drives/f1-top/maintenance')).toHaveLength(1);
    expect(await raised(daemon)).toHaveLength(1);
    expect(await daemon.stop()).toBe(0);
    const db = new Sqlite(join(daemon.dataDir, 'torquetwin.db'));
    expect(db.prepare('SELECT sum(count) FROM trend WHERE step_s = 1').pluck().get()).toBe(10);
    db.close();
  });

  it.each(['before-commit', 'after-checkpoint'])(
    'again and again %s raises an alarm, stops none, and loses nothing',
    async (death) => {
      const { broker, daemon, fileOf } = await startMortalMill();
      const active = async () =>
        (await items(daemon, '/alarms')).flatMap(({ kind, active }: any) => (active ? kind : []));
      writeFileSync(fileOf(death), 'always');
      const t0 = Date.now();
      await broker.publish(TOPIC, { t0, rateHz: 1000, values: BLOW.map((kNm) => kNm / 2) });
      await expect.poll(active).toContain('storage-low');
      await broker.publish(TOPIC, { t0: Date.now(), rateHz: 1000, values: BLOW });
      await expect
        .poll(() => items(daemon, '/alarms'))
        .toContainEqual(expect.objectContaining({ kind: 'torque-near-release' }));
      const unsaved = await trend(daemon, t0);
      expect(Math.max(...unsaved.map(({ max }: any) => max))).toBe(460e3);

      rmSync(fileOf(death));
      await expect.poll(active).not.toContain('storage-low');
      expect(await raised(daemon)).toHaveLength(1);
      await daemon.stop();
      const db = new Sqlite(join(daemon.dataDir, 'torquetwin.db'));
      const stored = db.prepare('SELECT sum(count) AS count, sum(sum) AS sum FROM trend WHERE step_s = 1').get();
      expect(stored).toEqual({ count: 20, sum: 15 * MEAN_NM });
      db.close();
    },
  );

  it('in a query is replaced, and the query is answered', async () => {
    const { daemon, fileOf } = await startMortalMill();
    writeFileSync(fileOf('reader'), '');
    expect(await items(daemon, '/events?type=drive-added')).toHaveLength(1);
    expect(await items(daemon, '/events?type=thread-restarted')).toMatchObject([{ data: { thread: 'reader' } }]);
    expect(await (await fetch(`${daemon.url}/metrics`)).text()).toContain(
      'torquetwin_thread_restarts_total{thread="reader"} 1',
    );

    writeFileSync(fileOf('reader'), 'always');
    await expect(daemon.get('/events')).rejects.toThrow(/503.*reader keeps failing/);
  });
});
