import type { AlarmKind, Condition } from '@torquetwin/contracts/alarm-kinds.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { worded } from '@torquetwin/messages/message.js';

type Figures = Pick<Extract<Condition, { active: true }>, 'value' | 'limit' | 'unit'>;

/** For an alarm about the daemon itself, which is judged again and again: gives a condition only when its text changes. */
export class ConditionReporter {
  /** Undefined until the first look, so that an alarm from before a restart is cleared if it is over. */
  private reported: string | null | undefined;

  constructor(private readonly kind: AlarmKind) {}

  get isActive(): boolean {
    return Boolean(this.reported);
  }

  /** A null message clears the alarm. Gives null when nothing has changed. */
  report(message: Message | null, atMs: number, figures: Figures): Condition | null {
    const { kind } = this;
    const wording = message && worded(message);
    const text = wording?.message ?? null;
    if (text === this.reported) return null;
    this.reported = text;
    return wording ? { kind, active: true, atMs, ...wording, ...figures } : { kind, active: false, atMs };
  }
}
