import type { ServiceSpan } from './life-sum.js';
import type { Usage } from './usage.js';
import { fillRatio, watchedSeconds, type WatchedTime } from './watched-time.js';

/** How much of a part's time on its drive was seen, and how much of the rest is filled in. */
interface PartCoverage {
  share: number | null;
  fillRatio: number;
}

export interface LifeCoverage {
  fatigue: PartCoverage;
  bearing: PartCoverage;
}

/** For the time of a span up to `untilMs`. `firstMs` is the drive's first sample. */
export function coverageOf(
  total: Usage,
  span: ServiceSpan,
  watched: WatchedTime,
  firstMs: number,
  untilMs: number,
): LifeCoverage {
  const gapsSince = (fittedMs: number | null, coveredSeconds: number): { all: number; watched: number } => ({
    all: Math.max(0, (untilMs - Math.max(firstMs, fittedMs ?? -Infinity)) / 1000 - coveredSeconds),
    watched: Math.max(0, watchedSeconds(watched, fittedMs, untilMs) - coveredSeconds),
  });
  const joint = gapsSince(span.fromMs, total.coveredSeconds);
  const bearings = gapsSince(span.bearingsFromMs ?? span.fromMs, total.bearingCoveredSeconds);
  // The bearings have missed no torque that their joint has seen. Torque with no speed or angle is unseen for them too.
  const { uncountedSeconds } = total;
  return {
    fatigue: partCoverage(total.coveredSeconds, joint.all, joint.watched),
    bearing: partCoverage(
      Math.max(0, total.bearingCoveredSeconds - uncountedSeconds),
      Math.min(bearings.all, joint.all) + uncountedSeconds,
      Math.min(bearings.watched, joint.watched) + uncountedSeconds,
    ),
  };
}

function partCoverage(seenSeconds: number, unseenSeconds: number, toFillSeconds: number): PartCoverage {
  const seconds = seenSeconds + unseenSeconds;
  return { share: seconds > 0 ? seenSeconds / seconds : null, fillRatio: fillRatio(toFillSeconds, seenSeconds) };
}
