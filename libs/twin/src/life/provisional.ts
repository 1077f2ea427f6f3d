import type { Message } from '@torquetwin/contracts/message.js';
import { msg, sentences } from '@torquetwin/messages/message.js';
import type { ForecastLimits } from '@torquetwin/plant/parts/fatigue.js';

/** Sums of sampling periods fall a little short of a round figure. */
const ROUNDING = 1e-9;

export interface ForecastBasis {
  /** The operating time that the rate of damage is taken from. */
  operatingSeconds: number;
  coverage: number | null;
}

/** Why a forecast rests on too little to plan on; null when it rests on enough. */
export function provisionalReason(
  life: 'fatigue' | 'bearing',
  { operatingSeconds, coverage }: ForecastBasis,
  { minHours, minCoverage }: ForecastLimits,
): Message | null {
  const short = operatingSeconds < minHours * 3600 * (1 - ROUNDING);
  const patchy = coverage !== null && coverage < minCoverage - ROUNDING;
  if (!short && !patchy) return null;
  return sentences(
    short && msg('life.little-operation', { life, operatingSeconds, minHours }),
    patchy && msg('life.little-coverage', { life, coverage, minCoverage }),
  );
}
