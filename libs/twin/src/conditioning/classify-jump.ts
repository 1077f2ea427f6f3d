import { SAME_TIME_MS, type LookAhead } from './look-ahead.js';
import type { ConditioningRules } from './rules.js';

/** Under 40 Hz a real blow and its ringing can look like a spike. */
export const MAX_SPIKE_PERIOD_MS = 25;
/** From 200 Hz on, no shaft takes up or loses its load between two samples. */
const SHARP_PERIOD_MS = 5.1;
const QUIET_SHARE = 1 / 3;
/** Under 200 Hz a short pass has edges like a dropout's, and only its ripple tells it from one. */
const RIPPLE_SHARE = 0.05;
/** A real shaft rings after a blow, and these steps would show it. */
const QUIET_STEPS = 10;
const MAX_SPIKE_SAMPLES = 2;
const MIN_DEAD_SAMPLES = 4;

/** Under 10 Hz too few samples fall in the wait to show that a step is flat. */
export const MAX_SHUNT_PERIOD_MS = 105;
/** An amplifier's filter spreads the edge of a shunt over this long. A motor builds up torque more slowly. */
export const SHUNT_EDGE_MS = 20;
const SHUNT_FLAT_MS = 300;
const FLAT_SHARE = 0.1;

/** Samples that are no load: those before `untilMs`, and then any that stay within `toleranceNm` of `levelNm`. */
export interface FaultRun {
  kind: 'spike' | 'dropout' | 'shunt' | 'frozen';
  fromMs: number;
  untilMs: number;
  /** NaN when the fault ends at `untilMs`. */
  levelNm: number;
  toleranceNm: number;
  /** What the torque read before. */
  baseNm: number;
}

export type Classification = FaultRun | 'load' | 'wait';

/** The signal just before a jump. */
export interface Before {
  valueNm: number;
  stepNm: number;
  /** From the sample before to the one that jumps. */
  periodMs: number;
  noisy: boolean;
  /** The samples that one reading of the sensor fills. */
  hold: number;
}

/** Whether the jump that `samples` stands on begins a spike or a dropout. */
export function judgeJump(samples: LookAhead, before: Before, rules: ConditioningRules): Classification {
  const { atMs: fromMs, value: firstNm } = samples;
  const { valueNm: baseNm } = before;
  const readingMs = before.periodMs * before.hold;
  const sharp = readingMs <= SHARP_PERIOD_MS;
  const entryNm = Math.abs(firstNm - baseNm);
  const falls = Math.abs(firstNm) < Math.abs(baseNm);
  // In rough load only a fall to a dead reading can be a fault, so nothing else waits for a classification.
  if (before.stepNm >= QUIET_SHARE * entryNm && !(falls && before.noisy)) return 'load';
  let sign = Math.sign(firstNm - baseNm);
  let [lastNm, insideNm, count] = [firstNm, 0, 1];
  for (; ; lastNm = samples.value, count++) {
    if (!samples.next()) return samples.closed ? 'load' : 'wait';
    const stepNm = samples.value - lastNm;
    if (sign * stepNm < -rules.jumpNm) {
      // Corrupt words can swing from one end of the range to the other before the signal comes back.
      const swings = before.noisy && count <= MAX_SPIKE_SAMPLES && sign * (samples.value - baseNm) < -rules.referenceNm;
      if (!swings) break;
      sign = -sign;
      continue;
    }
    insideNm = Math.max(insideNm, Math.abs(stepNm));
    if (insideNm >= QUIET_SHARE * entryNm) return 'load';
    if (samples.atMs - fromMs < rules.longestDropoutMs - SAME_TIME_MS) continue;
    // A longer dropout shows in that a noisy signal has no noise left. Near zero, that may be a PLC's rounding.
    const stuck =
      sharp &&
      before.noisy &&
      insideNm === 0 &&
      before.stepNm < QUIET_SHARE * entryNm &&
      Math.abs(lastNm) > rules.jumpNm;
    if (!stuck || !rules.finds.dropout) return 'load';
    return { kind: 'dropout', fromMs, untilMs: samples.atMs, levelNm: lastNm, toleranceNm: 0, baseNm };
  }

  const kind = count <= MAX_SPIKE_SAMPLES ? 'spike' : 'dropout';
  // A slow sensor behind a fast poll moves in flat steps, and only what is shorter than those is no reading.
  const isReading = 2 * count > before.hold;
  if (!rules.finds[kind] || (isReading && readingMs > MAX_SPIKE_PERIOD_MS)) return 'load';
  const aside = { kind, fromMs, untilMs: samples.atMs, levelNm: NaN, toleranceNm: 0, baseNm } as const;
  const isDead = before.noisy && insideNm === 0 && count >= MIN_DEAD_SAMPLES;
  // A fall to a value with no noise is no ringing, however rough the load around it is.
  if (falls && isDead) return aside;

  const sizeNm = Math.min(entryNm, Math.abs(samples.value - lastNm));
  const quietNm = QUIET_SHARE * sizeNm;
  const likePass = kind === 'dropout' && !falls && !sharp;
  if (before.stepNm >= quietNm || insideNm >= (likePass ? RIPPLE_SHARE * sizeNm : quietNm)) return 'load';
  // The crest of a hard bite or of a jam can be as short, but the torque does not return to where it came from.
  const mayBeCrest = kind === 'spike' || (!falls && !isDead);
  if (mayBeCrest && Math.abs(samples.value - baseNm) >= quietNm) return 'load';
  const after = judgeAftermath(samples, isReading ? before : { ...before, hold: 1 }, quietNm, rules);
  return after === 'quiet' ? aside : after;
}

function judgeAftermath(
  samples: LookAhead,
  before: Before,
  quietNm: number,
  rules: ConditioningRules,
): 'quiet' | 'load' | 'wait' {
  for (let steps = 0, stepNm = 0; steps < QUIET_STEPS * before.hold; steps++) {
    const valueNm = samples.value;
    if (!samples.next()) return samples.closed ? 'load' : 'wait';
    const nextStepNm = Math.abs(samples.value - valueNm);
    if (nextStepNm >= quietNm) {
      // Bit errors come in bursts. Ringing dies away instead, so its last swing is never a spike.
      const jumps = before.noisy && nextStepNm > rules.jumpNm;
      const next = jumps ? judgeJump(samples, { ...before, valueNm, stepNm }, rules) : 'load';
      return typeof next === 'string' ? next : 'quiet';
    }
    if (nextStepNm > 0 || before.hold === 1) stepNm = nextStepNm;
  }
  return 'quiet';
}

/** Whether the edge that `samples` stands on, at standstill, leads to a flat step that does not ring. */
export function judgeShunt(samples: LookAhead, baseNm: number, rules: ConditioningRules): Classification {
  const fromMs = samples.atMs;
  const sign = Math.sign(samples.value - baseNm);
  let [lowNm, highNm] = [Infinity, -Infinity];
  for (;;) {
    const heightNm = sign * (samples.value - baseNm);
    const sinceMs = samples.atMs - fromMs + SAME_TIME_MS;
    highNm = Math.max(highNm, heightNm);
    if (sinceMs >= SHUNT_EDGE_MS) lowNm = Math.min(lowNm, heightNm);
    if (lowNm <= rules.jumpNm || highNm - lowNm > FLAT_SHARE * highNm) return 'load';
    if (sinceMs >= SHUNT_FLAT_MS) break;
    if (!samples.next()) return samples.closed ? 'load' : 'wait';
  }
  const levelNm = baseNm + (sign * (lowNm + highNm)) / 2;
  return { kind: 'shunt', fromMs, untilMs: samples.atMs, levelNm, toleranceNm: FLAT_SHARE * highNm, baseNm };
}
