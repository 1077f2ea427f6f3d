import { toInstant } from '@torquetwin/contracts/time.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Stretch } from '@torquetwin/samples/block.js';
import type { FaultSpan } from '../conditioning/fault-span.js';
import type { Finding } from '../conditions.js';
import type { StageContext } from '../stage.js';
import { findLateOverloads, type LateOverload } from './late-overload.js';
import { ThresholdAlarm, type ThresholdAlarmState } from './threshold-alarm.js';

const RATINGS = [
  { kind: 'torque-above-fatigue-limit', rating: 'fatigueLimitNm', code: 'joint.above-fatigue-limit' },
  { kind: 'torque-above-maximum', rating: 'maxTorqueNm', code: 'joint.above-maximum' },
] as const;

const LATE = { kind: 'torque-above-maximum', cause: 'late' } as const;
/** The alarm for an overload in late data stays this long, for the rest of that data to bring its peak. */
const LATE_HOLD_MS = 2000;

type RatingAlarm = (typeof RATINGS)[number] & { ratingNm: number; alarm: ThresholdAlarm };

export type JointTorqueState = Partial<Record<(typeof RATINGS)[number]['kind'], ThresholdAlarmState>> & {
  late?: { overloads: LateOverload[]; heardMs: number };
};

/** Torque against the joint's two ratings. It needs no limiter. */
export class JointTorqueAlarms {
  private readonly alarms: RatingAlarm[];
  private readonly late: NonNullable<JointTorqueState['late']>;

  constructor(
    private readonly context: StageContext,
    saved: JointTorqueState = {},
  ) {
    this.late = saved.late ?? { overloads: [], heardMs: 0 };
    this.alarms = RATINGS.map((each) => {
      const ratingNm = context.drive.joint[each.rating] ?? Infinity;
      const { kind } = each;
      const alarm = new ThresholdAlarm(context.conditions, { kind }, ratingNm, saved[kind]);
      return { ratingNm, alarm, ...each };
    });
  }

  /** Gives the times at which an alarm was raised. */
  check(stretch: Stretch, peakNm: number): number[] {
    const raisedMs: number[] = [];
    for (const each of this.alarms) {
      if (each.alarm.ignores(peakNm)) continue;
      if (each.ratingNm === Infinity) each.alarm.clear(stretch.t0Ms);
      else raisedMs.push(...each.alarm.check(stretch, (index) => this.describe(each, stretch.values[index]!)));
    }
    return raisedMs;
  }

  /** Of what late data shows, only torque at or over the maximum is still worth an alarm. */
  checkLate(stretch: Stretch): number[] {
    const { context, late } = this;
    const maximum = this.alarms.find(({ kind }) => kind === LATE.kind)!;
    return findLateOverloads(late.overloads, stretch, maximum.alarm.threshold).flatMap(({ overload, isNew }) => {
      const finding = this.describe(maximum, overload.peakNm);
      const message = msg('joint.late-overload', {
        at: toInstant(Math.round(overload.fromMs)),
        overload: finding.message,
      });
      // A further overload is a further occurrence.
      if (isNew) context.conditions.clear(LATE, context.nowMs());
      context.conditions.raise(LATE, overload.fromMs, { ...finding, message, late: true });
      late.heardMs = context.nowMs();
      return isNew ? [overload.fromMs] : [];
    });
  }

  tick(nowMs: number): void {
    if (Math.abs(nowMs - this.late.heardMs) >= LATE_HOLD_MS) this.context.conditions.clear(LATE, nowMs);
  }

  checkSuspect(stretch: Stretch): number[] {
    return this.alarms.flatMap((each) =>
      each.alarm.checkSuspect(stretch, (index) => this.describe(each, stretch.values[index]!)),
    );
  }

  dismiss(fault: FaultSpan): void {
    for (const { alarm } of this.alarms) alarm.dismiss(fault);
  }

  rewind(): void {
    for (const { alarm } of this.alarms) alarm.rewind();
  }

  save(): JointTorqueState {
    return { ...Object.fromEntries(this.alarms.map(({ kind, alarm }) => [kind, alarm.state])), late: this.late };
  }

  private describe({ alarm, code, ratingNm }: RatingAlarm, torqueNm: number): Finding {
    const value = Math.abs(torqueNm);
    const estimated = this.context.estimated('torque');
    const thresholdNm = alarm.threshold === ratingNm ? null : alarm.threshold;
    const message = msg(code, { estimated, torqueNm: value, thresholdNm, ratingNm });
    return { message, value, limit: alarm.threshold, unit: 'Nm' };
  }
}
