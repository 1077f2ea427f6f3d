// `analyze` on mill-like CSV files: rows a second, and the memory for a file ten times as long.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../../dist/apps/cli/src/main.js', import.meta.url));
const ROWS = 1_000_000;
const TARGET = { rowsPerSecond: 1e6, megabytes: 200, growth: 1.1 };
const PRINT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;
const DRIVE = ['--joint', 'S450', '--angle', '2.5', '--set-torque', '600 kNm', '--set-pressure', '80 MPa'];

/** Ten seconds at 1 kHz: a pass of 6 s with 15 Hz ringing after the bite and the tail, and 1 % noise. */
function passCells() {
  let seed = 1;
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return Array.from({ length: 10_000 }, (_, ms) => {
    const since = (ms < 6000 ? ms : ms - 6000) / 1000;
    const ringing = 0.7 * Math.exp(-3 * since) * Math.cos(2 * Math.PI * 15 * since);
    const torque = 250 * (ms < 6000 ? 1 - ringing : ringing) + 5 * noise();
    return `${torque.toFixed(2)},${(80 + noise() / 10).toFixed(2)},${(40 + noise()).toFixed(2)}\n`;
  });
}

const TIMES = {
  seconds: (second) => String(second),
  ISO: (second) => new Date(Date.UTC(2026, 0, 1, 0, 0, second)).toISOString().slice(0, 19),
};

function writeRecording(file, rows, times) {
  const tails = passCells().map(
    (cells, ms) => `.${String(ms % 1000).padStart(3, '0')}${times === 'ISO' ? 'Z' : ''},${cells}`,
  );
  writeFileSync(file, `${times === 'ISO' ? 'time' : 'time_s'},torque_kNm,pressure_MPa,speed_rpm\n`);
  for (let second = 0; second < rows / 1000; second++) {
    const time = TIMES[times](second);
    const first = (second % 10) * 1000;
    appendFileSync(file, time + tails.slice(first, first + 1000).join(time));
  }
}

function measure(file, rows, times) {
  writeRecording(file, rows, times);
  const startMs = performance.now();
  const run = spawnSync(process.execPath, ['--import', PRINT_USAGE, MAIN, 'analyze', file, ...DRIVE, '--json'], {
    maxBuffer: 1e8,
  });
  const wallSeconds = (performance.now() - startMs) / 1000;
  if (run.status !== 0) throw new Error(String(run.stderr));
  const { samples, passes } = JSON.parse(run.stdout);
  if (samples !== rows || passes.length !== rows / 10_000)
    throw new Error(`It read ${samples} samples and ${passes.length} passes.`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(run.stderr);
  const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
  const megabytes = (maxRSS * 1024) / 1e6;
  const pace = (seconds) => `${seconds.toFixed(1)} s (${(rows / seconds / 1e6).toFixed(2)} million rows/s)`;
  console.log(
    `${rows / 1e6} million rows, time as ${times}, ${Math.round(statSync(file).size / 1e6)} MB: ` +
      `${pace(wallSeconds)} on the clock, ${pace(cpuSeconds)} of CPU, peak memory ${Math.round(megabytes)} MB`,
  );
  // On a busy machine the clock says too much, and on an idle one the CPU time of all threads does.
  return { rowsPerSecond: rows / Math.min(wallSeconds, cpuSeconds), megabytes };
}

const folder = mkdtempSync(join(tmpdir(), 'torquetwin-bench-'));
try {
  const file = join(folder, 'recording.csv');
  const short = measure(file, 2 * ROWS, 'seconds');
  const long = measure(file, 20 * ROWS, 'seconds');
  const dated = measure(file, 10 * ROWS, 'ISO');
  const growth = long.megabytes / short.megabytes;
  const met =
    [long, dated].every((run) => run.rowsPerSecond >= TARGET.rowsPerSecond && run.megabytes < TARGET.megabytes) &&
    growth <= TARGET.growth;
  console.log(
    `Ten times the rows take ${growth.toFixed(2)} times the memory. Target: 1 million rows/s with the start included, ` +
      `under ${TARGET.megabytes} MB, at most ${TARGET.growth} times: ${met ? 'met' : 'MISSED'}.`,
  );
  if (!met) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
