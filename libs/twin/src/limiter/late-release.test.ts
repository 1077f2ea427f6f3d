import { describe, expect, test } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { except, jam, LimiterRig, messagesOf, NO_SENSOR, steps, withNoise } from './limiter.fixture.js';
import type { Course, Message } from './limiter.fixture.js';

const gap = (course: Course) => except(course, 2000, 16_000, null);
const torque = jam(485e3);
const ORDERS: [string, (message: Message) => number][] = [
  ['oldest first', ({ atMs }) => atMs],
  ['newest first', ({ atMs }) => -atMs],
  ['torque first', ({ atMs, signal }) => atMs + (signal === 'torque' ? 0 : 1e5)],
  ['pressure first', ({ atMs, signal }) => atMs + (signal === 'torque' ? 1e5 : 0)],
  ['shuffled', ({ atMs }) => (atMs * 7919) % 10_007],
];

/** The signals named in `late` have a gap, which a backlog fills after 30 s. */
function play(
  courses: Record<string, Course>,
  late: string[],
  rank: (message: Message) => number,
  rig = new LimiterRig(),
) {
  const live = Object.entries(courses).map(([name, each]) => [name, late.includes(name) ? gap(each) : each]);
  rig.play(30_000, Object.fromEntries(live));
  const backlog = late.flatMap((name) =>
    messagesOf(name, courses[name]!, 2000, 16_000, { size: name === 'torque' ? 500 : 10 }),
  );
  rig.deliver(
    backlog.map((each) => ({ ...each, arrivesMs: rank(each) - 1e6 })),
    () => rig.restart(),
  );
  return rig.play(42_000, courses);
}

describe.each([[['torque']], [['pressure']], [['torque', 'pressure']]])('a release in late %j', (late) => {
  describe.each([
    ['is over', steps(80, [5005, 0], [10_000, 50], [12_000, 80]), 'engaged', new Date(T0 + 12_000).toISOString()],
    ['is still open', steps(80, [5005, 0]), 'released', null],
    ['is half pumped', steps(80, [5005, 0], [10_000, 50]), 'released', null],
  ])('that %s', (_, oil, state, restoredAt) => {
    test.each(ORDERS)('raises one late alarm, and is captured, %s', (_, rank) => {
      const rig = play({ torque, pressure: withNoise(oil, 0.3) }, late, rank);
      const standing = rig.releases().filter(({ status }) => status !== 'withdrawn');
      expect(standing).toMatchObject([{ status: 'confirmed', cause: 'overload', peakNm: 485e3, restoredAt }]);
      expect(rig.limiter).toMatchObject({ state, releases: 1 });
      expect(rig.edges('limiter-released')).toHaveLength(state === 'released' ? 1 : 2);
      expect(rig.said('limiter-released')).toMatchObject({ late: true, value: 485e3 });
      expect(rig.of('capture').map(({ order }) => order.id)).toContain(standing[0]!.id);
    });
  });

  test.each(ORDERS)('is not made of one zero at a tail-out, %s', (_, rank) => {
    const pressure = except(withNoise(steps(80), 0.3), 5050, 5051, 0);
    const rig = play({ torque: jam(200e3), pressure }, late, rank);
    expect([rig.releases(), rig.raised()]).toEqual([[], []]);
  });
});

test.each(ORDERS)('a collapse across two late messages is suspected from torque alone, %s', (_, rank) => {
  const rig = play({ torque: steps(200e3, [4000, 450e3], [5000, 0]) }, ['torque'], rank, new LimiterRig(NO_SENSOR));
  expect(rig.releases()).toMatchObject([{ status: 'suspected' }]);
});

test.each(ORDERS)('a shared limiter has its late alarm too, but no peak, %s', (_, rank) => {
  const sharedBy = ['f1-top', 'f1-bottom'].map((driveId) => ({ driveId, torqueRatio: 1 }));
  const courses = { torque: jam(245e3), pressure: steps(80, [5005, 0], [12_000, 80]) };
  const rig = play(courses, ['torque', 'pressure'], rank, new LimiterRig({ limiter: { sharedBy, torqueRatio: 2 } }));
  expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'unknown', peakNm: null }]);
  expect([rig.edges('limiter-released').length, rig.said('limiter-released')!.late]).toEqual([2, true]);
});

test('an alarm that was raised in time is not marked late by data that comes after it', () => {
  const rig = new LimiterRig().play(9000, { torque: except(torque, 4000, 4100, null), pressure: steps(80, [5005, 0]) });
  rig.deliver(messagesOf('torque', torque, 4000, 4100));
  expect(rig.conditions('limiter-released').map((each) => each.active && !each.late)).toEqual([true]);
});

test('an import raises nothing', () => {
  const rig = new LimiterRig().play(30_000, { torque: gap(steps(0)), pressure: gap(steps(80)) });
  for (const [signal, course] of Object.entries({ torque, pressure: steps(80, [5005, 0], [12_000, 80]) })) {
    const values = Float64Array.from({ length: 14_000 }, (_, ms) => course(2000 + ms)!);
    const block = { signal, t0Ms: T0 + 2000, periodMs: 1, values, receivedAtMs: T0 + 30_000 };
    rig.apply({ type: 'samples', block: { ...block, clock: 'recording', imported: true } });
  }
  rig.until(45_000);
  expect([rig.history.read('torque', T0 + 5000, T0 + 5001).length, rig.raised()]).toEqual([1, []]);
});
