import { Limiter, type LimiterSpec } from './limiter.js';
import { Motor, type MotorSpec } from './motor.js';
import { Ramp } from './ramp.js';

export interface DriveLineSpec {
  motor: MotorSpec;
  /** Motor speed over spindle speed. */
  gearRatio: number;
  /** It sits between the gear and the spindle. */
  limiter: LimiterSpec;
  spindle: {
    stiffnessNmPerRad: number;
    /** A share of critical damping. */
    dampingRatio: number;
    /** The whole play, from flank to flank. */
    backlashDeg: number;
  };
  roll: { inertiaKgm2: number; frictionNm: number };
}

/** The model advances, and torque is sampled, this often. */
export const STEP_HZ = 1000;
const STEP_SECONDS = 1 / STEP_HZ;
/** Semi-implicit Euler adds no energy, and at this step is 0.03 % off in frequency for a 50 Hz mode. */
const SUBSTEPS = 4;
const SUBSTEP_SECONDS = STEP_SECONDS / SUBSTEPS;
const HALF_RAD_PER_DEG = Math.PI / 360;
const RAD_PER_S_PER_RPM = Math.PI / 30;

/**
 * Two masses on a spring, referred to the spindle:
 *
 *     motor -- gear -- limiter -- backlash -- spindle (spring and damper) -- roll
 */
export class DriveLine {
  readonly limiter: Limiter;
  readonly motor: Motor;
  /** A crack lowers the stiffness, and wear widens the play. */
  readonly stiffnessNmPerRad: Ramp;
  readonly backlashDeg: Ramp;
  /** The true torque in the spindle. */
  torqueNm = 0;
  /** How far the roll has turned. */
  rollRad = 0;
  private gearRadPerS: number;
  private rollRadPerS: number;
  /** The angle by which the limiter's output leads the roll; 0 is the middle of the backlash. */
  private leadRad = 0;
  private readonly motorSideKgm2: number;
  private readonly dampingNmsPerRad: number;

  constructor(
    private readonly spec: DriveLineSpec,
    startRpm = 0,
  ) {
    const { motor, gearRatio, spindle, roll } = spec;
    this.limiter = new Limiter(spec.limiter);
    this.motor = new Motor(motor, roll.inertiaKgm2 / gearRatio ** 2);
    this.gearRadPerS = this.rollRadPerS = startRpm * RAD_PER_S_PER_RPM;
    this.motorSideKgm2 = motor.inertiaKgm2 * gearRatio ** 2;
    const reducedKgm2 = 1 / (1 / this.motorSideKgm2 + 1 / roll.inertiaKgm2);
    this.dampingNmsPerRad = 2 * spindle.dampingRatio * Math.sqrt(spindle.stiffnessNmPerRad * reducedKgm2);
    this.stiffnessNmPerRad = new Ramp(spindle.stiffnessNmPerRad);
    this.backlashDeg = new Ramp(spindle.backlashDeg);
  }

  get rollRpm(): number {
    return this.rollRadPerS / RAD_PER_S_PER_RPM;
  }

  get motorRpm(): number {
    return (this.gearRadPerS * this.spec.gearRatio) / RAD_PER_S_PER_RPM;
  }

  /** Stock that comes faster than the rolls throws them ahead, onto the other flank. */
  openBacklash(): void {
    this.leadRad = -Math.sign(this.rollRadPerS) * this.backlashDeg.value * HALF_RAD_PER_DEG;
  }

  /** Lets time pass for a line that stands still, in which only oil and wear change. */
  rest(seconds: number): void {
    for (const slow of [this.limiter, this.stiffnessNmPerRad, this.backlashDeg]) slow.advance(seconds);
  }

  /** @param rollingNm What the stock resists with. Like friction it opposes either direction, and never drives. */
  step(wantedRollRpm: number, rollingNm: number): void {
    const { gearRatio, roll } = this.spec;
    const { dampingNmsPerRad } = this;
    const stiffnessNmPerRad = this.stiffnessNmPerRad.advance(STEP_SECONDS);
    const halfBacklashRad = this.backlashDeg.advance(STEP_SECONDS) * HALF_RAD_PER_DEG;
    let { gearRadPerS, rollRadPerS, leadRad, torqueNm } = this;
    if (wantedRollRpm === 0 && rollRadPerS === 0) this.motor.resetIntegral();
    const speedErrorRadPerS = (wantedRollRpm * RAD_PER_S_PER_RPM - gearRadPerS) * gearRatio;
    const drivingNm = this.motor.advance(speedErrorRadPerS, STEP_SECONDS) * gearRatio;
    const gripNm = this.limiter.advance(STEP_SECONDS);
    const gearGain = SUBSTEP_SECONDS / this.motorSideKgm2;
    const rollGain = SUBSTEP_SECONDS / roll.inertiaKgm2;
    const brakingRadPerS = (rollingNm + roll.frictionNm) * rollGain;

    for (let i = 0; i < SUBSTEPS; i++) {
      gearRadPerS += (drivingNm - torqueNm) * gearGain;
      rollRadPerS += torqueNm * rollGain;
      if (rollRadPerS > brakingRadPerS) rollRadPerS -= brakingRadPerS;
      else if (rollRadPerS < -brakingRadPerS) rollRadPerS += brakingRadPerS;
      else rollRadPerS = 0;

      const partingRadPerS = gearRadPerS - rollRadPerS;
      leadRad += partingRadPerS * SUBSTEP_SECONDS;
      const flank = leadRad < 0 ? -1 : 1;
      const twistRad = flank * leadRad - halfBacklashRad;
      let contactNm = twistRad * stiffnessNmPerRad + flank * partingRadPerS * dampingNmsPerRad;
      // Flanks that have play between them push, and never pull.
      if (halfBacklashRad > 0 && (twistRad < 0 || contactNm < 0)) contactNm = 0;
      if (Math.abs(contactNm) > gripNm) {
        // The sleeve gives way by just so much that spring and damper together carry its grip.
        const heldNm = Math.sign(contactNm) * gripNm;
        const slipRad = (flank * (contactNm - heldNm)) / (stiffnessNmPerRad + dampingNmsPerRad / SUBSTEP_SECONDS);
        leadRad -= slipRad;
        this.limiter.slip(slipRad);
        contactNm = heldNm;
      }
      torqueNm = flank * contactNm;
    }
    this.gearRadPerS = gearRadPerS;
    this.rollRadPerS = rollRadPerS;
    this.rollRad += rollRadPerS * STEP_SECONDS;
    this.leadRad = leadRad;
    this.torqueNm = torqueNm;
  }
}
