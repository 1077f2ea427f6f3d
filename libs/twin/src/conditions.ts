import type { AlarmSetting, AlarmSettings } from '@torquetwin/alarms/kinds.js';
import type { AlarmKind, Condition } from '@torquetwin/contracts/alarm-kinds.js';

/** What an alarm says: the value, the limit and what to do. */
export type Finding = Omit<Extract<Condition, { active: true }>, 'kind' | 'active' | 'atMs' | 'anew'>;

export interface Subject {
  kind: AlarmKind;
  /** Tells apart the reasons for one kind, which is active while any of them is. */
  cause?: string;
}

export interface Rule extends Subject {
  /** The defaults, which the plant file overrides. */
  delayMs?: number;
  clearDelayMs?: number;
}

/** The kinds that tell of one moment, and are marked when that is long past. */
const OF_A_MOMENT: readonly AlarmKind[] = [
  'limiter-released',
  'limiter-failed-to-release',
  'torque-above-maximum',
  'torque-above-fatigue-limit',
  'torque-near-release',
];

interface CauseState {
  /** Null while it is not active. */
  finding: Finding | null;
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

  setting<Defaults extends AlarmSetting>(kind: AlarmKind, defaults: Defaults): Defaults {
    const given = this.settings[kind];
    return given ? { ...defaults, ...given } : defaults;
  }

  isActive({ kind, cause = '' }: Subject): boolean {
    return Boolean(this.kinds.get(kind)?.get(cause)?.finding);
  }

  /** Follows `holds` after the rule's delays. `describe` is called only when that raises the condition. */
  judge(rule: Rule, holds: boolean, atMs: number, describe: () => Finding): void {
    const { kind, cause = '' } = rule;
    const known = this.kinds.get(kind)?.get(cause);
    if (holds === Boolean(known?.finding)) {
      if (known) known.changingSinceMs = null;
      return;
    }
    const state = known ?? this.stateOf(rule);
    state.changingSinceMs = Math.min(state.changingSinceMs ?? atMs, atMs);
    const key = holds ? 'delayMs' : 'clearDelayMs';
    if (atMs - state.changingSinceMs < (this.settings[kind]?.[key] ?? rule[key] ?? 0)) return;
    if (holds) this.raise(rule, atMs, describe());
    else this.clear(rule, atMs);
  }

  /** At once. For a condition that is active, it brings the message up to date; `isWorse` asks for a new acknowledgement. */
  raise(subject: Subject, atMs: number, finding: Finding, isWorse = false): void {
    const { kind, cause = '' } = subject;
    if (this.settings[kind]?.enabled === false) return;
    const active = this.kinds.get(kind)?.get(cause)?.finding;
    const late = finding.late ?? (active ? active.late : OF_A_MOMENT.includes(kind) && this.isLate(atMs));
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
    const before = this.summary(kind);
    const anew = before !== null && (isWorse || !this.isActive(subject));
    Object.assign(this.stateOf(subject), { finding, changingSinceMs: null });
    const after = this.summary(kind);
    if (after?.message === before?.message) return;
    this.emit(after ? { kind, active: true, atMs, ...after, ...(anew && { anew }) } : { kind, active: false, atMs });
  }

  private summary(kind: AlarmKind): Finding | null {
    const findings = [...(this.kinds.get(kind)?.values() ?? [])].flatMap(({ finding }) => finding ?? []);
    return findings[0] ? { ...findings[0], message: findings.map(({ message }) => message).join(' ') } : null;
  }

  private stateOf({ kind, cause = '' }: Subject): CauseState {
    let causes = this.kinds.get(kind);
    if (!causes) this.kinds.set(kind, (causes = new Map<string, CauseState>()));
    let state = causes.get(cause);
    if (!state) causes.set(cause, (state = { finding: null, changingSinceMs: null }));
    return state;
  }
}
