import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import { describe, expect, test } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { delayed, DUMP, except, held, jam, LimiterRig, ramps, steps, withNoise } from './limiter.fixture.js';

const healthy = withNoise(steps(80), 0.3);
const TORQUE = { periodMs: 4, size: 50 };
/** How often the sensor updates, and how often it is polled. */
const SENSORS = [
  [100, 100],
  [1000, 1000],
  [1000, 20],
  [3000, 3000],
  [3000, 200],
];
const pressureFaults = (rig: LimiterRig) =>
  rig.of('sensor-fault').flatMap(({ fault }) => (fault.signal === 'pressure' ? [[fault.kind, fault.startAt]] : []));
const at = (ms: number) => new Date(T0 + ms).toISOString();

describe.each(SENSORS)('a sensor that updates every %d ms and is polled every %d ms', (everyMs, periodMs) => {
  const wires = { torque: TORQUE, pressure: { periodMs } };
  const oneReading = (value: number) => held(except(healthy, 18_000, 18_001, value), everyMs);

  test.each([
    ['zero as the strip leaves', 0, steps(250e3, [17_950, 0]), 'dropout'],
    ['zero under load', 0, steps(250e3), 'dropout'],
    ['40 % under load', 32, steps(250e3), 'spike'],
    ['over the maximum of the joint', 130, steps(250e3), 'spike'],
  ])('one reading of %s is listed, and changes nothing', (_, value, torque, kind) => {
    const rig = new LimiterRig();
    const shown: LimiterState[] = [];
    const look = () => rig.nowMs > 10_000 && shown.push(rig.limiter);
    rig.play(34_000, { torque, pressure: oneReading(value) }, wires, look);
    expect([rig.raised(), rig.releases()]).toEqual([[], []]);
    expect(shown.filter((each) => each.state !== 'engaged' || Math.abs(each.releaseTorqueNm! - 480e3) > 2e3)).toEqual(
      [],
    );
    expect(pressureFaults(rig)[0]).toEqual([kind, at(18_000)]);
  });

  test.each([0, 130])('one reading of %d MPa does not delay the near-release alarm', (value) => {
    const torque = ramps([18_000, 300e3], [18_040, 410e3], [18_080, 300e3]);
    const rig = new LimiterRig().play(20_000, { torque, pressure: oneReading(value) }, wires);
    expect(rig.edges('torque-near-release')).toEqual([18_040]);
  });

  test('a second reading that agrees lowers the release torque', () => {
    const pressure = held(withNoise(steps(80, [18_000, 32]), 0.3), everyMs);
    const rig = new LimiterRig().play(30_000, { torque: steps(250e3), pressure }, wires);
    expect(rig.edges('torque-near-release')[0]! - 18_000 - everyMs).toSatisfy((ms: number) => ms >= 0 && ms <= 100);
    expect(rig.active()).toContain('limiter-failed-to-release');
  });

  test.each([
    ['just after a reading', 18_050],
    ['just before a reading', 20_950],
    ['while a reading is taken', 17_997],
  ])('a premature release %s is confirmed, though pressure then stays at exactly 0', (_, atMs) => {
    const oil = delayed(DUMP, atMs - 4997);
    const pressure = held((ms) => (oil(ms)! * healthy(ms)!) / 80, everyMs);
    const rig = new LimiterRig().play(32_000, { torque: delayed(jam(300e3), atMs - 4997), pressure }, wires);
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'premature' }]);
    expect([rig.raised(), pressureFaults(rig)]).toEqual([['limiter-released'], []]);
  });

  test('gives the same outputs in other blocks, and across restarts', () => {
    const pressure = held(except(withNoise(steps(80, [22_000, 0]), 0.3), 15_000, 15_001, 0), everyMs);
    const courses = { torque: delayed(jam(485e3), 17_000), pressure };
    const plain = new LimiterRig().play(32_000, courses, wires);
    const other = new LimiterRig();
    other.play(32_000, courses, { torque: { periodMs: 4, size: 333 }, pressure: { periodMs, size: 3 } }, () =>
      other.restart(),
    );
    expect(plain.releases()).toMatchObject([{ status: 'confirmed' }]);
    const judged = (rig: LimiterRig) => [rig.releases(), rig.raised(), pressureFaults(rig)[0]];
    expect(judged(other)).toEqual(judged(plain));
  });
});

test('the last reading of a slow sensor, taken while the oil escapes, does not hide the release', () => {
  const pressure = withNoise(steps(80, [5000, 22], [5100, 0]), 0.3);
  const rig = new LimiterRig().play(12_000, { torque: jam(485e3), pressure }, { pressure: { periodMs: 1000 } });
  expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'overload' }]);
  expect(rig.releases()[0]!.releaseTorqueNm! / 480e3).toBeCloseTo(1, 2);
});

describe('a sensor with no noise', () => {
  test('confirms a release as soon as the 2 s of torque after it have come', () => {
    const rig = new LimiterRig().play(7200, { torque: jam(485e3), pressure: DUMP });
    expect(rig.active()).toContain('limiter-released');
  });

  test('confirms an overload that its held reading showed 0.9 s late', () => {
    const rig = new LimiterRig().play(9000, { torque: delayed(jam(485e3), 100), pressure: held(DUMP, 1000) });
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'overload', at: at(5110) }]);
  });

  test.each([0, 3000])('makes no release of a zero that is held for 1.2 s and comes %d ms behind', (lagMs) => {
    const courses = { torque: steps(200e3, [5000, 0]), pressure: except(steps(80), 5000, 6200, 0) };
    const rig = new LimiterRig().play(14_000, courses, { pressure: { arrives: (ms) => ms + lagMs } });
    expect([rig.releases(), rig.raised()]).toEqual([[], []]);
  });
});

test('a spike of pressure just after a release neither hides nor ends it', () => {
  const pressure = except(withNoise(DUMP, 0.3), 5500, 5501, 80);
  const rig = new LimiterRig().play(12_000, { torque: jam(485e3), pressure });
  expect([rig.eventKinds(), rig.states]).toEqual([['released'], ['engaged', 'unknown', 'released']]);
});

test('one low reading, after which the signal is lost, is only a suspected release', () => {
  const rig = new LimiterRig().play(20_000, { torque: jam(485e3), pressure: steps(80, [5050, 0], [5100, null]) });
  expect(rig.releases()).toMatchObject([{ status: 'suspected' }]);
});

test('a poll every 20 s waits for its second reading', () => {
  const courses = { torque: steps(200e3, [95_000, 0]), pressure: except(healthy, 100_000, 100_001, 0) };
  const rig = new LimiterRig().play(125_000, courses, {
    torque: { periodMs: 20, size: 50 },
    pressure: { periodMs: 20_000 },
  });
  expect([rig.eventKinds(), rig.raised()]).toEqual([[], []]);
});
