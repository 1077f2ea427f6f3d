export interface MotorSpec {
  /** Of the rotor and all that turns with it, on the motor's own shaft. */
  inertiaKgm2: number;
  maxTorqueNm: number;
  /** The crossover of the speed loop. It must lie well under the ring frequency; 0 turns the loop off. */
  speedLoopRadPerS: number;
}

/** The lag of the converter's current loop. */
const TORQUE_LAG_SECONDS = 0.01;

/** A motor under PI speed control. All figures are on its own shaft. */
export class Motor {
  torqueNm = 0;
  private integralNm = 0;
  private readonly gainNmsPerRad: number;

  /** @param drivenInertiaKgm2 What the motor turns besides itself, for which the loop is tuned. */
  constructor(
    private readonly spec: MotorSpec,
    drivenInertiaKgm2: number,
  ) {
    this.gainNmsPerRad = (spec.inertiaKgm2 + drivenInertiaKgm2) * spec.speedLoopRadPerS;
  }

  /** At a standstill the converter lets go, so that no torque stays wound up in the spindle. */
  resetIntegral(): void {
    this.integralNm = 0;
  }

  advance(speedErrorRadPerS: number, seconds: number): number {
    const { maxTorqueNm, speedLoopRadPerS } = this.spec;
    const proportionalNm = this.gainNmsPerRad * speedErrorRadPerS;
    let demandNm = proportionalNm + this.integralNm;
    if (Math.abs(demandNm) > maxTorqueNm) demandNm = Math.sign(demandNm) * maxTorqueNm;
    // A reset rate of a quarter of the crossover damps the loop critically. It pauses at the torque limit.
    else this.integralNm += proportionalNm * (speedLoopRadPerS / 4) * seconds;
    return (this.torqueNm += (demandNm - this.torqueNm) * (seconds / TORQUE_LAG_SECONDS));
  }
}
