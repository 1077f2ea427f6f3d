// TAF and ring frequency against the simulator's drive line, and the CPU time of cutting passes.
import { Rng } from '../../dist/apps/simulator/src/model/rng.js';
import { DriveLine } from '../../dist/apps/simulator/src/model/drive-line.js';
import { parsePlant } from '../../dist/libs/sources/src/plant-file.js';
import { PassCutter } from '../../dist/libs/twin/src/passes/pass-cutter.js';
import { passRules } from '../../dist/libs/twin/src/passes/pass-rules.js';

const PASSES = 30;
const PASS_MS = 8000;
const [MOTOR_KGM2, ROLL_KGM2] = [100e3, 1800];
const text = 'drives: [{ id: f1, limiter: { setTorque: 640 kNm }, joint: { model: S450 } }]';
const rules = passRules(parsePlant(text, 'plant.yaml', { env: {}, needsSignals: false }).plant.drives[0]);
const rng = new Rng(1, 'passes');

/** The crest over the mean of the whole cycles that fill the next 0.3 s, both from the idle level. */
function trueTaf(torque, naturalHz) {
  const crestNm = Math.max(...torque.subarray(2000, 3000));
  const crest = torque.indexOf(crestNm, 2000);
  const after = torque.subarray(
    crest,
    crest + Math.round((1000 * Math.max(3, Math.round(0.3 * naturalHz))) / naturalHz),
  );
  const idleNm = torque[1999];
  return (crestNm - idleNm) / (after.reduce((sum, nm) => sum + nm) / after.length - idleNm);
}

/** One pass with 1 % noise, and the TAF of its true torque. */
function simulate(naturalHz) {
  const dampingRatio = rng.between(0.02, 0.08);
  const stiffnessNmPerRad = (2 * Math.PI * naturalHz) ** 2 / (1 / MOTOR_KGM2 + 1 / ROLL_KGM2);
  const line = new DriveLine(
    {
      motor: { inertiaKgm2: MOTOR_KGM2, maxTorqueNm: 1e6, speedLoopRadPerS: 4 },
      gearRatio: 1,
      limiter: { setTorqueNm: 1e7, setPressureMPa: 80 },
      spindle: { stiffnessNmPerRad, dampingRatio, backlashDeg: 0.2 },
      roll: { inertiaKgm2: ROLL_KGM2, frictionNm: 4e3 },
    },
    60,
  );
  const [loadNm, riseMs] = [rng.between(150e3, 280e3), (rng.between(0.1, 0.7) * 1000) / naturalHz];
  const torque = new Float64Array(PASS_MS).map((_, ms) => {
    line.step(60, loadNm * Math.max(0, Math.min(1, (ms - 2000) / riseMs, (6000 - ms) / 400)));
    return line.torqueNm;
  });
  return {
    values: torque.map((nm) => nm + 0.01 * loadNm * rng.noise()),
    taf: trueTaf(torque, naturalHz),
    ringHz: naturalHz * Math.sqrt(1 - dampingRatio ** 2),
    dampingRatio,
  };
}

function cut(runs, block) {
  const cutter = new PassCutter(rules, {
    releaseTorqueNmAt: () => 640e3,
    zeroNmAt: () => 0,
    productChangeAfter: () => Infinity,
  });
  const passes = [];
  runs.forEach(({ values }, n) => {
    for (let i = 0; i < PASS_MS; i += block) {
      const waveform = { t0Ms: n * PASS_MS + i, periodMs: 1, values: values.subarray(i, i + block) };
      passes.push(...cutter.push(waveform));
    }
  });
  return passes;
}

const all = [];
console.log(`The worst error of ${PASSES} simulated passes for each mode. Target for TAF and frequency: 2 %.`);
console.table(
  [5, 10, 15, 25, 35, 50].map((hz) => {
    const runs = Array.from({ length: PASSES }, () => simulate(hz));
    all.push(...runs);
    const passes = cut(runs, PASS_MS);
    const worst = (figure, of) => {
      const errors = passes.flatMap((pass) =>
        of(pass) ? of(pass) / runs[Math.floor(pass.startMs / PASS_MS)][figure] - 1 : [],
      );
      const most = Math.max(...errors.map(Math.abs));
      if (figure !== 'dampingRatio' && !(errors.length > 0 && most <= 0.02)) process.exitCode = 1;
      return `${(100 * most).toFixed(2)} % (${passes.length - errors.length} null)`;
    };
    return {
      hz,
      passes: passes.length,
      taf: worst('taf', ({ bite }) => bite.taf),
      frequency: worst('ringHz', ({ bite }) => bite.ringHz),
      damping: worst('dampingRatio', ({ bite }) => bite.dampingRatio),
    };
  }),
);
for (const block of [100, PASS_MS]) {
  const before = process.cpuUsage();
  for (let round = 0; round < 3; round++) cut(all, block);
  const { user, system } = process.cpuUsage(before);
  const millions = (3 * all.length * PASS_MS) / (user + system);
  console.log(`Blocks of ${block}: ${millions.toFixed(1)} million samples for each second of CPU time. Target: 1.`);
}
