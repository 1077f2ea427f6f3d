import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { torquetwin } from './support/cli.js';
import { TestDaemon } from './support/daemon.js';
import { MILL_DRIVE, millRecording } from './support/mill-recording.js';
import { freePort, scratchFolder } from './support/programs.js';

const S450 = ['--joint', 'S450', '--angle', '2.5'];

function save(name: string, content: string) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}

async function json(args: string[], input?: string) {
  const { code, stdout, stderr } = await torquetwin([...args, '--json'], { ...(input !== undefined && { input }) });
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return JSON.parse(stdout);
}

describe('analyze', () => {
  it('gives the damage of one known cycle', async () => {
    const result = await json(['analyze', '-', ...S450, '--rate', '10'], 'torque_kNm\n0\n400\n0\n');
    expect(result).toMatchObject({
      samples: 3,
      durationSeconds: 0.3,
      startAt: null,
      torque: { minNm: 0, maxNm: 400e3 },
    });
    expect(result.life.fatigue).toMatchObject({ cycles: 1, endDate: null });
    expect(result.life.fatigue.damage / 1.67678e-8).toBeCloseTo(1, 4);
  });

  it("gives the maker's bearing life, from the speed in the file", async () => {
    const rows = Array.from({ length: 600 }, (_, second) => `${second};${120 + (second % 2) / 10_000};40\n`);
    const { life } = await json([
      'analyze',
      save('steady.csv', `t [s];Torque [kNm];Speed [rpm]\n${rows.join('')}`),
      ...S450,
    ]);
    expect(life.bearing.remainingHours / 33_713).toBeCloseTo(1, 3);
  });

  it('finds the passes, the release and its alarm, and reports them with the text of the file as text', async () => {
    const hostile = save('<img src=x>.csv', millRecording().replace('torque', 'torque <script>') + 'later,1,1,1\n');
    const report = join(scratchFolder(), 'report.html');
    const limiter = ['--set-torque', '480 kNm', '--set-pressure', '80 MPa'];
    const result = await json(['analyze', hostile, ...S450, ...limiter, '--html', report]);
    expect(result.passes.map(({ startAt }: any) => Math.round(Date.parse(startAt) / 1000))).toEqual([
      1, 11, 21, 31, 41, 51,
    ]);
    expect(result.passes[0].steadyNm / 200e3).toBeCloseTo(1, 2);
    expect(result.releases).toMatchObject([{ cause: 'overload', status: 'confirmed', releaseTorqueNm: 480e3 }]);
    expect(result.alarms.map(({ kind }: any) => kind)).toContain('limiter-released');
    expect(result.recording.skipped).toMatchObject([{ lines: [30_002] }]);

    const page = readFileSync(report, 'utf8');
    expect(page).toContain('The limiter released once.');
    expect(page).toContain('&#60;img src=x&#62;.csv');
    expect(page).not.toMatch(/<(script|img|link)|NaN|undefined|Infinity/);
  });

  describe('a file so large that a thread reads it', () => {
    // Over 6 MB, and more batches than the thread may read ahead.
    const rows = Array.from({ length: 600_000 }, (_, ms) => `${ms / 1000},${ms % 2000 < 1000 ? 0 : 200 + (ms % 2)}\n`);
    const content = `time_s,torque_kNm\n${rows.join('')}`;

    it('gives what the same rows give through a pipe', async () => {
      const text = `${content}later,1\n`;
      const result = await json(['analyze', save('long.csv', text), ...S450]);
      expect(result).toMatchObject({ samples: 600_000, recording: { skipped: [{ lines: [600_002] }] } });
      expect(result).toEqual({ ...(await json(['analyze', '-', ...S450], text)), file: result.file });
    });

    it('does not keep the program running when a flag is refused', async () => {
      expect(await torquetwin(['analyze', save('long.csv', content), '--joint', 'S45O'])).toMatchObject({ code: 2 });
    });

    it.each([
      ['header', content.replace('torque_kNm', 'torque'), /long\.csv.*--torque-unit/],
      ['end', content + rows.slice(0, 20).join(''), /long\.csv, line 600002: The time goes back/],
    ])('is refused for a fault at its %s', async (_, text, message) => {
      const run = await torquetwin(['analyze', save('long.csv', text), ...S450]);
      expect(run).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
    });
  });

  it('gives no life from the idle noise of a file whose header has the wrong unit', async () => {
    const file = save('mill.csv', 'time_s,torque_kNm\n0,0\n1,200000\n2,150\n3,200000\n4,0\n');
    expect(await torquetwin(['analyze', file, ...S450])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/2 torque samples are more than this drive can carry.*--torque-unit/),
    });
    const { stdout } = await torquetwin(['analyze', file, ...S450, '--torque-unit', 'kNm', '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ samples: 3, torque: { maxNm: 150e3 } });
  });

  it.each([
    [['mill.csv', '--joint', 'S45O'], /^--joint: .*S450/],
    [['mill.csv', ...S450, '--html', 'mill.csv'], /exists, and is no HTML file/],
    [['absent.csv', ...S450], /absent\.csv: There is no such file/],
  ])('refuses %j', async (args, message) => {
    const cwd = dirname(save('mill.csv', 'time_s,torque_Nm\n0,1\n'));
    const { code, stdout, stderr } = await torquetwin(['analyze', ...args], { cwd });
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });
});

async function importing() {
  const daemon = new TestDaemon(await freePort());
  const torque = { source: 'bus', topic: 'f1-top/torque', unit: 'kNm' };
  daemon.writePlant({
    sources: { bus: { type: 'mqtt', url: `mqtt://127.0.0.1:${await freePort()}` } },
    drives: [{ ...MILL_DRIVE, signals: { torque } }],
  });
  const mill = save('mill.csv', millRecording());
  const command = ['import', mill, '--config', daemon.config, '--drive', 'f1-top'];
  return { daemon, mill, command };
}

describe('import', () => {
  const hoursAgo = (hours: number, seconds = 0) => new Date(nowMs - hours * 3_600_000 + seconds * 1000).toISOString();
  const nowMs = Math.floor(Date.now() / 1000) * 1000;

  it('stores nothing of a recording with no date, or from the future', async () => {
    const { command } = await importing();
    expect(await torquetwin(command)).toMatchObject({ code: 2, stderr: expect.stringContaining('--start') });
    const ahead = await torquetwin([...command, '--start', hoursAgo(-1)]);
    expect(ahead).toMatchObject({ code: 2, stderr: expect.stringContaining('ends in the future') });
  });

  it('adds to the history with the daemon stopped or running, once, and leaves the live state alone', async () => {
    const { daemon, mill, command } = await importing();
    const { life } = await json(['analyze', mill, '--config', daemon.config]);
    const whole = { samples: 30_000, passes: 6, releases: 1 };
    expect((await json([...command, '--start', hoursAgo(2)])).added).toEqual(whole);
    await daemon.start();
    expect(await json([...command, '--start', hoursAgo(2)])).toMatchObject({
      added: { samples: 0, passes: 0, releases: 0 },
      duplicates: 30_000,
    });
    expect((await json([...command, '--start', hoursAgo(5)])).added).toEqual(whole);

    await daemon.stop('SIGKILL');
    await daemon.start();
    const state = await vi.waitFor(async () => {
      const drive = await daemon.get('/drives/f1-top');
      expect(drive.life.fatigue.damage / life.fatigue.damage).toBeCloseTo(2, 3);
      return drive;
    }, 20_000);
    expect(state.life.bearing.damage / life.bearing.damage).toBeCloseTo(2, 3);
    expect(state.signals).toEqual({
      torque: expect.objectContaining({ value: null, quality: 'stale', samples: 60_000 }),
    });
    expect(state.limiter).toMatchObject({ releases: 2, state: expect.not.stringMatching('released') });
    expect((await daemon.get('/drives/f1-top/passes')).items).toHaveLength(12);
    expect((await daemon.get('/drives/f1-top/releases')).items).toHaveLength(2);
    const alarms = (await daemon.get('/events?type=alarm')).items.map(({ kind }: any) => kind);
    expect(alarms.filter((kind: string) => kind !== 'signal-lost')).toEqual([]);
    const trend = await daemon.get(
      `/drives/f1-top/trend?signal=torque&from=${hoursAgo(5)}&to=${hoursAgo(5, 60)}&points=6`,
    );
    expect(Math.max(...trend.items.map(({ max }: any) => max))).toBe(490e3);
    expect((await daemon.get('/events?type=imported')).items).toHaveLength(2);
  });
});
