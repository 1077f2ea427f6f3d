import { english } from '@torquetwin/messages/message.js';
import { describe, expect, test } from 'vitest';
import { DriveTwin } from '../drive-twin.js';
import { T0 } from '../twin.fixture.js';
import { delayed, DUMP, jam, LimiterRig, ramps, steps, type Course } from './limiter.fixture.js';

const at = (ms: number) => new Date(T0 + ms).toISOString();
const SLOW = { torque: { periodMs: 4, size: 50 }, pressure: { periodMs: 100 } };
/** From 10 s it gains 2 MPa a second, and so passes the `pressure-low` threshold of 72 MPa at 46 s. */
const pumpedTo = (pressureMPa: number) => (ms: number) =>
  ms < 10_000 ? DUMP(ms) : Math.min(pressureMPa, (ms - 10_000) / 500);
const release = jam(485e3);

describe('a limiter that is being pumped up', () => {
  test.each([
    ['a release', release, 'released'],
    ['a depressurisation', steps(0), 'depressurised'],
  ])('after %s is not engaged until pressure has been over the threshold for 2 s', (_, torque, state) => {
    const courses = { torque, pressure: pumpedTo(80) };
    const rig = new LimiterRig();
    rig.play(47_900, courses, SLOW, () => rig.restart());
    expect(rig.limiter).toMatchObject({ state, utilisation: null });
    rig.play(48_200, courses, SLOW);
    expect(rig.states).toEqual(['engaged', 'unknown', state, 'engaged']);
    expect(rig.releases().map(({ restoredAt }) => restoredAt)).toEqual(state === 'released' ? [at(46_000)] : []);
  });

  test.each([
    ['a long pass', ramps([45_000, 0], [45_100, 100e3])],
    ['a pass of 0.1 s', ramps([45_000, 0], [45_030, 250e3], [45_070, 250e3], [45_100, 0])],
  ])('is engaged when it carries %s', (_, pass) => {
    const courses = { torque: (ms: number) => release(ms)! + pass(ms)!, pressure: pumpedTo(60) };
    const rig = new LimiterRig().play(44_900, courses, SLOW);
    expect(rig.limiter.state).toBe('released');
    expect([rig.play(47_000, courses, SLOW).limiter.state, rig.eventKinds()]).toEqual([
      'engaged',
      ['released', 'restored'],
    ]);
  });

  test('and loses its oil again has still released once', () => {
    const pressure: Course = (ms) => (ms < 40_000 ? pumpedTo(60)(ms) : 0);
    const rig = new LimiterRig().play(50_000, { torque: release, pressure }, SLOW);
    expect([rig.limiter.state, rig.eventKinds()]).toEqual(['released', ['released']]);
  });

  test('can release again before it is full, though its torque comes 4 s behind', () => {
    const second = delayed(jam(360e3), 40_000);
    const courses = {
      torque: (ms: number) => (ms < 42_000 ? release(ms) : second(ms)),
      pressure: (ms: number) => (ms < 45_005 ? pumpedTo(60)(ms) : 0),
    };
    const wires = { ...SLOW, torque: { ...SLOW.torque, arrives: (ms: number) => ms + 4000 } };
    const rig = new LimiterRig().play(60_000, courses, wires);
    expect(rig.limiter).toMatchObject({ state: 'released', releases: 2, openRelease: { releaseTorqueNm: 360e3 } });
  });

  test('in a state that has none of the newer fields is not engaged early either', () => {
    const courses = { torque: release, pressure: pumpedTo(80) };
    const rig = new LimiterRig().play(9000, courses, SLOW);
    const saved: any = structuredClone(rig.twin.save());
    delete saved.limiter.pressure;
    for (const candidate of saved.limiter.model.releases.witnesses.partings) {
      for (const key of ['refill', 'holdMs', 'judgedLate']) Reflect.deleteProperty(candidate, key);
      delete candidate.verdict.restNm;
    }
    rig.twin = new DriveTwin(rig.drive, rig.history, saved);
    expect(rig.play(50_000, courses, SLOW).edges('limiter-released')).toEqual([5012, 48_000]);
  });
});

test('a top-up at rest leaves the limiter engaged', () => {
  const pressure = ramps([3000, 80], [3100, 58], [6000, 58], [11_000, 83], [13_000, 80]);
  const rig = new LimiterRig().play(20_000, { torque: steps(0), pressure }, SLOW);
  expect([rig.states, rig.raised(), rig.active()]).toEqual([['engaged'], ['pressure-low'], []]);
});

describe('a restoration record', () => {
  test.each([
    [9000, 'reads 0 MPa'],
    [35_000, 'reads 49.8 MPa'],
  ])('at %d ms does not overrule the live pressure', (recordMs, reading) => {
    const courses = { torque: release, pressure: pumpedTo(80) };
    const rig = new LimiterRig().play(recordMs, courses, SLOW);
    rig.record({ restoredAtMs: T0 + recordMs });
    expect(rig.limiter.state).toBe('released');
    expect(english(rig.twin.limiter.restorationWarning()!)).toContain(`${reading}, and must read over 72 MPa`);
    rig.play(50_000, courses, SLOW);
    expect([rig.edges('limiter-released').length, rig.releases()[0]!.restoredAt]).toEqual([2, at(46_000)]);
    expect(rig.twin.limiter.restorationWarning()).toBeNull();
  });

  test('that the sensor has overruled stays so when the signal is lost, and a later one counts', () => {
    const rig = new LimiterRig().play(9000, { torque: release, pressure: DUMP }, SLOW);
    rig.record({ restoredAtMs: T0 + 9000 });
    rig.play(20_000, { torque: release, pressure: steps(0, [12_000, null]) }, SLOW);
    expect(rig.limiter.state).toBe('released');
    rig.record({ restoredAtMs: T0 + 20_000 });
    expect(rig.limiter.openRelease).toBeNull();
  });

  test('counts once load shows that the sensor is dead, and the release stands', () => {
    const rig = new LimiterRig().play(9000, { torque: release, pressure: DUMP }, SLOW);
    rig.record({ restoredAtMs: T0 + 9000 });
    rig.play(20_000, { torque: ramps([12_000, 0], [12_100, 200e3]), pressure: DUMP }, SLOW);
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', restoredAt: at(9000) }]);
    expect(rig.active()).toEqual(['signal-implausible']);
  });
});
