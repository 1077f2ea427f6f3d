// What the life stage costs one drive at 1 kHz over an hour, and how fast its load history is summed again.
import { deserialize, serialize } from 'node:v8';
import { NO_FACTS } from '../../dist/libs/contracts/src/maintenance.js';
import { parsePlant } from '../../dist/libs/sources/src/plant-file.js';
import { endMs } from '../../dist/libs/samples/src/block.js';
import { SignalHistory } from '../../dist/libs/samples/src/signal-history.js';
import { Conditions } from '../../dist/libs/twin/src/conditions.js';
import { LifeExplainer } from '../../dist/libs/twin/src/life/life-explainer.js';
import { LifeModel } from '../../dist/libs/twin/src/life/life-ratings.js';
import { LifeStage } from '../../dist/libs/twin/src/life/life-stage.js';
import { LifeSum, WHOLE_HISTORY } from '../../dist/libs/twin/src/life/life-sum.js';
import { cpuSeconds, LEVEL_NM, millTorque } from './mill-torque.js';

const T0 = Date.UTC(2026, 0, 1);
const SECONDS = 3600;
const BLOCK = 100;
const DRIVES = 500;
const HOURS_A_YEAR = 8760;

const text = 'drives: [{ id: f1, joint: { model: S450, angle: 2.5 deg, speed: 40 rpm } }]';
const [drive] = parsePlant(text, 'plant.yaml', { env: {}, needsSignals: false }).plant.drives;
const torque = millTorque(SECONDS * 1000, 0.01 * LEVEL_NM);

/** Each second has ten blocks, one checkpoint, and one look at the state, as in a plant of this size. */
function watchAnHour(withSpeed) {
  const history = new SignalHistory();
  const newest = new Map();
  const hours = [];
  const context = {
    drive,
    history,
    conditions: new Conditions(drive.alarms, () => {}),
    nowMs: () => newest.get('torque') ?? T0,
    facts: () => NO_FACTS,
    has: (signal) => newest.has(signal),
    estimated: () => false,
    newestMs: (signal) => newest.get(signal) ?? null,
    staleAfterMs: () => 2000,
    zeroNmAt: () => 0,
    wasClipped: () => false,
    emit: ({ load }) => hours.push(serialize(load)),
  };
  const stage = new LifeStage(context);
  const send = (signal, t0Ms, periodMs, values) => {
    const stretch = { signal, t0Ms, periodMs, values, late: false };
    history.append(stretch);
    newest.set(signal, endMs(stretch));
    stage.onSamples(stretch);
  };
  let savedBytes = 0;
  for (let at = 0; at < torque.length; at += BLOCK) {
    for (let ms = 0; withSpeed && ms < BLOCK; ms += 20) send('speed', T0 + at + ms, 20, Float64Array.of(40 + ms / 100));
    send('torque', T0 + at, 1, torque.subarray(at, at + BLOCK));
    if (at % 1000 !== 0) continue;
    stage.life();
    stage.notices();
    savedBytes += serialize(stage.save()).length;
    history.trim(5000);
  }
  stage.end();
  return { savedBytes: savedBytes / SECONDS, hour: hours[0] };
}

let hour;
for (const withSpeed of [false, true]) {
  const { seconds, result } = cpuSeconds(() => watchAnHour(withSpeed));
  hour = result.hour;
  console.log(
    `${withSpeed ? 'with speed at 50 Hz' : 'at constant speed'}: ${((100 * DRIVES * seconds) / SECONDS).toFixed(1)} % ` +
      `of a core for ${DRIVES} drives; saved state ${(result.savedBytes / 1000).toFixed(1)} kB, ` +
      `stored hour ${(hour.length / 1000).toFixed(1)} kB`,
  );
}

const steeper = { ...drive.joint, fatigue: { ...drive.joint.fatigue, slope: 8 } };
const readers = {
  recount: new LifeSum(new LifeModel(steeper), WHOLE_HISTORY),
  explanation: new LifeExplainer(steeper),
};
for (const [name, reader] of Object.entries(readers)) {
  const { seconds } = cpuSeconds(() => {
    for (let hours = 0; hours < HOURS_A_YEAR; hours++) reader.add(deserialize(hour));
  });
  console.log(`${name} of a year of such hours: ${seconds.toFixed(2)} s`);
}
