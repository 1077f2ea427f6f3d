import { describe, expect, test } from 'vitest';
import { delayed, DUMP, except, jam, LimiterRig, NO_SENSOR, ramps, steps, withNoise } from './limiter.fixture.js';
import type { Course } from './limiter.fixture.js';

/** Idle for 6 s, a pass, and from 11 s the jam that ends at 15 s. */
const afterIdle = (peakNm: number): Course => {
  const rolling = ramps([6000, 0], [6100, 200e3], [8000, 200e3], [8200, 0], [11_000, 0], [11_100, 200e3]);
  return (ms) => (ms < 12_000 ? rolling(ms) : delayed(jam(peakNm), 10_000)(ms));
};
const STARTS = [
  ['known', afterIdle],
  ['not yet known', (peakNm: number) => delayed(jam(peakNm), 10_000)],
] as const;
const pressure = withNoise(delayed(DUMP, 10_000), 0.3);
const read = (course: Course, zeroNm: number, sign = 1) => withNoise((ms) => sign * course(ms)! + zeroNm, 1e3);

describe.each([
  [25e3, 1],
  [53e3, 1],
  [-53e3, 1],
  [53e3, -1],
])('a gauge with a zero error of %d Nm and the sign %d', (zeroNm, sign) => {
  describe.each(STARTS)('with the idle level %s', (_, course) => {
    test.each([
      [470e3, 'overload'],
      [400e3, 'premature'],
    ])('a release at %d Nm is confirmed as %s, and stands', (peakNm, cause) => {
      const rig = new LimiterRig().play(25_000, { torque: read(course(peakNm), zeroNm, sign), pressure });
      expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause }]);
      expect(Math.abs(rig.releases()[0]!.peakNm! - peakNm)).toBeLessThan(3e3);
      expect([rig.limiter.state, rig.raised().includes('signal-implausible')]).toEqual(['released', false]);
    });

    test.each([
      [445e3, ['suspected']],
      [420e3, []],
    ])('with torque alone, a collapse from %d Nm gives %j', (peakNm, statuses) => {
      const rig = new LimiterRig(NO_SENSOR).play(22_000, { torque: read(course(peakNm), zeroNm, sign) });
      expect(rig.releases().map(({ status }) => status)).toEqual(statuses);
    });
  });

  test('a limiter that is let down between two passes is depressurised', () => {
    const torque = read((ms) => (ms < 9000 ? afterIdle(0)(ms) : 0), zeroNm, sign);
    const rig = new LimiterRig().play(22_000, { torque, pressure });
    expect([rig.releases(), rig.limiter.state]).toEqual([[], 'depressurised']);
    expect(rig.raised()).not.toContain('signal-implausible');
  });
});

test('a release on a clipped gauge has an unknown cause', () => {
  const torque = withNoise(jam(485e3), 1e3);
  const rig = new LimiterRig().play(9000, { torque: (ms) => Math.min(380e3, torque(ms)!), pressure: DUMP });
  expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'unknown', peakNm: 380e3 }]);
});

describe('bad torque samples', () => {
  test.each([
    [4700, 4701, 'premature'],
    [4790, 5040, 'unknown'],
    [4740, 4990, 'unknown'],
    [5005, 5255, 'unknown'],
    [5400, 5650, 'premature'],
  ])('from %d to %d ms do not hide a release, whose cause is %s', (fromMs, toMs, cause) => {
    const courses = { torque: except(jam(300e3), fromMs, toMs, NaN), pressure: steps(80, [5100, 0]) };
    expect(new LimiterRig().play(9000, courses).releases()).toMatchObject([{ status: 'confirmed', cause }]);
  });

  test('do not hide a collapse from torque alone', () => {
    const rig = new LimiterRig(NO_SENSOR).play(9000, { torque: except(jam(485e3), 4995, 5200, NaN) });
    expect(rig.releases()).toMatchObject([{ status: 'suspected' }]);
  });

  test('make no release of a workshop job', () => {
    const rig = new LimiterRig().play(9000, { torque: except(steps(0), 4900, 5150, NaN), pressure: DUMP });
    expect([rig.releases(), rig.limiter.state]).toEqual([[], 'depressurised']);
  });

  test.each([
    ['a spike', 5000, 5001, 900e3, 0],
    ['a dropout to zero', 5000, 5200, 0, 440e3],
    ['a dropout to the rail', 5000, 5200, -1000e3, 200e3],
  ])('%s makes no release and no failure to release', (_, fromMs, toMs, value, loadNm) => {
    const torque = except(withNoise(steps(loadNm), 1e3), fromMs, toMs, value);
    const rigs = [new LimiterRig(NO_SENSOR).play(9000, { torque }), new LimiterRig().play(9000, { torque, pressure })];
    for (const rig of rigs) {
      expect([rig.releases(), rig.raised().includes('limiter-failed-to-release')]).toEqual([[], false]);
    }
  });
});
