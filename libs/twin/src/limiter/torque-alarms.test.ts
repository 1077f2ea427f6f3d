import { describe, expect, test } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { LimiterRig, NO_SENSOR, ramps, steps } from './limiter.fixture.js';

const spike = (torqueNm: number, baseNm = 100e3) => steps(baseNm, [1234, torqueNm], [1235, baseNm]);
const pressure = steps(80);

describe('torque alarms', () => {
  test.each([
    [407e3, []],
    [408e3, ['torque-near-release']],
    [-450e3, ['torque-above-fatigue-limit', 'torque-near-release']],
    [650e3, ['torque-above-fatigue-limit', 'torque-above-maximum', 'torque-near-release']],
  ])('one sample of %d Nm raises %j with its own block', (torqueNm, kinds) => {
    expect(new LimiterRig().play(1300, { pressure, torque: spike(torqueNm) }).raised()).toEqual(kinds);
  });

  test.each([1, 7, 100, 5000])('in blocks of %d it clears 2 s after torque is 5 %% under the threshold', (size) => {
    const torque = steps(0, [1000, 455e3], [1010, 470e3], [1020, 430e3], [2000, 427e3]);
    const rig = new LimiterRig('limiter:\n' + NO_SENSOR).play(5000, { torque }, { torque: { size } });
    expect(rig.limiter).toBeNull();
    expect(rig.edges('torque-above-fatigue-limit')).toEqual([1000, 4000]);
    expect(rig.said('torque-above-fatigue-limit')).toMatchObject({ value: 470e3, limit: 450e3, unit: 'Nm' });
  });

  test.each([
    [640e3, []],
    [700e3, ['torque-above-maximum']],
  ])('late data of %d Nm raises %j', (torqueNm, kinds) => {
    const rig = new LimiterRig().play(3000, { pressure, torque: steps(0, [1000, null], [1100, 0]) });
    rig.send('torque', 1000, 1, Array(100).fill(torqueNm));
    expect(rig.twin.state().signals.torque!.samples).toBe(3000);
    expect(rig.raised()).toEqual(kinds);
  });

  test("the plant file's settings move the threshold, delay an alarm and turn one off", () => {
    const alarms = {
      'torque-near-release': { threshold: 0.5, delayMs: 300 },
      'torque-above-fatigue-limit': { enabled: false },
    };
    const torque = steps(0, [100, 460e3], [200, 0], [1000, 241e3]);
    const rig = new LimiterRig({ alarms }).play(2000, { pressure, torque });
    expect(rig.raised()).toEqual(['torque-near-release']);
    expect(rig.edges('torque-near-release')).toEqual([1300]);
  });

  test('each sample is judged on the pressure of its own time, not on the newest', () => {
    const wires = { torque: { size: 3000 } };
    const torque = steps(0, [500, 400e3], [800, 0], [2500, 400e3], [2800, 0]);
    const rig = new LimiterRig().play(3000, { pressure: steps(80, [1500, 75]), torque }, wires);
    expect(rig.edges('torque-near-release')).toEqual([2500]);
    expect(rig.said('torque-near-release')!.limit).toBeCloseTo(0.85 * 450e3);
  });

  test('with stale pressure it falls back on the set torque, and says so', () => {
    const rig = new LimiterRig().play(5000, { pressure: steps(74, [500, null]), torque: steps(0, [4000, 410e3]) });
    expect(rig.said('torque-near-release')!.message).toContain('480 kNm (the set torque');
    expect(rig.limiter).toMatchObject({ state: 'unknown', releaseTorqueBasis: 'set-torque', utilisation: 410 / 480 });
  });

  test('utilisation is unknown, not the last value, once torque is stale', () => {
    const rig = new LimiterRig().play(1000, { pressure, torque: steps(-120e3) });
    expect(rig.limiter).toMatchObject({ state: 'engaged', releaseTorqueNm: 480e3, utilisation: 0.25 });
    expect(rig.play(4000, { pressure }).limiter.utilisation).toBeNull();
  });

  test('a limiter upstream of a gear is compared at the joint', () => {
    const limiter =
      'limiter: { setTorque: 120 kNm, torqueRatio: 0.25, calibration: [{ pressure: 80 MPa, torque: 120 kNm }] }';
    const rig = new LimiterRig(limiter).play(1300, { pressure, torque: spike(410e3, 240e3) });
    expect(rig.limiter).toMatchObject({ setTorqueNm: 480e3, utilisation: 0.5 });
    expect(rig.raised()).toEqual(['torque-near-release']);
  });

  test('alarms that rest on a limiter end when it leaves the plant file', () => {
    const rig = new LimiterRig().play(500, { pressure, torque: steps(420e3) });
    rig.restart({ ...rig.drive, limiter: null });
    rig.until(800);
    expect(rig.edges('torque-near-release')).toEqual([0, 700]);
  });

  test('an overload gets one capture, dated by its first alarm, once 5 s more have come', () => {
    const torque = ramps([1000, 400e3], [1060, 460e3], [1200, 300e3]);
    const rig = new LimiterRig().play(5900, { pressure, torque });
    expect(rig.of('capture')).toEqual([]);
    rig.play(12_000, { pressure, torque });
    expect(rig.of('capture').map(({ order }) => [order.trigger, order.atMs - T0])).toEqual([['overload', 1008]]);
  });
});

describe('a limiter that fails to release', () => {
  test.each([0, 1500, 4000])('is reported 2 s after the overload, with pressure %d ms behind', (lagMs) => {
    const wires = { pressure: { arrives: (ms: number) => ms + lagMs } };
    const torque = steps(200e3, [4000, 500e3], [5000, 540e3], [5050, 500e3]);
    const rig = new LimiterRig().play(12_000, { pressure, torque }, wires);
    expect(rig.edges('limiter-failed-to-release')).toEqual([7000, 9000]);
    expect(rig.said('limiter-failed-to-release')).toMatchObject({ value: 540e3, limit: 528e3 });
  });

  test.each([
    ['at 1.1 times the release torque', steps(200e3, [1000, 527e3]), pressure],
    ['when it releases 1.5 s later', steps(200e3, [1000, 560e3], [2500, 0]), steps(80, [2500, 0])],
    ['while its pressure is not known', steps(200e3, [4000, 560e3]), steps(80, [500, null])],
  ])('is not reported %s', (_, torque, pressure) => {
    expect(new LimiterRig().play(20_000, { pressure, torque }).raised()).not.toContain('limiter-failed-to-release');
  });

  test('is reported with no pressure sensor, when the load goes on', () => {
    const rig = new LimiterRig(NO_SENSOR).play(8000, { torque: steps(200e3, [1000, 560e3]) });
    expect(rig.edges('limiter-failed-to-release')).toEqual([3000]);
  });
});
