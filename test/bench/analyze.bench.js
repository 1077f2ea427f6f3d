// `analyze` on mill-like CSV files: its time beside pandas', and the memory for a file ten times as long.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../../dist/apps/cli/src/main.js', import.meta.url));
/** Debian's, which sees python3-pandas. */
const PYTHON = '/usr/bin/python3';
const ROWS = 1_000_000;
const TARGET = { timesPandas: 1.5, megabytes: 200, growth: 1.1 };
const PRINT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;
const READ_CSV = `import pandas, sys, time
start = time.perf_counter()
rows = len(pandas.read_csv(sys.argv[1]))
print(rows, time.perf_counter() - start, pandas.__version__)`;
const ROUNDS = 5;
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

function timed(command, args) {
  const startMs = performance.now();
  const run = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1e8 });
  if (run.status !== 0) throw new Error(run.error?.message ?? run.stderr);
  return { ...run, seconds: (performance.now() - startMs) / 1000 };
}

function analyze(file, rows) {
  const run = timed(process.execPath, ['--import', PRINT_USAGE, MAIN, 'analyze', file, ...DRIVE, '--json']);
  const { samples, passes } = JSON.parse(run.stdout);
  if (samples !== rows || passes.length !== rows / 10_000)
    throw new Error(`It read ${samples} samples and ${passes.length} passes.`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(run.stderr.trim().split('\n').at(-1));
  return { seconds: run.seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: (maxRSS * 1024) / 1e6 };
}

function pandas(file, rows) {
  const { stdout, seconds } = timed(PYTHON, ['-c', READ_CSV, file]);
  const [read, callSeconds, version] = stdout.trim().split(' ');
  if (Number(read) !== rows) throw new Error(`pandas read ${read} rows.`);
  return { seconds, callSeconds: Number(callSeconds), version };
}

/** The two take turns, so that other work on the machine slows both. Each figure is that of the median run. */
function timesPandas(file, rows, times) {
  writeRecording(file, rows, times);
  const rounds = Array.from({ length: ROUNDS }, () => [analyze(file, rows), pandas(file, rows)]);
  const median = (side) => rounds.map((round) => round[side]).sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1];
  const [ours, peer] = [median(0), median(1)];
  console.log(
    `${rows / 1e6} million rows, time as ${times}, ${Math.round(statSync(file).size / 1e6)} MB: ` +
      `analyze ${ours.seconds.toFixed(2)} s (${ours.cpuSeconds.toFixed(2)} s of CPU), ` +
      `pandas ${peer.version} ${peer.seconds.toFixed(2)} s (${peer.callSeconds.toFixed(2)} s in read_csv): ` +
      `${(ours.seconds / peer.seconds).toFixed(2)} x, with the start of each.`,
  );
  return ours.seconds / peer.seconds;
}

/** The least of three runs: at some starts V8 takes 16 MB more for young objects, whatever the file. */
function peakMegabytes(file, rows) {
  writeRecording(file, rows, 'seconds');
  const runs = Array.from({ length: 3 }, () => analyze(file, rows));
  const { seconds, megabytes } = runs.sort((a, b) => a.megabytes - b.megabytes)[0];
  console.log(`${rows / 1e6} million rows: ${seconds.toFixed(1)} s, peak memory ${Math.round(megabytes)} MB`);
  return megabytes;
}

if (spawnSync(PYTHON, ['-c', 'import pandas']).status !== 0) {
  console.error('This benchmark needs pandas: apt-get install python3-pandas');
  process.exit(1);
}
const folder = mkdtempSync(join(tmpdir(), 'torquetwin-bench-'));
try {
  const file = join(folder, 'recording.csv');
  const ratios = Object.keys(TIMES).map((times) => timesPandas(file, 5 * ROWS, times));
  const [short, long] = [2, 20].map((millions) => peakMegabytes(file, millions * ROWS));
  const met = Math.max(...ratios) <= TARGET.timesPandas && long < TARGET.megabytes && long / short <= TARGET.growth;
  console.log(
    `Ten times the rows take ${(long / short).toFixed(2)} times the memory. Target: ${TARGET.timesPandas} x pandas, ` +
      `under ${TARGET.megabytes} MB, at most ${TARGET.growth} times: ${met ? 'met' : 'MISSED'}.`,
  );
  if (!met) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
