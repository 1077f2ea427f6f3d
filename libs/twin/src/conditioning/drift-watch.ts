import type { StageContext } from '../stage.js';
import type { FaultLog } from './fault-log.js';
import { describeFault } from './fault-wording.js';

const FAULT = { signal: 'torque', kind: 'zero-drift' } as const;
const ALARM = { kind: 'signal-implausible', cause: 'zero-drift' } as const;
/** One bite may come while the mill speeds up, so one level needs this many readings in a row. */
const READINGS = 3;
/** A drift is over under this share of its limit. */
const RETURN_SHARE = 0.8;

/** Friction turns with the mill, so the idle level has a baseline for each way of running. */
export type Running = 'forward' | 'reverse' | 'still';

interface Level {
  baseNm: number;
  /** The latest readings in a row that were over the limit, when they began, and how far off the last one was. */
  over: number;
  sinceMs: number;
  driftNm: number;
}

export interface DriftState {
  levels: Partial<Record<Running, Level>>;
  /** Null while the zero has not drifted. */
  driftingSinceMs: number | null;
  /** The maintenance record from which the baselines count. */
  servicedMs: number | null;
}

/** Reports an idle level that has moved away from where it was first seen. */
export class DriftWatch {
  constructor(
    private readonly context: StageContext,
    private readonly log: FaultLog,
    readonly state: DriftState = { levels: {}, driftingSinceMs: null, servicedMs: null },
  ) {}

  observe(running: Running, atMs: number, levelNm: number, limitNm: number): void {
    const { state } = this;
    const level = (state.levels[running] ??= { baseNm: levelNm, over: 0, sinceMs: atMs, driftNm: 0 });
    // A move towards zero is a gauge that has been zeroed, or a baseline that was taken at a bad moment.
    if (Math.abs(levelNm - level.baseNm) > limitNm && Math.abs(levelNm) < Math.abs(level.baseNm))
      level.baseNm = levelNm;
    const driftNm = levelNm - level.baseNm;
    if (Math.abs(driftNm) <= (state.driftingSinceMs === null ? 1 : RETURN_SHARE) * limitNm) {
      if (level.over > 0) this.settle(atMs);
      return;
    }
    if (level.over === 0 || driftNm * level.driftNm < 0) Object.assign(level, { over: 0, sinceMs: atMs });
    Object.assign(level, { over: level.over + 1, driftNm });
    const agreeing = Object.values(state.levels).filter((each) => each.over > 0 && each.driftNm * driftNm > 0);
    if (state.driftingSinceMs === null && level.over < READINGS && agreeing.length < 2) return;
    const isNew = state.driftingSinceMs === null;
    state.driftingSinceMs ??= Math.min(...agreeing.map(({ sinceMs }) => sinceMs));
    this.log.add(
      { ...FAULT, fromMs: state.driftingSinceMs, toMs: atMs, value: driftNm },
      { ongoing: true, quiet: true },
    );
    if (!isNew) return;
    const message = describeFault({ ...FAULT, value: driftNm, count: 1 });
    this.context.conditions.raise(ALARM, atMs, { message, value: driftNm, limit: limitNm, unit: 'Nm' });
  }

  /** A new joint has a new gauge, and an inspection accepts the level as it is. */
  followFacts(): void {
    const { jointFittedAtMs, inspectedAtMs } = this.context.facts();
    const servicedMs = Math.max(jointFittedAtMs ?? 0, inspectedAtMs ?? 0);
    if (servicedMs <= (this.state.servicedMs ?? 0)) return;
    this.state.servicedMs = servicedMs;
    this.reset();
  }

  reset(): void {
    this.settle(this.context.nowMs());
    this.state.levels = {};
  }

  private settle(atMs: number): void {
    for (const level of Object.values(this.state.levels)) level.over = 0;
    this.state.driftingSinceMs = null;
    this.log.end(FAULT, false);
    this.context.conditions.clear(ALARM, atMs);
  }
}
