import { describe, expect, it } from 'vitest';
import { bearingLaw, type BearingLaw } from './bearing-life.js';
import { familyFigures, type BearingFigures } from './joint-figures.js';

const UNKNOWN = familyFigures('najico');

function hours(figures: Partial<BearingFigures>, torqueNm: number, speedRpm: number, angleDeg: number) {
  const law = bearingLaw({ ...UNKNOWN, ...figures }) as BearingLaw;
  return 1 / (3600 * law.damagePerSecond(speedRpm, angleDeg) * law.load(torqueNm));
}

describe('NAJICO', () => {
  const S450 = { bearingRatingNm: 153e3 };

  it('gives an S450 33,713 h at 120 kNm, 40 rpm and 2.5 degrees, whichever way it turns', () => {
    expect(hours(S450, 120e3, 40, 2.5)).toBeCloseTo(33_713, 0);
    expect(hours(S450, -120e3, -40, -2.5)).toBeCloseTo(33_713, 0);
  });

  it('raises any torque to the power of 10/3, to 14 digits', () => {
    const { load } = bearingLaw({ ...UNKNOWN, ...S450 }) as BearingLaw;
    const roots = Array.from({ length: 20_000 }, (_, i) => 0.01 * 1.0007 ** i);
    expect(Math.max(...roots.map((root) => Math.abs(load(-(root ** 3)) / root ** 10 - 1)))).toBeLessThan(1e-14);
    expect([0, Infinity, NaN].map(load)).toEqual([0, Infinity, NaN]);
  });

  it('counts an angle under 2 degrees as 2', () => {
    expect(hours(S450, 153e3, 50, 0)).toBeCloseTo(15_000, 6);
  });

  it("multiplies torque by the prime mover's factor", () => {
    expect(hours({ ...S450, primeMoverFactor: 1.25 }, 96e3, 40, 2.5)).toBeCloseTo(33_713, 0);
  });

  it('takes 0.5 of the life under the specific angle and 0.6 over it', () => {
    const a = { bearingRatingNm: 1000, specificAngleDeg: 12.8 };
    expect(hours(a, 1000, 100, 10)).toBeCloseTo(750, 6);
    expect(hours(a, 1000, 100, 15)).toBeCloseTo(600, 6);
  });

  it('does not wear at rest or with no load', () => {
    expect([hours(S450, 0, 40, 2.5), hours(S450, 120e3, 0, 2.5)]).toEqual([Infinity, Infinity]);
  });
});

describe('Kyowa', () => {
  const KP09 = { family: 'kyowa-propeller', lifeConstantHours: 4170 } as const;

  it('gives an FJ-42 6,248 h at 30 Nm, 700 rpm and 10 degrees', () => {
    expect(hours({ family: 'kyowa-needle', bearingCapacityN: 3200, bearingArmMm: 29.3 }, 30, 700, 10)).toBeCloseTo(
      6248,
      0,
    );
  });

  it('gives a KP-09 45,870 h at the printed point, and scales from it', () => {
    expect(hours(KP09, 250, 2000, 3)).toBeCloseTo(45_870, 6);
    expect(hours(KP09, 500, 1000, 12)).toBeCloseTo(45_870 / 16, 6);
  });

  it("scales from the user's own reading of the chart", () => {
    const lifeChart = { angleDeg: 6, speedRpm: 500, torqueNm: 400, value: 4 };
    expect(hours({ ...KP09, lifeChart }, 400, 1000, 6)).toBeCloseTo(8340, 6);
  });
});

it.each([
  [{}, 'joint.bearingRating'],
  [{ family: 'kyowa-needle' }, 'joint.bearingCapacity'],
  [{ family: 'kyowa-needle', bearingCapacityN: 3200 }, 'joint.bearingArm'],
  [{ family: 'kyowa-propeller' }, 'joint.lifeConstant'],
  [{ family: 'kyowa-block' }, null],
  [{ family: 'din808-plain' }, null],
] as const)('says why %j has no life', (figures, key) => {
  expect(bearingLaw({ ...UNKNOWN, ...figures })).toEqual({
    key,
    reason: expect.stringMatching(key ? /is unknown/ : /no life formula/),
  });
});
