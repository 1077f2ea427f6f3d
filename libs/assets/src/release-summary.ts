import type { Release } from '@torquetwin/contracts/limiter.js';
import type { Summary } from '@torquetwin/contracts/summary.js';
import { toInstant } from '@torquetwin/contracts/time.js';

export interface ReleaseHistory {
  driveId: string;
  /** All of them, oldest first, since a release before the period may still be down in it. */
  releases: Pick<Release, 'at' | 'cause' | 'status' | 'restoredAt'>[];
  restorationsMs: number[];
  releasedNow: boolean;
}

interface Outage {
  cause: Release['cause'];
  fromMs: number;
  /** Infinity while it lasts; null when it is over and no one knows since when. */
  toMs: number | null;
}

export function summarise(history: ReleaseHistory, fromMs: number | null, toMs: number): Summary {
  const startMs = fromMs ?? -Infinity;
  const within = (atMs: number): boolean => atMs >= startMs && atMs <= toMs;
  const outages = outagesOf(history);
  const own = outages.filter((outage) => within(outage.fromMs));
  const count = (cause: Release['cause']): number => own.filter((outage) => outage.cause === cause).length;
  const restored = own.flatMap((each) => (each.toMs === null || each.toMs === Infinity ? [] : each.toMs - each.fromMs));
  const unknownEnds = own.filter((outage) => outage.toMs === null).length;
  const downMs = sum(
    outages.map((each) => Math.max(0, Math.min(each.toMs ?? each.fromMs, toMs) - Math.max(each.fromMs, startMs))),
  );
  return {
    driveId: history.driveId,
    from: toInstant(fromMs),
    to: toInstant(toMs),
    releases: {
      total: own.length,
      overload: count('overload'),
      premature: count('premature'),
      unknown: count('unknown'),
      suspected: history.releases.filter(({ at, status }) => status === 'suspected' && within(Date.parse(at))).length,
    },
    meanHoursBetweenReleases:
      own.length < 2 ? null : (own.at(-1)!.fromMs - own[0]!.fromMs) / (own.length - 1) / 3_600_000,
    meanSecondsToRestore: restored.length === 0 ? null : sum(restored) / restored.length / 1000,
    downtimeSeconds: downMs === 0 && unknownEnds > 0 ? null : downMs / 1000,
    releasesWithUnknownEnd: unknownEnds,
    shearTubesUsed: shearTubeTimes(history).filter(within).length,
  };
}

/** A confirmed release cuts a tube, whether or not anyone records the new one. Any further restoration takes another. */
export function shearTubeTimes({
  releases,
  restorationsMs,
}: Pick<ReleaseHistory, 'releases' | 'restorationsMs'>): number[] {
  const cutMs = releases.filter(({ status }) => status === 'confirmed').map(({ at }) => Date.parse(at));
  const restored = new Set<number>();
  const furtherMs = restorationsMs
    .toSorted((a, b) => a - b)
    .filter((atMs) => {
      const release = cutMs.findLastIndex((fromMs) => fromMs <= atMs);
      const isFurther = release < 0 || restored.has(release);
      restored.add(release);
      return isFurther;
    });
  return [...cutMs, ...furtherMs];
}

function outagesOf({ releases, restorationsMs, releasedNow }: ReleaseHistory): Outage[] {
  const confirmed = releases.filter(({ status }) => status === 'confirmed');
  return confirmed.map(({ at, cause, restoredAt }, i) => {
    const fromMs = Date.parse(at);
    const next = confirmed[i + 1];
    const nextMs = next ? Date.parse(next.at) : Infinity;
    // A release has its own `restoredAt` only where the signals came before the record, or overruled it.
    if (restoredAt !== null) return { cause, fromMs, toMs: Date.parse(restoredAt) };
    if (!next && releasedNow) return { cause, fromMs, toMs: Infinity };
    const ends = restorationsMs.filter((atMs) => atMs >= fromMs && atMs < nextMs);
    return { cause, fromMs, toMs: ends.length > 0 ? Math.min(...ends) : null };
  });
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
