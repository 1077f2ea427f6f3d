import { describe, expect, test } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { DUMP, jam, LimiterRig, NO_SENSOR, ramps, steps } from './limiter.fixture.js';

const idle = steps(0);
const SLOW = { torque: { periodMs: 10, size: 20 }, pressure: { periodMs: 200 } };

describe('pressure alarms', () => {
  test.each([
    [72.1, []],
    [71.9, ['pressure-low']],
    [87.9, []],
    [88.1, ['pressure-high']],
    [108.5, ['joint-unprotected', 'pressure-high']],
  ] as const)('%d MPa raises %j after 2 s', (pressureMPa, kinds) => {
    const rig = new LimiterRig().play(8000, { torque: idle, pressure: steps(80, [1000, pressureMPa], [4000, 80]) });
    expect(rig.raised()).toEqual(kinds);
    for (const kind of kinds) expect(rig.edges(kind)).toEqual([3000, 6000]);
  });

  test.each([1, 500])('dips under 2 s do not add up, in blocks of %d', (size) => {
    const pressure = steps(80, [1000, 60], [2900, 80], [3000, 60], [4900, 80]);
    const wires = { pressure: { periodMs: 10, size } };
    expect(new LimiterRig().play(8000, { torque: idle, pressure }, wires).raised()).toEqual([]);
  });

  const pumpedTo = (pressureMPa: number) => (ms: number) =>
    ms < 10_000 ? DUMP(ms) : ramps([10_000, 0], [70_000, pressureMPa])(ms);

  test('pumping up after a release raises nothing', () => {
    const rig = new LimiterRig().play(100_000, { torque: jam(440e3), pressure: pumpedTo(80) }, SLOW);
    expect(rig.raised()).toEqual(['limiter-released', 'torque-near-release']);
    expect(rig.active()).toEqual([]);
  });

  test('pumping that stops short raises pressure-low', () => {
    const rig = new LimiterRig().play(100_000, { torque: jam(440e3), pressure: pumpedTo(60) }, SLOW);
    expect(rig.active()).toEqual(['limiter-released', 'pressure-low']);
    expect(rig.edges('pressure-low')[0]).toBeGreaterThan(70_000);
  });

  test('rolling on a limiter that is half pumped raises it at once', () => {
    const torque = (ms: number) => (ms < 50_000 ? jam(440e3)(ms) : 100e3);
    const rig = new LimiterRig().play(52_000, { torque, pressure: pumpedTo(80) }, SLOW);
    expect(rig.active()).toEqual(['pressure-low']);
  });
});

describe('gauge readings', () => {
  test('give the release torque and its alarms until the next one', () => {
    const rig = new LimiterRig(NO_SENSOR).play(1000, { torque: steps(180e3) });
    expect(rig.limiter).toMatchObject({ state: 'engaged', releaseTorqueNm: 480e3, releaseTorqueBasis: 'set-torque' });
    rig.readGauge(60);
    expect(rig.limiter).toMatchObject({
      releaseTorqueNm: 360e3,
      releaseTorqueBasis: 'gauge-reading',
      utilisation: 0.5,
    });
    rig.play(2000, { torque: steps(310e3) });
    expect(rig.active()).toEqual(['pressure-low', 'torque-near-release']);
    expect(rig.said('torque-near-release')!.message).toContain('last gauge reading');
    rig.readGauge(110);
    expect(rig.play(5000, { torque: steps(310e3) }).active()).toEqual(['joint-unprotected', 'pressure-high']);
  });

  test('an empty limiter that then carries load is watched on its set torque', () => {
    const rig = new LimiterRig(NO_SENSOR).play(1000, { torque: idle });
    rig.readGauge(0);
    expect(rig.limiter).toMatchObject({ state: 'depressurised', utilisation: null });
    rig.play(3000, { torque: steps(0, [2000, 420e3]) });
    expect(rig.limiter).toMatchObject({ state: 'engaged', releaseTorqueBasis: 'set-torque' });
    expect(rig.active()).toEqual(['torque-near-release']);
    expect(
      rig.twin
        .state()
        .notices.map(({ message }) => message)
        .join(),
    ).toContain('Record a new one');
  });

  test('a reading of zero gives no utilisation while the pressure signal is lost', () => {
    const rig = new LimiterRig().play(1000, { torque: steps(1000) });
    rig.readGauge(0);
    expect(rig.limiter).toMatchObject({ state: 'unknown', releaseTorqueNm: 0, utilisation: null });
  });

  test('a reading with no chart is not used, and the state says why', () => {
    const rig = new LimiterRig(`limiter: { setTorque: 480 kNm }\n${NO_SENSOR}`);
    rig.record({ gaugeReading: { atMs: T0, pressureMPa: 60 } });
    expect(rig.limiter).toMatchObject({ releaseTorqueNm: 480e3, releaseTorqueBasis: 'set-torque', pressureBand: null });
    expect(rig.twin.state().notices.map(({ key }) => key)).toContain('limiter.calibration');
  });
});

describe('a rigid coupling', () => {
  const rigid = () => new LimiterRig({ limiter: { rigid: true } });

  test('is let down at standstill for a roll change, with no alarm', () => {
    const pressure = ramps([3000, 80], [3100, 0], [9000, 0], [15_000, 80]);
    const rig = rigid().play(20_000, { pressure, torque: steps(200e3, [2000, 0], [16_000, 200e3]) });
    expect(rig.states).toEqual(['engaged', 'depressurised', 'engaged']);
    expect([rig.raised(), rig.releases()]).toEqual([[], []]);
  });

  test('has low pressure under load as its alarm, which stays between passes', () => {
    const rig = rigid().play(15_000, { pressure: steps(80, [1000, 60]), torque: steps(0, [5000, 200e3], [6000, 0]) });
    // A step with no ringing is known for load once it has outlasted a dropout.
    expect(rig.edges('pressure-low')).toEqual([5300]);
  });

  test('never releases', () => {
    expect(
      rigid()
        .play(20_000, { pressure: DUMP, torque: jam(600e3) })
        .releases(),
    ).toEqual([]);
  });
});
