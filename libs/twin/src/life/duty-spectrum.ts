import type { BearingLaw } from '@torquetwin/mechanics/bearing-life.js';
import type { BearingDuty } from './load-hour.js';

const CLASSES_PER_OCTAVE = 4;
/** The classes run from 2^-8 to 2^32 Nm, and the two at the ends are open. */
const CLASSES = 40 * CLASSES_PER_OCTAVE;
const FIRST_CLASS = (127 - 8) * CLASSES_PER_OCTAVE;
const CLASSES_PER_DEGREE = 4;
/** Part of the stored format: a smaller angle weighs as this one. */
const MIN_WEIGHT_DEG = 2;

// The upper bits of a float32 are its exponent and the start of its fraction: a logarithmic class at no cost.
const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

export interface DutySpectrumState {
  operatingSeconds: number;
  offset: number;
  torques: Float64Array;
  angles: Map<number, [weight: number, angleSum: number]>;
}

/** Gathers a `BearingDuty`. */
export class DutySpectrum {
  operatingSeconds: number;
  /** For each class the weight, and the sum of weight x torque^3: life exponents are 3 or close to it. */
  private readonly torques = new Float64Array(2 * CLASSES);
  private readonly angles: DutySpectrumState['angles'];
  private angleClass = NaN;
  private angleSums: [number, number] = [0, 0];

  constructor(saved?: DutySpectrumState) {
    this.operatingSeconds = saved?.operatingSeconds ?? 0;
    if (saved) this.torques.set(saved.torques, saved.offset);
    this.angles = new Map(Array.from(saved?.angles ?? [], ([key, sums]) => [key, [...sums]]));
  }

  /** Adds good samples that each last `seconds`. A speed or angle that is unknown is NaN. */
  add(torquesNm: Float64Array, from: number, to: number, seconds: number, speedRpm: number, angleDeg: number): void {
    const hasAngle = !Number.isNaN(angleDeg);
    const weight = seconds * (Number.isNaN(speedRpm) ? 1 : speedRpm) * (hasAngle ? angleWeight(angleDeg) : 1);
    const { torques } = this;
    let cubed = 0;
    for (let i = from; i < to; i++) {
      const magnitudeNm = Math.abs(torquesNm[i]!);
      const own = weight * magnitudeNm * magnitudeNm * magnitudeNm;
      single[0] = magnitudeNm;
      const at = 2 * Math.max(0, Math.min(CLASSES - 1, (singleBits[0]! >> 21) - FIRST_CLASS));
      torques[at]! += weight;
      torques[at + 1]! += own;
      cubed += own;
    }
    if (!hasAngle) return;
    const angleClass = Math.ceil(Math.min(angleDeg, 90) * CLASSES_PER_DEGREE);
    if (angleClass !== this.angleClass) {
      this.angleClass = angleClass;
      this.angleSums = this.angles.get(angleClass) ?? [0, 0];
      this.angles.set(angleClass, this.angleSums);
    }
    this.angleSums[0] += cubed;
    this.angleSums[1] += cubed * angleDeg;
  }

  duty(): BearingDuty {
    const atTorque = [];
    for (let at = 0; at < this.torques.length; at += 2) {
      const weight = this.torques[at]!;
      if (weight > 0) atTorque.push(Math.cbrt(this.torques[at + 1]! / weight), weight);
    }
    const angles = [...this.angles.values()].filter(([weight]) => weight > 0);
    const total = angles.reduce((sum, [weight]) => sum + weight, 0);
    return {
      operatingSeconds: this.operatingSeconds,
      atTorque: Float32Array.from(atTorque),
      atAngle: Float32Array.from(angles.flatMap(([weight, angleSum]) => [angleSum / weight, weight / total])),
    };
  }

  save(): DutySpectrumState {
    const { torques, angles, operatingSeconds } = this;
    let offset = 0;
    let end = torques.length;
    while (end > 0 && torques[end - 1] === 0) end--;
    while (offset < end && torques[offset] === 0) offset++;
    return { operatingSeconds, offset, torques: torques.slice(offset, end), angles };
  }
}

function angleWeight(angleDeg: number): number {
  return angleDeg > MIN_WEIGHT_DEG ? angleDeg : MIN_WEIGHT_DEG;
}

/** `speedRpm` and `angleDeg` stand in for what the duty lacks. */
export function dutyDamage(
  law: BearingLaw,
  { atTorque, atAngle }: BearingDuty,
  { speedRpm = 1, angleDeg }: { speedRpm?: number; angleDeg?: number } = {},
): number {
  let load = 0;
  for (let at = 0; at < atTorque.length; at += 2) load += law.load(atTorque[at]!) * atTorque[at + 1]!;
  if (angleDeg !== undefined) return load * law.damagePerSecond(speedRpm, angleDeg);
  let perLoad = 0;
  for (let at = 0; at < atAngle.length; at += 2) {
    perLoad += (atAngle[at + 1]! * law.damagePerSecond(speedRpm, atAngle[at]!)) / angleWeight(atAngle[at]!);
  }
  return load * perLoad;
}
