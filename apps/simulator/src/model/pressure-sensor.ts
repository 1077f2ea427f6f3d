import type { Rng } from './rng.js';
import { STEP_HZ } from './drive-line.js';
import { Gauge } from './gauge.js';

/** A pressure transmitter. As new, it follows the oil at once and measures anew for each reading. */
export class PressureSensor {
  readonly output = new Gauge();
  /** When a sensor that holds its value measures next. */
  nextUpdateStep = Infinity;
  private updateSteps = 0;
  private lagSeconds = 0;
  private heldMPa: number | null = null;
  private badMPa: number | null = null;

  constructor(
    private sensedMPa: number,
    private readonly noiseMPa: number,
    private readonly rng: Rng,
  ) {}

  /** @param lagSeconds The time constant, as of a snubber or a long thin pipe. */
  slowDown(updateSeconds: number, lagSeconds: number, step: number): void {
    this.lagSeconds = lagSeconds;
    this.updateSteps = Math.round(updateSeconds * STEP_HZ);
    this.heldMPa = this.updateSteps > 0 ? this.measure() : null;
    this.nextUpdateStep = this.updateSteps > 0 ? step + this.updateSteps : Infinity;
  }

  /** The next measurement gives this. A sensor that holds its value repeats it until the one after. */
  misread(mPa: number): void {
    this.badMPa = mPa;
  }

  /** Lets so many seconds pass, up to `step`. */
  advance(oilMPa: number, seconds: number, step: number): void {
    const leftShare = this.lagSeconds > 0 ? Math.exp(-seconds / this.lagSeconds) : 0;
    this.sensedMPa = oilMPa + (this.sensedMPa - oilMPa) * leftShare;
    if (step < this.nextUpdateStep) return;
    this.heldMPa = this.measure();
    this.nextUpdateStep += this.updateSteps;
  }

  read(step: number): number {
    return this.output.read(this.heldMPa ?? this.measure(), step);
  }

  private measure(): number {
    const mPa = this.badMPa ?? Math.max(0, this.sensedMPa + this.noiseMPa * this.rng.noise());
    this.badMPa = null;
    return mPa;
  }
}
