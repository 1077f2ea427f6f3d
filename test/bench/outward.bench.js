// What the MQTT decoders and the InfluxDB outbox cost, in CPU time and on disk.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PlainMessage } from '../../dist/libs/sources/src/mqtt/plain-message.js';
import { openDatabase } from '../../dist/libs/storage/src/database.js';
import { PointMaker, touch } from '../../dist/libs/outputs/src/influx/point-maker.js';
import { Outbox } from '../../dist/libs/storage/src/outbox.js';
import { Buckets } from '../../dist/libs/storage/src/series/buckets.js';
import { TrendTable } from '../../dist/libs/storage/src/series/trend-table.js';

const T0 = 1_797_800_000_000;
const DRIVES = 14;
const SIGNALS = ['torque', 'pressure', 'speed'];
const SECONDS = 1800;
const DEFAULT_OUTBOX_BYTES = 500e6;

function cpuMs(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const noisy = (i) => 200_000 + 50_000 * Math.sin(i * i);
const values = Array.from({ length: 100 }, (_, i) => Math.round(noisy(i)) / 1000);
const header = Buffer.from('575451540101010000fa3a9da201000000007a4464000000', 'hex');
const payloads = {
  JSON: Buffer.from(JSON.stringify({ t0: T0, rateHz: 1000, values })),
  float32: Buffer.concat([header, Buffer.from(Float32Array.from(values).buffer)]),
};
const signal = { name: 'torque', path: null, timePath: null, rateHz: null, channel: null };
for (const [name, payload] of Object.entries(payloads)) {
  let samples = 0;
  const ms = cpuMs(() => {
    for (let i = 0; i < 50_000; i++) samples += new PlainMessage(payload).pick(signal).values.length;
  });
  console.log(
    `${name} block of 100: ${payload.length} bytes, ${(samples / ms / 1000).toFixed(1)} million samples a CPU second`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'torquetwin-bench-'));
const db = openDatabase(folder);
const trends = new TrendTable(db);
const maker = new PointMaker(db, false);
const outbox = new Outbox(db, 'influx', DEFAULT_OUTBOX_BYTES);
let queueMs = 0;
db.transaction(() => {
  for (let second = 0; second < SECONDS; second++) {
    const touched = new Map();
    for (let series = 0; series < DRIVES * SIGNALS.length; series++) {
      const own = Float64Array.from({ length: 10 }, (_, i) => noisy(second * 1000 + series * 10 + i));
      const waveform = { t0Ms: T0 + second * 1000, periodMs: 100, values: own };
      const place = [`f${Math.floor(series / SIGNALS.length)}-top`, SIGNALS[series % SIGNALS.length]];
      const seconds = new Buckets(1000);
      seconds.addSamples(waveform);
      trends.add(...place, seconds);
      touch(touched, ...place, waveform);
    }
    queueMs += cpuMs(() => outbox.add(maker.signals(touched, Infinity).points, T0, true));
  }
})();
const fileBytes = () => (db.exec('VACUUM').pragma('wal_checkpoint(TRUNCATE)'), statSync(db.name).size);
const { items, bytes } = outbox.depth();
const fullBytes = fileBytes();
outbox.settle(Number.MAX_SAFE_INTEGER, [], T0);
const diskBytes = fullBytes - fileBytes();
console.log(
  `${DRIVES} drives of ${SIGNALS.length} signals: ${(queueMs / SECONDS).toFixed(1)} ms of CPU a checkpoint (target: under 10)`,
);
console.log(`${(bytes / items).toFixed(0)} bytes a point counted, ${(diskBytes / items).toFixed(0)} in the file`);
console.log(
  `the default outbox lasts ${((DEFAULT_OUTBOX_BYTES / bytes) * (SECONDS / 86_400)).toFixed(1)} days (target: a weekend)`,
);
db.close();
rmSync(folder, { recursive: true });
