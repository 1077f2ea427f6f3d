import type { Release } from '@torquetwin/contracts/limiter.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { endMs, type Stretch } from '@torquetwin/samples/block.js';
import { PATIENCE_MS, SKEW_MS, type LimiterContext } from './limiter-context.js';
import { LOAD_STEP_MS } from './limiter-load.js';
import { awaitsReading, awaitsRefill, isFaulty, isMomentary, restNmOf, showsRelease } from './parting.js';
import { WITNESS_SIGNALS, type Parting, type Witness } from './parting.js';
import { PumpWatch } from './pump-watch.js';
import { heldDuring } from './readings.js';
import { ReleaseBook, type ReleaseBookState } from './release-book.js';
import { evidenceSpan, judgeParting } from './verdict.js';
import { Witnesses, type WitnessesState } from './witnesses.js';

/** The best witness first. */
export const WITNESSES: readonly Witness[] = ['pressure', 'contact', 'slip', 'torque'];
/** Partings of two witnesses that begin this close together are one release. */
const SAME_RELEASE_MS = 5000;
/** A restoration takes several minutes, so load that is back sooner than this shows that there was no release. */
const QUICKEST_RESTORATION_MS = 60_000;
/** Load under this many times the release torque at a low pressure is still possible. */
const GRIP_MARGIN = 1.1;

export interface ReleaseWatchState {
  witnesses: WitnessesState;
  book: ReleaseBookState;
}

/** Turns partings into releases: it waits for their torque, and judges them anew when more of it comes. */
export class ReleaseWatch {
  readonly witnesses: Witnesses;
  readonly book: ReleaseBook;

  private readonly pump: PumpWatch;

  constructor(
    private readonly context: LimiterContext,
    /** Told of each verdict that shows a release. */
    private readonly found: (release: Release, parting: Parting) => void,
    saved?: ReleaseWatchState,
  ) {
    this.witnesses = new Witnesses(context, saved?.witnesses);
    this.book = new ReleaseBook(context, saved?.book);
    this.pump = new PumpWatch(context);
  }

  get partings(): Parting[] {
    return this.witnesses.state.partings;
  }

  take(stretch: Stretch): void {
    const { context } = this;
    const awaited = stretch.signal === 'pressure' ? this.partings.filter(awaitsReading) : null;
    this.witnesses.take(stretch);
    for (const parting of this.partings) {
      if (stretch.signal !== context.load.signal && stretch.signal !== WITNESS_SIGNALS[parting.witness]) continue;
      this.pump.take(parting, stretch);
      const [fromMs, toMs] = evidenceSpan(parting);
      const adds = stretch.t0Ms < toMs && endMs(stretch) > fromMs;
      if (adds && stretch.late && !parting.announced) parting.judgedLate = true;
      const due = parting.verdict
        ? adds || (awaited?.includes(parting) && !awaitsReading(parting))
        : context.load.state.untilMs >= toMs && !awaitsReading(parting);
      if (due) this.judge(parting);
      if (parting.verdict && !parting.contradicted) this.lookForLoad(parting, stretch);
      this.noteRestoration(parting);
    }
  }

  /** Settles what has waited too long; with Infinity, everything. */
  settle(nowMs: number): void {
    for (const parting of this.partings) {
      const readingIsDue = awaitsReading(parting) && !parting.late && this.context.quality('pressure') === 'good';
      const waited = nowMs === Infinity || (nowMs - parting.heardMs >= PATIENCE_MS && !readingIsDue);
      if (!parting.verdict && waited) this.judge(parting);
      this.lookForUnseenRestoration(parting);
      this.noteRestoration(parting);
    }
  }

  /** The time up to which a release would have shown. */
  watchedUntilMs(): number {
    const best = WITNESSES.find((witness) => this.witnesses.has(witness)) ?? 'torque';
    return best === 'torque' ? this.context.load.state.untilMs : (this.witnesses.state.readMs[best] ?? -Infinity);
  }

  /** Whether the limiter let go, or may have, at some time of a span. */
  outcomeBetween(fromMs: number, toMs: number): 'released' | 'pending' | 'held' {
    const within = this.partings.filter((each) => (each.beforeMs ?? each.fromMs) <= toMs && each.fromMs >= fromMs);
    if (within.some(showsRelease)) return 'released';
    return within.some(({ verdict }) => !verdict) ? 'pending' : 'held';
  }

  /** Whether a restoration record has ended a parting. No record overrules a live sensor. */
  isRestored(parting: Parting): boolean {
    return this.isRecorded(parting) && !this.overrulingParting(parting);
  }

  /** The sensor that keeps the open release open in spite of its restoration record. */
  witnessAgainstRecord(): Witness | null {
    const open = this.openRelease();
    const parting = open && this.partings.find((each) => each.releaseId === open.id && this.isRecorded(each));
    return (parting && this.overrulingParting(parting)?.witness) ?? null;
  }

  /** The release from which the limiter has not come back. Its best witness says when it has. */
  openRelease(): Release | null {
    for (const parting of this.partings) {
      if (parting.over && !awaitsRefill(parting)) continue;
      if (parting.contradicted || parting.ranOnMs !== null || this.isRestored(parting)) continue;
      const release = this.book.find(parting.releaseId);
      if (release?.evidence === parting.witness && release.status !== 'withdrawn') return release;
    }
    return null;
  }

  rewind(backMs: number): void {
    const { state } = this.witnesses;
    this.settle(Infinity);
    for (const parting of this.partings) {
      parting.final = true;
      for (const key of ['fromMs', 'lastMs', 'checkedMs'] as const) parting[key] -= backMs;
      for (const key of ['beforeMs', 'backMs'] as const) if (parting[key] !== null) parting[key] -= backMs;
      const { refill } = parting;
      if (parting.alarmDueMs) parting.alarmDueMs -= backMs;
      if (!refill) continue;
      refill.underMs -= backMs;
      refill.checkedMs -= backMs;
      if (refill.fullMs !== null) refill.fullMs -= backMs;
    }
    Object.assign(state, { grippedMs: {}, readMs: {}, comparedMs: -Infinity });
  }

  save(): ReleaseWatchState {
    return { witnesses: this.witnesses.state, book: this.book.state };
  }

  private isRecorded({ fromMs }: Parting): boolean {
    return (this.context.facts().restoredAtMs ?? -Infinity) >= fromMs;
  }

  /** Of the partings of one release, one that has shown no grip since the restoration record, or shows none now. */
  private overrulingParting(parting: Parting): Parting | undefined {
    const { context } = this;
    const { readMs, comparedMs } = this.witnesses.state;
    return this.partings.find((each) => {
      const { witness, refill, releaseId } = each;
      if (each !== parting && (releaseId === null || releaseId !== parting.releaseId)) return false;
      if (isMomentary(each) || isFaulty(each) || each.ranOnMs !== null) return false;
      const partedMs = refill ? Math.min(refill.underMs, refill.fullMs ?? Infinity) : each.lastMs;
      if (partedMs > (context.facts().restoredAtMs ?? Infinity)) return true;
      // Two shafts that stand still say nothing, though their sensors are alive.
      const newestMs = witness === 'slip' ? comparedMs : (readMs[witness] ?? Infinity);
      return partedMs >= newestMs && context.quality(WITNESS_SIGNALS[witness]) === 'good';
    });
  }

  private judge(parting: Parting): void {
    if (parting.final) return;
    const counts = this.witnesses.has(parting.witness) && !this.context.limiter.rigid;
    parting.verdict = counts ? judgeParting(this.context, parting) : { outcome: 'no-release' };
    if (isMomentary(parting) && !showsRelease(parting)) parting.over = true;
    this.publish(parting);
  }

  /** A shaft that carries load has a grip, whatever the witness says. */
  private lookForLoad(parting: Parting, stretch: Stretch): void {
    const { context } = this;
    const momentary = isMomentary(parting);
    if ((momentary && parting.over) || context.limiter.rigid) return;
    // The verdict on a release has weighed its first two seconds.
    const firstMs = parting.fromMs + SKEW_MS + (showsRelease(parting) ? 2 * LOAD_STEP_MS : 0);
    const reachMs = LOAD_STEP_MS + context.staleAfterMs(WITNESS_SIGNALS[parting.witness]);
    const soonestMs = Math.max(firstMs, stretch.t0Ms - reachMs, stretch.late ? -Infinity : parting.checkedMs);
    const latestMs = Math.min(
      context.load.state.untilMs,
      momentary ? Infinity : parting.lastMs,
      stretch.late ? endMs(stretch) + LOAD_STEP_MS : Infinity,
    );
    // The steps are counted from the parting, so that the blocks in which the samples come play no part.
    let fromMs = firstMs + Math.round((soonestMs - firstMs) / LOAD_STEP_MS) * LOAD_STEP_MS;
    for (; fromMs + LOAD_STEP_MS <= latestMs; fromMs += LOAD_STEP_MS) {
      parting.checkedMs = Math.max(parting.checkedMs, fromMs + LOAD_STEP_MS);
      if (!this.carriesLoad(parting, fromMs, fromMs + LOAD_STEP_MS)) continue;
      if (momentary) Object.assign(parting, { over: true, ranOnMs: fromMs });
      else parting.contradicted = true;
      const mayBeRestored = this.isRecorded(parting) || (momentary && fromMs - firstMs >= QUICKEST_RESTORATION_MS);
      if (mayBeRestored) return;
      parting.verdict = { outcome: 'sensor-fault' };
      parting.final = true;
      this.publish(parting);
      return;
    }
  }

  /** A drive that rolls on while the witness stays silent has been restored. */
  private lookForUnseenRestoration(parting: Parting): void {
    const { context } = this;
    if (parting.over || parting.releaseId === null || parting.ranOnMs !== null || isMomentary(parting)) return;
    const { loadedMs, untilMs } = context.load.state;
    const silentMs = loadedMs - (this.witnesses.state.readMs[parting.witness] ?? parting.lastMs);
    const patienceMs = PATIENCE_MS + context.staleAfterMs(WITNESS_SIGNALS[parting.witness]);
    if (silentMs < patienceMs || untilMs - loadedMs > LOAD_STEP_MS) return;
    const fromMs = loadedMs - LOAD_STEP_MS;
    const { meanNm } = context.load.measureClearOf(restNmOf(parting), fromMs, loadedMs);
    if (meanNm >= context.chart.loadedNm) parting.ranOnMs = fromMs;
  }

  private noteRestoration(parting: Parting): void {
    const { book } = this;
    const release = parting.releaseId === null ? undefined : book.find(parting.releaseId);
    if (release?.evidence !== parting.witness) return;
    // The facts have only the latest record, which says nothing of an earlier release.
    const isLatest = !this.partings.some((other) => showsRelease(other) && other.fromMs > parting.lastMs);
    if (!isLatest && release.restoredAt !== null) return;
    const recordedMs = isLatest && this.isRestored(parting) ? this.context.facts().restoredAtMs : null;
    const { refill } = parting;
    const backMs = refill && parting.backMs !== null ? (refill.over ? refill.fullMs : null) : parting.backMs;
    const seenMs = parting.ranOnMs ?? (parting.over && !isMomentary(parting) ? backMs : null);
    const atMs = Math.min(recordedMs ?? Infinity, seenMs ?? Infinity);
    if (!parting.final) book.restore(release.id, atMs === Infinity ? null : Math.round(atMs), atMs === seenMs);
  }

  private carriesLoad(parting: Parting, fromMs: number, toMs: number): boolean {
    const { context } = this;
    const { coverage, meanNm } = context.load.measureClearOf(restNmOf(parting), fromMs, toMs);
    if (coverage < 0.5 || meanNm < context.chart.loadedNm) return false;
    if (isMomentary(parting)) return true;
    // In an outage of the witness the limiter may have been restored unseen.
    const readings = heldDuring(context, WITNESS_SIGNALS[parting.witness], fromMs, toMs);
    if (readings.length === 0 || readings.some(({ value }) => Number.isNaN(value))) return false;
    return (
      parting.witness !== 'pressure' ||
      readings.every(({ value }) => context.chart.isLow(value) && meanNm > GRIP_MARGIN * context.chart.torqueAt(value))
    );
  }

  /** Reports the release that a parting belongs to, as the best of its witnesses sees it. */
  private publish(parting: Parting): void {
    const { book, partings } = this;
    if (showsRelease(parting)) parting.releaseId ??= this.idFor(parting);
    const id = parting.releaseId;
    if (id === null) return;
    const rank = ({ verdict, witness }: Parting): number =>
      (verdict?.outcome === 'confirmed' ? 0 : WITNESSES.length) + WITNESSES.indexOf(witness);
    const [best] = partings
      .filter((each) => each.releaseId === id && showsRelease(each))
      .sort((a, b) => rank(a) - rank(b));
    if (!best?.verdict || !('cause' in best.verdict)) {
      const known = book.find(id);
      if (known) book.report({ ...known, status: 'withdrawn' });
      return;
    }
    const { outcome, atMs, cause, peakNm, releaseTorqueNm, releaseTorqueBasis } = best.verdict;
    const before = book.find(id);
    const figures = { peakNm, releaseTorqueNm, releaseTorqueBasis };
    book.report({
      id,
      at: toInstant(atMs),
      cause,
      status: outcome,
      ...figures,
      evidence: best.witness,
      decidedBy: null,
      restoredAt: before?.restoredAt ?? null,
    });
    const after = book.find(id);
    if (after && after !== before) this.found(after, best);
  }

  private idFor({ witness, beforeMs, fromMs }: Parting): string {
    const same = this.partings.find(
      (other) =>
        other.witness !== witness &&
        other.releaseId !== null &&
        (other.beforeMs ?? other.fromMs) - SAME_RELEASE_MS <= fromMs &&
        (beforeMs ?? fromMs) - SAME_RELEASE_MS <= other.lastMs,
    );
    return same?.releaseId ?? `${this.context.drive.id}-release-${Math.round(fromMs)}`;
  }
}
