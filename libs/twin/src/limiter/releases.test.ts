import { describe, expect, test } from 'vitest';
import { DriveTwin } from '../drive-twin.js';
import { T0 } from '../twin.fixture.js';
import {
  DUMP,
  jam,
  LimiterRig,
  messagesOf,
  NO_SENSOR,
  ramps,
  steps,
  type Course,
  type Wire,
} from './limiter.fixture.js';

const at = (ms: number) => new Date(T0 + ms).toISOString();
const lag = (lagMs: number): Wire => ({ arrives: (ms) => ms + lagMs });
/** Nothing comes from 3 s on, until a backlog brings it all. */
const backlog = (untilMs: number): Wire => ({ arrives: (ms) => (ms < 3000 ? ms : Math.max(ms, untilMs)) });

const CASES: [name: string, torque: Course, pressure: Course, state: string, release: object | null][] = [
  ['an overload', jam(485e3), DUMP, 'released', { cause: 'overload', peakNm: 485e3, releaseTorqueNm: 480e3 }],
  ['a reversed overload', (ms) => -jam(433e3)(ms)!, DUMP, 'released', { cause: 'overload', peakNm: 433e3 }],
  ['a premature release', jam(300e3), DUMP, 'released', { cause: 'premature', peakNm: 300e3 }],
  ['a failed sensor', steps(200e3), DUMP, 'unknown', null],
  ['a failed sensor, then a tail-out', steps(200e3, [5350, 0]), steps(80, [5000, 0]), 'unknown', null],
  ['a workshop job', steps(200e3, [2000, 0]), DUMP, 'depressurised', null],
  ['a slow letting down at a tail-out', steps(60e3, [5000, 0]), ramps([1000, 80], [6000, 0]), 'depressurised', null],
  ['a strip that leaves the stand', steps(440e3, [5000, 0]), steps(80), 'engaged', null],
];

const ORDERS: [string, Record<string, Wire>][] = [
  ['as it happens', {}],
  ['torque 3 s behind', { torque: lag(3000) }],
  ['pressure 3 s behind', { pressure: lag(3000) }],
  ['torque in a backlog after 30 s', { torque: backlog(30_000) }],
  ['pressure in a backlog after 30 s', { pressure: backlog(30_000) }],
  ['both in backlogs', { torque: backlog(31_000), pressure: backlog(30_000) }],
  ['torque in blocks of 13', { torque: { size: 13 } }],
  ['both in blocks of 4 s', { torque: { size: 4000 }, pressure: { periodMs: 1, size: 4000 } }],
  ['pressure at 1 kHz', { pressure: { periodMs: 1, size: 50 } }],
  ['pressure once a second', { pressure: { periodMs: 1000 } }],
];

describe.each(CASES)('%s', (_, torque, pressure, state, release) => {
  const expected = release ? [{ ...release, status: 'confirmed', evidence: 'pressure' }] : [];

  test.each(ORDERS)('has the same verdict with %s', (order, wires) => {
    const rig = new LimiterRig().play(order.includes('backlog') ? 32_000 : 12_000, { torque, pressure }, wires);
    expect(rig.releases().filter(({ status }) => status !== 'withdrawn')).toMatchObject(expected);
    expect(rig.limiter).toMatchObject({ state, releases: expected.length });
    expect(rig.raised().includes('limiter-released')).toBe(release !== null);
    expect(rig.raised()).not.toContain('limiter-failed-to-release');
  });

  test('gives the same outputs when it is saved and restored after every message', () => {
    const plain = new LimiterRig().play(13_000, { torque, pressure });
    const restarted = new LimiterRig();
    restarted.play(13_000, { torque, pressure }, {}, () => restarted.restart());
    const judged = (rig: LimiterRig) => [
      rig.releases(),
      rig.conditions(),
      rig.of('capture'),
      rig.eventKinds(),
      rig.limiter,
    ];
    expect(judged(restarted)).toEqual(judged(plain));
  });
});

test('every interleaving of the messages around a release gives one and the same release', () => {
  const torque = messagesOf('torque', jam(485e3), 3500, 7500, { size: 1000 });
  const pressure = messagesOf('pressure', DUMP, 3500, 7500, { periodMs: 10, size: 100 });
  const results = new Set<string>();
  let orders = 0;
  for (let picks = 0; picks < 2 ** 8; picks++) {
    const queues = [[...torque], [...pressure]];
    const messages = Array.from({ length: 8 }, (_, i) => queues[(picks >> i) & 1]!.shift());
    if (messages.includes(undefined)) continue;
    const rig = new LimiterRig();
    rig.deliver(messages.map((message) => ({ ...message!, arrivesMs: 7500 })));
    results.add(JSON.stringify([rig.releases(), rig.eventKinds(), rig.limiter.state]));
    orders++;
  }
  expect(orders).toBe(70);
  expect([...results].map((each) => JSON.parse(each))).toMatchObject([
    [[{ at: at(5010), cause: 'overload', status: 'confirmed' }], ['released'], 'released'],
  ]);
});

describe('a release', () => {
  test.each([{}, { periodMs: 1, size: 20 }])('that is premature raises its own alarm and no other (%j)', (wire) => {
    const torque = steps(300e3, [5009, 0]);
    expect(new LimiterRig().play(20_000, { torque, pressure: DUMP }, { pressure: wire }).raised()).toEqual([
      'limiter-released',
    ]);
  });

  test('is judged against the release torque before the drop, not the set torque', () => {
    const rig = new LimiterRig().play(9000, { torque: jam(330e3), pressure: ramps([5000, 60], [5010, 0]) });
    expect(rig.releases()).toMatchObject([{ cause: 'overload', releaseTorqueNm: 360e3 }]);
    expect(rig.active()).toEqual(['limiter-released']);
  });

  test.each([
    [5, false, 'premature'],
    [10, false, 'unknown'],
    [10, true, 'premature'],
    [500, false, 'unknown'],
  ])('under its torque, sampled every %d ms with peak-hold %s, is %s', (periodMs, torquePeakHold, cause) => {
    const rig = new LimiterRig({ limiter: { torquePeakHold } });
    rig.play(9000, { torque: jam(300e3), pressure: DUMP }, { torque: { periodMs, size: periodMs < 100 ? 10 : 1 } });
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause }]);
  });

  test('ends when pressure has been back for 2 s, and the next one is counted too', () => {
    const torque = (ms: number) => (ms % 20_000 < 1000 ? 0 : jam(485e3)(ms % 20_000));
    const pressure = (ms: number) => (ms % 20_000 < 15_000 ? DUMP(ms % 20_000) : 80);
    const rig = new LimiterRig({ limiter: { overhaulAfterReleases: 2 } }).play(40_000, { torque, pressure });
    expect(rig.edges('limiter-released')).toEqual([5010, 17_000, 25_010, 37_000]);
    expect(rig.releases().map(({ restoredAt }) => restoredAt)).toEqual([at(15_000), at(35_000)]);
    expect(rig.eventKinds()).toEqual(['released', 'restored', 'released', 'restored']);
    expect(rig.active()).toEqual(['service-due']);
    rig.record({ limiterOverhauledAtMs: T0 + 20_000 });
    expect(rig.limiter).toMatchObject({ releases: 2, releasesSinceOverhaul: 1 });
    expect(rig.active()).toEqual([]);
  });

  test('stays known while pressure is lost, until a restoration is recorded', () => {
    const rig = new LimiterRig().play(9000, { torque: jam(485e3), pressure: DUMP }).play(30_000, { torque: steps(0) });
    expect(rig.limiter).toMatchObject({ state: 'released', releaseTorqueNm: null, utilisation: null });
    rig.record({ restoredAtMs: T0 + 29_000 });
    expect([rig.limiter.state, rig.releases()[0]!.restoredAt]).toEqual(['unknown', at(29_000)]);
    expect(rig.active()).not.toContain('limiter-released');
  });

  test('ends, and stands, when the drive rolls on while pressure stays lost', () => {
    const rig = new LimiterRig().play(9000, { torque: jam(485e3), pressure: DUMP });
    rig.play(40_000, { torque: steps(0, [30_000, 200e3]) });
    expect(rig.limiter).toMatchObject({ state: 'unknown', releases: 1 });
    expect(rig.active()).not.toContain('limiter-released');
  });

  test.each(ORDERS.slice(0, 3))('is withdrawn when the shaft takes load again with no pressure, %s', (_, wires) => {
    const rig = new LimiterRig().play(
      20_000,
      { torque: steps(200e3, [5000, 0], [12_000, 200e3]), pressure: DUMP },
      wires,
    );
    expect(rig.eventKinds()).toEqual(['released', 'release-withdrawn']);
    expect(rig.limiter).toMatchObject({ state: 'unknown', releases: 0, utilisation: null });
    expect(rig.active()).toEqual(['signal-implausible']);
  });

  test('is not withdrawn by load that arrives before the pressure of its restoration', () => {
    const courses = { torque: steps(200e3, [5000, 0], [14_000, 200e3]), pressure: steps(80, [5000, 0], [13_000, 80]) };
    const rig = new LimiterRig().play(22_000, courses, { pressure: lag(4000) });
    expect(rig.eventKinds()).toEqual(['released', 'restored']);
  });

  test('is not made of one stray reading at a tail-out', () => {
    const rig = new LimiterRig().play(9000, {
      torque: steps(200e3, [5000, 0]),
      pressure: steps(80, [5000, 0], [5050, 80]),
    });
    expect([rig.releases(), rig.raised(), rig.limiter.state]).toEqual([[], [], 'engaged']);
  });

  test('survives a step back of the clock', () => {
    const rig = new LimiterRig().play(9000, { torque: jam(485e3), pressure: DUMP });
    rig.nowMs = -60_000;
    rig.deliver([
      ...messagesOf('pressure', steps(0, [-55_000, 80]), -59_900, -50_000),
      ...messagesOf('torque', steps(0), -59_900, -50_000),
    ]);
    expect(rig.states).toEqual(['engaged', 'unknown', 'released', 'engaged']);
    expect(rig.limiter.releases).toBe(1);
  });
});

describe('a failed pressure sensor', () => {
  test('is one alarm, shows as bad, and ends when it reads again', () => {
    const rig = new LimiterRig().play(12_000, { torque: steps(200e3), pressure: DUMP });
    expect(rig.twin.state().signals.pressure!.quality).toBe('bad');
    rig.play(16_000, { torque: steps(200e3), pressure: steps(80) });
    expect([rig.raised(), rig.active(), rig.limiter.state]).toEqual([['signal-implausible'], [], 'engaged']);
  });

  test('is found when it has read zero from the start', () => {
    const rig = new LimiterRig().play(5000, { torque: steps(0), pressure: steps(0) });
    expect([rig.limiter.state, rig.active()]).toEqual(['depressurised', ['pressure-low']]);
    rig.play(10_000, { torque: steps(200e3), pressure: steps(0) });
    expect([rig.limiter.state, rig.active()]).toEqual(['unknown', ['signal-implausible']]);
  });
});

describe('a suspected release', () => {
  const gap = (course: Course) => (ms: number) => (ms >= 2000 && ms < 10_000 ? null : course(ms));
  const fill = (rig: LimiterRig, signal: string, course: Course, order: 1 | -1) =>
    rig.deliver(
      messagesOf(signal, course, 2000, 10_000).map((each) => ({ ...each, arrivesMs: order * each.atMs - 1e6 })),
    );

  test.each([
    ['with no torque data', gap(jam(485e3)), DUMP],
    ['across an outage of pressure', jam(485e3), gap(DUMP)],
    ['across an outage of both', gap(jam(485e3)), gap(DUMP)],
    ['from a sleeve that had leaked to 40 %', jam(200e3), ramps([5000, 32], [5010, 0])],
    ['when an overload collapses 0.6 s after the drop', (ms: number) => steps(440e3, [5600, 0])(ms), DUMP],
  ])('is a drop %s', (_, torque, pressure) => {
    const rig = new LimiterRig().play(20_000, { torque, pressure });
    expect(rig.releases()).toMatchObject([{ status: 'suspected' }]);
    expect(rig.limiter).toMatchObject({ state: 'unknown', releases: 0, openRelease: { status: 'suspected' } });
    expect(rig.active()).toEqual(['pressure-low']);
  });

  test.each([
    ['torque', 1],
    ['torque', -1],
    ['pressure', 1],
    ['pressure', -1],
  ] as const)('is confirmed when late %s fills the gap, in order %d', (signal, order) => {
    const courses = { torque: jam(485e3), pressure: DUMP };
    const rig = new LimiterRig().play(20_000, { ...courses, [signal]: gap(courses[signal]) });
    fill(rig, signal, courses[signal], order);
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'overload', peakNm: 485e3, at: at(5010) }]);
    expect(rig.limiter).toMatchObject({ state: 'released', releases: 1 });
  });

  test('is withdrawn when late torque shows an idle shaft', () => {
    const rig = new LimiterRig().play(20_000, { torque: gap(steps(0)), pressure: DUMP });
    fill(rig, 'torque', steps(0), 1);
    expect([rig.eventKinds(), rig.limiter.state]).toEqual([
      ['release-suspected', 'release-withdrawn'],
      'depressurised',
    ]);
  });

  test.each([1, -1] as const)(
    'a release and its restoration in late pressure count, and leave no alarm active (order %d)',
    (order) => {
      const pressure = steps(80, [5005, 0], [9000, 80]);
      const rig = new LimiterRig().play(20_000, { torque: jam(400e3), pressure: gap(pressure) });
      fill(rig, 'pressure', pressure, order);
      expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'premature', restoredAt: at(9000) }]);
      expect([rig.limiter.state, rig.limiter.releases, rig.active()]).toEqual(['engaged', 1, []]);
    },
  );

  test.each([
    ['confirmed', 'released', 1],
    ['withdrawn', 'depressurised', 0],
  ] as const)('that a person has %s stays so, whatever comes later', (status, state, releases) => {
    const rig = new LimiterRig().play(20_000, { torque: gap(steps(0)), pressure: DUMP });
    const decision = {
      type: 'release-decision',
      release: rig.releases()[0]!,
      status,
      by: 'shift-a',
      note: null,
    } as const;
    rig.apply(decision);
    rig.apply(decision);
    fill(rig, 'torque', status === 'confirmed' ? steps(0) : jam(485e3), 1);
    expect(rig.releases()).toMatchObject([{ status, decidedBy: 'shift-a' }]);
    expect(rig.limiter).toMatchObject({ state, releases });
  });
});

test('a recording, which has no ticks, is settled by its end', () => {
  const rig = new LimiterRig(NO_SENSOR);
  rig.twin = new DriveTwin(rig.drive, rig.history);
  const blocks = [
    ...messagesOf('pressure', DUMP, 0, 6500, { periodMs: 1, size: 4000 }),
    ...messagesOf('torque', jam(485e3), 0, 6500, { size: 4000 }),
  ];
  for (const { signal, atMs, values } of blocks.toSorted((a, b) => a.atMs - b.atMs)) {
    rig.send(signal, atMs, 1, values, 'recording');
  }
  expect(rig.releases()).toEqual([]);
  rig.apply({ type: 'end' });
  expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'overload', releaseTorqueBasis: 'pressure' }]);
  expect(rig.of('capture')).toHaveLength(1);
});
