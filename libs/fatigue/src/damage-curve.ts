import { CYCLE_FIELDS } from './cycles.js';

const MINER_RULES = ['haibach', 'elementary', 'original'] as const;
export type MinerRule = (typeof MINER_RULES)[number];

export interface CurveOptions {
  /** Tw: the reversing amplitude at the knee of the curve. */
  fatigueLimitNm: number;
  /** k; 5 by default. */
  slope?: number;
  /** 1e6 by default. */
  kneeCycles?: number;
  /** Below the knee the exponent is 2k - 1 (`haibach`, the default) or k (`elementary`), or there is no damage. */
  miner?: MinerRule;
  /** The one-way torque that does the damage of reversing Tw, over Tw: from 1 to 2, and 1.4 by default. */
  pulsatingRatio?: number;
}

/** A cycle that lies on the knee but for rounding is not below it. */
const KNEE = 1 - 1e-12;

/** An S-N curve with the FKM mean correction, symmetric as it is for torsion, and Miner's sum. */
export class DamageCurve {
  private readonly perLimit: number;
  private readonly perKnee: number;
  private readonly slope: number;
  /** 0 stands for no damage. */
  private readonly slopeBelowKnee: number;
  /** M of the FKM diagram. */
  private readonly sensitivity: number;
  /** The diagram's slope and factor for a mean above the amplitude. */
  private readonly highMeanSlope: number;
  private readonly highMeanFactor: number;

  constructor({ fatigueLimitNm, slope = 5, kneeCycles = 1e6, miner = 'haibach', pulsatingRatio = 1.4 }: CurveOptions) {
    check('fatigueLimitNm', fatigueLimitNm, fatigueLimitNm > 0, 'above 0');
    check('slope', slope, slope >= 1, 'of 1 or more');
    check('kneeCycles', kneeCycles, kneeCycles > 0, 'above 0');
    check('pulsatingRatio', pulsatingRatio, pulsatingRatio >= 1 && pulsatingRatio <= 2, 'from 1 to 2');
    if (!MINER_RULES.includes(miner)) {
      throw new RangeError(`miner must be one of ${MINER_RULES.join(', ')}, not ${miner}.`);
    }
    this.perLimit = 1 / fatigueLimitNm;
    this.perKnee = 1 / kneeCycles;
    this.slope = slope;
    this.slopeBelowKnee = { haibach: 2 * slope - 1, elementary: slope, original: 0 }[miner];
    this.sensitivity = 2 / pulsatingRatio - 1;
    this.highMeanSlope = this.sensitivity / 3;
    this.highMeanFactor = (1 + this.sensitivity) / (1 + this.highMeanSlope);
  }

  /** The fully reversing amplitude that does the same damage as an amplitude about a mean. */
  reversingAmplitudeNm(amplitudeNm: number, meanNm: number): number {
    const mean = Math.abs(meanNm);
    if (mean <= amplitudeNm) return amplitudeNm + this.sensitivity * mean;
    return this.highMeanFactor * (amplitudeNm + this.highMeanSlope * (mean < 3 * amplitudeNm ? mean : 3 * amplitudeNm));
  }

  /** The damage of one fully reversing cycle: 1 / N. */
  damageAt(amplitudeNm: number): number {
    const ratio = amplitudeNm * this.perLimit;
    const exponent = ratio < KNEE ? this.slopeBelowKnee : this.slope;
    return exponent === 0 ? 0 : this.perKnee * power(ratio, exponent);
  }

  /** The damage of one whole cycle. */
  cycleDamage(rangeNm: number, meanNm: number): number {
    return this.damageAt(this.reversingAmplitudeNm(rangeNm * 0.5, meanNm));
  }

  /** Adds the damage of cycles to `sum`, one by one, so that rounding does not depend on how they were grouped. */
  damage(cycles: ArrayLike<number>, sum = 0): number {
    for (let at = 0; at < cycles.length; at += CYCLE_FIELDS) {
      sum += cycles[at + 2]! * this.cycleDamage(cycles[at]!, cycles[at + 1]!);
    }
    return sum;
  }
}

/** Whole exponents go by squaring, which is several times as fast as `Math.pow`. */
function power(base: number, exponent: number): number {
  let bits = exponent | 0;
  if (bits !== exponent) return base ** exponent;
  let result = bits & 1 ? base : 1;
  while ((bits >>= 1) !== 0) {
    base *= base;
    if (bits & 1) result *= base;
  }
  return result;
}

function check(name: string, value: number, inRange: boolean, range: string): void {
  if (!Number.isFinite(value) || !inRange) throw new RangeError(`${name} must be a number ${range}, not ${value}.`);
}
