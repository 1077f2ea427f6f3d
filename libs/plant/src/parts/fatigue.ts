import { withoutRoundingNoise } from '@torquetwin/mechanics/units.js';
import { z } from 'zod';
import type { ConfigNode } from '../reading/config-node.js';
import { choice, hours, number, quantity, share } from '../reading/values.js';

/** Under either of these, the forecast of the joint or of its bearings is provisional. They change no damage. */
export interface ForecastLimits {
  minHours: number;
  minCoverage: number;
}

export interface FatigueSettings extends ForecastLimits {
  slope: number;
  kneeCycles: number;
  miner: 'haibach' | 'elementary' | 'original';
  pulsatingRatio: number;
  /** Null only when the fatigue limit is unknown too. */
  gateNm: number | null;
  /** The damage sum that gives the earliest hours. */
  earliestDamage: number;
}

const GATE_SHARE_OF_FATIGUE_LIMIT = 0.02;
/** A forecast looks back over 30 calendar days, of which the last may have just begun. */
const MAX_FORECAST_HOURS = 29 * 24;

export const fatigueSchema = z.strictObject({
  slope: number({ min: 1, max: 30 }).prefault(5).describe('The exponent k of the S-N curve.'),
  kneeCycles: number({ min: 1000 }).prefault(1e6).describe('The cycles to failure at the fatigue limit.'),
  miner: choice(['haibach', 'elementary', 'original'])
    .prefault('haibach')
    .describe('How cycles under the fatigue limit count.'),
  pulsatingRatio: number({ min: 1, max: 2 })
    .prefault(1.4)
    .describe('The one-way torque that the joint bears, over its fatigue limit.'),
  gate: quantity('torque', { min: 0 })
    .optional()
    .describe('Cycles of this range or less are dropped. Without it: 2 % of the fatigue limit.'),
  earliestDamage: share({ above: 0, max: 1 }).prefault(0.3).describe('The damage sum that gives the earliest hours.'),
  minHours: hours({ min: 0, max: MAX_FORECAST_HOURS })
    .prefault('24 h')
    .describe('A forecast from less operating time than this is provisional.'),
  minCoverage: share({ min: 0, max: 1 })
    .prefault(0.9)
    .describe('A forecast is provisional while torque was seen for less than this share of the time.'),
});

export function readFatigue(node: ConfigNode, fatigueLimitNm: number | null): FatigueSettings {
  const { gate, ...curve } = node.read(fatigueSchema);
  if (fatigueLimitNm === null) return { ...curve, gateNm: gate ?? null };
  if (gate !== undefined && gate >= fatigueLimitNm) {
    node
      .at('gate')
      .warn(
        'The gate is as large as the fatigue limit, so cycles that do damage are dropped',
        'Keep it just above the noise',
      );
  }
  return { ...curve, gateNm: gate ?? withoutRoundingNoise(fatigueLimitNm * GATE_SHARE_OF_FATIGUE_LIMIT) };
}
