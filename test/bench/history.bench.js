// Filtered pages of a history of a million events, through the table and through HTTP.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startDaemon } from '../../dist/apps/daemon/src/daemon.js';
import { Maintenance } from '../../dist/libs/engine/src/assets/maintenance.js';
import { createLog } from '../../dist/apps/daemon/src/runtime/log.js';
import { maintenanceRequestSchema } from '../../dist/libs/contracts/src/maintenance.js';
import { loadPlant } from '../../dist/libs/sources/src/plant-file.js';
import { openDatabase } from '../../dist/libs/storage/src/database.js';
import { EventTable } from '../../dist/libs/storage/src/event-table.js';

const EVENTS = Number(process.argv[2] ?? 1e6);
const TARGET_MS = 50;
const RUNS = 9;
const DRIVES = 14;
const YEAR_MS = 365 * 24 * 3_600_000;
const START_MS = Date.now() - 5 * YEAR_MS;
const year = (years) => new Date(START_MS + years * YEAR_MS).toISOString();

let seed = 1;
const chance = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const pick = (list) => list[Math.floor(chance() * list.length)];

/** Mostly alarms, as in a real history, so that a filter for anything else is selective. */
function someEvent(index) {
  const base = { atMs: START_MS + (index / EVENTS) * 5 * YEAR_MS, driveId: `f${Math.floor(chance() * DRIVES)}` };
  const draw = chance();
  if (draw < 0.001) {
    return { ...base, type: 'release', kind: 'released', by: null, message: 'The limiter has released.', data: {} };
  }
  if (draw < 0.02) {
    const message = `${pick(['Noise from', 'Oil on', 'Play in'])} the ${pick(['wobbler', 'spline', 'flange'])}.`;
    return { ...base, type: 'maintenance', kind: 'note', by: 'shift-a', message, data: {} };
  }
  const kind = pick(['torque-near-release', 'torque-above-fatigue-limit', 'signal-lost', 'pressure-low']);
  const value = 400 + Math.floor(chance() * 80);
  const raised = index % 3 === 0;
  const message = raised
    ? `Torque reached ${value} kNm, over the limit of 408 kNm. Reduce the draft or the speed.`
    : `The ${kind} alarm ${index % 3 === 1 ? 'has returned to normal' : 'was acknowledged'}.`;
  const data = { alarmId: `${base.driveId}.${kind}.${index}`, annunciated: raised, priority: 'medium', value };
  return { ...base, type: 'alarm', kind, by: null, message, data };
}

function fill(dataDir) {
  const db = openDatabase(dataDir);
  db.pragma('cache_size = -200000');
  const table = new EventTable(db);
  db.transaction(() => {
    for (let index = 0; index < EVENTS; index++) table.add({ ...someEvent(index), code: null, params: null });
  })();
  db.close();
  return statSync(db.name).size;
}

const QUERIES = [
  '',
  'drive=f3',
  'type=release',
  'drive=f3&type=release',
  'drive=f3&type=pressure-low',
  'drive=f3&type=overspeed',
  `drive=f3&type=maintenance&from=${year(1)}&to=${year(2)}`,
  `cursor=${START_MS + YEAR_MS / 10}_1`,
  'part=J-1',
  'part=J-1&text=wobbler',
  'text=alarm',
  `text=alarm&to=${year(0.1)}`,
  'text=wobbler+oil',
  'text=wob*',
  'text=torq*',
  'text=absent',
  'text=alarm&drive=f3&type=maintenance',
  'text=normal+draft',
];

async function measure(url) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const [wall, cpu] = [performance.now(), process.cpuUsage()];
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url}: ${await response.text()}`);
    const { items } = await response.json();
    const { user, system } = process.cpuUsage(cpu);
    runs.push({ items: items?.length, wallMs: performance.now() - wall, cpuMs: (user + system) / 1000 });
  }
  const sorted = (key) => runs.map((run) => run[key]).sort((a, b) => a - b);
  const median = (key) => Number(sorted(key)[RUNS >> 1].toFixed(1));
  return { items: runs[0].items, wallMs: median('wallMs'), cpuMs: median('cpuMs') };
}

const folder = mkdtempSync(join(tmpdir(), 'torquetwin-bench-'));
try {
  const config = join(folder, 'plant.yaml');
  const drives = Array.from({ length: DRIVES }, (_, i) => ({ id: `f${i}`, joint: { model: 'S450' } }));
  writeFileSync(config, JSON.stringify({ server: { port: 0 }, storage: { dataDir: './data' }, drives }));
  const { plant } = loadPlant(config, { needsSignals: false });
  console.log(`${EVENTS} events in ${Math.round(fill(plant.storage.dataDir) / 1e6)} MB`);
  const daemon = await startDaemon(plant, { log: createLog('error') });
  try {
    for (const [drive, serial, years] of [
      ['f1', 'J-1', 1],
      ['f1', 'J-2', 2],
      ['f2', 'J-1', 3],
    ]) {
      const request = maintenanceRequestSchema.parse({ type: 'joint-replaced', serial, at: year(years) });
      await daemon.app.get(Maintenance).add(drive, request, { name: 'bench', role: 'engineer' });
    }
    const results = {};
    for (const query of QUERIES) {
      results[query.replace(/T[\d:.]+Z/g, '') || '(all)'] = await measure(`${daemon.url}/api/v1/events?${query}`);
    }
    console.table(results);
    const slowest = Math.max(...Object.values(results).map(({ wallMs }) => wallMs));
    console.log(`Slowest page of 100, median of ${RUNS}: ${slowest} ms (target: under ${TARGET_MS} ms)`);
    if (slowest >= TARGET_MS) process.exitCode = 1;
  } finally {
    await daemon.stop();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
