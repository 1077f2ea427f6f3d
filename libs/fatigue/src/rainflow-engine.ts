import { CYCLE_FIELDS, type Cycles } from './cycles.js';

/** Open reversals as a flat list: torque (Nm), time (ms); torque, time; ... The last is not confirmed yet. */
export type TimedResidue = number[];

export interface RainflowRules {
  /** A reversal is confirmed once the load has come back from it by more than this. Smaller cycles are dropped. */
  gateNm: number;
  /** With this many reversals open, the innermost cycle is closed without waiting for a larger one. */
  maxResidue: number;
  /**
   * ASTM E1049 clause 5.4.4 counts a range that holds the starting point as half a cycle, and moves the start on. The
   * four-point rule leaves it open, so that the residue can be joined to an earlier one. In the end both count the same.
   */
  fourPoint: boolean;
}

/** Takes the first `count` cycles of a list, and under the four-point rule the time of each. The lists hold until any counter is next used. */
export type CycleReader = (cycles: Cycles, timesMs: Float64Array, count: number) => void;

/** Samples taken in one go: few enough for their reversals and cycles to stay in the processor's cache. */
const CHUNK = 2048;

// All counters share these, so that one of hundreds costs little more than its residue.
const turnLoads = new Float64Array(CHUNK + 2);
const turnIndices = new Int32Array(CHUNK + 1);
const reversals = new Float64Array(2 * (CHUNK + 1));
let cycleScratch = new Float64Array(0);
let timeScratch = new Float64Array(0);

/** Streaming rainflow counting, which `Rainflow` and `TimedRainflow` share. Samples that are not finite are skipped. */
export class RainflowEngine {
  /** Laid out as a `TimedResidue`, of which the first `size` numbers are in use. */
  private points: Float64Array;
  private size: number;

  constructor(
    private readonly rules: RainflowRules,
    saved: Readonly<TimedResidue> = [],
  ) {
    this.points = new Float64Array(saved.length + 64);
    this.points.set(saved);
    this.size = saved.length;
  }

  /** Until the load has moved by more than the gate, the points are its bounds. */
  get started(): boolean {
    const { points, size } = this;
    return size > 4 || (size === 4 && Math.abs(points[2]! - points[0]!) > this.rules.gateNm);
  }

  push(samples: Float64Array, t0Ms: number, periodMs: number, read: CycleReader): void {
    let at = 0;
    for (; at < samples.length && !this.started; at++) this.widenBounds(samples[at]!, t0Ms + at * periodMs);
    for (; at < samples.length; at += CHUNK) {
      const { points } = this;
      // The unconfirmed point leaves the residue, and the search goes on from it.
      const last = (this.size -= 2);
      const rising = points[last]! > points[last - 2]!;
      const turns = findTurns(samples, at, Math.min(samples.length, at + CHUNK), points[last]!, rising);
      const end = findReversals(turns, rising, this.rules.gateNm, t0Ms, periodMs);
      if (reversals[0] === points[last]) reversals[1] = points[last + 1]!;
      const count = this.closeCycles(end);
      if (count > 0) read(cycleScratch, timeScratch, count);
    }
  }

  /** Gives the cycles that would be left to count if the load ended now (step 6 of the standard). They stay open. */
  readOpen(read: CycleReader): void {
    if (!this.started) return;
    const { points, rules } = this;
    reserveOutput(this.size);
    const last = this.size - 2;
    let end = last;
    let count = 0;
    const write = (first: number, second: number, share: number): void => {
      timeScratch[count] = timeOf(points, first, second);
      writeCycle(cycleScratch, count++, points[first]!, points[second]!, share);
    };
    const range = (first: number, second: number): number => Math.abs(points[second]! - points[first]!);
    for (; !rules.fourPoint && end > 4 && range(end - 2, last) >= range(end - 4, end - 2); end -= 4) {
      write(end - 4, end - 2, 1);
    }
    for (let at = 0; at < end; at += 2) write(at, at + 2 < end ? at + 2 : last, 0.5);
    read(cycleScratch, timeScratch, count);
  }

  residue(): TimedResidue {
    const residue = [];
    for (let at = 0; at < this.size; at++) residue.push(this.points[at]!);
    return residue;
  }

  private widenBounds(load: number, atMs: number): void {
    const { points } = this;
    if (!Number.isFinite(load) || (this.size === 2 && load === points[0])) return;
    if (this.size === 4) {
      const first = points[0]!;
      const second = points[2]!;
      if (load >= Math.min(first, second) && load <= Math.max(first, second)) return;
      if (load > first !== second > first) points.copyWithin(0, 2, 4);
      this.size = 2;
    }
    points[this.size++] = load;
    points[this.size++] = atMs;
  }

  /** Adds `reversals` up to `last` to the residue. Writes the cycles that they close, and gives their number. */
  private closeCycles(last: number): number {
    const { fourPoint, maxResidue } = this.rules;
    let { points, size } = this;
    reserveOutput(last + size);
    const cycles = cycleScratch;
    const limit = Math.min(2 * Math.ceil(maxResidue), 2 ** 30) | 0;
    // The unconfirmed reversal can only go further, so what it closes by the four-point rule stays closed.
    const lastToClose = fourPoint ? last : last - 2;
    let count = 0;
    for (let at = 0; at <= last; at += 2) {
      const newest = reversals[at]!;
      while (size >= 4 && at <= lastToClose) {
        const from = points[size - 4]!;
        const to = points[size - 2]!;
        const closes = fourPoint
          ? size > 4 && liesWithin(points[size - 6]!, from, to, newest)
          : Math.abs(newest - to) >= Math.abs(to - from);
        if (!closes && size < limit) break;
        if (fourPoint) timeScratch[count] = timeOf(points, size - 4, size - 2);
        // A range that holds the starting point is half a cycle (step 5), and any other a whole one (step 4).
        writeCycle(cycles, count++, from, to, size === 4 ? 0.5 : 1);
        if (size > 4) size -= 4;
        else points.copyWithin(0, (size = 2), 4);
      }
      if (size === points.length) points = this.grow();
      points[size++] = newest;
      points[size++] = reversals[at + 1]!;
    }
    this.size = size;
    return count;
  }

  private grow(): Float64Array {
    const larger = new Float64Array(2 * this.points.length);
    larger.set(this.points);
    return (this.points = larger);
  }
}

/** The four-point rule: a range closes when it lies within the ranges before and after it. */
function liesWithin(before: number, from: number, to: number, after: number): boolean {
  return from > to ? from <= after && before <= to : from >= after && before >= to;
}

/** A cycle has the time of its end that lies farther from zero. */
function timeOf(points: Float64Array, first: number, second: number): number {
  return points[(Math.abs(points[second]!) > Math.abs(points[first]!) ? second : first) + 1]!;
}

function writeCycle(cycles: Cycles, index: number, from: number, to: number, count: number): void {
  const at = index * CYCLE_FIELDS;
  cycles[at] = Math.abs(to - from);
  cycles[at + 1] = (from + to) * 0.5;
  cycles[at + 2] = count;
}

function reserveOutput(room: number): void {
  if (timeScratch.length >= room) return;
  cycleScratch = new Float64Array(2 * room * CYCLE_FIELDS);
  timeScratch = new Float64Array(2 * room);
}

/**
 * Lists the points at which the load turns, and its last one, and gives their number. They are peaks and valleys in
 * turn, and the first is `previous` or lies beyond it. The processor cannot predict the direction of noise, so the loop
 * does not branch on it.
 */
function findTurns(samples: Float64Array, from: number, to: number, previous: number, rising: boolean): number {
  let found = 0;
  // Read from a typed array, it stays unboxed in the loop.
  turnLoads[0] = previous;
  let latest = turnLoads[0];
  let latestAt = 0;
  let rose = rising ? 1 : 0;
  for (let at = from; at < to; at++) {
    const load = samples[at]!;
    if (!(Math.abs(load) < Infinity) || load === latest) continue;
    const rises = +(load > latest);
    turnLoads[found] = latest;
    turnIndices[found] = latestAt;
    found = (found + (rises ^ rose)) | 0;
    rose = rises;
    latest = load;
    latestAt = at;
  }
  turnLoads[found] = latest;
  turnIndices[found++] = latestAt;
  turnLoads[found] = NaN;
  return found;
}

/**
 * Writes the turns that are reversals (ASTM E1049 clause 3) under the gate, with their times, and gives the place of the
 * last, which is not confirmed. That removes the cycles whose range is not above the gate, and no others.
 */
function findReversals(turns: number, rising: boolean, gateNm: number, t0Ms: number, periodMs: number): number {
  // A falling load is mirrored, so that one loop serves both directions.
  let direction = rising ? 1 : -1;
  let extreme = turnLoads[0]! * direction;
  let extremeAt = 0;
  let end = 0;
  // `back` is always a turn against the direction: it may confirm the extreme, and the next may go beyond it.
  for (let back = 1; ;) {
    if (back < turns && !(extreme - turnLoads[back]! * direction > gateNm)) {
      const load = turnLoads[back + 1]! * direction;
      if (load > extreme) {
        extreme = load;
        extremeAt = back + 1;
      }
      back += 2;
      continue;
    }
    reversals[end] = turnLoads[extremeAt]!;
    reversals[end + 1] = t0Ms + turnIndices[extremeAt]! * periodMs;
    if (back >= turns) return end;
    end += 2;
    direction = -direction;
    extremeAt = back++;
    extreme = turnLoads[extremeAt]! * direction;
  }
}
