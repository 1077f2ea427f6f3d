import { leastSquares, polynomialColumns } from './least-squares.js';
import { median } from '../median.js';
import type { PassRules } from './pass-rules.js';
import { findRinging } from './ringing.js';

/** Slower samples miss the crest of a mill's modes, and may show a mode at a false frequency. */
export const MIN_RATE_HZ = 100;
/** The period at that rate, with 5 % to spare, since a poll's period wavers. */
export const MAX_PERIOD_MS = 1050 / MIN_RATE_HZ;
/** Faster samples are averaged down to between one and two of these, which bounds the record. */
const FINEST_MS = 0.5;
/** The ringing is followed for this long after the first second, or after the bite that the plant file gives. */
const RING_OUT_MS = 500;
/** The load has arrived when it is at this share of its median over the first so many ms. */
const ARRIVED = { share: 0.9, ms: 500 };
/** The first crest comes within this time of that: a quarter of a cycle at the lowest frequency, with some to spare. */
const CREST_WITHIN_MS = 150;
/** The level after the crest is taken over this long, or this many cycles if they take longer, and over at least `minMs`. */
const LEVEL = { ms: 300, cycles: 3, minMs: 80 };
/** Noise alone lifts the highest of a thousand samples by less than this many standard deviations. */
const NOISE_REACH = 4.5;

/** The first samples of a pass, from the idle level and signed so that its load is positive. Single precision halves the saved state. */
export interface BiteRecord<Values = number[]> {
  /** From the start of the pass. */
  offsetsMs: Values;
  valuesNm: Values;
  /** The samples that are averaged into the last value. */
  merged: number;
}

export interface Bite {
  /** Null when the samples are too slow or have a hole that may hide the crest, or the pass is too short or light. */
  taf: number | null;
  /** Of the strongest mode. */
  ringHz: number | null;
  dampingRatio: number | null;
  /** Of a second mode, where one rang too. */
  secondHz: number | null;
}

export const UNSEEN_BITE: Bite = { taf: null, ringHz: null, dampingRatio: null, secondHz: null };

/** How much of a pass is recorded. */
export function recordMsOf({ biteMs }: PassRules): number {
  return (biteMs ?? 1000) + RING_OUT_MS;
}

export function recordBite(record: BiteRecord, offsetMs: number, valueNm: number): void {
  const { offsetsMs, valuesNm } = record;
  const last = valuesNm.length - 1;
  if (last >= 0 && offsetMs - offsetsMs[last]! < FINEST_MS - 0.01) {
    valuesNm[last] = Math.fround(valuesNm[last]! + (valueNm - valuesNm[last]!) / ++record.merged);
    return;
  }
  offsetsMs.push(Math.fround(offsetMs));
  valuesNm.push(Math.fround(valueNm));
  record.merged = 1;
}

export function packRecord({ offsetsMs, valuesNm, merged }: BiteRecord): BiteRecord<Float32Array> {
  return { offsetsMs: new Float32Array(offsetsMs), valuesNm: new Float32Array(valuesNm), merged };
}

export function unpackRecord({ offsetsMs, valuesNm, merged }: BiteRecord<Float32Array>): BiteRecord {
  return { offsetsMs: Array.from(offsetsMs), valuesNm: Array.from(valuesNm), merged };
}

/** @param freeMs How long the stock is surely in the rolls: the tail-out is no part of the ringing. */
export function judgeBite(record: BiteRecord, rules: PassRules, freeMs: number): Bite {
  const { values, periodMs } = evenlySpaced(record);
  if (!(periodMs <= MAX_PERIOD_MS)) return UNSEEN_BITE;
  const free = values.subarray(0, Math.ceil(freeMs / periodMs - 1e-3));
  const [ringing, second] = findRinging(freeSwing(free, 2 * rules.sharpStartNm), 1000 / periodMs);
  return {
    taf: amplification(free, periodMs, ringing?.hz ?? null, rules),
    ringHz: ringing?.hz ?? null,
    dampingRatio: ringing?.dampingRatio ?? null,
    secondHz: second?.hz ?? null,
  };
}

/** The first crest over the level just after it. A load that is still rising then has no crest, and gives 1. */
function amplification(values: Float64Array, periodMs: number, ringHz: number | null, rules: PassRules): number | null {
  const count = (ms: number): number => Math.ceil(ms / periodMs - 1e-3);
  const arrivedNm = ARRIVED.share * (median(values.subarray(0, count(ARRIVED.ms))) ?? 0);
  const arrival = values.findIndex((valueNm) => valueNm >= arrivedNm);
  const bite = values.subarray(0, rules.biteMs === null ? arrival + count(CREST_WITHIN_MS) : count(rules.biteMs));
  let crest = 0;
  for (let i = 1; i < bite.length; i++) if (bite[i]! > bite[crest]!) crest = i;
  const levelMs = Math.max(LEVEL.ms, ringHz === null ? 0 : (1000 * LEVEL.cycles) / ringHz);
  // Where little of the pass is left after a late crest, the window reaches back, but not into the rise.
  const from = Math.max(arrival, Math.min(crest, values.length - count(LEVEL.ms)));
  const after = values.subarray(from, from + count(levelMs));
  if (after.length < count(LEVEL.minMs)) return null;
  const levelNm = taperedMean(after);
  if (levelNm < rules.sharpStartNm) return null;
  // A parabola over three tenths of a cycle is within 0.3 % of a sine's crest.
  const reach = Math.floor((ringHz === null ? 5 : 150 / ringHz) / periodMs);
  return Math.max(1, peakUnderNoise(bite, reach, ringHz !== null) / levelNm);
}

/** Under Hann's window a swing of two cycles or more all but cancels, whatever its frequency. */
function taperedMean(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i]! * (1 - Math.cos((2 * Math.PI * (i + 0.5)) / values.length));
  return sum / values.length;
}

/** Bridges a poll's jitter and single bad samples, and ends at the first larger hole. */
function evenlySpaced({ offsetsMs, valuesNm }: BiteRecord): { values: Float64Array; periodMs: number } {
  const holeMs = Math.max(4, (2.5 * offsetsMs.at(-1)!) / (offsetsMs.length - 1));
  let length = 1;
  while (length < offsetsMs.length && offsetsMs[length]! - offsetsMs[length - 1]! <= holeMs) length++;
  if (length < 2) return { values: new Float64Array(), periodMs: Infinity };
  const periodMs = offsetsMs[length - 1]! / (length - 1);
  const values = new Float64Array(length);
  for (let i = 0, next = 1; i < length; i++) {
    while (next < length - 1 && offsetsMs[next]! < i * periodMs) next++;
    const fromMs = offsetsMs[next - 1]!;
    const fromNm = valuesNm[next - 1]!;
    values[i] = fromNm + ((valuesNm[next]! - fromNm) * (i * periodMs - fromMs)) / (offsetsMs[next]! - fromMs);
  }
  return { values, periodMs };
}

/** What follows the rise to the rolling torque. A swing that opens the backlash is slower, so those are left out. */
function freeSwing(values: Float64Array, startNm: number): Float64Array {
  const levelNm = median(values) ?? 0;
  const slackNm = Math.min(startNm, levelNm / 10);
  let from = values.length >> 1;
  while (from > 0 && values[from]! > slackNm) from--;
  while (from < values.length && values[from]! < levelNm) from++;
  return values.subarray(from);
}

/** The highest value, less the noise that happens to sit on it. A spike that noise cannot explain is kept whole. */
function peakUnderNoise(values: Float64Array, reach: number, rings: boolean): number {
  const highest = values.reduce((a, b) => Math.max(a, b), 0);
  const width = 2 * reach + 1;
  if (reach < 2 || values.length < 2 * width) return highest;
  const noise = noiseOf(values);
  const floor = highest - NOISE_REACH * noise;
  // Savitzky and Golay's weights, which give the middle of the parabola that fits best.
  // They overshoot at the corner of a rise that does not ring, which gets a plain mean.
  const scale = 3 / ((4 * reach ** 2 - 1) * (2 * reach + 3));
  const middle = 3 * reach ** 2 + 3 * reach - 1;
  let smoothed = 0;
  for (let i = reach; i < values.length - reach; i++) {
    if (values[i]! < floor) continue;
    let sum = 0;
    for (let k = -reach; k <= reach; k++) sum += values[i + k]! * (rings ? (middle - 5 * k * k) * scale : 1 / width);
    smoothed = Math.max(smoothed, sum);
  }
  // A crest on the first samples has no neighbours before it.
  const first = leastSquares(polynomialColumns(width, 2), values.subarray(0, width));
  const [level = 0, slope = 0, bend = 0] = first?.coefficients ?? [];
  for (let i = 0; rings && i < reach; i++) {
    const x = i / reach - 1;
    if (values[i]! >= floor) smoothed = Math.max(smoothed, level + (slope + bend * x) * x);
  }
  return smoothed < floor ? highest : Math.min(highest, smoothed);
}

/** The standard deviation of white noise, from fourth differences, in which the ringing all but cancels. */
function noiseOf(values: Float64Array): number {
  const sizes: number[] = [];
  for (let i = 4; i < values.length; i += 3) {
    sizes.push(Math.abs(values[i]! - 4 * values[i - 1]! + 6 * values[i - 2]! - 4 * values[i - 3]! + values[i - 4]!));
  }
  return (median(sizes) ?? 0) / (0.6745 * Math.sqrt(70));
}
