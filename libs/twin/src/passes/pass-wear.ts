import { DamageCurve } from '@torquetwin/fatigue/damage-curve.js';
import { Rainflow, type RainflowState } from '@torquetwin/fatigue/rainflow.js';
import type { Joint } from '@torquetwin/plant/plant.js';

/** Open cycles kept of one pass. Only ringing that dies away with no noise leaves more. */
const MAX_RESIDUE = 64;

export interface PassWearState {
  rainflow: RainflowState;
  /** Of the closed cycles, less what the lead-in alone would do. */
  damage: number;
}

/**
 * The fatigue damage that one pass adds. It is counted on from the peak of the pass before, since in a reversing
 * stand the worst cycle runs from one pass's peak to the next one's.
 */
export class PassWear {
  private readonly curve: DamageCurve;
  private readonly options: { gateNm: number; maxResidue: number };
  private readonly rainflow: Rainflow;
  private closedDamage: number;

  constructor({ fatigue }: Joint, fatigueLimitNm: number, saved?: PassWearState) {
    this.curve = new DamageCurve({ ...fatigue, fatigueLimitNm });
    this.options = { gateNm: fatigue.gateNm ?? 0, maxResidue: MAX_RESIDUE };
    this.rainflow = new Rainflow(this.options, saved?.rainflow);
    this.closedDamage = saved?.damage ?? 0;
  }

  /** Starts from the unloaded shaft, which the pass before has left. */
  leadIn(previousPeakNm: number): void {
    this.push(Float64Array.of(previousPeakNm, 0));
    this.closedDamage = -this.curve.damage(this.rainflow.openCycles());
  }

  push(torqueNm: Float64Array): void {
    this.rainflow.push(torqueNm, (cycles) => void (this.closedDamage = this.curve.damage(cycles, this.closedDamage)));
  }

  /** @param unloaded The shaft was seen to return to rest. */
  damage(unloaded: boolean): number {
    const ending = new Rainflow(this.options, this.rainflow.save());
    let sum = this.closedDamage;
    if (unloaded) ending.push(Float64Array.of(0), (cycles) => void (sum = this.curve.damage(cycles, sum)));
    return Math.max(0, this.curve.damage(ending.openCycles(), sum));
  }

  save(): PassWearState {
    return { rainflow: this.rainflow.save(), damage: this.closedDamage };
  }
}
