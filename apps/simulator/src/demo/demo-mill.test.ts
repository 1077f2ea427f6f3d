import { beforeAll, describe, expect, it } from 'vitest';
import { demoMill } from './demo-mill.js';

const HOURS = 2;
const SPIKE_SECONDS = 30;
/** In kNm: the plant file's set torque, and the catalogue's fatigue limit. */
const LIMITS = { r1: { set: 660, fatigue: 590 }, f1: { set: 480, fatigue: 450 } };
const IDS = ['r1-top', 'r1-bottom', 'f1-top', 'f1-bottom'];

/** Of each drive and second: the highest torque and the pressure at its end, as shares of their settings. */
const seen: Record<string, { at: number; load: number; pressure: number; rpm: number }[]> = {};

beforeAll(() => {
  const block = new Float64Array(1000);
  for (const drive of demoMill()) {
    const { id, limiter } = drive.spec;
    seen[id] = Array.from({ length: HOURS * 3600 }, (_, at) => {
      drive.run(block);
      let peakNm = 0;
      for (let i = 0; i < block.length; i++) peakNm = Math.max(peakNm, Math.abs(block[i]!));
      const load = peakNm / 1000 / LIMITS[id.slice(0, 2) as keyof typeof LIMITS].set;
      return { at, load, pressure: drive.readPressureMPa() / limiter.setPressureMPa, rpm: drive.readSpeedRpm() };
    });
  }
});

describe('the first two minutes', () => {
  const opening = (id: string) => seen[id]!.slice(0, 120);
  const overloads = (id: string) => opening(id).flatMap(({ at, load }) => (load >= 0.85 ? [at] : []));

  it.each(IDS)('%s rolls within three seconds', (id) => {
    expect(opening(id).findIndex(({ load }) => load > 0.4)).toBeOneOf([1, 2]);
  });

  it('bring one overload by 20 s, under the fatigue limit and with no release', () => {
    const [at, ...others] = overloads('r1-top');
    expect(at).toBeLessThan(20);
    expect(others).toEqual([]);
    expect(opening('r1-top')[at!]!.load).toBeLessThan(LIMITS.r1.fatigue / LIMITS.r1.set);
    expect(overloads('r1-bottom')).toEqual([]);
  });

  it('bring one spike at 30 s, which the shaft does not feel', () => {
    expect(overloads('f1-bottom')).toEqual([SPIKE_SECONDS]);
    const drive = demoMill()[3]!;
    const sample = new Float64Array(1);
    drive.skip(SPIKE_SECONDS * 1000);
    drive.run(sample);
    expect(sample[0]).toBe(430e3);
    expect(drive.shaftNm / 215e3).toBeCloseTo(1, 0.5);
  });

  it('bring a release by 50 s, a restoration at rest, and rolling again by 90 s', () => {
    const drive = opening('f1-top');
    const release = drive.find(({ pressure }) => pressure < 0.01)!;
    const pumped = drive.find(({ at, pressure }) => at > release.at && pressure > 0.99)!;
    const rolling = drive.find(({ at, load }) => at > release.at && load > 0.4)!;
    expect(overloads('f1-top')).toEqual([release.at]);
    expect(release.at).toBeLessThan(50);
    expect(release.load).toBeCloseTo(1, 1);
    expect(drive.slice(release.at + 1, pumped.at + 1).filter(({ load, rpm }) => load > 0.025 || rpm !== 0)).toEqual([]);
    expect(rolling.at).toBeGreaterThan(pumped.at);
    expect(rolling.at).toBeLessThan(90);
  });
});

describe('the hours after', () => {
  const releases = (id: string) =>
    seen[id]!.filter(({ at, pressure }) => pressure < 0.01 && seen[id]![at - 1]!.pressure > 0.01);

  it('are calm, with an incident now and then', () => {
    const overloads = seen['r1-top']!.filter(({ load }) => load >= 0.85);
    expect(overloads.length).toBeGreaterThan(2 * HOURS);
    expect(overloads.length).toBeLessThan(10 * HOURS);
    expect([releases('r1-top'), releases('r1-bottom')]).toEqual([[], []]);
    expect(releases('f1-top').length + releases('f1-bottom').length).toBeOneOf([3, 4, 5, 6, 7, 8]);
  });

  it.each(['f1-top', 'f1-bottom'])('bring %s near its release torque only in a cobble, and always restore it', (id) => {
    const cobbles = releases(id).map(({ at }) => at);
    const strays = seen[id]!.filter(
      ({ at, load, pressure }) =>
        at !== SPIKE_SECONDS &&
        (load > 0.82 || pressure < 0.94 || pressure > 1.01) &&
        !cobbles.some((start) => at >= start - 1 && at < start + 35),
    );
    expect(strays).toEqual([]);
  });
});

describe('the torque', () => {
  const record = (seed: number, blockSize: number) => {
    const drive = demoMill(seed)[0]!;
    const torque = new Float64Array(7000);
    for (let i = 0; i < torque.length; i += blockSize) {
      drive.run(torque.subarray(i, i + blockSize));
      drive.readPressureMPa();
    }
    return torque;
  };

  it('follows from the seed alone, however it is read', () => {
    expect(record(5, 7)).toEqual(record(5, 1000));
    expect(record(6, 1000)).not.toEqual(record(5, 1000));
  });
});
