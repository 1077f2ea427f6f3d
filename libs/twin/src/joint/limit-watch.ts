import type { Notice } from '@torquetwin/contracts/drive.js';
import type { JointState } from '@torquetwin/contracts/joint.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { ruleNameSchema } from '@torquetwin/contracts/sizing.js';
import { liveRules, type RunningQuantity, type RunningRule } from '@torquetwin/mechanics/running-rules.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Stretch } from '@torquetwin/samples/block.js';
import type { Finding } from '../conditions.js';
import { merged } from '../merged.js';
import { notice } from '../notice.js';
import type { StageContext } from '../stage.js';
import { slices, type WorkingPoint } from './working-point.js';

/** The mean of equal samples may differ from them in its last bits. */
const ROUNDING = 1 + 1e-9;

const KINDS = ['overspeed', 'angle-high', 'duty-exceeded'] as const;

/** When each rule was last judged. */
export type LimitWatchState = Partial<Record<RunningRule['rule'], number>>;

/** The alarms overspeed, angle-high and duty-exceeded. Each of the maker's rules is one cause of one of them. */
export class LimitWatch {
  private readonly rules: RunningRule[];

  constructor(
    private readonly context: StageContext,
    private readonly point: WorkingPoint,
    private judgedMs: LimitWatchState = {},
  ) {
    this.rules = liveRules(context.drive.joint).map((rule) => merged(rule, {}));
  }

  check(stretch: Stretch): void {
    if (stretch.late) return;
    for (const rule of this.rules) {
      // The fastest of its signals sets a rule's pace. One on constants alone is judged while torque comes.
      const lead = rule.needs.find((quantity) => this.point.isMeasured(quantity)) ?? 'torque';
      if (lead === stretch.signal && rule.limit !== null) this.judge(rule, rule.limit, lead, stretch);
    }
  }

  /** Ends the alarms that a changed plant file has left with no rule to end them. */
  clearOrphans(atMs: number): void {
    for (const kind of KINDS) {
      const watched = this.rules.filter((rule) => rule.alarm === kind && this.lack(rule) === null);
      for (const cause of ruleNameSchema.options) {
        if (!watched.some(({ rule }) => rule === cause)) this.context.conditions.clear({ kind, cause }, atMs);
      }
    }
  }

  rewind(): void {
    this.judgedMs = {};
  }

  limits(): JointState['limits'] {
    const { point } = this;
    const now = [point.now('torque'), point.now('speed'), point.now('angle')] as const;
    return this.rules.map(({ rule, title, unit, limit, value }) => {
      const figure = value(...now);
      return { rule, title, value: Number.isNaN(figure) ? null : figure, limit, unit };
    });
  }

  notices(): Notice[] {
    const notices = this.rules.flatMap((rule): Notice[] => {
      const lack = this.lack(rule);
      if (lack === null) return [];
      return [notice(rule.alarm, msg('joint.rule-unwatched', { rule: titleOf(rule), ...lack }), lack.key)];
    });
    if (this.point.isMeasured('speed') && !this.rules.some(({ alarm }) => alarm === 'overspeed')) {
      notices.push(notice('overspeed', msg('joint.speed-unwatched'), 'joint.maxSpeed'));
    }
    return notices.filter(({ about }) => this.context.drive.alarms[about as RunningRule['alarm']]?.enabled !== false);
  }

  save(): LimitWatchState {
    return this.judgedMs;
  }

  private lack({ limit, key, needs }: RunningRule): { unknown: 'limit' | RunningQuantity; key: string } | null {
    if (limit === null) return { unknown: 'limit', key: `joint.${key}` };
    const missing = needs.find((quantity) => !this.point.isAvailable(quantity));
    if (missing === undefined) return null;
    const needsLength = missing === 'angle' && this.context.has('rollGap');
    return { unknown: missing, key: needsLength ? 'joint.length' : `joint.${missing}` };
  }

  private judge(rule: RunningRule, limit: number, lead: RunningQuantity, stretch: Stretch): void {
    const { context, point, judgedMs } = this;
    const { conditions } = context;
    const { unit, alarm: kind } = rule;
    const subject = { kind, cause: rule.rule };
    const { threshold, deadband } = conditions.setting(kind);
    const alarmAt = limit * threshold;
    for (const { atMs, magnitude } of slices(stretch)) {
      const at = (quantity: RunningQuantity): number =>
        quantity === lead ? magnitude : rule.needs.includes(quantity) ? point.at(quantity, atMs) : NaN;
      const value = rule.value(at('torque'), at('speed'), at('angle'));
      if (Number.isNaN(value)) continue;
      const active = conditions.isActive(subject);
      const describe = (): Finding => ({ message: describeExcess(rule, value, alarmAt), value, limit: alarmAt, unit });
      // Time that was not seen does not count towards a delay.
      const unseen = atMs - (judgedMs[rule.rule] ?? -Infinity) > context.staleAfterMs(lead);
      if (unseen) conditions.judge(subject, active, atMs, describe);
      judgedMs[rule.rule] = atMs;
      conditions.judge(subject, value > alarmAt * (active ? 1 - deadband : ROUNDING), atMs, describe);
    }
  }
}

export function titleOf({ rule, needs }: RunningRule): Message {
  return msg('joint.rule', { rule: rule === 'speed' && needs.includes('angle') ? 'factored-speed' : rule });
}

function describeExcess(exceeded: RunningRule, value: number, limit: number): Message {
  const rule = titleOf(exceeded);
  if (exceeded.alarm === 'overspeed') return msg('joint.overspeed', { rule, speedRpm: value, limitRpm: limit });
  if (exceeded.alarm === 'angle-high') return msg('joint.angle-high', { rule, angleDeg: value, limitDeg: limit });
  if (exceeded.unit === 'Nm') return msg('joint.chart-torque-high', { rule, torqueNm: value, limitNm: limit });
  return exceeded.rule === 'speed-angle'
    ? msg('joint.speed-angle-high', { rule, dutyRpmDeg: value, limitRpmDeg: limit })
    : msg('joint.duty-high', { rule, dutyDegRpmNm: value, limitDegRpmNm: limit });
}
