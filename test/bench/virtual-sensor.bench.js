// The error of the estimated shaft torque against the simulator's true torque, in each pass's peak and in damage.
import { Rng } from '../../dist/apps/simulator/src/model/rng.js';
import { DriveLine } from '../../dist/apps/simulator/src/model/drive-line.js';
import { FatigueCounter } from '../../dist/libs/fatigue/src/fatigue-counter.js';
import { parsePlant } from '../../dist/libs/sources/src/plant-file.js';
import { SignalHistory } from '../../dist/libs/samples/src/signal-history.js';
import { DriveTwin } from '../../dist/libs/twin/src/drive-twin.js';

const PASSES = 40;
const PASS_MS = 6000;
const T0 = Date.UTC(2026, 0, 1);
const LINE = {
  motor: { inertiaKgm2: 3500, maxTorqueNm: 110e3, speedLoopRadPerS: 8 },
  gearRatio: 5.5,
  limiter: { setTorqueNm: 640e3, setPressureMPa: 80 },
  spindle: { stiffnessNmPerRad: 13.7e6, dampingRatio: 0.04, backlashDeg: 0.2 },
  roll: { inertiaKgm2: 1800, frictionNm: 4e3 },
};
/** Standard deviations: 1 % of a usual motor torque, and 0.02 % of the motor's speed. */
const NOISE = { motorTorque: 400, motorSpeed: 0.05, speed: 0.05 };

function simulate() {
  const rng = new Rng(1, 'virtual-sensor');
  const line = new DriveLine(LINE, 40);
  const column = () => new Float64Array(PASSES * PASS_MS);
  const run = { torque: column(), motorTorque: column(), motorSpeed: column(), speed: column() };
  for (let pass = 0; pass < PASSES; pass++) {
    const [loadNm, riseMs] = [rng.between(150e3, 280e3), rng.between(15, 50)];
    for (let ms = 0; ms < PASS_MS; ms++) {
      line.step(40, loadNm * Math.max(0, Math.min(1, (ms - 1000) / riseMs, (4000 - ms) / 80)));
      const i = pass * PASS_MS + ms;
      run.torque[i] = line.torqueNm;
      run.motorTorque[i] = line.motor.torqueNm + NOISE.motorTorque * rng.noise();
      run.motorSpeed[i] = line.motorRpm + NOISE.motorSpeed * rng.noise();
      run.speed[i] = line.rollRpm + NOISE.speed * rng.noise();
    }
  }
  return run;
}

function estimate(run, speed, periodMs, inertiaFactor) {
  const motor = `{ gearRatio: 5.5, inertia: ${Math.round(LINE.motor.inertiaKgm2 * inertiaFactor)} kg m2 }`;
  const text = `drives: [{ id: f1, limiter: { setTorque: 640 kNm }, joint: { model: S450 }, motor: ${motor} }]`;
  const [drive] = parsePlant(text, 'plant.yaml', { env: {}, needsSignals: false }).plant.drives;
  const twin = new DriveTwin(drive, new SignalHistory());
  const outputs = [];
  for (let ms = 0; ms < PASSES * PASS_MS; ms += PASS_MS) {
    for (const signal of [speed, 'motorTorque']) {
      const values = run[signal].subarray(ms, ms + PASS_MS).filter((_, i) => i % periodMs === 0);
      const block = { signal, t0Ms: T0 + ms, periodMs, values, clock: 'recording', receivedAtMs: 0 };
      outputs.push(...twin.apply({ type: 'samples', block }));
    }
  }
  return { passes: outputs.flatMap(({ pass }) => pass ?? []), damage: twin.state().life.fatigue.damage };
}

const run = simulate();
const truth = new FatigueCounter({ fatigueLimitNm: 450e3 });
truth.push(run.torque);
const percent = (share) => `${share < 0 ? '' : '+'}${(100 * share).toFixed(1)} %`;
console.log(`${PASSES} simulated passes. There is no target: these are the errors to expect.`);
console.table(
  [
    ['motorSpeed', 1, 1],
    ['motorSpeed', 1, 0.9],
    ['motorSpeed', 1, 1.1],
    ['motorSpeed', 10, 1],
    ['motorSpeed', 50, 1],
    ['speed', 1, 1],
  ].map(([speed, periodMs, inertiaFactor]) => {
    const { passes, damage } = estimate(run, speed, periodMs, inertiaFactor);
    const errors = passes.map(({ startAt, peakNm }) => {
      const from = Math.floor((Date.parse(startAt) - T0) / PASS_MS) * PASS_MS;
      return peakNm / Math.max(...run.torque.subarray(from, from + PASS_MS)) - 1;
    });
    return {
      speed,
      'rate, Hz': 1000 / periodMs,
      inertia: percent(inertiaFactor - 1),
      passes: passes.length,
      'peak, mean': percent(errors.reduce((a, b) => a + b, 0) / errors.length),
      'peak, worst': percent(errors.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))),
      'damage / true': Number((damage / truth.damage).toPrecision(2)),
    };
  }),
);
