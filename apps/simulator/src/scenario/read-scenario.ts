import { dirname, parse } from 'node:path';
import { PlantError, type PlantProblem } from '@torquetwin/plant/problems.js';
import { readFileText, tidyText } from '@torquetwin/plant/reading/file-text.js';
import { Findings } from '@torquetwin/plant/reading/findings.js';
import { ConfigNode, section } from '@torquetwin/plant/reading/config-node.js';
import { buildTree } from '@torquetwin/plant/reading/tree.js';
import {
  choice,
  flag,
  integer,
  milliseconds,
  number,
  quantity,
  share,
  text,
} from '@torquetwin/plant/reading/values.js';
import { z } from 'zod';
import type { DriveSpec } from '../model/simulated-drive.js';
import { IDLE_SHARES, ROLLING_NM, STANDS } from '../model/stands.js';
import { backlash, MAX_SECONDS, readEvents, rise, torque } from './read-events.js';
import { MIN_REVERSAL_SECONDS } from './scenario-script.js';
import type { Rolling, Scenario } from './scenario.js';

const WHAT = 'scenario file';
/** Under this the speed loop would fight the ringing, and over it the model's step is too coarse. */
const RING_HZ = { min: 4, max: 100 };

const DEFAULT_ROLLING = {
  finishing: { torqueNm: ROLLING_NM.finishing, riseSeconds: 0.04, lengthSeconds: 7.5, reversing: false },
  roughing: { torqueNm: ROLLING_NM.roughing, riseSeconds: 0.055, lengthSeconds: 4, reversing: true },
};

const inertia = quantity('inertia', { above: 0, max: 1e8 });
const length = quantity('time', { min: 0.05, max: MAX_SECONDS });

const rootSchema = z.strictObject({
  description: text().optional(),
  seed: integer({ min: 0, max: Number.MAX_SAFE_INTEGER }).prefault(1),
  duration: quantity('time', { above: 0, max: MAX_SECONDS }).describe('How long a recording is, such as 2 min.'),
  recordEvery: milliseconds({ min: 1, max: 60_000 }).prefault('1 ms'),
  stand: choice(['finishing', 'roughing']).prefault('finishing'),
  drive: section(z.unknown(), "Figures in place of the stand's."),
  rolling: section(z.unknown(), "The stand's ordinary work."),
  events: section(z.unknown(), 'What goes wrong, and when.'),
});

const driveSchema = z.strictObject({
  motorInertia: inertia.optional(),
  motorMaxTorque: torque.optional(),
  gearRatio: number({ min: 0.1, max: 1000 }).optional(),
  setTorque: torque.optional(),
  setPressure: quantity('pressure', { min: 1, max: 300 }).optional(),
  stiffness: quantity('stiffness', { above: 0 }).optional(),
  damping: share({ min: 0, max: 0.3 }).optional(),
  backlash: backlash.optional(),
  rollInertia: inertia.optional(),
  torqueNoise: quantity('torque', { min: 0, max: 1e8 }).optional(),
  friction: share({ min: 0, max: 0.3 }).prefault(IDLE_SHARES.friction),
  zeroError: share({ min: -0.5, max: 0.5 }).prefault(IDLE_SHARES.zeroError),
  ripple: share({ min: 0, max: 0.2 }).prefault(IDLE_SHARES.ripple),
});

const passSchema = z.strictObject({
  torque: torque.describe('What the stock resists with, such as 400 kNm.'),
  length: length.describe('How long the pass lasts, such as 0.3 s.'),
});

const rollingSchema = z.strictObject({
  torque: torque.optional(),
  speed: quantity('speed', { min: 1, max: 1000 }).optional(),
  rise: rise.optional(),
  fall: rise.prefault('60 ms'),
  length: length.optional(),
  schedule: section(z.unknown(), 'Passes that come in turn, each with its torque and length.'),
  pause: quantity('time', { min: 0.1, max: MAX_SECONDS }).prefault('4.5 s'),
  spread: share({ min: 0, max: 0.5 }).prefault('8 %'),
  reversing: flag().optional(),
  opensBacklash: flag().prefault(false),
  products: z.array(text()).prefault(['S235JR', 'S355MC']),
});

export interface LoadedScenario {
  scenario: Scenario;
  warnings: PlantProblem[];
}

/** Throws a `PlantError` with every error of the file. */
export function loadScenario(file: string): LoadedScenario {
  return parseScenario(readFileText(file, WHAT), file);
}

/** `file` names the text in messages, and gives the drive its id. */
export function parseScenario(source: string, file: string): LoadedScenario {
  const tidy = tidyText(source);
  const findings = new Findings(file, tidy);
  const tree = buildTree(tidy, findings, { env: process.env, unused: [] });
  const scenario = readScenario(
    new ConfigNode({ findings, folder: dirname(file), needsSignals: false }, '', tree),
    file,
  );
  const { errors, warnings } = findings.report();
  if (errors.length > 0) throw new PlantError(errors, warnings, WHAT);
  return { scenario, warnings };
}

function readScenario(root: ConfigNode, file: string): Scenario {
  const { description = null, seed, duration = Infinity, recordEvery, stand } = root.read(rootSchema);
  if (!Number.isInteger(recordEvery)) {
    root.at('recordEvery').error('The model advances in steps of 1 ms', 'Give a whole number of milliseconds');
  }
  const { rolling, rpm } = readRolling(root.at('rolling'), DEFAULT_ROLLING[stand]);
  const { spec: usual, parts } = STANDS[stand];
  const { name } = parse(file);
  const id = /[A-Za-z0-9][\w.-]{0,63}/.exec(name.replace(/\s+/g, '-'))?.[0] ?? 'scenario';
  const meanNm = rolling.schedule.reduce((sum, { torqueNm }) => sum + torqueNm, 0) / rolling.schedule.length;
  const spec = readDrive(root.at('drive'), { ...usual, id, startRpm: rpm ?? usual.startRpm }, meanNm);
  return {
    description,
    seed,
    durationSeconds: duration,
    recordEveryMs: recordEvery,
    drive: { spec, name: `Scenario ${name}`, stand: `${stand} stand`, parts, usedLife: { fatigue: 0, bearing: 0 } },
    rolling,
    ...readEvents(root.at('events'), rolling, duration),
  };
}

function readRolling(
  place: ConfigNode,
  usual: typeof DEFAULT_ROLLING.finishing,
): { rolling: Rolling; rpm: number | undefined } {
  const given = place.read(rollingSchema);
  const { reversing = usual.reversing, spread, pause, opensBacklash, products } = given;
  if (reversing && pause < MIN_REVERSAL_SECONDS) {
    place.at('pause').error('The stand cannot reverse in this time', `Give at least ${MIN_REVERSAL_SECONDS} s`);
  }
  const plain = { torqueNm: given.torque ?? usual.torqueNm, lengthSeconds: given.length ?? usual.lengthSeconds };
  const schedule = place
    .at('schedule')
    .items()
    .map((item) => {
      const pass = item.read(passSchema);
      return { torqueNm: pass.torque ?? plain.torqueNm, lengthSeconds: pass.length ?? plain.lengthSeconds };
    });
  for (const key of ['torque', 'length'].filter((name) => schedule.length > 0 && place.at(name).given)) {
    place.at(key).error(`The schedule gives each pass its own ${key}`, `Remove ${key}, or remove the schedule`);
  }
  const rolling = {
    schedule: schedule.length > 0 ? schedule : [plain],
    riseSeconds: given.rise ?? usual.riseSeconds,
    fallSeconds: given.fall,
    pauseSeconds: pause,
  };
  return { rolling: { ...rolling, spread, reversing, opensBacklash, products }, rpm: given.speed };
}

function readDrive(place: ConfigNode, usual: DriveSpec, rollingNm: number): DriveSpec {
  const { motor, limiter, spindle, roll, noise } = usual;
  const {
    motorInertia = motor.inertiaKgm2,
    motorMaxTorque = motor.maxTorqueNm,
    gearRatio = usual.gearRatio,
    setTorque = limiter.setTorqueNm,
    setPressure = limiter.setPressureMPa,
    stiffness = spindle.stiffnessNmPerRad,
    damping = spindle.dampingRatio,
    backlash: backlashDeg = spindle.backlashDeg,
    rollInertia = roll.inertiaKgm2,
    torqueNoise = noise.torqueNm,
    friction,
    zeroError,
    ripple,
  } = place.read(driveSchema);
  const ringHz = Math.sqrt(stiffness * (1 / rollInertia + 1 / (motorInertia * gearRatio ** 2))) / (2 * Math.PI);
  if (ringHz < RING_HZ.min || ringHz > RING_HZ.max) {
    place.error(
      `This line would ring at ${Number(ringHz.toPrecision(3))} Hz, and the model holds from ${RING_HZ.min} to ${RING_HZ.max} Hz`,
      'Check stiffness, rollInertia and motorInertia, and their units',
    );
  }
  return {
    ...usual,
    motor: { ...motor, inertiaKgm2: motorInertia, maxTorqueNm: motorMaxTorque },
    gearRatio,
    limiter: { setTorqueNm: setTorque, setPressureMPa: setPressure },
    spindle: { stiffnessNmPerRad: stiffness, dampingRatio: damping, backlashDeg },
    roll: { inertiaKgm2: rollInertia, frictionNm: friction * rollingNm },
    zeroErrorNm: zeroError * rollingNm,
    rippleNm: ripple * rollingNm,
    noise: { ...noise, torqueNm: torqueNoise },
  };
}
