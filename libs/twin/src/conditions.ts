import { settingOf, type AlarmSettings, type SettingOf } from '@torquetwin/alarms/kinds.js';
import type { AlarmKind, Condition } from '@torquetwin/contracts/alarm-kinds.js';
import type { Coded, Message } from '@torquetwin/contracts/message.js';
import { messageOf, sentences, worded } from '@torquetwin/messages/message.js';

/** What an alarm says: the value, the limit and what to do. */
export interface Finding extends Pick<
  Extract<Condition, { active: true }>,
  'value' | 'limit' | 'unit' | 'late' | 'sensorFault'
> {
  message: Message;
}

/** Earlier releases saved their findings in English. */
type SavedFinding = Omit<Finding, 'message'> & { message: Message | string };

export interface Subject {
  kind: AlarmKind;
  /** Tells apart the reasons for one kind, which is active while any of them is. */
  cause?: string;
}

interface CauseState {
  /** Null while it is not active. */
  finding: SavedFinding | null;
  /** Since when the input has called for the other state. */
  changingSinceMs: number | null;
}

export type ConditionsState = Map<AlarmKind, Map<string, CauseState>>;

/** A drive's alarm conditions, under its settings. Only their changes go out. */
export class Conditions {
  constructor(
    private readonly settings: AlarmSettings,
    private readonly emit: (condition: Condition) => void,
    private readonly kinds: ConditionsState = new Map(),
    /** Whether what is found for a time comes from a backlog. */
    private readonly isLate: (atMs: number) => boolean = () => false,
  ) {}

  setting<Kind extends AlarmKind>(kind: Kind): SettingOf<Kind> {
    return settingOf(kind, this.settings);
  }

  isActive({ kind, cause = '' }: Subject): boolean {
    return Boolean(this.kinds.get(kind)?.get(cause)?.finding);
  }

  /** Follows `holds` after the kind's delays. `describe` is called only when that raises the condition. */
  judge(subject: Subject, holds: boolean, atMs: number, describe: () => Finding): void {
    const { kind, cause = '' } = subject;
    const known = this.kinds.get(kind)?.get(cause);
    if (holds === Boolean(known?.finding)) {
      if (known) known.changingSinceMs = null;
      return;
    }
    const state = known ?? this.stateOf(subject);
    state.changingSinceMs = Math.min(state.changingSinceMs ?? atMs, atMs);
    const key = holds ? 'delayMs' : 'clearDelayMs';
    if (atMs - state.changingSinceMs < (this.setting(kind)[key] ?? 0)) return;
    if (holds) this.raise(subject, atMs, describe());
    else this.clear(subject, atMs);
  }

  /** At once. For a condition that is active, it brings the message up to date; `isWorse` asks for a new acknowledgement. */
  raise(subject: Subject, atMs: number, finding: Finding, isWorse = false): void {
    const { kind, cause = '' } = subject;
    if (this.settings[kind]?.enabled === false) return;
    const active = this.kinds.get(kind)?.get(cause)?.finding;
    const late = finding.late ?? (active ? active.late : settingOf(kind).momentary && this.isLate(atMs));
    this.set(subject, atMs, late ? { ...finding, late } : finding, isWorse);
  }

  /** For what late data shows and is over by now: the alarm comes and goes at once, and waits to be acknowledged. */
  raiseLate(kind: AlarmKind, atMs: number, finding: Finding): void {
    this.raise({ kind, cause: 'late' }, atMs, { ...finding, late: true });
    this.clear({ kind, cause: 'late' }, atMs);
  }

  clear(subject: Subject, atMs: number): void {
    if (this.kinds.get(subject.kind)?.has(subject.cause ?? '')) this.set(subject, atMs, null);
  }

  /** Clears whatever the plant file has turned off since the state was saved. */
  clearDisabled(atMs: number): void {
    for (const [kind, causes] of this.kinds) {
      if (this.settings[kind]?.enabled === false) for (const cause of causes.keys()) this.clear({ kind, cause }, atMs);
    }
  }

  save(): ConditionsState {
    return this.kinds;
  }

  private set(subject: Subject, atMs: number, finding: Finding | null, isWorse = false): void {
    const { kind } = subject;
    const state = this.stateOf(subject);
    // Standing conditions are given again with every block, which must cost no rendering.
    const isRepeat = isEqual(state.finding?.message, finding?.message);
    const before = isRepeat ? null : this.summary(kind);
    const anew = before !== null && (isWorse || !state.finding);
    state.finding = finding;
    state.changingSinceMs = null;
    if (isRepeat) return;
    const after = this.summary(kind);
    // A change that the sentence rounds away is no news.
    if (after?.message === before?.message) return;
    this.emit(after ? { kind, active: true, atMs, ...after, ...(anew && { anew }) } : { kind, active: false, atMs });
  }

  private summary(kind: AlarmKind): (Omit<Finding, 'message'> & Coded) | null {
    const findings = [...(this.kinds.get(kind)?.values() ?? [])].flatMap(({ finding }) => finding ?? []);
    const [first] = findings;
    if (!first) return null;

    const all = findings.map(({ message }) => (typeof message === 'string' ? messageOf({ message }) : message));
    return { ...first, ...worded(sentences(...all)) };
  }

  private stateOf({ kind, cause = '' }: Subject): CauseState {
    let causes = this.kinds.get(kind);
    if (!causes) this.kinds.set(kind, (causes = new Map<string, CauseState>()));
    let state = causes.get(cause);
    if (!state) causes.set(cause, (state = { finding: null, changingSinceMs: null }));
    return state;
  }
}

function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  const keys = Object.keys(left);
  return keys.length === Object.keys(right).length && keys.every((key) => isEqual(left[key], right[key]));
}
