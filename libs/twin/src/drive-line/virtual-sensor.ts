import { RAD_PER_S_PER_RPM } from '@torquetwin/mechanics/drive-line.js';
import type { Motor, MotorLoadSignal } from '@torquetwin/plant/parts/motor.js';
import { MOTOR_LOAD_SIGNALS } from '@torquetwin/plant/signal-kinds.js';
import { endMs, type Stretch, type Waveform } from '@torquetwin/samples/block.js';
import { MAX_PERIOD_MS } from '../passes/bite.js';
import type { StageContext } from '../stage.js';
import { motorTorqueLaw, type MotorTorqueLaw } from './motor-torque.js';
import { SpeedCurve } from './speed-curve.js';

/**
 * `speed` may be measured at the roll, which swings far more than the motor does. Taken for the motor's swing, that
 * would invent torque, so only its slow changes are used.
 */
const SMOOTHING_MS = { motorSpeed: 20, speed: 1000 };
/** Over more than this, acceleration no longer follows the ringing. */
const MAX_SMOOTHING_FOR_BITE_MS = 50;
/** Speed samples are joined across this, or across three of their periods. */
const MIN_GAP_MS = 250;

export interface SensorSetup {
  motor: Motor;
  inertiaKgM2: number;
  load: MotorLoadSignal;
  speed: 'motorSpeed' | 'speed';
  output: 'torque' | 'estimatedTorque';
  law: MotorTorqueLaw;
}

/** Motor samples that wait for the speed around them. */
interface Waiting {
  fromMs: number;
  toMs: number;
  late: boolean;
  /** On the daemon's clock: when the oldest of them came, or some last went. */
  sinceMs: number;
}

export interface VirtualSensorState {
  waiting: Waiting[];
  speedPeriodMs: number | null;
  /** The stamps of the latest speed samples, live and late. */
  speedUntilMs: { live: number; late: number };
}

/** Shaft torque from the motor: share x gear ratio x (motor torque - inertia x acceleration). */
export class VirtualSensor {
  private readonly state: VirtualSensorState;

  constructor(
    private readonly context: StageContext,
    saved?: VirtualSensorState,
  ) {
    this.state = { waiting: [], speedPeriodMs: null, speedUntilMs: { live: -Infinity, late: -Infinity }, ...saved };
  }

  /** Null when the drive lacks a signal or a figure. A recording's signals are known only as they come. */
  setup(): SensorSetup | null {
    const { context } = this;
    const { motor, signals } = context.drive;
    if (!motor || motor.inertiaKgM2 === null) return null;
    const load = MOTOR_LOAD_SIGNALS.find((name) => context.has(name));
    const law = load && motorTorqueLaw(load, motor);
    if (!load || !law) return null;
    // Where the plant file estimates torque, an imported gauge recording does not take that over.
    const planned = 'torque' in signals ? 'estimatedTorque' : load in signals ? 'torque' : null;
    const output = planned ?? (context.has('torque') && !context.estimated('torque') ? 'estimatedTorque' : 'torque');
    return { motor, inertiaKgM2: motor.inertiaKgM2, load, speed: this.speedSignal(), output, law };
  }

  /** Whether the speed is fast enough for the estimate to show the ringing after a bite. */
  followsBite(): boolean {
    const setup = this.setup();
    const periodMs = this.state.speedPeriodMs ?? 0;
    return setup !== null && periodMs <= MAX_PERIOD_MS && 2 * this.reachMs(setup) <= MAX_SMOOTHING_FOR_BITE_MS;
  }

  onSamples(stretch: Stretch): void {
    if (!this.context.drive.motor) return;
    const { state } = this;
    const setup = this.setup();
    // A recording's speed may come before the motor signal that it is for.
    if (stretch.signal === this.speedSignal()) this.noteSpeed(stretch);
    else if (stretch.signal === setup?.load) this.hold(stretch);
    else return;
    if (!setup) return;
    const reachMs = this.reachMs(setup);
    this.release(setup, (span) => state.speedUntilMs[span.late ? 'late' : 'live'] - reachMs + 0.005);
  }

  /** Samples whose speed is overdue go out as bad, so that the estimate is seen to be lost. */
  tick(nowMs: number): void {
    const setup = this.state.waiting.length > 0 && this.setup();
    if (!setup) return;
    const maxWaitMs = this.context.staleAfterMs(setup.speed) + this.reachMs(setup);
    this.release(setup, ({ sinceMs }) => (nowMs - sinceMs > maxWaitMs ? Infinity : -Infinity));
  }

  end(): void {
    const setup = this.setup();
    if (setup) this.release(setup, () => Infinity);
  }

  rewind(): void {
    Object.assign(this.state, { waiting: [], speedUntilMs: { live: -Infinity, late: -Infinity } });
  }

  save(): VirtualSensorState {
    return this.state;
  }

  private speedSignal(): SensorSetup['speed'] {
    return this.context.has('motorSpeed') ? 'motorSpeed' : 'speed';
  }

  private noteSpeed(stretch: Stretch): void {
    const { state } = this;
    state.speedUntilMs[stretch.late ? 'late' : 'live'] = endMs(stretch) - stretch.periodMs;
    // A poll's period wavers, and the reach would waver with it.
    const ratio = stretch.periodMs / (state.speedPeriodMs ?? Infinity);
    if (!(ratio > 0.8 && ratio < 1.25)) state.speedPeriodMs = stretch.periodMs;
  }

  private hold(stretch: Stretch): void {
    const { t0Ms, periodMs, late } = stretch;
    const toMs = endMs(stretch) - periodMs + 0.01;
    const follows = (span: Waiting): boolean => t0Ms > span.toMs && t0Ms - span.toMs < 1.5 * periodMs;
    const before = this.state.waiting.find((span) => span.late === late && (!late || follows(span)));
    if (before) before.toMs = toMs;
    else this.state.waiting.push({ fromMs: t0Ms, toMs, late, sinceMs: this.context.nowMs() });
  }

  private reachMs({ motor, speed }: SensorSetup): number {
    return Math.max((motor.smoothingMs ?? SMOOTHING_MS[speed]) / 2, this.state.speedPeriodMs ?? 0);
  }

  private release(setup: SensorSetup, readyUntilMs: (span: Waiting) => number): void {
    const { context, state } = this;
    for (const span of state.waiting) {
      const untilMs = Math.min(span.toMs, readyUntilMs(span));
      if (untilMs <= span.fromMs) continue;
      for (const load of context.history.read(setup.load, span.fromMs, untilMs)) {
        context.derive({ ...load, signal: setup.output, late: span.late, values: this.estimate(setup, load) });
      }
      span.fromMs = untilMs;
      span.sinceMs = context.nowMs();
    }
    state.waiting = state.waiting.filter(({ fromMs, toMs }) => fromMs < toMs);
  }

  private estimate(setup: SensorSetup, load: Waveform): Float64Array {
    const { motor, inertiaKgM2, law } = setup;
    const reachMs = this.reachMs(setup);
    const gapMs = Math.max(MIN_GAP_MS, 3 * (this.state.speedPeriodMs ?? 0));
    const speeds = this.context.history.read(setup.speed, load.t0Ms - reachMs - gapMs, endMs(load) + reachMs + gapMs);
    const { values, periodMs } = load;
    const { speed, acceleration } = new SpeedCurve(speeds, load.t0Ms, gapMs).motion(values.length, periodMs, reachMs);
    const toMotorRadPerS = RAD_PER_S_PER_RPM * (setup.speed === 'speed' ? motor.gearRatio : 1);
    const toSpindle = motor.share * motor.gearRatio;
    const torqueNm = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) {
      const motorNm = motor.efficiency * law(values[i]!, speed[i]! * toMotorRadPerS);
      torqueNm[i] = toSpindle * (motorNm - inertiaKgM2 * acceleration[i]! * toMotorRadPerS);
    }
    return torqueNm;
  }
}
