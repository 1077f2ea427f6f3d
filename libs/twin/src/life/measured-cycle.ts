import type { Duty } from '@torquetwin/mechanics/selection-rules.js';
import type { Joint } from '@torquetwin/plant/plant.js';
import type { BearingDuty, LoadHour } from './load-hour.js';

const TORQUE_CLASSES_PER_OCTAVE = 8;
const ANGLE_CLASSES_PER_DEGREE = 2;
/** The load history weighs a smaller angle as this one. */
const MIN_WEIGHT_DEG = 2;

interface Cell {
  /** Seconds x rpm x degrees. */
  weight: number;
  /** That times torque^3, and this in turn times the angle. */
  cubed: number;
  cubedAngle: number;
}

function* pairs(values: Float32Array): Generator<[number, number]> {
  for (let at = 0; at < values.length; at += 2) yield [values[at]!, values[at + 1]!];
}

/** Folds hours of load history into a duty cycle of a few hundred cases, short enough to try every joint on. */
export class MeasuredCycle {
  private readonly cells = new Map<number, Cell>();
  private seconds = 0;

  constructor(private readonly constants: Pick<Joint, 'speedRpm' | 'angleDeg'>) {}

  add({ duty, incompleteDuties }: LoadHour): void {
    this.addDuty(duty, 1, [...pairs(duty.atAngle)]);
    for (const each of incompleteDuties) {
      const { speedRpm, angleDeg } = this.constants;
      const scale =
        (each.lacksSpeed ? (speedRpm ?? NaN) : 1) * (each.lacksAngle ? Math.max(MIN_WEIGHT_DEG, angleDeg ?? NaN) : 1);
      if (!Number.isNaN(scale))
        this.addDuty(each, scale, each.lacksAngle ? [[angleDeg!, 1]] : [...pairs(each.atAngle)]);
    }
  }

  /** Wear goes by share x speed, and the history keeps only their product: each case has it as its speed. */
  cycle(): Duty['cycle'] {
    if (this.seconds === 0) return null;
    return [...this.cells.values()].map(({ weight, cubed, cubedAngle }) => {
      const angleDeg = cubed > 0 ? cubedAngle / cubed : 0;
      const speedRpm = weight / Math.max(MIN_WEIGHT_DEG, angleDeg) / this.seconds;
      return { share: 1, torqueNm: Math.cbrt(cubed / weight), speedRpm, angleDeg };
    });
  }

  /** The torque that a share of the joint's turning stayed within; null when it has not turned. */
  torqueWithinNm(share: number): number | null {
    const cells = [...this.cells].sort(([a], [b]) => a - b).map(([, cell]) => cell);
    let left = share * cells.reduce((sum, { weight }) => sum + weight, 0);
    const cell = cells.find(({ weight }) => (left -= weight) <= 0);
    return cell ? Math.cbrt(cell.cubed / cell.weight) : null;
  }

  private addDuty({ operatingSeconds, atTorque }: BearingDuty, scale: number, angles: [number, number][]): void {
    this.seconds += operatingSeconds;
    for (const [torqueNm, torqueWeight] of pairs(atTorque)) {
      const torqueClass = Math.round(Math.log2(Math.max(torqueNm, 1e-6)) * TORQUE_CLASSES_PER_OCTAVE);
      for (const [angleDeg, share] of angles) {
        const weight = torqueWeight * scale * share;
        if (!(weight > 0)) continue;
        const key = torqueClass * 1000 + Math.ceil(angleDeg * ANGLE_CLASSES_PER_DEGREE);
        const cell = this.cells.get(key) ?? { weight: 0, cubed: 0, cubedAngle: 0 };
        this.cells.set(key, cell);
        const cubed = weight * torqueNm * torqueNm * torqueNm;
        cell.weight += weight;
        cell.cubed += cubed;
        cell.cubedAngle += cubed * angleDeg;
      }
    }
  }
}
