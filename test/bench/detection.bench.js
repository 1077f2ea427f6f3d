// False alarms and sensor faults, and missed passes and releases, on the simulated mill through the twin. It fails on any.
import { fileURLToPath } from 'node:url';
import { Rng } from '../../dist/apps/simulator/src/model/rng.js';
import { loadScenario, parseScenario } from '../../dist/apps/simulator/src/scenario/read-scenario.js';
import { runScenario } from '../support/scenario-run.js';

const HOURS = { normal: 24, reversing: 4, 'short-passes': 1 };
const RELEASES = 200;
const SET_KNM = { finishing: 480, roughing: 660 };

for (const [name, hours] of Object.entries(HOURS)) {
  const { scenario } = loadScenario(fileURLToPath(new URL(`../../config/scenarios/${name}.yaml`, import.meta.url)));
  const run = runScenario({ ...scenario, durationSeconds: hours * 3600 });
  const { alarms, releases, sensorFaults, passes, truePasses } = run;
  // The run may end in a pass, or before the twin is sure of its end.
  const settled = ({ startSeconds }) => startSeconds < truePasses.at(-1).startSeconds - 1;
  const [found, rolled] = [passes, truePasses].map((list) => list.filter(settled).length);
  const counted = `${alarms.length} alarms, ${sensorFaults.length} sensor faults, ${releases.length} releases`;
  console.log(`${name}, ${hours} h: ${found} passes found of ${rolled}, ${counted}`);
  for (const { kind, raisedSeconds, message } of alarms) console.log(`  ${raisedSeconds} s ${kind}: ${message}`);
  for (const { kind, startSeconds } of sensorFaults) console.log(`  ${startSeconds} s ${kind}`);
  if (alarms.length + releases.length + sensorFaults.length > 0 || found !== rolled) process.exitCode = 1;
}

/** The true cause follows from what is done to the mill: the sleeve slips, or the tube breaks with no slip. */
function drawRelease(seed) {
  const rng = new Rng(seed, 'release');
  const pick = (choices) => choices[Math.floor(rng.between(0, choices.length))];
  const stand = pick(['finishing', 'roughing']);
  const type = pick(['cobble', 'cold-slab', 'tube-failure', 'tube-failure']);
  const torque = `torque: ${Math.round(SET_KNM[stand] * rng.between(1.1, 1.6))} kNm`;
  const more = {
    cobble: `${torque}, rise: ${Math.round(rng.between(20, 1500))} ms`,
    'cold-slab': `${torque}, rise: ${Math.round(rng.between(10, 80))} ms`,
    'tube-failure': '',
  };
  const text = `
seed: ${seed}
duration: 40 s
stand: ${stand}
drive: { torqueNoise: ${(SET_KNM[stand] * rng.between(0.001, 0.01)).toFixed(1)} kNm }
events: [{ at: ${Math.round(rng.between(3000, 18_000))} ms, type: ${type}, ${more[type]} }]`;
  const link = { pollMs: pick([20, 50, 100, 500, 1000]), blockMs: pick([20, 100, 1000]), lagMs: pick([0, 50, 500]) };
  return { text, link, cause: type === 'tube-failure' ? 'premature' : 'overload' };
}

const counts = {
  overload: 0,
  premature: 0,
  missed: 0,
  'wrong cause': 0,
  'counted twice': 0,
  'called a sensor fault': 0,
};
let worstSeconds = 0;
for (let seed = 1; seed <= RELEASES; seed++) {
  const { text, link, cause } = drawRelease(seed);
  const { alarms, releases, sensorFaults, trueReleases } = runScenario(
    parseScenario(text, 'release.yaml').scenario,
    link,
  );
  if (trueReleases.length !== 1) throw new Error(`The mill released ${trueReleases.length} times in:${text}`);
  const [release] = releases;
  const alarmed = release?.status === 'confirmed' && alarms.some(({ kind }) => kind === 'limiter-released');
  const [fault] = [
    !alarmed && 'missed',
    releases.length > 1 && 'counted twice',
    release?.cause !== cause && 'wrong cause',
    sensorFaults.length > 0 && 'called a sensor fault',
  ].filter(Boolean);
  counts[cause]++;
  if (alarmed) worstSeconds = Math.max(worstSeconds, Math.abs(release.atSeconds - trueReleases[0]));
  if (!fault) continue;
  counts[fault]++;
  process.exitCode = 1;
  console.log(`${fault}:${text}\n${JSON.stringify({ link, trueReleases, releases, sensorFaults })}`);
}
const list = Object.entries(counts).map(([name, count]) => `${count} ${name}`);
console.log(`${RELEASES} releases: ${list.join(', ')}; dated at worst ${Math.round(worstSeconds * 1000)} ms off`);
