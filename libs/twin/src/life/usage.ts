/** What a joint has been through in some span of time. */
export interface Usage {
  coveredSeconds: number;
  operatingSeconds: number;
  cycles: number;
  fatigueDamage: number;
  bearingDamage: number;
  /** The operating time of the present bearings in which their damage could be counted, and in which it could not. */
  bearingSeconds: number;
  uncountedSeconds: number;
  /** Of `coveredSeconds`, those with the present bearings. */
  bearingCoveredSeconds: number;
  /** How many load hours had a clipped gauge: of the joint, and of its present bearings. */
  clippedHours: number;
  bearingClippedHours: number;
}

/** The order in which they are saved. Add to its end only. */
const FIELDS = [
  'coveredSeconds',
  'operatingSeconds',
  'cycles',
  'fatigueDamage',
  'bearingDamage',
  'bearingSeconds',
  'uncountedSeconds',
  'bearingCoveredSeconds',
  'clippedHours',
  'bearingClippedHours',
] as const;

export function noUsage(): Usage {
  return {
    coveredSeconds: 0,
    operatingSeconds: 0,
    cycles: 0,
    fatigueDamage: 0,
    bearingDamage: 0,
    bearingSeconds: 0,
    uncountedSeconds: 0,
    bearingCoveredSeconds: 0,
    clippedHours: 0,
    bearingClippedHours: 0,
  };
}

/** Adds to `sum`, and gives it back. */
export function addUsage(sum: Usage, more: Usage): Usage {
  sum.coveredSeconds += more.coveredSeconds;
  sum.operatingSeconds += more.operatingSeconds;
  sum.cycles += more.cycles;
  sum.fatigueDamage += more.fatigueDamage;
  sum.bearingDamage += more.bearingDamage;
  sum.bearingSeconds += more.bearingSeconds;
  sum.uncountedSeconds += more.uncountedSeconds;
  sum.bearingCoveredSeconds += more.bearingCoveredSeconds;
  sum.clippedHours += more.clippedHours;
  sum.bearingClippedHours += more.bearingClippedHours;
  return sum;
}

export function packUsage(usage: Usage): number[] {
  return FIELDS.map((field) => usage[field]);
}

export function unpackUsage(values: readonly number[]): Usage {
  const usage = noUsage();
  FIELDS.forEach((field, index) => (usage[field] = values[index] ?? 0));
  if (values[FIELDS.indexOf('bearingCoveredSeconds')] === undefined) {
    // Release 0.1.0 did not save it. The bearings' share of the operating time stands in for their share of all time.
    const { coveredSeconds, operatingSeconds, bearingSeconds, uncountedSeconds } = usage;
    const share = operatingSeconds > 0 ? (bearingSeconds + uncountedSeconds) / operatingSeconds : 1;
    usage.bearingCoveredSeconds = coveredSeconds * share;
  }
  return usage;
}
