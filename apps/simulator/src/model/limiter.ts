import { restoration, topUp, type PressureMove, type Pump } from './pumping.js';
import { Ramp } from './ramp.js';

export interface LimiterSpec {
  setTorqueNm: number;
  /** The pressure at which the sleeve slips at the set torque. Its grip is proportional to pressure. */
  setPressureMPa: number;
  /** The set pressure, unless it is given. */
  startPressureMPa?: number;
}

/** How long the oil takes to escape through a cut shear tube (maker). */
const DUMP_SECONDS = 0.01;
/** How far the sleeve slips before the lug reaches the shear tube (assumed: half a degree). */
const LUG_CLEARANCE_RAD = Math.PI / 360;

/** A sleeve that grips the shaft by oil pressure, and loses its oil when it slips. */
export class Limiter {
  releases = 0;
  private readonly pressure: Ramp;
  private readonly gripNmPerMPa: number;
  private slippedRad = 0;
  private tubeCut = false;
  private seized = false;
  private leakMPaPerSecond = 0;
  /** What follows the pressure's present move, which ends in `moveLeftSeconds`. */
  private moves: PressureMove[] = [];
  private moveLeftSeconds = 0;

  constructor(private readonly spec: LimiterSpec) {
    this.pressure = new Ramp(spec.startPressureMPa ?? spec.setPressureMPa);
    this.gripNmPerMPa = spec.setTorqueNm / spec.setPressureMPa;
  }

  get pressureMPa(): number {
    return this.pressure.value;
  }

  /** Lets time pass, and gives the most torque that the sleeve then carries. */
  advance(seconds: number): number {
    while (this.moves.length > 0 && seconds >= this.moveLeftSeconds) {
      const move = this.moves.shift()!;
      this.pressure.advance(this.moveLeftSeconds);
      seconds -= this.moveLeftSeconds;
      this.pressure.moveTo(move.toMPa, (this.moveLeftSeconds = move.seconds));
    }
    this.moveLeftSeconds -= seconds;
    const gripNm = this.pressure.advance(seconds) * this.gripNmPerMPa;
    return this.seized ? Infinity : gripNm;
  }

  slip(rad: number): void {
    this.slippedRad += rad;
    if (Math.abs(this.slippedRad) >= LUG_CLEARANCE_RAD) this.cutTube();
  }

  /** By the lug, or by a flaw or a foreign object with no slip at all. */
  cutTube(): void {
    if (this.tubeCut) return;
    this.tubeCut = true;
    this.releases++;
    this.follow([{ toMPa: 0, seconds: DUMP_SECONDS }]);
  }

  /** The oil seeps out at a steady rate, until a restoration. */
  leak(mPaPerSecond: number): void {
    this.leakMPaPerSecond = mPaPerSecond;
    if (!this.tubeCut) this.follow(this.leakFrom(this.pressureMPa));
  }

  /** The sleeve has galled to the shaft, and grips whatever the pressure, until a restoration. */
  seize(): void {
    this.seized = true;
  }

  /** Fits a new shear tube and pumps to the set pressure. The drive must stand still, or the new tube is cut too. */
  restore(pump: Pump): void {
    this.tubeCut = this.seized = false;
    this.slippedRad = this.leakMPaPerSecond = 0;
    this.follow(restoration(pump, this.pressureMPa, this.spec.setPressureMPa));
  }

  /** Pumps to the set pressure and mends nothing: a leak goes on, and a cut tube holds no oil. */
  topUp(): void {
    const { setPressureMPa } = this.spec;
    if (!this.tubeCut) this.follow([...topUp(this.pressureMPa, setPressureMPa), ...this.leakFrom(setPressureMPa)]);
  }

  private leakFrom(mPa: number): PressureMove[] {
    return this.leakMPaPerSecond > 0 ? [{ toMPa: 0, seconds: mPa / this.leakMPaPerSecond }] : [];
  }

  private follow(moves: PressureMove[]): void {
    this.moves = moves;
    this.moveLeftSeconds = 0;
  }
}
