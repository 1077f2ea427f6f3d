import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import ModbusRTU from 'modbus-serial';
import { connectAsync } from 'mqtt';
import { describe, expect, it, onTestFinished } from 'vitest';
import { MAIN, torquetwin } from './support/cli.js';
import { end, freePort, launch, scratchFolder } from './support/programs.js';

async function startLive(cwd: string, args: string[]) {
  const child = launch(process.execPath, [MAIN, 'simulate', ...args], { stdio: 'pipe', cwd });
  const output = { stdout: '', stderr: '' };
  child.stdout!.on('data', (chunk) => (output.stdout += chunk));
  child.stderr!.on('data', (chunk) => (output.stderr += chunk));
  await expect.poll(() => output.stderr).toContain('Ctrl+C');
  return { child, output };
}

describe('simulate over Modbus and MQTT', () => {
  it('writes a plant file that serve takes as it is, which sees a release and both links drop and return', async () => {
    const cwd = scratchFolder();
    writeFileSync(
      join(cwd, 'my drill.yaml'),
      `duration: 1 min
events:
  - { at: 3 s, type: cobble, torque: 700 kNm }
  - { at: 7 s, type: link-loss, link: modbus, for: 4 s }
  - { at: 7 s, type: link-loss, link: mqtt, for: 4 s }`,
    );
    const port = await freePort();
    const { child } = await startLive(cwd, ['my drill.yaml', '--plant', 'plant.yaml', '--dashboard-port', `${port}`]);
    launch(process.execPath, [MAIN, 'serve', '--config', 'plant.yaml'], { cwd, stdio: 'ignore' });
    const get = async (route: string) =>
      (await (await fetch(`http://127.0.0.1:${port}/api/v1/${route}`)).json()) as any;
    const items = async (route: string) => (await get(route)).items;

    await expect.poll(() => items('drives/my-drill/releases')).toMatchObject([{ cause: 'overload' }]);
    const lost = async () => (await items('alarms')).find(({ kind }: any) => kind === 'signal-lost');
    await expect.poll(lost).toBeDefined();
    await expect.poll(lost).toMatchObject({ active: false });
    expect(await get('drives/my-drill')).toMatchObject({ simulated: true, driveLine: { product: 'S235JR' } });
    expect(await end(child, 'SIGINT')).toBe(0);
  });

  it("prints the plant file of the demo's mill when no scenario is named, on the ports that are asked for", async () => {
    const [cwd, modbus, mqtt] = [scratchFolder(), await freePort(), await freePort()];
    const { child, output } = await startLive(cwd, ['--modbus-port', `${modbus}`, '--mqtt-port', `${mqtt}`]);
    await expect.poll(() => output.stdout).toContain('f1-bottom/product');
    expect(output.stdout).toContain(`port: ${modbus},`);
    expect(output.stdout).toContain(`mqtt://127.0.0.1:${mqtt}`);
    writeFileSync(join(cwd, 'plant.yaml'), output.stdout);
    const check = await torquetwin(['check', '--config', 'plant.yaml'], { cwd });
    expect(check.stdout).toContain('is valid: 4 drives, 2 sources, 0 warnings');
    expect(await end(child)).toBe(0);
  });

  it('gives one bad pressure reading to one poll, and a spike and a backlog to a subscriber', async () => {
    const [cwd, modbus, mqtt] = [scratchFolder(), await freePort(), await freePort()];
    writeFileSync(
      join(cwd, 'a.yaml'),
      `duration: 1 min
events:
  - { at: 0.2 s, type: bad-pressure-reading, reads: 12.5 MPa }
  - { at: 0.3 s, type: gateway-backlog, for: 0.2 s, delay: 0.2 s }
  - { at: 0.45 s, type: spike, reads: 999 kNm }`,
    );
    await startLive(cwd, ['a.yaml', '--modbus-port', `${modbus}`, '--mqtt-port', `${mqtt}`]);
    const [plc, client] = [new ModbusRTU.default(), await connectAsync(`mqtt://127.0.0.1:${mqtt}`)];
    onTestFinished(() => client.endAsync(true));
    const blocks: { t0: string; values: number[] }[] = [];
    client.on('message', (_topic, payload) => blocks.push(JSON.parse(payload.toString())));
    await client.subscribeAsync('simulated-mill/a/torque');
    await expect.poll(() => blocks.length).toBeGreaterThan(8);
    const order = blocks.slice(0, 8).map(({ t0 }) => (Date.parse(t0) - Date.parse(blocks[0]!.t0)) / 100);
    expect(order).toEqual([0, 1, 2, 5, 6, 3, 4, 7]);
    expect(blocks[6]!.values.indexOf(999)).toBe(50);

    await plc.connectTCP('127.0.0.1', { port: modbus });
    onTestFinished(() => plc.destroy(() => undefined));
    const poll = async () => (await plc.readHoldingRegisters(0, 2)).buffer.readFloatBE();
    expect([await poll(), await poll()]).toEqual([12.5, expect.closeTo(80, 0)]);
  });

  it('says so when a port is in use', async () => {
    const other = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void other.close());
    await once(other, 'listening');
    const { port } = other.address() as AddressInfo;
    const result = await torquetwin(['simulate', 'normal', '--mqtt-port', `${port}`]);
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(`${port}: it is in use`) });
  });
});

describe('simulate --csv', () => {
  const record = async (...args: string[]) => (await torquetwin(['simulate', ...args, '--csv', '-'])).stdout;

  it('follows from the seed', async () => {
    const [first, again, other] = await Promise.all(
      ['5', '5', '6'].map((seed) => record('normal', '--duration', '3s', '--seed', seed)),
    );
    const rows = (text: string) => parse(text, { columns: true, from_line: 2 });
    expect(rows(first!)).toHaveLength(3000);
    expect(again).toBe(first);
    expect(rows(other!)).not.toEqual(rows(first!));
  });

  it('writes over its own files, and over no other', async () => {
    const cwd = scratchFolder();
    const run = (...args: string[]) => torquetwin(['simulate', 'normal', '--duration', '1s', ...args], { cwd });
    writeFileSync(join(cwd, 'real'), 'drives: []');
    expect([(await run('--csv', 'own.csv')).code, (await run('--csv', 'own.csv')).code]).toEqual([0, 0]);
    const refused = { code: 2, stderr: expect.stringContaining('left untouched') };
    expect(await run('--csv', 'real')).toMatchObject(refused);
    expect(await run('--csv', 'new.csv', '--plant', 'real')).toMatchObject(refused);
    expect(readFileSync(join(cwd, 'real'), 'utf8')).toBe('drives: []');
    expect(existsSync(join(cwd, 'new.csv'))).toBe(false);
  });
});

it('simulate --list names each scenario, from any folder', async () => {
  const { code, stdout } = await torquetwin(['simulate', '--list'], { cwd: scratchFolder() });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^cobble +A strip folds up/m);
});

it.each([
  [['coble'], 'Did you mean cobble?'],
  [['none.yaml'], 'There is no such file. Give the path of the scenario file.'],
  [['--csv', 'a.csv'], '--csv needs a scenario'],
  [['normal', '--csv', 'no/folder.csv'], 'Cannot write no/folder.csv'],
  [['normal', '--duration', '90'], 'Give a time with its unit'],
])('simulate refuses %j', async (args, cure) => {
  const result = await torquetwin(['simulate', ...args], { cwd: scratchFolder() });
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(cure) });
});
