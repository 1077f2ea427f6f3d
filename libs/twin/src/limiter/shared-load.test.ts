import { expect, test } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { DUMP, jam, LimiterRig, messagesOf, steps, type Course } from './limiter.fixture.js';
import { withoutZeroError } from './shared-load.js';

/** A limiter of 480 kNm behind two spindles, so each may carry 240 kNm while they are equal. */
function play(own: Course, other: Course, pressure: Course, lagMs = 0, restarts = false) {
  const sharedBy = ['f1-top', 'f1-bottom'].map((driveId) => ({ driveId, torqueRatio: 1 }));
  const rig = new LimiterRig({ limiter: { sharedBy, torqueRatio: 2 } });
  const messages = [
    ...messagesOf('torque', own, 0, 9000),
    ...messagesOf('pressure', pressure, 0, 9000),
    ...messagesOf('other', other, 0, 9000, { periodMs: 1, size: 250, arrives: (ms) => ms + lagMs }),
  ];
  for (const message of messages.toSorted((a, b) => a.arrivesMs - b.arrivesMs)) {
    const { signal, atMs, periodMs, values } = message;
    const stretch = { signal: 'torque', t0Ms: T0 + atMs, periodMs, values: Float64Array.from(values), late: false };
    if (signal === 'other') rig.apply({ type: 'shared-torque', driveId: 'f1-bottom', stretch });
    else rig.deliver([message]);
    if (restarts) rig.restart();
  }
  return rig;
}

test.each([
  [-200, false],
  [0, true],
  [1200, false],
])('the limiter sees the sum, with the other drive %d ms behind (restarts: %s)', (lagMs, restarts) => {
  const rig = play(steps(100e3, [5010, 0]), (ms) => -jam(390e3)(ms)!, DUMP, lagMs, restarts);
  expect(rig.releases()).toMatchObject([{ cause: 'overload', peakNm: 245e3, releaseTorqueNm: 240e3 }]);
  expect(rig.raised()).toEqual(['limiter-released', 'torque-near-release']);
});

test('peaks of the two drives that do not coincide are not added', () => {
  const rig = play(steps(100e3, [1000, 300e3], [1001, 100e3]), steps(100e3, [1001, 300e3], [1002, 100e3]), steps(80));
  expect(rig.raised()).toEqual([]);
  expect(rig.limiter.utilisation).toBeCloseTo(200 / 480);
});

test('a drive that falls silent is taken to carry as much, and the state says so', () => {
  const rig = play(steps(100e3, [8000, 210e3]), steps(100e3, [1000, null]), steps(80));
  expect(rig.edges('torque-near-release')).toEqual([8000]);
  expect(
    rig.twin
      .state()
      .notices.map(({ message }) => message)
      .join(),
  ).toContain('f1-bottom is missing');
});

test('a dropout of the other gauge is not filled with the torque of this one', () => {
  const rig = play(steps(300e3), steps(80e3, [3000, NaN], [3250, 80e3]), steps(80));
  expect(rig.raised()).toEqual([]);
});

test.each([26e3, -26e3])(
  'a zero error of %d Nm on both gauges hides no release, and makes none premature',
  (zeroNm) => {
    const torque = (ms: number) => jam(240e3)(ms)! + zeroNm;
    const rig = play(torque, torque, DUMP);
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: zeroNm > 0 ? 'overload' : 'unknown' }]);
    expect(rig.limiter.state).toBe('released');
  },
);

test.each([50e3, -50e3])(
  'an idle level of %d Nm is taken out before the sum, but for what may be friction',
  (idleNm) => {
    const context: any = { drive: new LimiterRig().drive, idleNmAt: () => idleNm, zeroNmAt: () => 0 };
    const { values } = withoutZeroError(context, { t0Ms: 0, periodMs: 1, values: Float64Array.of(idleNm) });
    // 3 % of 480 kNm.
    expect(values[0]).toBeCloseTo(Math.sign(idleNm) * 14_400);
  },
);
