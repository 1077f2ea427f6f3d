/** Other stages judge an event within this time of it. */
const KEPT_MS = 30_000;
/** Ripple moves the level a little all the time. Only a change by more than the idle band is noted sooner than this. */
const MIN_APART_MS = 4000;

export type IdleLogState = [atMs: number, idleNm: number][];

/** The recent idle levels by their time, so that an answer does not depend on how far the samples have come. */
export class IdleLog {
  constructor(private readonly entries: IdleLogState = []) {}

  note(atMs: number, idleNm: number, bandNm: number): void {
    const { entries } = this;
    const last = entries.at(-1);
    if (last && Math.abs(idleNm - last[1]) <= (atMs - last[0] < MIN_APART_MS ? bandNm : bandNm / 10)) return;
    entries.push([atMs, idleNm]);
    while (entries[1] && entries[1][0] < atMs - KEPT_MS) entries.shift();
  }

  /** The oldest level that is kept stands for all earlier times. Null while there is none. */
  at(atMs: number): number | null {
    const { entries } = this;
    let i = entries.length - 1;
    while (i > 0 && entries[i]![0] > atMs) i--;
    return entries[i]?.[1] ?? null;
  }

  reaches(atMs: number): boolean {
    return atMs >= (this.entries[0]?.[0] ?? Infinity);
  }

  save(): IdleLogState {
    return this.entries;
  }
}
