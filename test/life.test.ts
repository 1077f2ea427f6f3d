import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { torquetwin } from './support/cli.js';
import { spindle, startMill } from './support/mill.js';
import { missing } from './support/programs.js';

const HOUR = 3_600_000;
const near = (expected: number, share = 1e-6) =>
  expect.toSatisfy((value: number) => Math.abs(value / expected - 1) < share, `near ${expected}`);

/** Reversals of the fatigue limit use a millionth each, and a second at that torque this much of the bearings. */
const SECOND_AT_LIMIT = 1 / 3600 / ((1.5e6 / (2.5 * 40)) * (153 / 450) ** (10 / 3));

async function startTwoDrives() {
  const { broker, daemon } = await startMill({ drives: [spindle('a'), spindle('b')] });
  const engineer = await daemon.token('engineer');
  const thisHour = Math.floor(Date.now() / HOUR) * HOUR;
  const hoursAgo = (hours: number) => new Date(thisHour - hours * HOUR).toISOString();
  const life = async (id: string) => (await daemon.get(`/drives/${id}`)).life;
  return {
    broker,
    daemon,
    hoursAgo,
    life,
    /** `cycles` reversals at 100 Hz, between two samples of the lower peak. */
    load: async (id: string, t0: string, cycles: number, peakKNm = 450) => {
      const samples = async () => (await daemon.get(`/drives/${id}`)).signals.torque.samples;
      const before = await samples();
      const values = Array.from({ length: 2 * cycles + 1 }, (_, at) => (at % 2 ? peakKNm : -peakKNm));
      await broker.publish(`mill/${id}/torque`, { t0, rateHz: 100, values });
      await expect.poll(samples).toBe(before + values.length);
    },
    record: async (id: string, body: object) => {
      const answer = await daemon.post(`/drives/${id}/maintenance`, engineer, body);
      expect(answer.status, JSON.stringify(answer.body)).toBe(201);
      return answer.body;
    },
    killAndStart: async () => {
      await daemon.stop('SIGKILL');
      await daemon.start();
      await daemon.untilConnected();
    },
  };
}

describe.skipIf(missing('mosquitto'))('the life of parts', () => {
  it('follows replacements, spares, backdated records and corrections, across kills', async () => {
    const { daemon, hoursAgo, life, load, record, killAndStart } = await startTwoDrives();
    const damages = async (id: string) => {
      const { fatigue, bearing } = (await daemon.get(`/drives/${id}/life`)).life;
      return [fatigue.damage, bearing.damage];
    };
    await record('a', { type: 'joint-replaced', at: hoursAgo(100), serial: 'J-1', usedLife: { fatigue: 0.001 } });
    await load('a', hoursAgo(9.9), 10);
    await load('a', hoursAgo(7.9), 20);
    await load('a', hoursAgo(5.9), 40);
    expect(await damages('a')).toEqual([near(0.001 + 70e-6), near(1.43 * SECOND_AT_LIMIT)]);

    await record('a', { type: 'bearing-replaced', at: hoursAgo(9) });
    expect(await damages('a')).toEqual([near(0.001 + 70e-6), near(1.22 * SECOND_AT_LIMIT)]);

    const replaced = await record('a', { type: 'joint-replaced', at: hoursAgo(7), serial: 'J-2' });
    await killAndStart();
    expect(await damages('a')).toEqual([near(40e-6), near(0.81 * SECOND_AT_LIMIT)]);
    expect(await daemon.get('/parts/j-1')).toMatchObject({
      serial: 'J-1',
      fitted: false,
      fittedAt: hoursAgo(100),
      removedAt: hoursAgo(7),
      usedLife: 0.001,
      damage: near(0.001 + 30e-6),
    });

    await record('b', { type: 'joint-replaced', at: hoursAgo(4), serial: 'J-1' });
    await load('b', hoursAgo(3.9), 5);
    expect(await damages('b')).toEqual([near(0.001 + 35e-6), near(0.52 * SECOND_AT_LIMIT)]);

    // The correction gives the spare the last load on the first drive, and takes it from the joint that is there now.
    await record('a', { type: 'joint-replaced', at: hoursAgo(5), serial: 'J-2', supersedes: replaced.id });
    expect(await damages('a')).toEqual([0, 0]);
    expect(await damages('b')).toEqual([near(0.001 + 75e-6), near(1.33 * SECOND_AT_LIMIT)]);

    // So does data that comes late: an overload here, which the spare must be inspected for.
    await load('a', hoursAgo(8.5), 1, 675);
    const overloaded = { inspectionRequired: true, fatigue: { damage: near(0.001 + (75 + 1.5 ** 5) * 1e-6) } };
    await record('a', { type: 'bearing-replaced', at: hoursAgo(1) });
    await expect.poll(() => life('b')).toMatchObject(overloaded);
    const before = [await damages('a'), await damages('b')];
    await killAndStart();
    expect([await damages('a'), await damages('b')]).toEqual(before);
    expect((await daemon.get('/parts?dueBy=2000-01-01')).items).toMatchObject([{ serial: 'J-1', driveId: 'b' }]);
    await record('b', { type: 'inspection' });
    expect(await life('b')).toMatchObject({
      inspectionRequired: false,
      fatigue: { remainingHours: expect.any(Number) },
    });

    const { items } = await daemon.get('/parts?kind=joint');
    expect(items.map(({ serial, fitted, fittings }: any) => [serial, fitted, fittings.length])).toEqual([
      ['J-1', true, 2],
      ['J-2', true, 1],
      [null, false, 1],
      [null, false, 1],
    ]);
    await expect(daemon.get('/parts/J-9')).rejects.toThrow(/404.*No part/);
    await expect(daemon.get('/parts?drive=c')).rejects.toThrow(/404.*no drive/);
    await expect(daemon.get('/parts?dueBy=soon')).rejects.toThrow(/400.*dueBy/);
  });

  it('takes filled-in damage along to the next drive, and tells machines that a forecast is provisional', async () => {
    const { daemon, hoursAgo, life, record, broker, killAndStart } = await startTwoDrives();
    await record('a', { type: 'joint-replaced', at: hoursAgo(100), serial: 'J-1', usedLife: { fatigue: 0.1 } });
    // An hour of data with 100 reversals of the fatigue limit, and then three hours with none.
    const values = Array.from({ length: 3600 }, (_, second) => ((second + 9) % 36 < 18 ? -450 : 450));
    await broker.publish('mill/a/torque', { t0: hoursAgo(10), rateHz: 1, values });
    await expect.poll(async () => (await life('a')).fatigue.cycles).toBe(100);
    await record('a', { type: 'joint-replaced', at: hoursAgo(6), serial: 'J-2' });
    const used = { damage: near(0.1 + 100e-6), filledDamage: near(0.1 + 400e-6), atLeast: false };
    expect(await daemon.get('/parts/J-1')).toMatchObject({ ...used, fitted: false, provisional: false });

    await record('b', { type: 'joint-replaced', at: hoursAgo(5), serial: 'J-1' });
    await killAndStart();
    const provisional = { provisional: true, provisionalReason: expect.stringContaining('needs 24 h') };
    expect(await daemon.get('/parts/J-1')).toMatchObject({ ...used, ...provisional, driveId: 'b' });
    const metrics = await (await fetch(`${daemon.url}/metrics`)).text();
    expect(metrics).toContain('torquetwin_life_provisional{drive="b",life="fatigue"} 1');
    expect(Number(/damage_filled{drive="b",life="fatigue"} (.*)/.exec(metrics)?.[1])).toEqual(used.filledDamage);
    const csv = await (await fetch(`${daemon.url}/api/v1/parts?format=csv`)).text();
    expect(csv).toMatch(/remainingHours,earliestHours,.*,provisional,provisionalReason\r\n/);
  });

  it('starts a new joint with no residue, and recomputes only the fitted one when the curve changes', async () => {
    const { broker, daemon, hoursAgo, life, load, record, killAndStart } = await startTwoDrives();
    await load('a', hoursAgo(3.9), 10);
    await load('a', new Date(Date.now() - 1000).toISOString(), 10);
    const { at } = await record('a', { type: 'joint-replaced' });
    expect(await life('a')).toMatchObject({ fatigue: { damage: 0, cycles: 0 }, bearing: { damage: 0 } });
    await broker.publish('mill/a/torque', { t0: at, rateHz: 1000, values: [0, 400, 0] });
    await expect.poll(() => life('a')).toMatchObject({ fatigue: { cycles: 1, damage: near(1.67678e-8, 1e-5) } });
    await load('b', hoursAgo(3.9), 10, 500);
    await load('b', hoursAgo(2.9), 10, 500);
    await load('b', hoursAgo(1.9), 10, 500);
    const bearingBefore = (await life('b')).bearing.damage;

    const drives = ['a', 'b'].map((id) => spindle(id));
    for (const { joint } of drives) Object.assign(joint, { fatigueLimit: '400 kNm', bearingRating: '306 kNm' });
    daemon.writePlant({ sources: { bus: { type: 'mqtt', url: broker.url } }, drives });
    for (let starts = 0; starts < 2; starts++) {
      await killAndStart();
      expect((await daemon.get('/drives/b/life')).life).toMatchObject({
        recomputing: false,
        fatigue: { cycles: 30, damage: near(30e-6 * 1.25 ** 5) },
        bearing: { damage: near(bearingBefore / 2 ** (10 / 3), 1e-5) },
      });
    }
    expect((await daemon.get('/events?drive=b&type=life-recomputed')).items).toMatchObject([
      { type: 'change', message: expect.stringContaining('fatigueLimitNm from 450000 to 400000') },
    ]);
    expect(await daemon.get('/parts/a:joint')).toMatchObject({ fitted: false, damage: near(20e-6) });

    const explained = await daemon.get('/drives/b/life');
    expect(explained.spectrum).toEqual([
      { amplitudeNm: 500e3, cycles: 30, cumulativeCycles: 30, damage: near(30e-6 * 1.25 ** 5) },
    ]);
    expect((await daemon.get('/drives/b/life/slopes')).items).toMatchObject(
      [3, 5, 8].map((slope) => ({ slope, damage: near(30e-6 * 1.25 ** slope) })),
    );
    expect((await daemon.get('/drives/b/life/matrix')).items).toEqual(explained.matrix.cells);
    const csv = await fetch(`${daemon.url}/api/v1/drives/b/life/days?format=csv`);
    expect(await csv.text()).toContain(`\r\n${hoursAgo(3.9).slice(0, 10)},`);
    await expect(daemon.get('/drives/c/life')).rejects.toThrow(/404/);
  });
});

describe('analyze', () => {
  it('gives the earliest hours first, and marks them as provisional', async () => {
    // A millionth of the life in 3.6 s, so all of it in 1000 h.
    const args = ['analyze', '-', '--joint', 'S450', '--rate', String(3 / 3.6)];
    const { stdout } = await torquetwin(args, { input: 'torque_kNm\n-450\n450\n-450\n' });
    expect(stdout).toContain('provisional: 300 h left at this duty at the earliest, typically 1,000 h');
    expect(stdout).toContain('The forecast rests on 3 s of operation, and needs 24 h.');
  });
});

describe('torquetwin/fatigue', () => {
  it('counts under its published name, and loads no package', () => {
    const script = `
      import { register } from 'node:module';
      register('data:text/javascript,' + encodeURIComponent(\`
        export async function resolve(name, context, next) {
          const found = await next(name, context);
          if (!found.url.includes('/dist/libs/fatigue/')) throw new Error('loads ' + found.url);
          return found;
        }\`));
      const { FatigueCounter } = await import('torquetwin/fatigue');
      const counter = new FatigueCounter({ fatigueLimitNm: 450e3, gateNm: 9e3 });
      counter.push(Float64Array.of(-450e3, 450e3, -450e3));
      console.log(JSON.stringify([counter.damage, counter.cycles]));`;
    const stdout = execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
    expect(JSON.parse(stdout)).toEqual([near(1e-6), 1]);
  });
});
