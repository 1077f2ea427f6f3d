// The Modbus client against a device in a child process on loopback: its poll rate, and the cost of ring buffers.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { pino } from 'pino';
import { asyncScheduler } from 'rxjs';
import { createSource } from '../../dist/libs/sources/src/create-source.js';
import { bindingsOf } from '../../dist/libs/sources/src/source.js';
import { parsePlant } from '../../dist/libs/sources/src/plant-file.js';

const SECONDS = 15;
const RING_SIZE = 2048;
const RINGS = 16;
const DEAD_UNIT = 99;

/** Every unit has a 1 kHz ring buffer at address 0, in which sample n has the value n modulo 65536. */
function serve() {
  const startMs = Date.now() - RING_SIZE;
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => undefined);
    socket.on('data', (request) => {
      if (request[6] === DEAD_UNIT) return;
      const [address, count] = [request.readUInt16BE(8), request.readUInt16BE(10)];
      const written = Date.now() - startMs;
      const header = [written >>> 16, written, 1, RING_SIZE];
      const reply = Buffer.alloc(9 + 2 * count);
      reply.set([request[0], request[1], 0, 0, 0, 3 + 2 * count, request[6], request[7], 2 * count]);
      for (let i = 0; i < count; i++) {
        const sample = written - 1 - ((written - 1 - (address + i - 4)) % RING_SIZE);
        reply.writeUInt16BE((header[address + i] ?? sample) & 0xffff, 9 + 2 * i);
      }
      socket.write(reply);
    });
  });
  server.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('disconnect', () => process.exit());
}

/** Gives the values of each signal, and the share of one core that the client used. */
async function measure(port, pollEvery, signals) {
  const drives = signals.map((keys, i) => ({
    id: `d${i}`,
    joint: { model: 'S450', angle: '2.5 deg', speed: '40 rpm' },
    signals: { torque: { source: 'plc', register: 40001, type: 'uint16', unit: 'Nm', ...keys } },
  }));
  const sources = { plc: { type: 'modbus-tcp', host: '127.0.0.1', port, pollEvery } };
  const { plant } = parsePlant(JSON.stringify({ sources, drives }), 'bench.yaml');
  const context = { log: pino({ enabled: false }), scheduler: asyncScheduler, instanceId: 'bench' };
  const source = createSource(plant.sources[0], bindingsOf(plant.drives, 'plc'), context);
  const values = new Map(drives.map(({ id }) => [id, []]));
  source.readings$.subscribe(({ driveId, reading }) => values.get(driveId).push(...reading.block.values));
  const cpu = process.cpuUsage();
  source.start();
  await sleep(1000 * SECONDS);
  await source.stop();
  const { user, system } = process.cpuUsage(cpu);
  return { values: [...values.values()], core: `${((user + system) / 1e4 / SECONDS).toFixed(1)} % of a core` };
}

async function main() {
  const device = fork(fileURLToPath(import.meta.url));
  const [port] = await once(device, 'message');
  const rate = ({ values }) => `${(values[0].length / SECONDS).toFixed(1)} polls/s`;
  const alone = await measure(port, '20 ms', [{}]);
  console.log(`One unit every 20 ms: ${rate(alone)} (target 50), ${alone.core}`);
  const beside = await measure(port, '20 ms', [{}, { unitId: DEAD_UNIT }]);
  console.log(`The same beside a dead unit: ${rate(beside)} (target 47.5 or more)`);
  const ring = { size: RING_SIZE, rate: '1 kHz' };
  const rings = await measure(
    port,
    '100 ms',
    Array.from({ length: RINGS }, (_, i) => ({ unitId: i + 1, ring })),
  );
  const samples = rings.values.flat().length;
  const breaks = rings.values.flatMap((each) =>
    each.filter((value, i) => i > 0 && value !== (each[i - 1] + 1) % 65_536),
  );
  console.log(`${RINGS} ring buffers at 1 kHz: ${samples} samples, ${breaks.length} breaks (target 0), ${rings.core}`);
  device.disconnect();
}

if (process.send) serve();
else await main();
