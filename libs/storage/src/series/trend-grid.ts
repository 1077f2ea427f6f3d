import { TIERS_MS } from './trend-table.js';

/** One query looks up at most about this many intervals, so that it cannot hold up an alarm. */
const MAX_LOOKUPS = 10_000;

/** The intervals of an answer: whole steps from the epoch, so that the same view always gets the same ones. */
export interface TrendGrid {
  /** The stored resolution that it is made from. */
  tierMs: number;
  stepMs: number;
  fromMs: number;
  toMs: number;
}

/** The finest grid of at most `points` intervals that covers a span and can be made from one of the tiers. */
export function gridFor(
  fromMs: number,
  toMs: number,
  points: number,
  tiersMs: readonly number[] = TIERS_MS,
): TrendGrid {
  const spanMs = toMs - fromMs;
  const tierMs = tiersMs.findLast(
    (tier, index) => tier <= spanMs / points || spanMs / (tiersMs[index - 1] ?? 0) > MAX_LOOKUPS,
  )!;
  for (let multiple = Math.ceil(spanMs / points / tierMs); ; multiple += Math.ceil(multiple / points)) {
    const stepMs = multiple * tierMs;
    const first = Math.floor(fromMs / stepMs);
    const end = Math.ceil(toMs / stepMs);
    // No step puts both sides of the epoch in one interval.
    if (end - first <= Math.max(points, fromMs < 0 ? 2 : 1)) {
      return { tierMs, stepMs, fromMs: first * stepMs, toMs: end * stepMs };
    }
  }
}
