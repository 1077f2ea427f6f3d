import type { CurvePoint, RainflowMatrix, SpectrumClass } from '@torquetwin/contracts/life-explanation.js';
import type { Cycle } from '@torquetwin/fatigue/cycles.js';
import { DamageCurve } from '@torquetwin/fatigue/damage-curve.js';
import { roundStep } from '../round-step.js';
import type { LifeModel } from './life-ratings.js';

const SPECTRUM_CLASSES = 64;
const MATRIX_CLASSES = 32;
/** The curve is drawn between these multiples of the fatigue limit, and farther where the load goes farther. */
const CURVE_RATIOS = [0.1, 2] as const;

/** Cycles with their damage, which is null when there is no curve. */
export interface DamagingCycle extends Cycle {
  damage: number | null;
}

/** The cycles by their reversing amplitude, largest first. */
export function loadSpectrum({ curve, ratings }: LifeModel, cycles: DamagingCycle[]): SpectrumClass[] {
  // The mean correction does not depend on the limit.
  const correction = curve ?? new DamageCurve({ ...ratings.fatigue, fatigueLimitNm: 1 });
  const amplitudeOf = ({ rangeNm, meanNm }: Cycle): number => correction.reversingAmplitudeNm(rangeNm / 2, meanNm);
  const stepNm = roundStep(largest(cycles, amplitudeOf) / SPECTRUM_CLASSES);
  let cumulativeCycles = 0;
  return [...groupBy(cycles, (cycle) => Math.floor(amplitudeOf(cycle) / stepNm))]
    .sort(([a], [b]) => b - a)
    .map(([, members]) => {
      const sum = sumOf(members);
      const amplitudeNm = members.reduce((total, cycle) => total + amplitudeOf(cycle) * cycle.count, 0) / sum.cycles;
      return { amplitudeNm, ...sum, cumulativeCycles: (cumulativeCycles += sum.cycles) };
    });
}

/** The corners of the S-N curve, which is straight between them on logarithmic axes. */
export function curvePoints({ curve, ratings }: LifeModel, highestNm: number): CurvePoint[] {
  const limitNm = ratings.fatigueLimitNm;
  if (!curve || limitNm === null) return [];
  return [Math.max(highestNm, CURVE_RATIOS[1] * limitNm), limitNm, CURVE_RATIOS[0] * limitNm]
    .map((amplitudeNm) => ({ amplitudeNm, cycles: 1 / curve.damageAt(amplitudeNm) }))
    .filter(({ cycles }) => Number.isFinite(cycles));
}

/** The classes are as wide as it takes to hold every cycle. */
export function rainflowMatrix(cycles: DamagingCycle[]): RainflowMatrix {
  if (cycles.length === 0) return { rangeStepNm: null, meanStepNm: null, cells: [] };
  const widestNm = largest(cycles, ({ rangeNm }) => rangeNm);
  const rangeStepNm = roundStep(widestNm / MATRIX_CLASSES);
  const meanSpanNm = largest(cycles, ({ meanNm }) => meanNm) + largest(cycles, ({ meanNm }) => -meanNm);
  const meanStepNm = roundStep(Math.max(meanSpanNm, widestNm) / MATRIX_CLASSES);
  const centreOf = ({ rangeNm, meanNm }: Cycle): { rangeNm: number; meanNm: number } => ({
    rangeNm: (Math.floor(rangeNm / rangeStepNm) + 0.5) * rangeStepNm,
    meanNm: (Math.floor(meanNm / meanStepNm) + 0.5) * meanStepNm,
  });
  const cells = [...groupBy(cycles, (cycle) => Object.values(centreOf(cycle)).join()).values()]
    .map((members) => ({ ...centreOf(members[0]!), ...sumOf(members) }))
    .sort((a, b) => b.rangeNm - a.rangeNm || a.meanNm - b.meanNm);
  return { rangeStepNm, meanStepNm, cells };
}

function sumOf(members: DamagingCycle[]): { cycles: number; damage: number | null } {
  return {
    cycles: members.reduce((sum, { count }) => sum + count, 0),
    damage: members.reduce<number | null>((sum, { damage }) => (damage === null ? sum : (sum ?? 0) + damage), null),
  };
}

function largest(cycles: Cycle[], figure: (cycle: Cycle) => number): number {
  return cycles.reduce((most, cycle) => Math.max(most, figure(cycle)), -Infinity);
}

function groupBy<Key>(cycles: DamagingCycle[], keyOf: (cycle: Cycle) => Key): Map<Key, DamagingCycle[]> {
  const groups = new Map<Key, DamagingCycle[]>();
  for (const cycle of cycles) {
    const key = keyOf(cycle);
    const group = groups.get(key);
    if (group) group.push(cycle);
    else groups.set(key, [cycle]);
  }
  return groups;
}
