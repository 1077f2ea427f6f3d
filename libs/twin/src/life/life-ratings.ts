import { DamageCurve } from '@torquetwin/fatigue/damage-curve.js';
import { type BearingLaw, bearingLaw, type NoBearingLaw } from '@torquetwin/mechanics/bearing-life.js';
import type { BearingFigures } from '@torquetwin/mechanics/joint-figures.js';
import type { FatigueSettings, ForecastLimits } from '@torquetwin/plant/parts/fatigue.js';
import type { Joint } from '@torquetwin/plant/plant.js';

/** All that the plant file adds to the load history to make a life. */
export type LifeRatings = BearingFigures &
  Pick<Joint, 'fatigueLimitNm' | 'maxTorqueNm' | 'angleDeg' | 'speedRpm' | 'usedLife'> & {
    fatigue: Omit<FatigueSettings, keyof ForecastLimits>;
  };

export function ratingsOf(joint: LifeRatings): LifeRatings {
  const { slope, kneeCycles, miner, pulsatingRatio, earliestDamage, gateNm } = joint.fatigue;
  return {
    fatigueLimitNm: joint.fatigueLimitNm,
    maxTorqueNm: joint.maxTorqueNm,
    // Stored fingerprints depend on the order of these keys.
    fatigue: { slope, kneeCycles, miner, pulsatingRatio, earliestDamage, gateNm },
    family: joint.family,
    bearingRatingNm: joint.bearingRatingNm,
    primeMoverFactor: joint.primeMoverFactor,
    specificAngleDeg: joint.specificAngleDeg,
    bearingCapacityN: joint.bearingCapacityN,
    bearingArmMm: joint.bearingArmMm,
    lifeConstantHours: joint.lifeConstantHours,
    lifeChart: joint.lifeChart,
    angleDeg: joint.angleDeg,
    speedRpm: joint.speedRpm,
    usedLife: joint.usedLife,
  };
}

type Setting = string | number | null;

export interface RatingChange {
  /** Such as `fatigue.slope`. */
  name: string;
  from: Setting;
  to: Setting;
}

export function ratingChanges(before: LifeRatings, after: LifeRatings): RatingChange[] {
  const [was, is] = [flatten(ratingsOf(before)), flatten(ratingsOf(after))];
  return [...new Set([...was.keys(), ...is.keys()])]
    .map((name) => ({ name, from: was.get(name) ?? null, to: is.get(name) ?? null }))
    .filter(({ from, to }) => from !== to);
}

function flatten(settings: object, prefix = ''): Map<string, Setting> {
  return new Map(
    Object.entries(settings).flatMap(([key, value]: [string, Setting | object]) =>
      typeof value === 'object' && value !== null ? [...flatten(value, `${prefix}${key}.`)] : [[prefix + key, value]],
    ),
  );
}

/** The formulas that ratings stand for. Two that have the same name give the same damage. */
export class LifeModel {
  readonly curve: DamageCurve | null;
  readonly curveName: string;
  readonly law: BearingLaw | null;
  readonly noLaw: NoBearingLaw | null;
  readonly lawName: string;

  constructor(readonly ratings: LifeRatings) {
    const { fatigueLimitNm, fatigue, specificAngleDeg } = ratings;
    this.curve = fatigueLimitNm === null ? null : new DamageCurve({ ...fatigue, fatigueLimitNm });
    this.curveName = [fatigueLimitNm, fatigue.slope, fatigue.kneeCycles, fatigue.miner, fatigue.pulsatingRatio].join();
    const law = bearingLaw(ratings);
    this.law = 'reason' in law ? null : law;
    this.noLaw = 'reason' in law ? law : null;
    this.lawName = this.law ? [ratings.family, this.law.damagePerRevolution(2), specificAngleDeg].join() : '';
  }
}
