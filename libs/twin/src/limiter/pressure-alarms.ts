import type { ReleaseTorqueBasis } from '@torquetwin/contracts/limiter.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Stretch } from '@torquetwin/samples/block.js';
import type { Finding } from '../conditions.js';
import { assumedReleaseTorque, SKEW_MS, standingGaugeMPa, type LimiterContext } from './limiter-context.js';

const LOW = { kind: 'pressure-low' } as const;
const HIGH = { kind: 'pressure-high' } as const;
const UNPROTECTED = { kind: 'joint-unprotected' } as const;
/** A limiter is being pumped up while its pressure gains this share of the set pressure in this time. */
const PUMPING = { gainShare: 0.01, withinMs: 20_000 };
const TURNING_RPM = 1;

export interface PressureAlarmsState {
  lowSinceMs: number | null;
  /** From an empty sleeve until it is pumped up: when it was last empty, and its latest gain. */
  pumping: { emptyMs: number; gainedMs: number; gainedMPa: number } | null;
  /** When the speed signal last showed the shaft turning. */
  turnedMs: number;
}

interface Threshold {
  torqueNm: number;
  deadband: number;
}

export function lowThresholdMPa({ conditions, chart }: LimiterContext): number {
  const { threshold } = conditions.setting(LOW.kind);
  return chart.pressureFor(threshold * chart.setTorqueNm);
}

/** The release torque against the set torque and against the joint's maximum. */
export class PressureAlarms {
  private readonly low: Threshold;
  private readonly high: Threshold;
  private readonly unprotected: Threshold;

  constructor(
    private readonly context: LimiterContext,
    /** Whether the loss of pressure at a time has an alarm of its own, or may yet get one. */
    private readonly isExplained: (atMs: number) => boolean,
    /** Whether the shaft has carried load in the second before a time. */
    private readonly wasLoaded: (atMs: number) => boolean,
    readonly state: PressureAlarmsState = { lowSinceMs: null, pumping: null, turnedMs: -Infinity },
  ) {
    const threshold = (rule: typeof LOW | typeof HIGH | typeof UNPROTECTED, ofNm: number): Threshold => {
      const { threshold, deadband } = context.conditions.setting(rule.kind);
      return { torqueNm: threshold * ofNm, deadband };
    };
    this.low = threshold(LOW, context.chart.setTorqueNm);
    this.high = threshold(HIGH, context.chart.setTorqueNm);
    const maxNm = context.limiter.rigid ? null : context.drive.joint.maxTorqueNm;
    this.unprotected = threshold(UNPROTECTED, maxNm ?? Infinity);
  }

  band(): { lowMPa: number; setMPa: number; highMPa: number } | null {
    const { chart } = this.context;
    if (!chart.given) return null;
    const [lowMPa, highMPa] = [chart.pressureFor(this.low.torqueNm), chart.pressureFor(this.high.torqueNm)];
    return { lowMPa, setMPa: chart.setPressureMPa, highMPa };
  }

  check({ t0Ms, periodMs, values }: Stretch): void {
    const { chart, conditions } = this.context;
    const highestNm = Math.min(this.high.torqueNm, this.unprotected.torqueNm);
    let calm = false;
    for (let i = 0; i < values.length; i++) {
      const pressureMPa = values[i]!;
      if (Number.isNaN(pressureMPa)) continue;
      const torqueNm = chart.torqueAt(pressureMPa);
      const inBand = torqueNm >= this.low.torqueNm && torqueNm <= highestNm;
      if (calm && inBand) continue;
      this.judge(pressureMPa, torqueNm, t0Ms + i * periodMs);
      calm = inBand && !conditions.isActive(LOW) && !conditions.isActive(HIGH) && !conditions.isActive(UNPROTECTED);
    }
  }

  followSpeed({ t0Ms, periodMs, values }: Stretch): void {
    const last = values.findLastIndex((rpm) => Math.abs(rpm) >= TURNING_RPM);
    if (last >= 0) this.state.turnedMs = t0Ms + last * periodMs;
  }

  /** With no pressure signal: one gauge reading, or the set torque, is all there is to wait for. */
  judgeAssumed(atMs: number, released: boolean): void {
    const { context } = this;
    const { torqueNm, basis } = assumedReleaseTorque(context);
    const gaugeMPa = standingGaugeMPa(context) ?? NaN;
    const rollChange = context.limiter.rigid && context.chart.isLow(gaugeMPa);
    const results = [
      [LOW, torqueNm < this.low.torqueNm && !rollChange && basis !== 'set-torque'],
      [HIGH, torqueNm > this.high.torqueNm && basis !== 'set-torque'],
      [UNPROTECTED, torqueNm > this.unprotected.torqueNm],
    ] as const;
    for (const [rule, holds] of results) {
      if (holds && !released) context.conditions.raise(rule, atMs, this.describe(rule.kind, gaugeMPa, torqueNm, basis));
      else if (context.conditions.isActive(rule)) context.conditions.clear(rule, atMs);
    }
  }

  /** The oil is gone, so what was said of its pressure no longer holds. */
  clear(atMs: number): void {
    for (const rule of [LOW, HIGH, UNPROTECTED]) this.context.conditions.clear(rule, atMs);
  }

  rewind(): void {
    Object.assign(this.state, { lowSinceMs: null, pumping: null, turnedMs: -Infinity });
  }

  private judge(pressureMPa: number, torqueNm: number, atMs: number): void {
    const { state } = this;
    const { conditions } = this.context;
    for (const [rule, threshold] of [
      [HIGH, this.high],
      [UNPROTECTED, this.unprotected],
    ] as const) {
      const holds = torqueNm > threshold.torqueNm * (conditions.isActive(rule) ? 1 - threshold.deadband : 1);
      conditions.judge(rule, holds, atMs, () => this.describe(rule.kind, pressureMPa, torqueNm, 'pressure'));
    }
    const active = conditions.isActive(LOW);
    const describe = (): Finding => this.describe(LOW.kind, pressureMPa, torqueNm, 'pressure');
    if (torqueNm >= this.low.torqueNm * (active ? 1 + this.low.deadband : 1)) {
      state.lowSinceMs = state.pumping = null;
      conditions.judge(LOW, false, atMs, describe);
      return;
    }
    state.lowSinceMs ??= atMs;
    const excused = this.isExcused(pressureMPa, state.lowSinceMs, atMs);
    // The time for which it was excused counts towards the delay.
    if (!active && !excused && conditions.setting(LOW.kind).delayMs > 0) {
      conditions.judge(LOW, true, state.lowSinceMs, describe);
    }
    conditions.judge(LOW, active || !excused, atMs, describe);
  }

  private isExcused(pressureMPa: number, lowSinceMs: number, atMs: number): boolean {
    const { state } = this;
    const { chart, limiter, load } = this.context;
    if (limiter.rigid) return Math.max(load.state.loadedMs, state.turnedMs) < lowSinceMs + SKEW_MS;
    if (chart.isLow(pressureMPa)) {
      state.pumping = { emptyMs: atMs, gainedMs: atMs, gainedMPa: pressureMPa };
      return this.isExplained(atMs);
    }
    const { pumping } = state;
    if (!pumping) return false;
    if (pressureMPa >= pumping.gainedMPa + PUMPING.gainShare * chart.setPressureMPa) {
      Object.assign(pumping, { gainedMs: atMs, gainedMPa: pressureMPa });
    }
    // Torque may have come ahead of pressure, and load that is still to come says nothing of this reading.
    const loaded = load.state.loadedMs > pumping.emptyMs && this.wasLoaded(atMs);
    if (loaded || atMs - pumping.gainedMs >= PUMPING.withinMs) state.pumping = null;
    return state.pumping !== null;
  }

  private describe(kind: string, pressureMPa: number, torqueNm: number, basis: ReleaseTorqueBasis): Finding {
    const { chart, limiter, drive } = this.context;
    const release = { rigid: limiter.rigid, releaseTorqueNm: torqueNm, basis };
    if (kind === UNPROTECTED.kind) {
      const message = msg('limiter.joint-unprotected', { ...release, maxTorqueNm: drive.joint.maxTorqueNm ?? 0 });
      return { message, value: torqueNm, limit: this.unprotected.torqueNm, unit: 'Nm' };
    }
    const isLow = kind === LOW.kind;
    const limit = chart.pressureFor((isLow ? this.low : this.high).torqueNm);
    const message = msg(isLow ? 'limiter.pressure-low' : 'limiter.pressure-high', {
      ...release,
      pressureMPa,
      thresholdMPa: limit,
      // The two figures would read the same.
      barely: pressureMPa.toFixed(1) === limit.toFixed(1),
      share: torqueNm / chart.setTorqueNm,
      setMPa: chart.setPressureMPa,
    });
    return { message, value: pressureMPa, limit, unit: 'MPa' };
  }
}
