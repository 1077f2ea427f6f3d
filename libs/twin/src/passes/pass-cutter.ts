import { countBefore, endMs, type Waveform } from '@torquetwin/samples/block.js';
import { EndWatch } from './end-watch.js';
import { resumeFirstReleasePass, type FirstReleasePass } from './first-release.js';
import { IdleLevel, type IdleLevelState } from './idle-level.js';
import { IdleLog, type IdleLogState } from './idle-log.js';
import { LeadIn, type LeadInState } from './lead-in.js';
import { Load, type LoadState } from './load.js';
import { OpenPass, type MeasuredPass } from './open-pass.js';
import { SAME_TIME_MS, type PassRules } from './pass-rules.js';
import type { PassContext } from './pass-context.js';
import { StartWatch, type Onset, type StartWatchState } from './start-watch.js';

/** A gap this long could hide a whole pass, so the samples on its two sides are not taken for one. */
const MIN_GAP_MS = 500;
/** How often a load is checked for resting on a wrong idle level. */
const REVIEW_MS = 10_000;

export interface PassCutterState {
  untilMs: number;
  goodUntilMs: number;
  holeUntilMs: number;
  reviewMs: number;
  previousPeakNm: number;
  idle: Partial<IdleLevelState>;
  log: IdleLogState;
  start: StartWatchState;
  leadIn: LeadInState;
  load: LoadState | null;
  /** The first release saved this in place of `load`. */
  open?: FirstReleasePass | null;
}

function gapMsOf({ periodMs }: Waveform): number {
  return Math.max(MIN_GAP_MS, 2 * periodMs) - SAME_TIME_MS;
}

/**
 * Cuts one run of torque samples, given in the order of their time, into passes. The passes are the same for any
 * split into blocks, and with a save and a restore between any two.
 */
export class PassCutter {
  /** The end of the samples taken, and of the good ones. */
  untilMs: number;
  private goodUntilMs: number;
  /** The end of the latest hole that could hide a bite's crest. */
  private holeUntilMs: number;
  private reviewMs: number;
  private previousPeakNm: number;
  private readonly idle: IdleLevel;
  private readonly log: IdleLog;
  private readonly start: StartWatch;
  private readonly leadIn: LeadIn;
  private load: Load | null;

  constructor(
    private readonly rules: PassRules,
    private readonly context: PassContext,
    saved: Partial<PassCutterState> = {},
  ) {
    this.untilMs = saved.untilMs ?? -Infinity;
    this.goodUntilMs = saved.goodUntilMs ?? this.untilMs;
    this.holeUntilMs = saved.holeUntilMs ?? -Infinity;
    this.reviewMs = saved.reviewMs ?? this.untilMs;
    this.previousPeakNm = saved.previousPeakNm ?? 0;
    this.idle = new IdleLevel(rules, saved.idle);
    this.log = new IdleLog(saved.log);
    this.start = new StartWatch(rules, this.idle, (atMs) => this.noteIdle(atMs), saved.start);
    this.leadIn = new LeadIn(saved.leadIn);
    this.load = saved.load
      ? Load.restore(rules, saved.load)
      : saved.open
        ? resumeFirstReleasePass(rules, saved.open)
        : null;
  }

  get inPass(): boolean {
    return this.load?.end.isPass ?? false;
  }

  /** Null while it is unknown. */
  idleNmAt(atMs: number): number | null {
    return this.log.at(atMs);
  }

  /** Whether it knows the idle level at a time that its samples have lately passed, or are about to. */
  isNear(atMs: number): boolean {
    return this.log.reaches(atMs) && atMs < this.untilMs + REVIEW_MS;
  }

  /** A cutter for the samples after a gap, which knows where the idle level was. */
  successor(): PassCutter {
    const { provenNm, zeroNm } = this.idle.save();
    return new PassCutter(this.rules, this.context, { idle: { provenNm, zeroNm }, log: [...this.log.save()] });
  }

  /** Whether the samples follow on from those taken. A lone value's period is a guess, so it may overlap them. */
  leadsTo(waveform: Waveform): boolean {
    const aheadMs = waveform.t0Ms - this.untilMs;
    return aheadMs < gapMsOf(waveform) && aheadMs > -Math.max(waveform.periodMs, MIN_GAP_MS / 10);
  }

  /** Gives the passes that have ended. */
  push(waveform: Waveform): MeasuredPass[] {
    const { t0Ms, periodMs, values } = waveform;
    const ended: MeasuredPass[] = [];
    for (let from = 0, to = 0; from < values.length; from = to + 1) {
      for (to = from; to < values.length && !Number.isNaN(values[to]);) to++;
      if (to === from) continue;
      this.skipTo(t0Ms + from * periodMs, waveform, ended);
      for (let i = from; i < to;)
        i = this.load ? this.scanLoad(this.load, waveform, i, to, ended) : this.scanIdle(waveform, i, to, ended);
      this.goodUntilMs = t0Ms + to * periodMs;
    }
    this.untilMs = endMs(waveform);
    if (this.load && this.untilMs - this.goodUntilMs >= gapMsOf(waveform)) this.breakOff(this.untilMs, ended);
    return ended;
  }

  /** The pass in progress, as if the data ended here. */
  unfinished(): MeasuredPass | null {
    return this.load?.measure() ?? null;
  }

  save(): PassCutterState {
    const { untilMs, goodUntilMs, holeUntilMs, reviewMs, previousPeakNm } = this;
    return {
      untilMs,
      goodUntilMs,
      holeUntilMs,
      reviewMs,
      previousPeakNm,
      idle: this.idle.save(),
      log: this.log.save(),
      start: this.start.save(),
      leadIn: this.leadIn.save(),
      load: this.load?.save() ?? null,
    };
  }

  /** Takes the time with no good samples before one. */
  private skipTo(atMs: number, waveform: Waveform, ended: MeasuredPass[]): void {
    const missedMs = atMs - this.goodUntilMs;
    if (missedMs <= SAME_TIME_MS) return;
    if (missedMs > Math.max(4, 1.5 * waveform.periodMs) + SAME_TIME_MS) this.holeUntilMs = atMs;
    if (missedMs >= gapMsOf(waveform)) this.breakOff(atMs, ended);
    else this.load?.end.skip(missedMs);
  }

  private scanIdle(waveform: Waveform, from: number, to: number, ended: MeasuredPass[]): number {
    const next = this.start.scan(waveform, from, to);
    this.leadIn.add(waveform, from, next);
    if (this.start.onset) this.begin(this.start.onset, waveform.t0Ms + next * waveform.periodMs, ended);
    return next;
  }

  private begin(onset: Onset, nowMs: number, ended: MeasuredPass[]): void {
    const { rules, context } = this;
    const runs = this.leadIn.removeLoad(onset);
    const startMs = runs[0]!.t0Ms;
    const startSeen = onset.seen && startMs > this.holeUntilMs + SAME_TIME_MS;
    const start = {
      startMs,
      riseMs: Math.max(0, startMs - (onset.riseFromMs ?? startMs)),
      startSeen,
      firstSign: onset.sign,
      idleNm: startSeen ? onset.idleNm : null,
      zeroNm: context.zeroNmAt(startMs),
    };
    const open = OpenPass.start(rules, start, startSeen ? this.previousPeakNm : null);
    const thresholdNm = Math.max(onset.thresholdNm, this.idle.doubtNm(onset.sign));
    const load = (this.load = new Load(rules, EndWatch.start(rules, { ...onset, thresholdNm }), open));
    this.reviewMs = startMs + REVIEW_MS;
    for (const run of runs) load.extend(run, 0, run.values.length, context, ended);
    if (load.end.isOver) this.finish(load, nowMs, ended);
  }

  private scanLoad(load: Load, waveform: Waveform, from: number, to: number, ended: MeasuredPass[]): number {
    const { t0Ms, periodMs } = waveform;
    const stop = Math.min(to, countBefore(waveform, this.reviewMs));
    if (stop <= from) {
      this.review(load, t0Ms + from * periodMs);
      return from;
    }
    const next = load.extend(waveform, from, stop, this.context, ended);
    if (load.end.isOver) this.finish(load, t0Ms + next * periodMs, ended);
    return next;
  }

  /** Drops a "load" that stays at the gauge's zero: the level that it was measured from was the load. */
  private review({ end }: Load, atMs: number): void {
    this.reviewMs = atMs + REVIEW_MS;
    const zeroNm = this.context.zeroNmAt(atMs);
    const { baseNm, topLevelNm } = end.state;
    const offNm = Math.abs(baseNm - zeroNm);
    if (Math.abs(end.torqueNm - zeroNm) >= offNm / 4 || topLevelNm > 2 * offNm) return;
    this.load = null;
    this.idle.forget();
    this.idle.followZero(zeroNm);
    this.start.resume(atMs, null, 0);
  }

  private finish(load: Load, atMs: number, ended: MeasuredPass[]): void {
    const { end } = load;
    const { baseNm, swungNm, idleNm, areaNmMs, loadedMs } = end.state;
    this.close(ended);
    if (!end.isPass) {
      const knockNm = loadedMs > 0 ? areaNmMs / loadedMs : 0;
      this.start.resume(atMs, baseNm, Math.max(this.start.swungNm, swungNm, knockNm));
      return;
    }
    const { newIdleNm } = end;
    this.idle.prove(idleNm);
    if (newIdleNm !== null) this.idle.restart(newIdleNm);
    this.start.resume(atMs, newIdleNm ?? this.idle.levelNm, swungNm);
  }

  /** Anything may have happened in a gap: the data may go on under load. */
  private breakOff(atMs: number, ended: MeasuredPass[]): void {
    if (this.load?.end.isPass) this.idle.prove(this.load.end.state.idleNm);
    this.close(ended);
    this.leadIn.clear();
    this.idle.restart(null);
    this.idle.followZero(this.context.zeroNmAt(atMs));
    this.start.resume(atMs, null, 0);
  }

  private close(ended: MeasuredPass[]): void {
    const pass = this.load?.measure();
    this.load = null;
    if (!pass) return;
    ended.push(pass);
    this.previousPeakNm = pass.peakNm;
  }

  private noteIdle(atMs: number): void {
    this.idle.followZero(this.context.zeroNmAt(atMs));
    const { levelNm } = this.idle;
    if (levelNm !== null) this.log.note(atMs, levelNm, this.rules.idleBandNm);
  }
}
