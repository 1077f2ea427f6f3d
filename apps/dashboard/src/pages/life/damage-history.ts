import type { ExplainedLife } from '@torquetwin/contracts/life-explanation.js';
import { DAY_MS } from '../../format/time.js';

/** Beyond ten years the history would shrink to a dot, and no mill keeps its duty that long. */
const MAX_FORECAST_MS = 3653 * DAY_MS;

export type LifeKind = 'fatigue' | 'bearing';

export interface DamagePoint {
  atMs: number;
  damage: number;
}

export interface DamageHistory {
  /** What each day with data added, by the start of the day. */
  days: DamagePoint[];
  /** The damage sum. A day with no data parts two stretches. */
  stretches: DamagePoint[][];
  now: DamagePoint;
  /** The present damage with the unseen time filled in, where the projection starts. */
  filled: DamagePoint;
  /** Where the projection leaves the chart; null with no forecast. */
  projected: DamagePoint | null;
  /** The next limit that the projection meets, if that is on the chart. */
  due: DamagePoint | null;
}

/** The damage sum at which the first joints fail. */
export function earliestDamageOf({ assumptions }: ExplainedLife): number | null {
  const value = assumptions.find(({ key }) => key === 'joint.fatigue.earliestDamage')?.value;
  return typeof value === 'number' ? value : null;
}

/** The past is summed backwards from the present damage, so it starts at what the part had used before. */
export function damageHistory(explained: ExplainedLife, kind: LifeKind, nowMs: number): DamageHistory | null {
  const { damage, filledDamage } = explained.life[kind];
  if (damage === null) return null;
  const days = explained.days.flatMap((day) => {
    const added = kind === 'fatigue' ? day.fatigueDamage : day.bearingDamage;
    return added === null ? [] : [{ atMs: Date.parse(day.date), damage: added }];
  });
  let sum = Math.max(0, damage - days.reduce((total, day) => total + day.damage, 0));
  const stretches: DamagePoint[][] = [];
  for (const day of days) {
    if (stretches.at(-1)?.at(-1)?.atMs !== day.atMs) stretches.push([{ atMs: day.atMs, damage: sum }]);
    sum += day.damage;
    stretches.at(-1)!.push({ atMs: Math.max(day.atMs, Math.min(nowMs, day.atMs + DAY_MS)), damage: sum });
  }
  const now = { atMs: nowMs, damage };
  const filled = { atMs: nowMs, damage: filledDamage ?? damage };
  return { days, stretches, now, filled, ...projection(explained, kind, filled) };
}

function projection(
  explained: ExplainedLife,
  kind: LifeKind,
  now: DamagePoint,
): Pick<DamageHistory, 'projected' | 'due'> {
  const { remainingHours } = explained.life[kind];
  const { runningShare } = explained.life;
  if (!remainingHours || !runningShare) return { projected: null, due: null };
  const damagePerMs = ((1 - now.damage) * runningShare) / (remainingHours * 3_600_000);
  const earliest = kind === 'fatigue' ? earliestDamageOf(explained) : null;
  const limit = earliest !== null && earliest > now.damage ? earliest : 1;
  const untilMs = (limit - now.damage) / damagePerMs;
  const shownMs = Math.min(MAX_FORECAST_MS, untilMs * 1.08);
  return {
    projected: { atMs: now.atMs + shownMs, damage: now.damage + shownMs * damagePerMs },
    due: untilMs <= shownMs ? { atMs: now.atMs + untilMs, damage: limit } : null,
  };
}

/** The projection is straight; its points are there for the cursor to read. */
const PROJECTED_POINTS = 100;

/** A course as two series over one time axis. */
export function damageLines({ stretches, now, filled, projected }: DamageHistory): {
  x: number[];
  counted: (number | null)[];
  projected: (number | null)[];
} {
  const rows: [atMs: number, counted: number | null, projected: number | null][] = [];
  for (const stretch of stretches) {
    const last = rows.at(-1);
    if (last) rows.push([(last[0] + stretch[0]!.atMs) / 2, null, null]);
    for (const { atMs, damage } of stretch) if (atMs <= now.atMs) rows.push([atMs, damage, null]);
  }
  const last = rows.at(-1);
  if (last?.[0] === now.atMs) rows.pop();
  else if (last) rows.push([(last[0] + now.atMs) / 2, null, null]);
  rows.push([now.atMs, now.damage, projected && filled.damage]);
  for (let step = 1; projected && step <= PROJECTED_POINTS; step++) {
    const between = (key: keyof DamagePoint): number =>
      filled[key] + ((projected[key] - filled[key]) * step) / PROJECTED_POINTS;
    rows.push([between('atMs'), null, between('damage')]);
  }
  return { x: rows.map((row) => row[0]), counted: rows.map((row) => row[1]), projected: rows.map((row) => row[2]) };
}
