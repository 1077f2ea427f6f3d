// The disk that one signal takes in a day, from an hour of it written as checkpoints write it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { SignalHistory } from '../../dist/libs/samples/src/signal-history.js';
import { openDatabase } from '../../dist/libs/storage/src/database.js';
import { Buckets } from '../../dist/libs/storage/src/series/buckets.js';
import { TrendTable } from '../../dist/libs/storage/src/series/trend-table.js';
import { WaveformTable } from '../../dist/libs/storage/src/series/waveform-table.js';
import { DriveTwin } from '../../dist/libs/twin/src/drive-twin.js';
import { benchDrive } from './bench-drive.js';
import { cpuSeconds, LEVEL_NM, millTorque } from './mill-torque.js';

const folder = mkdtempSync(join(tmpdir(), 'torquetwin-bench-'));
const db = openDatabase(folder);
const [waveforms, trends] = [new WaveformTable(db), new TrendTable(db)];
const bytes = () => db.pragma('page_count', { simple: true }) * db.pragma('page_size', { simple: true });

const SECONDS = 3600;
const START_MS = Date.UTC(2026, 0, 1);

/** Gives the bytes that `SECONDS` calls add to the file. */
function growth(writeSecond) {
  const before = bytes();
  db.transaction(() => {
    for (let second = 0; second < SECONDS; second++) writeSecond(second);
  })();
  return bytes() - before;
}

function blocksOf(values, second, size) {
  const rateHz = values.length / SECONDS;
  return Array.from({ length: rateHz / size }, (_, i) => ({
    t0Ms: START_MS + second * 1000 + (i * size * 1000) / rateHz,
    periodMs: 1000 / rateHz,
    values: values.subarray(second * rateHz + i * size, second * rateHz + (i + 1) * size),
  }));
}

const perDay = (size) => `${((size * 24) / 1e6).toFixed(1)} MB a day`;

function report(what, values, size) {
  const { seconds, result } = cpuSeconds(() =>
    growth((second) => waveforms.add('d0', what, blocksOf(values, second, size))),
  );
  const speed = `${(values.length / seconds / 1e6).toFixed(1)} M samples/s`;
  console.log(`${what}: ${perDay(result)}, ${(result / values.length).toFixed(2)} bytes a sample, stored at ${speed}`);
  return result;
}

const exact = millTorque(SECONDS * 1000, 0.01 * LEVEL_NM);
const twoDecimals = exact.map((torqueNm) => Number((torqueNm / 1000).toFixed(2)) * 1000);
const countNm = 1e6 / 27_648;
const counts = exact.map((torqueNm) => Math.round(torqueNm / countNm) * countNm);
const pressures = Float64Array.from({ length: SECONDS * 50 }, () => Math.fround(80 + 0.1 * Math.random()));

const waveformBytes = report('1 kHz in blocks of 100, kNm with two decimals', twoDecimals, 100);
report('the same as counts of a 16-bit converter', counts, 100);
report('the same as floats with every digit used', exact, 100);
report('polled every 20 ms', pressures, 1);

const trendBytes = growth((second) => {
  const seconds = new Buckets(1000);
  for (const waveform of blocksOf(twoDecimals, second, 100)) seconds.addSamples(waveform);
  trends.add('d0', 'torque', seconds);
});
console.log(`trends: ${perDay(trendBytes)}`);

// Each checkpoint replaces the twin's state, so it counts once.
const twin = new DriveTwin(benchDrive(), new SignalHistory());
for (let second = 0; second < SECONDS - 1; second++) {
  for (const block of blocksOf(twoDecimals, second, 1000)) {
    twin.apply({ type: 'samples', block: { ...block, signal: 'torque', clock: 'recording', receivedAtMs: 0 } });
  }
}
const stateBytes = serialize(twin.save()).length;
const total = (waveformBytes + trendBytes + stateBytes) / twoDecimals.length;
console.log(`two decimals with trends and a state of ${stateBytes} bytes: ${total.toFixed(2)} bytes a sample`);
db.close();
rmSync(folder, { recursive: true });
