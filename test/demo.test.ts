import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { MAIN, torquetwin } from './support/cli.js';
import { end, freePort, launch, scratchFolder } from './support/programs.js';

const startDemo = (...args: string[]) => startWithHistory('--no-history', ...args);

async function startWithHistory(...args: string[]) {
  const child = launch(process.execPath, [MAIN, 'demo', '--port', '0', ...args], {
    stdio: 'pipe',
    env: { ...process.env, TMPDIR: scratchFolder() },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout!.on('data', (chunk) => (output.stdout += chunk));
  child.stderr!.on('data', (chunk) => (output.stderr += chunk));
  const said = () => output.stdout || (child.exitCode !== null && output.stderr);
  await expect.poll(said, { timeout: 120_000 }).toBeTruthy();
  expect(said()).toContain('Ctrl+C');
  const url = /http:\/\/\S+/.exec(output.stdout)![0];
  const plantFile = /^Plant file: (.+)$/m.exec(output.stdout)![1]!;
  const plcPort = parse(readFileSync(plantFile, 'utf8')).sources.plc.port;
  const items = async (route: string) => ((await (await fetch(`${url}/api/v1/${route}`)).json()) as any).items;
  return { child, output, url, plantFile, plcPort, items, drives: () => items('drives') };
}

async function listening(port: number) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect').then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

const contents = (folder: string) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'hex')]);

describe('torquetwin demo', () => {
  it('shows four simulated drives that roll, with good signals, and leaves nothing at Ctrl+C', async () => {
    const port = await freePort();
    const demo = await startDemo('--port', String(port));
    expect(demo.url).toBe(`http://127.0.0.1:${port}`);
    expect(demo.output.stdout).toContain('simulated');

    const rolling = (rejected: number) => ({
      simulated: true,
      limiter: { state: 'engaged', releaseTorqueBasis: 'pressure' },
      signals: {
        torque: { quality: 'good', rejected, peak: expect.toSatisfy((peak) => Math.abs(peak) > 150e3) },
        pressure: { quality: 'good', value: expect.toSatisfy((value) => value > 75 && value < 89) },
        speed: { quality: 'good' },
      },
    });
    // An estimate needs the motor's speed from 10 ms before it, which its first ten samples lack.
    await expect.poll(demo.drives).toMatchObject([0, 10, 0, 0].map(rolling));
    const check = await torquetwin(['check', '--config', demo.plantFile, '--json']);
    expect(JSON.parse(check.stdout)).toMatchObject({ errors: [] });

    expect(await end(demo.child, 'SIGINT')).toBe(0);
    expect(await listening(demo.plcPort)).toBe(false);
    expect(existsSync(dirname(demo.plantFile))).toBe(false);
  });

  it('keeps a given folder, refuses it to a second demo, and goes on from it later', async () => {
    const folder = join(scratchFolder(), 'demo data');
    const first = await startDemo('--data-dir', folder);
    const samples = async (demo: typeof first) => (await demo.drives())[0].signals.torque.samples;
    await expect.poll(() => samples(first)).toBeGreaterThan(3000);

    const plantText = readFileSync(first.plantFile, 'utf8');
    const second = await torquetwin(['demo', '--port', '0', '--data-dir', folder]);
    expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining('in use') });
    expect(readFileSync(first.plantFile, 'utf8')).toBe(plantText);

    const before = await samples(first);
    expect(await end(first.child)).toBe(0);
    const later = await startDemo('--data-dir', folder);
    const recovered = await samples(later);
    expect(recovered).toBeGreaterThanOrEqual(before);
    await expect.poll(() => samples(later)).toBeGreaterThan(recovered);
    expect(await listening(later.plcPort)).toBe(true);
  });

  it('starts with four weeks of history, claims no more than it has seen, and makes it once', async () => {
    const folder = scratchFolder();
    const demo = await startWithHistory('--data-dir', folder);
    expect(demo.output.stdout).toContain('history are simulated too');
    const drives = await demo.drives();
    for (const { life, driveLine } of drives) {
      // 28 s of each 8 h.
      expect(life.coverage).toBeCloseTo(0.001, 3);
      expect(life.operatingHours).toBeLessThan(0.7);
      expect(life.fatigue.remainingHours).toBeGreaterThan(1000);
      // The time between is filled in, and still leaves every part some life.
      expect(life).toMatchObject({ provisional: true, inspectionRequired: false });
      expect(life.fatigue.earliestHours).toBeGreaterThan(1000);
      expect(life.bearing.remainingHours).toBeGreaterThan(1000);
      expect(driveLine.baselineHz / driveLine.naturalHz).toBeCloseTo(1, 1);
    }
    expect(drives.map(({ life }: any) => life.estimated)).toEqual([false, true, false, false]);
    expect(drives.flatMap(({ notices }: any) => notices)).toMatchObject(
      // A standstill has shown each gauge's zero error, of 3 % of the rolling torque.
      [/reads 9\.\d+ kNm with no load/, /estimated from the motor/, /reads 6\.\d+ kNm/, /reads 6\.\d+ kNm/].map(
        (text) => ({ message: expect.stringMatching(text) }),
      ),
    );
    expect(drives[3].limiter.leak.slopeMPaPerDay).toBeCloseTo(-0.65, 1);
    expect(await demo.items('drives/f1-top/products')).toHaveLength(5);

    const past = `to=${new Date(Date.now() - 20 * 60_000).toISOString()}&limit=1000`;
    const events = await demo.items(`events?${past}`);
    expect(new Set(events.filter(({ type }: any) => type === 'alarm').map(({ kind }: any) => kind))).toEqual(
      new Set(['torque-near-release', 'torque-above-fatigue-limit', 'limiter-released', 'pressure-leak']),
    );
    for (const { id } of drives) expect(await demo.items(`drives/${id}/sensor-faults?${past}`)).toEqual([]);
    const [release] = await demo.items('drives/r1-top/releases');
    expect(release.cause).toBe('premature');
    expect(await demo.items('drives/r1-top/captures?trigger=release')).toMatchObject([{ id: release.id }]);
    expect(await demo.items('drives/r1-top/maintenance?type=restoration')).toMatchObject([{ releaseId: release.id }]);

    expect(await end(demo.child)).toBe(0);
    expect(await (await startWithHistory('--data-dir', folder)).items(`events?${past}`)).toEqual(events);
  }, 180_000);

  it('takes the simulator with it when it is killed', async () => {
    const demo = await startDemo();
    expect(await listening(demo.plcPort)).toBe(true);
    await end(demo.child, 'SIGKILL');
    await expect.poll(() => listening(demo.plcPort)).toBe(false);
  });

  it('says so, and stops, when the simulator dies', async () => {
    const demo = await startDemo();
    const closed = once(demo.child, 'close');
    process.kill(
      Number.parseInt(execFileSync('pgrep', ['-P', String(demo.child.pid)], { encoding: 'utf8' })),
      'SIGKILL',
    );
    await closed;
    expect(demo.child.exitCode).toBe(1);
    expect(demo.output.stderr).toContain('The simulated mill ended unexpectedly (signal SIGKILL)');
    expect(existsSync(dirname(demo.plantFile))).toBe(false);
  });

  const mark = '# The plant file of `torquetwin demo`. The demo writes it anew at every start.\n';
  it.each([
    ['data', { 'torquetwin.db': 'measured' }],
    ['plant file', { 'plant.yaml': 'drives: []' }],
    ["plant file beside the demo's", { 'demo-plant.yaml': `${mark}simulated: true\n`, 'plant.yaml': 'drives: []' }],
    ["plant file made from the demo's", { 'demo-plant.yaml': `${mark}drives: []\n` }],
  ])('refuses, untouched, a folder with a real %s', async (_what, files) => {
    const folder = scratchFolder();
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const before = contents(folder);
    const result = await torquetwin(['demo', '--port', '0', '--data-dir', folder]);
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('left untouched') });
    expect(contents(folder)).toEqual(before);
  });

  it.each([
    [['--port', '80a'], 'from 1 to 65535'],
    [['--port', '0', '--data-dir', MAIN], 'Give --data-dir a folder'],
  ])('refuses %j', async (args, cure) => {
    expect(await torquetwin(['demo', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(cure) });
  });
});
