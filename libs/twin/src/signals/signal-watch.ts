import type { Notice } from '@torquetwin/contracts/drive.js';
import { msg } from '@torquetwin/messages/message.js';
import { SIGNAL_NAMES, SIGNAL_UNITS } from '@torquetwin/plant/signal-kinds.js';
import { endMs, type Stretch } from '@torquetwin/samples/block.js';
import { TURNING_RPM } from '../conditioning/motion.js';
import type { Finding } from '../conditions.js';
import { notice } from '../notice.js';
import type { Stage, StageContext } from '../stage.js';
import { describeClock } from './clock-wording.js';
import type { SignalSet } from './signal-set.js';
import type { SignalTrack } from './signal-track.js';

/** After a start, sources get this long to connect before their time to go stale begins. */
const CONNECT_MS = 2000;
/** Ticks this far apart mean that the daemon stood still, and has yet to read what came meanwhile. */
const STALL_MS = 1000;
/** The signals of one source come back moments apart, and the alarm that remains must tell of them all. */
const RETURNING_MS = 2000;
const IMPLAUSIBLE_CLEARS_MS = 2000;
const FROZEN_MS = 10_000;
/** Stamps that are steadily this far from their arrival are believed, but worth a look. */
const NOTICED_LAG_MS = { ahead: 1500, behind: 2500 };

const LOST = { kind: 'signal-lost' } as const;
const FROZEN = { kind: 'signal-implausible', cause: 'frozen' } as const;

interface WatchState {
  startedMs: number;
  tickMs: number | null;
  patientUntilMs: number;
  /** The names in the alarm that is active. */
  lost: string[];
  /** When one of them came back that the alarm's message still names. */
  returnedMs: number | null;
  /** The value at which torque has stood, and since when. */
  steady: { value: number; sinceMs: number; untilMs?: number } | null;
  turningSinceMs: number | null;
}

/** Raises `signal-lost` and `signal-implausible`, so that a dead signal never looks healthy. */
export class SignalWatch implements Stage {
  private readonly state: WatchState;

  constructor(
    private readonly context: StageContext,
    private readonly signals: SignalSet,
    /** Whether torque is known to stand still when it is healthy. */
    private readonly torqueHolds: () => boolean,
    saved?: unknown,
  ) {
    const fresh = { startedMs: 0, tickMs: null, patientUntilMs: 0, steady: null, turningSinceMs: null };
    this.state = { lost: [], returnedMs: null, ...fresh, ...(saved as Partial<WatchState>) };
  }

  start(): void {
    const { context, state } = this;
    Object.assign(state, { startedMs: context.nowMs(), tickMs: null, steady: null, turningSinceMs: null });
    for (const name of SIGNAL_NAMES) {
      if (!this.signals.find(name))
        context.conditions.clear({ kind: 'signal-implausible', cause: name }, state.startedMs);
    }
  }

  onSamples(stretch: Stretch): void {
    if (stretch.late) return;
    const track = this.signals.find(stretch.signal);
    if (track) this.judgeRange(track);
    if (stretch.signal === 'speed') this.followSpeed(stretch);
    if (stretch.signal === 'torque' && !track?.estimated && this.context.has('speed')) this.judgeFrozen(stretch);
    if (this.state.lost.includes(stretch.signal)) this.judgeLost(this.context.nowMs());
  }

  tick(nowMs: number): void {
    const { state } = this;
    const stalled = state.tickMs !== null && nowMs - state.tickMs > STALL_MS;
    // Only once in a row: a daemon that is always slow must still notice a dead signal.
    if (stalled && (state.tickMs ?? 0) > state.patientUntilMs + STALL_MS) state.patientUntilMs = nowMs + STALL_MS / 2;
    state.tickMs = nowMs;
    this.judgeLost(nowMs);
    for (const track of this.signals.configured) this.judgeRange(track);
  }

  rewind(backMs: number): void {
    const { state } = this;
    Object.assign(state, { tickMs: null, patientUntilMs: 0, steady: null, turningSinceMs: null });
    state.startedMs -= backMs;
    if (state.returnedMs !== null) state.returnedMs -= backMs;
  }

  notices(): Notice[] {
    return this.signals.configured.flatMap(({ name, clockOffsetMs, tally: { lagMs } }) => {
      if (clockOffsetMs !== null) return notice(name, describeClock(name, 'reanchored', clockOffsetMs));
      if (lagMs > -NOTICED_LAG_MS.ahead && lagMs < NOTICED_LAG_MS.behind) return [];
      return notice(name, describeClock(name, 'lagging', Math.round(lagMs / 1000) * 1000));
    });
  }

  save(): WatchState {
    return this.state;
  }

  private judgeLost(nowMs: number): void {
    const { state } = this;
    const { conditions } = this.context;
    const lost = this.signals.configured.filter(({ name, staleAfterMs, tally }) => {
      if (nowMs - (tally.heardGoodMs ?? -Infinity) <= staleAfterMs) return false;
      if (state.lost.includes(name)) return true;
      return nowMs >= state.patientUntilMs && nowMs - state.startedMs > CONNECT_MS + staleAfterMs;
    });
    const names = lost.map(({ name }) => name);
    const isWorse = names.some((name) => !state.lost.includes(name));
    if (names.length < state.lost.length) state.returnedMs ??= nowMs;
    const changed = isWorse || nowMs - (state.returnedMs ?? nowMs) >= RETURNING_MS;
    if (changed || names.length === 0) state.returnedMs = null;
    state.lost = names;
    const describe = (): Finding => {
      const limit = Math.max(...lost.map(({ staleAfterMs }) => staleAfterMs)) / 1000;
      const sources = [...new Set(names.map((name) => this.context.drive.signals[name]?.source ?? ''))];
      const torqueLost = names.includes('torque');
      const message = msg('signal.lost', { signals: names, staleSeconds: limit, torqueLost, sources });
      return { message, value: null, limit, unit: 's' };
    };
    if (changed && lost.length > 0 && conditions.isActive(LOST)) conditions.raise(LOST, nowMs, describe(), isWorse);
    else conditions.judge(LOST, lost.length > 0, nowMs, describe);
  }

  private judgeRange({ name, range, tally }: SignalTrack): void {
    const { implausible } = tally;
    if (!implausible) return;
    const { conditions } = this.context;
    const nowMs = this.context.nowMs();
    const rule = { kind: 'signal-implausible', cause: name } as const;
    const holds = nowMs - implausible.heardMs < Math.max(IMPLAUSIBLE_CLEARS_MS, this.signals.staleAfterMs(name));
    conditions.judge(rule, holds, nowMs, () => {
      const { value } = implausible;
      const unit = SIGNAL_UNITS[name];
      const message = msg('signal.out-of-range', { signal: name, value, unit, min: range.min, max: range.max });
      return { message, value, limit: value < range.min ? range.min : range.max, unit };
    });
    if (!holds && !conditions.isActive(rule)) tally.implausible = null;
  }

  private followSpeed({ t0Ms, values }: Stretch): void {
    const turning = values.every((rpm) => Math.abs(rpm) >= TURNING_RPM);
    this.state.turningSinceMs = turning ? (this.state.turningSinceMs ?? t0Ms) : null;
  }

  private judgeFrozen(stretch: Stretch): void {
    const { context, state } = this;
    const { t0Ms, periodMs, values } = stretch;
    const value = values.at(-1)!;
    let first = values.length - 1;
    while (first > 0 && values[first - 1] === value) first--;
    const moved = first > 0 || state.steady?.value !== value;
    // The same value on both sides of a gap says nothing of the time between.
    const resumed = t0Ms - (state.steady?.untilMs ?? t0Ms) > context.staleAfterMs('torque');
    if (moved || resumed || !state.steady) state.steady = { value, sinceMs: t0Ms + first * periodMs };
    state.steady.untilMs = endMs(stretch);
    const untilMs = Math.min(endMs(stretch), context.newestMs('speed') ?? -Infinity);
    const frozenMs = untilMs - Math.max(state.steady.sinceMs, state.turningSinceMs ?? Infinity);
    // A stop of the shaft does not show that the sensor works again; only a change of its value does.
    const wasFrozen = context.conditions.isActive(FROZEN);
    const isFrozen = (frozenMs >= FROZEN_MS && !this.torqueHolds()) || (wasFrozen && !moved);
    if (isFrozen)
      context.reportFault({
        signal: 'torque',
        kind: 'frozen',
        fromMs: state.steady.sinceMs,
        toMs: endMs(stretch),
        value,
      });
    context.conditions.judge(FROZEN, isFrozen, endMs(stretch), () => ({
      message: msg('signal.frozen', { torqueNm: value, seconds: FROZEN_MS / 1000 }),
      value,
      limit: null,
      unit: 'Nm',
    }));
    if (context.conditions.isActive(FROZEN) !== wasFrozen) context.distrust('torque', !wasFrozen);
  }
}
