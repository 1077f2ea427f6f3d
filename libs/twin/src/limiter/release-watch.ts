import type { Release } from '@torquetwin/contracts/limiter.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { endMs, type Stretch } from '@torquetwin/samples/block.js';
import { MAX_WAIT_MS, SKEW_MS, type LimiterContext } from './limiter-context.js';
import { LOAD_STEP_MS } from './limiter-load.js';
import { awaitsReading, awaitsRefill, isFaulty, isMomentary, restNmOf, showsRelease } from './release-candidate.js';
import { DETECTOR_SIGNALS, type ReleaseCandidate, type Detector } from './release-candidate.js';
import { PumpWatch } from './pump-watch.js';
import { heldDuring } from './readings.js';
import { ReleaseLog, type ReleaseLogState } from './release-log.js';
import { evidenceSpan, classifyCandidate } from './classify-candidate.js';
import { ReleaseDetectors, type ReleaseDetectorsState } from './release-detectors.js';

/** The best detector first. */
export const DETECTORS: readonly Detector[] = ['pressure', 'contact', 'slip', 'torque'];
/** Candidates of two detectors that begin this close together are one release. */
const SAME_RELEASE_MS = 5000;
/** A restoration takes several minutes, so load that is back sooner than this shows that there was no release. */
const MIN_RESTORATION_MS = 60_000;
/** Load under this many times the release torque at a low pressure is still possible. */
const GRIP_MARGIN = 1.1;

export interface ReleaseWatchState {
  witnesses: ReleaseDetectorsState;
  book: ReleaseLogState;
}

/** Turns candidates into releases: it waits for their torque, and judges them anew when more of it comes. */
export class ReleaseWatch {
  readonly detectors: ReleaseDetectors;
  readonly book: ReleaseLog;

  private readonly pump: PumpWatch;

  constructor(
    private readonly context: LimiterContext,
    /** Told of each verdict that shows a release. */
    private readonly found: (release: Release, candidate: ReleaseCandidate) => void,
    saved?: ReleaseWatchState,
  ) {
    this.detectors = new ReleaseDetectors(context, saved?.witnesses);
    this.book = new ReleaseLog(context, saved?.book);
    this.pump = new PumpWatch(context);
  }

  get candidates(): ReleaseCandidate[] {
    return this.detectors.state.partings;
  }

  onSamples(stretch: Stretch): void {
    const { context } = this;
    const awaited = stretch.signal === 'pressure' ? this.candidates.filter(awaitsReading) : null;
    this.detectors.detect(stretch);
    for (const candidate of this.candidates) {
      if (stretch.signal !== context.load.signal && stretch.signal !== DETECTOR_SIGNALS[candidate.witness]) continue;
      this.pump.followRefill(candidate, stretch);
      const [fromMs, toMs] = evidenceSpan(candidate);
      const adds = stretch.t0Ms < toMs && endMs(stretch) > fromMs;
      if (adds && stretch.late && !candidate.announced) candidate.judgedLate = true;
      const due = candidate.verdict
        ? adds || (awaited?.includes(candidate) && !awaitsReading(candidate))
        : context.load.state.untilMs >= toMs && !awaitsReading(candidate);
      if (due) this.judge(candidate);
      if (candidate.verdict && !candidate.contradicted) this.lookForLoad(candidate, stretch);
      this.noteRestoration(candidate);
    }
  }

  /** Settles what has waited too long; with Infinity, everything. */
  settle(nowMs: number): void {
    for (const candidate of this.candidates) {
      const readingIsDue = awaitsReading(candidate) && !candidate.late && this.context.quality('pressure') === 'good';
      const waited = nowMs === Infinity || (nowMs - candidate.heardMs >= MAX_WAIT_MS && !readingIsDue);
      if (!candidate.verdict && waited) this.judge(candidate);
      this.lookForUnseenRestoration(candidate);
      this.noteRestoration(candidate);
    }
  }

  /** The time up to which a release would have shown. */
  watchedUntilMs(): number {
    const best = DETECTORS.find((detector) => this.detectors.has(detector)) ?? 'torque';
    return best === 'torque' ? this.context.load.state.untilMs : (this.detectors.state.readMs[best] ?? -Infinity);
  }

  /** Whether the limiter let go, or may have, at some time of a span. */
  outcomeBetween(fromMs: number, toMs: number): 'released' | 'pending' | 'held' {
    const within = this.candidates.filter((each) => (each.beforeMs ?? each.fromMs) <= toMs && each.fromMs >= fromMs);
    if (within.some(showsRelease)) return 'released';
    return within.some(({ verdict }) => !verdict) ? 'pending' : 'held';
  }

  /** Whether a restoration record has ended a candidate. No record overrules a live sensor. */
  isRestored(candidate: ReleaseCandidate): boolean {
    return this.isRecorded(candidate) && !this.overrulingCandidate(candidate);
  }

  /** The sensor that keeps the open release open in spite of its restoration record. */
  detectorAgainstRecord(): Detector | null {
    const open = this.openRelease();
    const candidate = open && this.candidates.find((each) => each.releaseId === open.id && this.isRecorded(each));
    return (candidate && this.overrulingCandidate(candidate)?.witness) ?? null;
  }

  /** The release from which the limiter has not come back. Its best detector says when it has. */
  openRelease(): Release | null {
    for (const candidate of this.candidates) {
      if (candidate.over && !awaitsRefill(candidate)) continue;
      if (candidate.contradicted || candidate.ranOnMs !== null || this.isRestored(candidate)) continue;
      const release = this.book.find(candidate.releaseId);
      if (release?.evidence === candidate.witness && release.status !== 'withdrawn') return release;
    }
    return null;
  }

  rewind(backMs: number): void {
    const { state } = this.detectors;
    this.settle(Infinity);
    for (const candidate of this.candidates) {
      candidate.final = true;
      for (const key of ['fromMs', 'lastMs', 'checkedMs'] as const) candidate[key] -= backMs;
      for (const key of ['beforeMs', 'backMs'] as const) if (candidate[key] !== null) candidate[key] -= backMs;
      const { refill } = candidate;
      if (candidate.alarmDueMs) candidate.alarmDueMs -= backMs;
      if (!refill) continue;
      refill.underMs -= backMs;
      refill.checkedMs -= backMs;
      if (refill.fullMs !== null) refill.fullMs -= backMs;
    }
    Object.assign(state, { grippedMs: {}, readMs: {}, comparedMs: -Infinity });
  }

  save(): ReleaseWatchState {
    return { witnesses: this.detectors.state, book: this.book.state };
  }

  private isRecorded({ fromMs }: ReleaseCandidate): boolean {
    return (this.context.facts().restoredAtMs ?? -Infinity) >= fromMs;
  }

  /** Of the candidates of one release, one that has shown no grip since the restoration record, or shows none now. */
  private overrulingCandidate(candidate: ReleaseCandidate): ReleaseCandidate | undefined {
    const { context } = this;
    const { readMs, comparedMs } = this.detectors.state;
    return this.candidates.find((each) => {
      const { witness, refill, releaseId } = each;
      if (each !== candidate && (releaseId === null || releaseId !== candidate.releaseId)) return false;
      if (isMomentary(each) || isFaulty(each) || each.ranOnMs !== null) return false;
      const partedMs = refill ? Math.min(refill.underMs, refill.fullMs ?? Infinity) : each.lastMs;
      if (partedMs > (context.facts().restoredAtMs ?? Infinity)) return true;
      // Two shafts that stand still say nothing, though their sensors are alive.
      const newestMs = witness === 'slip' ? comparedMs : (readMs[witness] ?? Infinity);
      return partedMs >= newestMs && context.quality(DETECTOR_SIGNALS[witness]) === 'good';
    });
  }

  private judge(candidate: ReleaseCandidate): void {
    if (candidate.final) return;
    const counts = this.detectors.has(candidate.witness) && !this.context.limiter.rigid;
    candidate.verdict = counts ? classifyCandidate(this.context, candidate) : { outcome: 'no-release' };
    if (isMomentary(candidate) && !showsRelease(candidate)) candidate.over = true;
    this.publish(candidate);
  }

  /** A shaft that carries load has a grip, whatever the detector says. */
  private lookForLoad(candidate: ReleaseCandidate, stretch: Stretch): void {
    const { context } = this;
    const momentary = isMomentary(candidate);
    if ((momentary && candidate.over) || context.limiter.rigid) return;
    // The verdict on a release has weighed its first two seconds.
    const firstMs = candidate.fromMs + SKEW_MS + (showsRelease(candidate) ? 2 * LOAD_STEP_MS : 0);
    const reachMs = LOAD_STEP_MS + context.staleAfterMs(DETECTOR_SIGNALS[candidate.witness]);
    const soonestMs = Math.max(firstMs, stretch.t0Ms - reachMs, stretch.late ? -Infinity : candidate.checkedMs);
    const latestMs = Math.min(
      context.load.state.untilMs,
      momentary ? Infinity : candidate.lastMs,
      stretch.late ? endMs(stretch) + LOAD_STEP_MS : Infinity,
    );
    // The steps are counted from the candidate, so that the blocks in which the samples come play no part.
    let fromMs = firstMs + Math.round((soonestMs - firstMs) / LOAD_STEP_MS) * LOAD_STEP_MS;
    for (; fromMs + LOAD_STEP_MS <= latestMs; fromMs += LOAD_STEP_MS) {
      candidate.checkedMs = Math.max(candidate.checkedMs, fromMs + LOAD_STEP_MS);
      if (!this.carriesLoad(candidate, fromMs, fromMs + LOAD_STEP_MS)) continue;
      if (momentary) Object.assign(candidate, { over: true, ranOnMs: fromMs });
      else candidate.contradicted = true;
      const mayBeRestored = this.isRecorded(candidate) || (momentary && fromMs - firstMs >= MIN_RESTORATION_MS);
      if (mayBeRestored) return;
      candidate.verdict = { outcome: 'sensor-fault' };
      candidate.final = true;
      this.publish(candidate);
      return;
    }
  }

  /** A drive that rolls on while the detector stays silent has been restored. */
  private lookForUnseenRestoration(candidate: ReleaseCandidate): void {
    const { context } = this;
    if (candidate.over || candidate.releaseId === null || candidate.ranOnMs !== null || isMomentary(candidate)) return;
    const { loadedMs, untilMs } = context.load.state;
    const silentMs = loadedMs - (this.detectors.state.readMs[candidate.witness] ?? candidate.lastMs);
    const maxWaitMs = MAX_WAIT_MS + context.staleAfterMs(DETECTOR_SIGNALS[candidate.witness]);
    if (silentMs < maxWaitMs || untilMs - loadedMs > LOAD_STEP_MS) return;
    const fromMs = loadedMs - LOAD_STEP_MS;
    const { meanNm } = context.load.measureClearOf(restNmOf(candidate), fromMs, loadedMs);
    if (meanNm >= context.chart.loadedNm) candidate.ranOnMs = fromMs;
  }

  private noteRestoration(candidate: ReleaseCandidate): void {
    const { book } = this;
    const release = candidate.releaseId === null ? undefined : book.find(candidate.releaseId);
    if (release?.evidence !== candidate.witness) return;
    // The facts have only the latest record, which says nothing of an earlier release.
    const isLatest = !this.candidates.some((other) => showsRelease(other) && other.fromMs > candidate.lastMs);
    if (!isLatest && release.restoredAt !== null) return;
    const recordedMs = isLatest && this.isRestored(candidate) ? this.context.facts().restoredAtMs : null;
    const { refill } = candidate;
    const backMs = refill && candidate.backMs !== null ? (refill.over ? refill.fullMs : null) : candidate.backMs;
    const seenMs = candidate.ranOnMs ?? (candidate.over && !isMomentary(candidate) ? backMs : null);
    const atMs = Math.min(recordedMs ?? Infinity, seenMs ?? Infinity);
    if (!candidate.final) book.restore(release.id, atMs === Infinity ? null : Math.round(atMs), atMs === seenMs);
  }

  private carriesLoad(candidate: ReleaseCandidate, fromMs: number, toMs: number): boolean {
    const { context } = this;
    const { coverage, meanNm } = context.load.measureClearOf(restNmOf(candidate), fromMs, toMs);
    if (coverage < 0.5 || meanNm < context.chart.loadedNm) return false;
    if (isMomentary(candidate)) return true;
    // In an outage of the detector the limiter may have been restored unseen.
    const readings = heldDuring(context, DETECTOR_SIGNALS[candidate.witness], fromMs, toMs);
    if (readings.length === 0 || readings.some(({ value }) => Number.isNaN(value))) return false;
    return (
      candidate.witness !== 'pressure' ||
      readings.every(({ value }) => context.chart.isLow(value) && meanNm > GRIP_MARGIN * context.chart.torqueAt(value))
    );
  }

  /** Reports the release that a candidate belongs to, as the best of its detectors sees it. */
  private publish(candidate: ReleaseCandidate): void {
    const { book, candidates } = this;
    if (showsRelease(candidate)) candidate.releaseId ??= this.idFor(candidate);
    const id = candidate.releaseId;
    if (id === null) return;
    const rank = ({ verdict, witness }: ReleaseCandidate): number =>
      (verdict?.outcome === 'confirmed' ? 0 : DETECTORS.length) + DETECTORS.indexOf(witness);
    const [best] = candidates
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

  private idFor({ witness, beforeMs, fromMs }: ReleaseCandidate): string {
    const same = this.candidates.find(
      (other) =>
        other.witness !== witness &&
        other.releaseId !== null &&
        (other.beforeMs ?? other.fromMs) - SAME_RELEASE_MS <= fromMs &&
        (beforeMs ?? fromMs) - SAME_RELEASE_MS <= other.lastMs,
    );
    return same?.releaseId ?? `${this.context.drive.id}-release-${Math.round(fromMs)}`;
  }
}
