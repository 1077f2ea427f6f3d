import { english } from '@torquetwin/messages/message.js';
import { describe, expect, test } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { DUMP, jam, LimiterRig, NO_SENSOR, ramps, steps } from './limiter.fixture.js';

const rigWith = (signals: string[], more = '') => {
  const units: Record<string, string> = { speed: 'rpm', inputSpeed: 'rpm', pressure: 'MPa', torque: 'kNm' };
  const lines = ['torque', ...signals].map(
    (name) => `  ${name}: { source: bus, topic: ${name}${units[name] ? `, unit: ${units[name]}` : ''} }`,
  );
  return new LimiterRig(`${more}\nsignals:\n${lines.join('\n')}`);
};
const SLOW = { torque: { periodMs: 4, size: 50 } };
/** The frozen-signal check takes a constant torque on a turning shaft for a dead gauge. */
const noisy = (course: (ms: number) => number | null) => (ms: number) => course(ms)! + (ms % 2);

describe('a release contact', () => {
  test.each([0, 3000])('confirms a release and its end, arriving %d ms behind', (lagMs) => {
    const courses = { torque: jam(485e3), releaseContact: steps(0, [5300, 1], [12_000, 0]) };
    const rig = rigWith(['releaseContact']).play(16_000, courses, { releaseContact: { arrives: (ms) => ms + lagMs } });
    expect(rig.releases()).toMatchObject([
      { status: 'confirmed', cause: 'overload', evidence: 'contact', releaseTorqueBasis: 'set-torque' },
    ]);
    expect(rig.edges('limiter-released')).toEqual([5010, 14_000]);
  });

  test('that only pulses holds the release until the restoration is recorded', () => {
    const rig = rigWith(['releaseContact']).play(20_000, {
      torque: jam(300e3),
      releaseContact: steps(0, [5000, 1], [5200, 0]),
    });
    expect(rig.limiter).toMatchObject({ state: 'released', openRelease: { cause: 'premature' } });
    rig.record({ restoredAtMs: T0 + 20_000 });
    rig.play(25_000, { torque: steps(200e3), releaseContact: steps(0) });
    expect(rig.limiter).toMatchObject({ state: 'engaged', releases: 1 });
  });

  test('that is still tripped overrules a restoration record', () => {
    const courses = { torque: jam(485e3), releaseContact: steps(0, [5000, 1], [12_000, 0]) };
    const rig = rigWith(['releaseContact']).play(9000, courses);
    rig.record({ restoredAtMs: T0 + 9000 });
    expect(english(rig.twin.limiter.restorationWarning()!)).toContain('contact still reads tripped');
    expect(rig.play(16_000, courses).edges('limiter-released')).toEqual([5010, 14_000]);
  });

  test('that trips under a load that goes on is a fault', () => {
    const rig = rigWith(['releaseContact']).play(9000, { torque: steps(200e3), releaseContact: steps(0, [5000, 1]) });
    expect([rig.releases(), rig.raised(), rig.limiter.state]).toEqual([[], ['signal-implausible'], 'unknown']);
  });

  test('and a pressure sensor see one release between them', () => {
    const rig = rigWith(['releaseContact', 'pressure']);
    rig.play(12_000, { torque: jam(485e3), pressure: DUMP, releaseContact: steps(0, [5000, 1]) });
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', evidence: 'pressure' }]);
    expect(rig.eventKinds()).toEqual(['released']);
  });
});

describe('input and output speeds', () => {
  const geared = () => rigWith(['speed', 'inputSpeed'], 'limiter: { setTorque: 480 kNm, speedRatio: 5 }');

  test('confirm a release when they part, and its end only when both turn again', () => {
    const speed = ramps([5000, 40], [12_000, 0], [20_000, 0], [22_000, 40]);
    const inputSpeed = ramps([13_000, -200], [15_000, 0], [20_000, 0], [22_000, -200]);
    const courses = { torque: noisy(jam(485e3)), speed, inputSpeed };
    const rig = geared().play(19_000, courses);
    expect(rig.releases()).toMatchObject([{ status: 'confirmed', cause: 'overload', evidence: 'slip' }]);
    expect(rig.limiter.state).toBe('released');
    expect(rig.play(25_000, courses).limiter).toMatchObject({ state: 'engaged', releases: 1 });
  });

  test.each([
    ['still differ overrule', 200, 'released'],
    ['both stand still leave', 0, 'engaged'],
  ])('that %s a restoration record', (_, rpm, state) => {
    const courses = {
      torque: noisy(jam(485e3)),
      speed: ramps([5000, 40], [9000, 0]),
      inputSpeed: steps(200, [10_000, rpm]),
    };
    const rig = geared().play(15_000, courses);
    rig.record({ restoredAtMs: T0 + 15_000 });
    expect(rig.limiter.state).toBe(state);
    expect(rig.play(17_000, courses).limiter.state).toBe(state);
  });

  test('show nothing in a reversal after a tail-out, though one is read 0.2 s later', () => {
    const speed = ramps([5500, 40], [8000, -40]);
    const rig = geared().play(15_000, { torque: noisy(jam(400e3)), speed, inputSpeed: (ms) => 5 * speed(ms - 200)! });
    expect([rig.releases(), rig.raised(), rig.states]).toEqual([[], [], ['engaged']]);
  });

  test('that part under load are a fault', () => {
    const rig = geared().play(9000, {
      torque: noisy(steps(200e3)),
      speed: steps(40, [5000, 0]),
      inputSpeed: steps(200),
    });
    expect([rig.releases(), rig.raised()]).toEqual([[], ['signal-implausible']]);
  });
});

describe('torque alone', () => {
  test.each([1, 100, 9000])('gives a suspected release, in blocks of %d', (size) => {
    const rig = new LimiterRig(NO_SENSOR).play(9000, { torque: jam(485e3) }, { torque: { size } });
    expect(rig.releases()).toMatchObject([{ status: 'suspected', cause: 'overload', evidence: 'torque' }]);
    expect(rig.limiter).toMatchObject({ state: 'unknown', releases: 0 });
    expect(rig.raised()).not.toContain('limiter-released');
  });

  test.each([
    ['from under 90 %', jam(430e3)],
    ['over 150 ms', ramps([5000, 440e3], [5150, 0])],
    ['through zero into a reversal', ramps([5000, 440e3], [5100, -300e3])],
  ])('gives none for a fall %s', (_, torque) => {
    expect(new LimiterRig(NO_SENSOR).play(9000, { torque }).releases()).toEqual([]);
  });

  test.each([
    [20_000, 'withdrawn'],
    [70_000, 'suspected'],
  ])('with load again at %d ms, it is left %s', (againMs, status) => {
    const torque = steps(440e3, [5000, 0], [againMs, 200e3]);
    const rig = new LimiterRig(NO_SENSOR).play(againMs + 3000, { torque }, SLOW);
    expect(rig.releases()).toMatchObject([{ status }]);
    expect(rig.limiter.state).toBe('engaged');
  });
});
