import type { Notice } from '@torquetwin/contracts/drive.js';
import type { JointState } from '@torquetwin/contracts/joint.js';
import { ruleNameSchema } from '@torquetwin/contracts/sizing.js';
import { figureText } from '@torquetwin/mechanics/figure-text.js';
import { liveRules, type RunningQuantity, type RunningRule } from '@torquetwin/mechanics/running-rules.js';
import type { Stretch } from '@torquetwin/samples/block.js';
import type { Finding } from '../conditions.js';
import type { StageContext } from '../stage.js';
import { slices, type WorkingPoint } from './working-point.js';

const DELAYS = { delayMs: 2000, clearDelayMs: 2000 };
/** The deadband is narrow because a spindle may work at 2.9 of its 3 degrees for good. */
const DEFAULTS = { threshold: 1, deadband: 0.01 };
/** The mean of equal samples may differ from them in its last bits. */
const ROUNDING = 1 + 1e-9;

const ADVICE: Record<RunningRule['alarm'], string> = {
  overspeed: 'Slow the drive down.',
  'angle-high': 'Check the roll position and the alignment.',
  'duty-exceeded': 'Reduce the load, the speed or the angle.',
};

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
    this.rules = liveRules(context.drive.joint);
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
    for (const kind of Object.keys(ADVICE) as RunningRule['alarm'][]) {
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
      const message = `"${rule.title}" is not watched: ${lack.cause}. Set ${lack.key} in the plant file.`;
      return [{ about: rule.alarm, key: lack.key, message }];
    });
    if (this.point.isMeasured('speed') && !this.rules.some(({ alarm }) => alarm === 'overspeed')) {
      notices.push({
        about: 'overspeed',
        key: 'joint.maxSpeed',
        message:
          'Speed is not watched: it has no limit. Set joint.maxSpeed, or joint.tube and joint.length, in the plant file.',
      });
    }
    return notices.filter(({ about }) => this.context.drive.alarms[about as RunningRule['alarm']]?.enabled !== false);
  }

  save(): LimitWatchState {
    return this.judgedMs;
  }

  private lack({ limit, key, needs }: RunningRule): { cause: string; key: string } | null {
    if (limit === null) return { cause: 'its limit is unknown', key: `joint.${key}` };
    const missing = needs.find((quantity) => !this.point.isAvailable(quantity));
    if (missing === undefined) return null;
    const needsLength = missing === 'angle' && this.context.has('rollGap');
    return { cause: `the ${missing} is unknown`, key: needsLength ? 'joint.length' : `joint.${missing}` };
  }

  private judge(rule: RunningRule, limit: number, lead: RunningQuantity, stretch: Stretch): void {
    const { context, point, judgedMs } = this;
    const { conditions } = context;
    const { title, unit, alarm: kind } = rule;
    const subject = { kind, cause: rule.rule, ...DELAYS };
    const { threshold, deadband } = conditions.setting(kind, DEFAULTS);
    const alarmAt = limit * threshold;
    for (const { atMs, magnitude } of slices(stretch)) {
      const at = (quantity: RunningQuantity): number =>
        quantity === lead ? magnitude : rule.needs.includes(quantity) ? point.at(quantity, atMs) : NaN;
      const value = rule.value(at('torque'), at('speed'), at('angle'));
      if (Number.isNaN(value)) continue;
      const active = conditions.isActive(subject);
      const describe = (): Finding => ({
        message: `${title} is ${figureText(value, unit)}, over the limit of ${figureText(alarmAt, unit)}. ${ADVICE[kind]}`,
        value,
        limit: alarmAt,
        unit,
      });
      // Time that was not seen does not count towards a delay.
      const unseen = atMs - (judgedMs[rule.rule] ?? -Infinity) > context.staleAfterMs(lead);
      if (unseen) conditions.judge(subject, active, atMs, describe);
      judgedMs[rule.rule] = atMs;
      conditions.judge(subject, value > alarmAt * (active ? 1 - deadband : ROUNDING), atMs, describe);
    }
  }
}
