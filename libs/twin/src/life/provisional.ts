import type { ForecastLimits } from '@torquetwin/plant/parts/fatigue.js';

/** Sums of sampling periods fall a little short of a round figure. */
const ROUNDING = 1e-9;

export interface ForecastBasis {
  /** The operating time that the rate of damage is taken from. */
  operatingSeconds: number;
  coverage: number | null;
}

const WORDING = {
  fatigue: { forecast: 'The forecast', load: 'Torque' },
  bearing: { forecast: "The bearings' forecast", load: "The bearings' load" },
};

/** Why a forecast rests on too little to plan on; null when it rests on enough. */
export function provisionalReason(
  life: keyof typeof WORDING,
  { operatingSeconds, coverage }: ForecastBasis,
  { minHours, minCoverage }: ForecastLimits,
): string | null {
  const { forecast, load } = WORDING[life];
  const reasons = [];
  if (operatingSeconds < minHours * 3600 * (1 - ROUNDING)) {
    reasons.push(`${forecast} rests on ${timeText(operatingSeconds)} of operation, and needs ${minHours} h.`);
  }
  if (coverage !== null && coverage < minCoverage - ROUNDING) {
    const needed = Number((minCoverage * 100).toPrecision(6));
    reasons.push(`${load} was seen for ${shareText(coverage)} of the time, and a forecast needs ${needed} %.`);
  }
  return reasons.length === 0 ? null : reasons.join(' ');
}

/** Rounded down, as is the share, so that neither reads as the limit that it falls short of. */
function timeText(seconds: number): string {
  const whole = Math.floor(seconds * (1 + ROUNDING));
  if (whole < 1) return 'less than 1 s';
  if (whole < 120) return `${whole} s`;
  return whole < 7200 ? `${Math.floor(whole / 60)} min` : `${Math.floor(whole / 3600)} h`;
}

function shareText(share: number): string {
  return share < 0.01 ? 'less than 1 %' : `${Math.floor((share + ROUNDING) * 100)} %`;
}
