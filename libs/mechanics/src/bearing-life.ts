import type { BearingFigures, ChartPoint } from './joint-figures.js';
import { toRadians } from './kinematics.js';

/** The life exponent of a roller bearing (ISO 281). */
const BEARING_EXPONENT = 10 / 3;

/** In hours x rpm x degrees. */
const LIFE_CONSTANT = 1.5e6;
/** An assumption: rollers that barely swing still wear, though the formula would give them an endless life. */
const MIN_ANGLE_DEG = 2;

// The upper 14 bits of a float32 are one of 32 classes in an octave. The table runs from 2^-8 to 2^28 Nm.
const CLASS_SHIFT = 18;
const FIRST_CLASS = (127 - 8) * 32;
const CLASSES = 36 * 32;
const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);
/** For each class, the inverse of its middle and the load there. */
const LOAD_TABLE = Float64Array.from({ length: 2 * CLASSES }, (_, at) => {
  singleBits[0] = (2 * (FIRST_CLASS + (at >> 1)) + 1) << (CLASS_SHIFT - 1);
  return at % 2 === 0 ? 1 / single[0]! : cube(single[0]!) * Math.cbrt(single[0]!);
});

/**
 * |torque| to the life exponent. It is wanted for every sample and a cube root is slow, so it comes from the binomial
 * series of (1 + x)^(10/3) about the middle of its class. With |x| under 1/64, the terms left out are under 1e-15.
 */
function bearingLoad(torqueNm: number): number {
  const magnitudeNm = Math.abs(torqueNm);
  single[0] = magnitudeNm;
  const at = 2 * ((singleBits[0]! >> CLASS_SHIFT) - FIRST_CLASS);
  if (at < 0 || at >= 2 * CLASSES) return cube(magnitudeNm) * Math.cbrt(magnitudeNm);
  const x = magnitudeNm * LOAD_TABLE[at]! - 1;
  const tail = 35 / 243 + x * (-14 / 729 + x * (35 / 6561));
  return LOAD_TABLE[at + 1]! * (1 + x * (10 / 3 + x * (35 / 9 + x * (140 / 81 + x * tail))));
}

/** A maker's formula for the life that 90 % of a joint's bearings reach. Signs of torque, speed and angle are ignored. */
export interface BearingLaw {
  /** Damage grows with |torque| to this power. */
  exponent: number;
  /** |torque| to the `exponent`. */
  load: (torqueNm: number) => number;
  /** The share of life that one revolution uses at a `load` of 1. */
  damagePerRevolution: (angleDeg: number) => number;
  /** The same for one second. Times the integral of `load` over time, it gives the damage. */
  damagePerSecond: (speedRpm: number, angleDeg: number) => number;
}

export interface NoBearingLaw {
  /** A clause, such as `the joint's bearing rating (2RC) is unknown`. */
  reason: string;
  /** The plant-file key that would give a life; null when the maker has no formula. */
  key: string | null;
}

/** The one reading that Kyowa prints, in its example for the KP-09. */
const KYOWA_CHART_EXAMPLE: ChartPoint = { angleDeg: 3, speedRpm: 2000, torqueNm: 250, value: 11 };

function cube(torqueNm: number): number {
  return Math.abs(torqueNm * torqueNm * torqueNm);
}

/** `life` is hours x rpm x degrees at a `load` of 1. */
function law(exponent: number, load: BearingLaw['load'], life: (angleDeg: number) => number): BearingLaw {
  const perRevolution = (angleDeg: number): number => {
    const angle = Math.abs(angleDeg);
    return Math.max(MIN_ANGLE_DEG, angle) / (60 * life(angle));
  };
  return {
    exponent,
    load,
    damagePerRevolution: perRevolution,
    damagePerSecond: (speedRpm, angleDeg) => (perRevolution(angleDeg) * Math.abs(speedRpm)) / 60,
  };
}

function lacks(figure: string, key: string): NoBearingLaw {
  return { reason: `the joint's ${figure} is unknown`, key: `joint.${key}` };
}

/** The life formula of a joint's maker, or why there is none. Tell them apart with `'reason' in result`. */
export function bearingLaw(joint: BearingFigures): BearingLaw | NoBearingLaw {
  switch (joint.family) {
    case 'najico': {
      const { bearingRatingNm, primeMoverFactor, specificAngleDeg } = joint;
      if (bearingRatingNm === null) return lacks('bearing rating (2RC)', 'bearingRating');
      // Stored load hours know their law by this figure, so it must stay the same to the last bit.
      const ratedNm = bearingRatingNm / primeMoverFactor;
      const life = LIFE_CONSTANT * (cube(ratedNm) * Math.cbrt(ratedNm));
      if (specificAngleDeg === null) return law(BEARING_EXPONENT, bearingLoad, () => life);
      return law(BEARING_EXPONENT, bearingLoad, (angleDeg) => life * (angleDeg > specificAngleDeg ? 0.6 : 0.5));
    }
    case 'kyowa-needle': {
      const { bearingCapacityN, bearingArmMm } = joint;
      if (bearingCapacityN === null) return lacks('bearing load rating (C)', 'bearingCapacity');
      if (bearingArmMm === null) return lacks('bearing arm', 'bearingArm');
      const ratedNm = (bearingCapacityN * bearingArmMm) / 1000;
      return law(3, cube, (angleDeg) => LIFE_CONSTANT * cube(ratedNm * Math.cos(toRadians(angleDeg))));
    }
    case 'kyowa-propeller': {
      if (joint.lifeConstantHours === null) return lacks('life constant', 'lifeConstant');
      const { angleDeg, speedRpm, torqueNm, value } = joint.lifeChart ?? KYOWA_CHART_EXAMPLE;
      const life = joint.lifeConstantHours * value * Math.max(MIN_ANGLE_DEG, angleDeg) * speedRpm * cube(torqueNm);
      return law(3, cube, () => life);
    }
    case 'kyowa-block':
      return { reason: 'Kyowa gives no life formula for its S and N series', key: null };
    case 'din808-plain':
    case 'din808-needle':
      return { reason: 'the maker gives no life formula for DIN 808 joints', key: null };
  }
}
