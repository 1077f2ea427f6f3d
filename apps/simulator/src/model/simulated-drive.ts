import { Rng } from './rng.js';
import { DriveLine, STEP_HZ, type DriveLineSpec } from './drive-line.js';
import { Gauge } from './gauge.js';
import { PressureSensor } from './pressure-sensor.js';
import { Ramp } from './ramp.js';
import { rippleAt } from './ripple.js';
import type { ScriptEvent, Link, Script, Sensor } from './script.js';
import { TorqueGauge } from './torque-gauge.js';

export interface DriveSpec extends DriveLineSpec {
  id: string;
  startRpm: number;
  /** Without a strain gauge, the motor's torque and speed go on the wire in its place. */
  hasGauge: boolean;
  /** Colder bands of the stock, where it lay on the furnace's skids, add up to this share to the rolling torque. */
  skidMarks: number;
  /** What the torque gauge reads with no torque. */
  zeroErrorNm: number;
  /** The standard deviation of the torque's ripple, at `startRpm` and above. */
  rippleNm: number;
  /** The standard deviation of each sensor. */
  noise: { torqueNm: number; pressureMPa: number; speedRpm: number };
}

/** What the motor's converter reports, on the motor's own shaft. */
export interface MotorReadings {
  torqueNm: Float64Array;
  rpm: Float64Array;
}

const SKID_MARK_SECONDS = 1.7;
/** So long after a stop, the line has come to rest. */
const SETTLING_SECONDS = 10;
/** The converter's standard deviations. That of torque is a share of the motor's maximum. */
const MOTOR_NOISE = { share: 0.002, rpm: 0.01 };

/** A drive line that follows a script, as its sensors see it. Its output depends on spec, script and seed alone. */
export class SimulatedDrive {
  readonly line: DriveLine;
  product: string | null = null;
  private steps = 0;
  private biteStep = 0;
  private restsFromStep = Infinity;
  private readonly linkDownUntilStep: Record<Link, number> = { modbus: 0, mqtt: 0 };
  private readonly backlog = { storedUntilStep: -1, sentAtStep: 0 };
  private readonly torqueGauge: TorqueGauge;
  private readonly pressureSensor: PressureSensor;
  private readonly outputs: Record<Sensor, Gauge>;
  private readonly script: Iterator<ScriptEvent, unknown>;
  private upcoming: IteratorResult<ScriptEvent, unknown>;
  private readonly wantedRpm: Ramp;
  private readonly rollingNm = new Ramp(0);
  private readonly rng: Record<'speed' | 'motor', Rng>;

  constructor(
    readonly spec: DriveSpec,
    script: Script,
    seed: number,
  ) {
    this.line = new DriveLine(spec, spec.startRpm);
    this.wantedRpm = new Ramp(spec.startRpm);
    this.script = script[Symbol.iterator]();
    this.upcoming = this.script.next();
    const stream = (sensor: string): Rng => new Rng(seed, `${spec.id}/${sensor}`);
    this.rng = { speed: stream('speed'), motor: stream('motor') };
    this.torqueGauge = new TorqueGauge(spec.zeroErrorNm, spec.noise.torqueNm, stream('torque'));
    this.pressureSensor = new PressureSensor(this.line.limiter.pressureMPa, spec.noise.pressureMPa, stream('pressure'));
    this.outputs = { torque: this.torqueGauge.output, pressure: this.pressureSensor.output, speed: new Gauge() };
  }

  /** What a perfect gauge would read. The two masses cannot make the ripple, so it is added to their torque. */
  get shaftNm(): number {
    const { line, spec } = this;
    return line.torqueNm + rippleAt(line.rollRad) * spec.rippleNm * Math.min(1, Math.abs(line.rollRpm / spec.startRpm));
  }

  get gatewayState(): 'sending' | 'buffering' | 'holding-backlog' {
    if (this.steps <= this.backlog.storedUntilStep) return 'buffering';
    return this.steps < this.backlog.sentAtStep ? 'holding-backlog' : 'sending';
  }

  /** Advances one step for each element, and fills it with the torque gauge's reading. */
  run(torqueNm: Float64Array, motor?: MotorReadings): void {
    const { line } = this;
    for (let i = 0; i < torqueNm.length; i++) {
      this.step();
      torqueNm[i] = this.torqueGauge.read(this.shaftNm, line.rollRad, this.steps - 1);
      if (!motor) continue;
      const noiseNm = MOTOR_NOISE.share * this.spec.motor.maxTorqueNm;
      motor.torqueNm[i] = line.motor.torqueNm + noiseNm * this.rng.motor.noise();
      motor.rpm[i] = line.motorRpm + MOTOR_NOISE.rpm * this.rng.motor.noise();
    }
  }

  /** Advances with nobody reading the torque. A standstill takes no time to compute. */
  skip(steps: number): void {
    for (const endStep = this.steps + steps; this.steps < endStep;) {
      const comingStep = this.upcoming.done ? Infinity : Math.ceil(this.upcoming.value.atSeconds * STEP_HZ);
      const untilStep = Math.min(endStep, comingStep, this.pressureSensor.nextUpdateStep);
      if (this.steps < this.restsFromStep || untilStep <= this.steps) this.step();
      else {
        this.line.rest((untilStep - this.steps) / STEP_HZ);
        this.advanceSensors(untilStep - this.steps);
      }
    }
  }

  isUp(link: Link): boolean {
    return this.steps >= this.linkDownUntilStep[link];
  }

  readPressureMPa(): number {
    return this.pressureSensor.read(this.steps);
  }

  /** An encoder on the roll side of the limiter: with no pulses it reads exactly 0. */
  readSpeedRpm(): number {
    const noiseRpm = this.spec.noise.speedRpm * this.rng.speed.noise();
    const { rollRpm } = this.line;
    return this.outputs.speed.read(Math.abs(rollRpm) < this.spec.noise.speedRpm ? 0 : rollRpm + noiseRpm, this.steps);
  }

  private step(): void {
    while (!this.upcoming.done && this.upcoming.value.atSeconds * STEP_HZ <= this.steps) {
      this.begin(this.upcoming.value);
      this.upcoming = this.script.next();
    }
    let loadNm = this.rollingNm.advance(1 / STEP_HZ);
    if (loadNm > 0) {
      const skidRad = ((this.steps - this.biteStep) * Math.PI) / (SKID_MARK_SECONDS * STEP_HZ);
      loadNm *= 1 + this.spec.skidMarks * Math.sin(skidRad) ** 2;
    }
    this.line.step(this.wantedRpm.advance(1 / STEP_HZ), loadNm);
    this.advanceSensors(1);
  }

  private advanceSensors(steps: number): void {
    this.steps += steps;
    this.torqueGauge.advance(steps / STEP_HZ);
    this.pressureSensor.advance(this.line.limiter.pressureMPa, steps / STEP_HZ, this.steps);
  }

  private begin(event: ScriptEvent): void {
    const stepAfter = (seconds: number): number => this.steps + seconds * STEP_HZ;
    switch (event.type) {
      case 'speed':
        this.restsFromStep = event.rpm === 0 ? stepAfter(event.rampSeconds + SETTLING_SECONDS) : Infinity;
        this.wantedRpm.moveTo(event.rpm, event.rampSeconds);
        break;
      case 'bite':
        this.biteStep = this.steps;
        if (event.opensBacklash) this.line.openBacklash();
        this.rollingNm.moveTo(event.torqueNm, event.riseSeconds);
        break;
      case 'cobble':
        this.rollingNm.moveTo(event.torqueNm, event.riseSeconds);
        break;
      case 'tail-out':
        this.rollingNm.moveTo(0, event.fallSeconds);
        break;
      case 'restoration':
        this.line.limiter.restore(event.pump);
        break;
      case 'top-up':
        this.line.limiter.topUp();
        break;
      case 'product':
        this.product = event.name;
        break;
      case 'leak':
        this.line.limiter.leak(event.mPaPerSecond);
        break;
      case 'tube-failure':
        this.line.limiter.cutTube();
        break;
      case 'seizure':
        this.line.limiter.seize();
        break;
      case 'backlash':
        this.line.backlashDeg.moveTo(event.toDeg, event.overSeconds);
        break;
      case 'crack': {
        const stiffnessNmPerRad = event.stiffnessShare * this.spec.spindle.stiffnessNmPerRad;
        this.line.stiffnessNmPerRad.moveTo(stiffnessNmPerRad, event.overSeconds);
        break;
      }
      case 'sensor-failure':
        this.outputs[event.sensor].fail(event.reads, stepAfter(event.forSeconds));
        break;
      case 'link-loss':
        this.linkDownUntilStep[event.link] = stepAfter(event.forSeconds);
        break;
      case 'gateway-backlog':
        this.backlog.storedUntilStep = stepAfter(event.forSeconds);
        this.backlog.sentAtStep = stepAfter(event.forSeconds + event.delaySeconds);
        break;
      case 'bad-pressure-reading':
        this.pressureSensor.misread(event.readsMPa);
        break;
      case 'slow-pressure':
        this.pressureSensor.slowDown(event.updateSeconds, event.lagSeconds, this.steps);
        break;
      default:
        this.torqueGauge.begin(event, this.steps);
    }
  }
}
