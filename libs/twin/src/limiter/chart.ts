import type { Limiter } from '@torquetwin/plant/plant.js';

/** Under this share of the set pressure the sleeve has let go. */
export const LOW_PRESSURE_SHARE = 0.2;
/** A release starts from over this share of the set pressure. */
export const FIRM_PRESSURE_SHARE = 0.5;
/** The largest zero error of the torque gauge, as a share of the set torque, that is allowed for before it is known. */
export const MAX_ZERO_ERROR_SHARE = 0.15;
/** Over this share of the set torque the shaft carries load. */
const LOADED_SHARE = 0.1;

/** A limiter's chart of pressure against release torque, referred to the joint's shaft. */
export class Chart {
  readonly setTorqueNm: number;
  readonly loadedNm: number;
  /** NaN with no chart, so that no pressure is over or under any share of it. */
  readonly setPressureMPa: number;
  readonly given: boolean;

  private readonly pressuresMPa: number[];
  private readonly torquesNm: number[];

  constructor({ calibration, setTorqueNm, torqueRatio }: Limiter) {
    this.given = calibration.length > 0;
    this.pressuresMPa = [0, ...calibration.map(({ pressureMPa }) => pressureMPa)];
    this.torquesNm = [0, ...calibration.map(({ torqueNm }) => torqueNm / torqueRatio)];
    this.setTorqueNm = setTorqueNm / torqueRatio;
    this.loadedNm = LOADED_SHARE * this.setTorqueNm;
    this.setPressureMPa = this.pressureFor(this.setTorqueNm);
  }

  torqueAt(pressureMPa: number): number {
    return Math.max(0, interpolate(this.pressuresMPa, this.torquesNm, pressureMPa));
  }

  /** The lowest pressure that gives a torque. Past the end of a chart that has stopped rising, its last pressure. */
  pressureFor(torqueNm: number): number {
    const pressureMPa = interpolate(this.torquesNm, this.pressuresMPa, torqueNm);
    const rises = this.torquesNm.some((each) => each >= torqueNm) || this.torquesNm.at(-1)! > this.torquesNm.at(-2)!;
    return rises || !this.given ? pressureMPa : this.pressuresMPa.at(-1)!;
  }

  isLow(pressureMPa: number): boolean {
    return pressureMPa < LOW_PRESSURE_SHARE * this.setPressureMPa;
  }
}

/** Straight lines between the points, and the last one continued. */
function interpolate(xs: number[], ys: number[], x: number): number {
  if (xs.length < 2) return NaN;
  let i = 1;
  while (i < xs.length - 1 && x > xs[i]!) i++;
  return ys[i - 1]! + ((ys[i]! - ys[i - 1]!) * (x - xs[i - 1]!)) / (xs[i]! - xs[i - 1]!);
}
