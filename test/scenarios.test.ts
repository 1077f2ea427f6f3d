import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { DEMO_DRIVES, demoMill } from '../apps/simulator/src/demo/demo-mill.js';
import { loadScenario } from '../apps/simulator/src/scenario/read-scenario.js';
import { torquetwin } from './support/cli.js';
import { scratchFolder } from './support/programs.js';
import { runDrive, runScenario } from './support/scenario-run.js';

const FOLDER = fileURLToPath(new URL('../config/scenarios', import.meta.url));

/** An alarm, the seconds between which it must come, whether it has gone by the end, and what it says at last. */
type Alarm = [kind: string, fromSeconds: number, toSeconds: number, end: 'gone' | 'standing', says?: string];
/** A sensor fault, and the seconds between which it must start. */
type Fault = [kind: string, fromSeconds: number, toSeconds: number];

interface Expected {
  alarms: Alarm[];
  faults?: Fault[];
  cause?: string;
  /** Some torque is never seen, or comes late, so passes may be missing or in two parts. */
  gaps?: true;
}

const overload = (at: number): Alarm[] => [
  ['torque-above-fatigue-limit', at, at + 0.5, 'gone'],
  ['torque-near-release', at, at + 0.5, 'gone'],
];
const cobble = (at: number): Alarm[] => [['limiter-released', at, at + 0.5, 'gone'], ...overload(at)];
/** A false reading over the joint's maximum alarms at once, and is explained afterwards. */
const explained = (from: number, to: number, says: string) =>
  ['torque-above-fatigue-limit', 'torque-above-maximum', 'torque-near-release'].map((kind): Alarm => [
    kind,
    from,
    to,
    'gone',
    says,
  ]);
const BACKLOG_LOST: Alarm = ['signal-lost', 12.9, 13.5, 'gone'];

/** Every alarm and sensor fault of each scenario. The times follow from its file and from the rules in the docs. */
const EXPECTED: Record<string, Expected> = {
  normal: { alarms: [] },
  reversing: { alarms: [] },
  'cold-slab': { alarms: [['torque-near-release', 15, 24, 'gone']] },
  cobble: { alarms: cobble(18), cause: 'overload' },
  'premature-release': { alarms: [['limiter-released', 18, 18.05, 'gone']], cause: 'premature' },
  'seized-limiter': { alarms: [['limiter-failed-to-release', 20, 20.5, 'gone'], ...overload(18)] },
  // 8 MPa are gone after 48 s, and the alarm waits 2 s.
  'fast-leak': { alarms: [['pressure-low', 59.5, 61, 'gone']] },
  'growing-backlash': { alarms: [['taf-high', 120, 210, 'standing']] },
  // The frequency is 5 % down at a stiffness of 90.25 %, after 196 s. The median of five passes is two passes behind.
  crack: { alarms: [['ring-frequency-shift', 196, 222, 'standing']] },
  'failed-sensor': {
    alarms: [
      ['signal-implausible', 17, 20, 'gone'],
      ['signal-implausible', 67, 67.5, 'gone'],
    ],
    faults: [['frozen', 65, 65]],
    gaps: true,
  },
  'lost-link': {
    alarms: [
      ['signal-lost', 7.9, 8.5, 'gone'],
      ['signal-lost', 41.9, 42.5, 'gone'],
    ],
    gaps: true,
  },
  spike: {
    alarms: explained(17, 17, 'a spike'),
    faults: [
      ['spike', 17, 17],
      ['spike', 36, 36],
    ],
  },
  dropout: {
    alarms: explained(41, 41, 'a dropout'),
    faults: [
      ['dropout', 17, 17],
      ['dropout', 41, 41],
    ],
  },
  'frozen-gauge': {
    alarms: [['signal-implausible', 43, 43.5, 'gone']],
    faults: [
      ['frozen', 17, 17],
      ['frozen', 41, 41],
    ],
    gaps: true,
  },
  // A bite comes every 12 s, give or take 8 %.
  'clipped-gauge': { alarms: [], faults: [0, 1, 2, 3, 4].map((n) => ['clipped', 2 + 11 * n, 2.1 + 13 * n]) },
  // The stop waits for the third bite, at about 26 s, and the shunt comes 12 s into it.
  'shunt-check': { alarms: explained(36, 40, 'a shunt check'), faults: [['shunt', 36, 40]] },
  // The zero is 5 % of the fatigue limit off after 84 s. That shows between the passes that follow.
  'zero-drift': {
    alarms: [...cobble(185), ['signal-implausible', 84, 135, 'standing']],
    faults: [['zero-drift', 84, 110]],
    cause: 'overload',
  },
  hum: { alarms: [] },
  crosstalk: { alarms: [] },
  'short-passes': { alarms: [] },
  'bad-pressure-reading': {
    alarms: [],
    faults: [
      ['dropout', 6, 6.1],
      ['spike', 18, 18.1],
      ['dropout', 33.5, 33.6],
    ],
  },
  'slow-pressure': {
    alarms: [['limiter-released', 41.6, 42.7, 'gone'], ...overload(41.6)],
    faults: [['dropout', 21.5, 21.7]],
    cause: 'overload',
  },
  'hand-pump': { alarms: cobble(18), cause: 'overload' },
  // The pump is coupled 12.8 s into the stop, and the alarm waits 2 s.
  'top-up': { alarms: [['pressure-low', 39, 43, 'gone']] },
  'late-overload': { alarms: [BACKLOG_LOST, ['torque-above-maximum', 13, 15, 'gone', 'came late']], gaps: true },
  // After 10 s with no torque the release is only suspected, which does not explain the lost pressure.
  'late-release': {
    alarms: [BACKLOG_LOST, ['pressure-low', 28, 29, 'gone'], ['limiter-released', 18, 18.5, 'gone']],
    cause: 'overload',
    gaps: true,
  },
};

const between = (min: number, max: number) => expect.toSatisfy((value: number) => value >= min && value <= max);
const scenarioOf = (name: string) => loadScenario(join(FOLDER, `${name}.yaml`));

it('every shipped scenario is tested here', () => {
  const tested = [...Object.keys(EXPECTED), 'slow-leak'].map((name) => `${name}.yaml`);
  expect(readdirSync(FOLDER).sort()).toEqual(tested.sort());
});

function expectFindings(run: ReturnType<typeof runDrive>, { alarms, faults = [], cause }: Expected) {
  const seen = run.alarms
    .toSorted((a, b) => a.kind.localeCompare(b.kind))
    .map((alarm) => [alarm.kind, alarm.raisedSeconds, alarm.clearedSeconds ? 'gone' : 'standing', alarm.message]);
  expect(seen).toEqual(
    alarms
      .toSorted(([a], [b]) => a.localeCompare(b))
      .map(([kind, from, to, end, says = '']) => [kind, between(from, to), end, expect.stringContaining(says)]),
  );
  expect(run.sensorFaults.map(({ kind, startSeconds }) => [kind, startSeconds])).toEqual(
    faults.map(([kind, from, to]) => [kind, between(from, to)]),
  );
  expect(run.trueReleases).toHaveLength(cause ? 1 : 0);
  expect(run.releases).toMatchObject(
    run.trueReleases.map((at) => ({ status: 'confirmed', cause, atSeconds: between(at - 0.03, at + 0.03) })),
  );
  expect(run.state.limiter).toMatchObject({ state: 'engaged' });
}

describe.each([
  [1, { pollMs: 50, blockMs: 100, lagMs: 0 }],
  [2, { pollMs: 100, blockMs: 200, lagMs: 0 }],
])('with seed %i, read as %j', (seed, link) => {
  const runs: Record<string, ReturnType<typeof runScenario>> = {};
  beforeAll(() => {
    for (const name of Object.keys(EXPECTED)) runs[name] = runScenario({ ...scenarioOf(name).scenario, seed }, link);
  }, 120_000);

  it.each(Object.entries(EXPECTED))('%s gives its alarms and sensor faults, and no other', (name, expected) => {
    const run = runs[name]!;
    expectFindings(run, expected);
    expect(run.passes.length).toBeGreaterThan(3);
    expect(run.state.life.inspectionRequired).toBe(name === 'late-overload');
    // A notice may tell of the gauge: of the zero that a standstill has shown, or of its range.
    expect(run.state.notices.filter(({ about }) => about !== 'torque')).toEqual([]);
    expect(scenarioOf(name).warnings).toEqual([]);
  });

  it.each(Object.keys(EXPECTED).filter((name) => !EXPECTED[name]!.gaps))(
    '%s has each pass found, and no other',
    (name) => {
      const { passes, truePasses, trueReleases } = runs[name]!;
      const { durationSeconds } = scenarioOf(name).scenario;
      // The twin takes a moment to be sure that a pass has ended.
      const untilSeconds =
        truePasses.find(({ endSeconds }) => endSeconds > durationSeconds - 2)?.startSeconds ?? Infinity;
      const settled = ({ startSeconds }: { startSeconds: number }) => startSeconds < untilSeconds - 0.15;
      expect(passes.filter(settled).map((pass) => [pass.startSeconds, pass.endSeconds])).toEqual(
        truePasses.filter(settled).map(({ startSeconds: start, endSeconds }) => {
          const end = trueReleases.find((at) => at > start && at < endSeconds) ?? endSeconds;
          return [between(start - 0.15, start + 0.15), between(end - 0.35, end + 0.35)];
        }),
      );
    },
  );

  it.each(['spike', 'dropout', 'shunt-check', 'late-overload'])(
    '%s counts the damage that a sound gauge would',
    (name) => {
      const { scenario } = scenarioOf(name);
      const faults = scenario.faults.filter(({ type }) => type === 'seizure');
      const interruptions = scenario.interruptions.map((one) =>
        one.type === 'shunt-check' ? { ...one, addsNm: 0 } : one,
      );
      const sound = runScenario({ ...scenario, seed, faults, interruptions }, link);
      expect(sound.sensorFaults).toEqual([]);
      expect(runs[name]!.state.life.fatigue.damage! / sound.state.life.fatigue.damage!).toBeCloseTo(1, 1);
    },
  );

  it('short-passes has the steady torque of its schedule, in both directions', () => {
    expect(runs['short-passes']!.passes.slice(0, 6)).toMatchObject(
      [400e3, 390e3, 370e3, 340e3, 310e3, 280e3].map((nm, i) => ({
        steadyNm: between(0.92 * nm, 1.1 * nm),
        direction: i % 2 ? 'reverse' : 'forward',
      })),
    );
  });

  it('clipped-gauge marks its passes and its damage as too low', () => {
    const { passes, state } = runs['clipped-gauge']!;
    expect(passes.filter(({ clipped }) => !clipped)).toEqual([]);
    expect(state.life.fatigue.atLeast).toBe(true);
  });

  it('hand-pump is not engaged again under 90 % of its pressure', () => {
    expect(runs['hand-pump']!.limiterStates.filter(({ state }) => state === 'engaged')).toMatchObject([
      { oilMPa: 80 },
      { oilMPa: between(72, 84) },
    ]);
  });

  it('marks the overload and the release in a backlog as late, and nothing else', () => {
    const late = Object.entries(runs).flatMap(([name, { alarms }]) =>
      alarms.flatMap((alarm) => (alarm.late ? [[name, alarm.kind]] : [])),
    );
    expect(late).toEqual([
      ['late-overload', 'torque-above-maximum'],
      ['late-release', 'limiter-released'],
    ]);
  });
});

it.each<[string, Expected]>([
  ['r1-top', { alarms: [['torque-near-release', 17.5, 18.5, 'gone']] }],
  ['f1-top', { alarms: cobble(44), cause: 'overload' }],
  ['f1-bottom', { alarms: [['torque-near-release', 30, 30, 'gone', 'a spike']], faults: [['spike', 30, 30]] }],
])("the demo's first two minutes on %s are as its welcome says", (id, expected) => {
  const index = DEMO_DRIVES.findIndex(({ spec }) => spec.id === id);
  expectFindings(runDrive(DEMO_DRIVES[index]!, demoMill()[index]!, 120), expected);
});

describe('as a recording', () => {
  const analyzed = async (name: string) => {
    const cwd = scratchFolder();
    await torquetwin(['simulate', name, '--csv', 'run.csv', '--plant', 'plant.yaml'], { cwd });
    return JSON.parse((await torquetwin(['analyze', 'run.csv', '--config', 'plant.yaml', '--json'], { cwd })).stdout);
  };

  it.each([
    'spike',
    'dropout',
    'frozen-gauge',
    'clipped-gauge',
    'shunt-check',
    'bad-pressure-reading',
    'slow-pressure',
  ])('%s gives the same findings', async (name) => {
    const { alarms, faults = [], cause } = EXPECTED[name]!;
    const result = await analyzed(name);
    expect(result.alarms.map(({ kind }: any) => kind).sort()).toEqual(alarms.map(([kind]) => kind).sort());
    expect(result.sensorFaults.map(({ kind, startAt }: any) => [kind, Date.parse(startAt) / 1000])).toEqual(
      faults.map(([kind, from, to]) => [kind, between(from, to)]),
    );
    expect(result.releases).toMatchObject(cause ? [{ status: 'confirmed', cause }] : []);
  });

  it('slow-leak is forecast two days before the pressure is low', async () => {
    const { alarms, releases } = await analyzed('slow-leak');
    const days = alarms.map(({ kind, raisedAt }: any) => [kind, Date.parse(raisedAt) / 86_400_000]);
    expect(days.sort()).toEqual([
      ['pressure-leak', between(2, 2.1)],
      ['pressure-low', between(3.95, 4.05)],
    ]);
    expect(releases).toEqual([]);
  });
});
