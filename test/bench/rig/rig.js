import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { connectAsync } from 'mqtt';
import { stringify } from 'yaml';
import { encoder, millTorque } from './signal.js';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** Mosquitto with the shipped settings, a publisher, and either the daemon or the bare relay behind it. Linux only. */
export class Rig {
  folder = mkdtempSync(join(tmpdir(), 'torquetwin-bench-'));
  config = join(this.folder, 'plant.yaml');
  children = [];

  /** `drive` and `storage` add to the plant file. `prepare` is called once that is written. */
  static async with(settings, use) {
    const rig = new Rig();
    try {
      await rig.#open(settings);
      return await use(rig);
    } finally {
      await rig.publisher?.endAsync(true);
      for (const child of rig.children.reverse()) await rig.kill(child);
      rmSync(rig.folder, { recursive: true, force: true });
    }
  }

  async #open({ subject, drives, drive, storage, prepare }) {
    const [brokerPort, port] = [await freePort(), await freePort()];
    Object.assign(this, {
      subject,
      port,
      url: `http://127.0.0.1:${port}`,
      brokerUrl: `mqtt://127.0.0.1:${brokerPort}`,
    });
    this.ids = Array.from({ length: drives }, (_, i) => `d${i}`);
    const shipped = readFileSync(pathTo('../../../docker/mosquitto.conf'), 'utf8')
      .replace(/^listener .*/m, `listener ${brokerPort} 127.0.0.1`)
      .replace(/^persistence_location .*/m, `persistence_location ${this.folder}/`);
    writeFileSync(join(this.folder, 'broker.conf'), `${shipped}\nuser ${userInfo().username}\n`);
    const env = { PATH: `${process.env.PATH}${delimiter}/usr/sbin` };
    this.children.push(spawn('mosquitto', ['-c', join(this.folder, 'broker.conf')], { stdio: 'ignore', env }));
    const plant = {
      server: { port },
      storage,
      sources: { bus: { type: 'mqtt', url: this.brokerUrl } },
      drives: this.ids.map((id) => ({
        id,
        limiter: { setTorque: '480 kNm' },
        joint: { model: 'S450', angle: '2.5 deg', speed: '40 rpm' },
        signals: { torque: { source: 'bus', topic: `mill/${id}/torque`, unit: 'kNm' } },
        ...drive,
      })),
    };
    writeFileSync(this.config, stringify(plant, { aliasDuplicateObjects: false }));
    await prepare?.(this);
    await setTimeout(300);
    this.publisher = await connectAsync(this.brokerUrl);
    this.publisher.stream.setNoDelay(true).setMaxListeners(0);
    await this.start();
    await setTimeout(1000);
  }

  async start() {
    const args =
      this.subject === 'relay'
        ? [pathTo('relay.js'), this.brokerUrl, this.port]
        : [pathTo('../../../dist/apps/cli/src/main.js'), 'serve', '--config', this.config];
    const options = process.env.BENCH_NODE_OPTIONS?.split(' ') ?? [];
    this.child = spawn(process.execPath, [...options, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
    this.children.push(this.child);
    const [first] = await Promise.race([once(this.child.stdout, 'data'), once(this.child, 'exit')]);
    if (!String(first).includes('Dashboard')) throw new Error(`The ${this.subject} did not start.`);
  }

  async kill(child = this.child, signal = 'SIGTERM') {
    if (child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, 'exit');
  }

  async get(path) {
    return (await fetch(`${this.url}/api/v1${path}`)).json();
  }

  async samples() {
    if (this.subject === 'relay') return this.get('');
    return (await this.get('/drives')).items.reduce((sum, drive) => sum + drive.signals.torque.samples, 0);
  }

  /** Of the daemon or the relay, so far. */
  usage() {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    const megabytes = (name) => (Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)[1]) * 1024) / 1e6;
    const [user, system] = readFileSync(`/proc/${this.child.pid}/stat`, 'utf8').split(' ').slice(13, 15).map(Number);
    this.ticksPerSecond ??= Number(execFileSync('getconf', ['CLK_TCK']));
    return { cpuSeconds: (user + system) / this.ticksPerSecond, rssMB: megabytes('VmRSS'), peakMB: megabytes('VmHWM') };
  }

  /**
   * Publishes mill-like torque at its own pace, the drives spread evenly over each block's time, and gives the number
   * of samples. `replace(drive, block)` may give other values for a block, and is called just before it is sent.
   */
  async stream({ seconds, blockSamples, rateHz = 1000, format = 'json', replace }) {
    const { ids, publisher } = this;
    const cycle = millTorque(rateHz);
    const payloads = Array.from({ length: cycle.length / blockSamples }, (_, i) =>
      encoder(format, cycle.slice(i * blockSamples, (i + 1) * blockSamples), rateHz),
    );
    const blockMs = (blockSamples * 1000) / rateHz;
    const messages = ids.length * Math.round((seconds * 1000) / blockMs);
    const startMs = Date.now();
    for (let sent = 0; sent < messages;) {
      const due = Math.min(messages, ((Date.now() - startMs) / blockMs) * ids.length);
      for (; sent < due; sent++) {
        const [drive, block] = [sent % ids.length, Math.floor(sent / ids.length)];
        const other = replace?.(drive, block);
        const encode = other ? encoder(format, other, rateHz) : payloads[(block + drive * 7) % payloads.length];
        publisher.publish(`mill/${ids[drive]}/torque`, encode(startMs + (block - 1) * blockMs), { qos: 1 });
      }
      await setTimeout(1);
    }
    return messages * blockSamples;
  }
}
