import type { LifeAssumption } from '@torquetwin/contracts/life-explanation.js';
import type { ForecastLimits } from '@torquetwin/plant/parts/fatigue.js';
import { RECENT_DAYS } from './life-sum.js';
import type { LifeModel } from './life-ratings.js';
import { MAX_FILL_RATIO } from './watched-time.js';

const BELOW_THE_LIMIT = {
  haibach: 'Cycles under the fatigue limit do damage along a flatter line, of slope 2k - 1 (Haibach).',
  elementary: 'Cycles under the fatigue limit do damage along the same line as those over it.',
  original: 'Cycles under the fatigue limit do no damage.',
};

const FORMULAS: Partial<Record<LifeModel['ratings']['family'], string>> = {
  najico: "NAJICO's formula for the life that 90 % of bearings reach. Its exponent, 10/3, is that of ISO 281.",
  'kyowa-needle': "Kyowa's formula for the life that 90 % of needle bearings reach, with exponent 3.",
  'kyowa-propeller': "One reading of Kyowa's life chart, scaled to other duties by 1 / (angle x speed x torque^3).",
};

type Entry = [key: string | null, value: LifeAssumption['value'], unit: string | null, text: string];

/** All that the two lives rest on besides the measured load and the maker's ratings. */
export function lifeAssumptions({ ratings, law }: LifeModel, limits: ForecastLimits): LifeAssumption[] {
  const { slope, kneeCycles, miner, pulsatingRatio, gateNm, earliestDamage } = ratings.fatigue;
  const fatigue: Entry[] = [
    ['joint.fatigue.slope', slope, null, `The maker gives no S-N curve. Its slope k is taken as ${slope}.`],
    ['joint.fatigue.kneeCycles', kneeCycles, null, `The joint lasts ${kneeCycles} reversals of its fatigue limit.`],
    ['joint.fatigue.miner', miner, null, BELOW_THE_LIMIT[miner]],
    [
      'joint.fatigue.pulsatingRatio',
      pulsatingRatio,
      null,
      `One-way torque of ${pulsatingRatio} times the fatigue limit does the damage of the limit reversing (FKM diagram).`,
    ],
    ['joint.fatigue.gate', gateNm, 'Nm', 'Cycles whose range is not above the gate are noise, and are dropped.'],
    [
      'joint.fatigue.earliestDamage',
      earliestDamage,
      null,
      `Life ends at a damage sum of 1, but under varying load the first joints fail at ${earliestDamage}.`,
    ],
  ];
  const bearing: Entry[] = [
    [null, law?.exponent ?? null, null, FORMULAS[ratings.family] ?? ''],
    [null, 2, 'deg', 'An angle under 2 degrees wears the bearings as 2 degrees does.'],
    ['joint.speed', ratings.speedRpm, 'rpm', 'The constant speed stands in wherever no speed was measured.'],
    ['joint.angle', ratings.angleDeg, 'deg', 'The constant angle stands in wherever no angle was measured.'],
  ];
  if (ratings.specificAngleDeg !== null) {
    const text = 'Life is 0.5 times that of the formula up to the specific angle, and 0.6 times over it.';
    bearing.push(['joint.specificAngle', ratings.specificAngleDeg, 'deg', text]);
  }
  const forecast: Entry[] = [
    [null, RECENT_DAYS, 'd', `The duty and the running time go on as in the last ${RECENT_DAYS} days with data.`],
    [
      null,
      null,
      null,
      `Time with no good torque data did damage at the rate of the time that was seen. At most ${MAX_FILL_RATIO} times the seen time is filled in.`,
    ],
    ['joint.fatigue.minHours', limits.minHours, 'h', 'A forecast from less operating time than this is provisional.'],
    [
      'joint.fatigue.minCoverage',
      limits.minCoverage * 100,
      '%',
      'A forecast is provisional while torque was seen for less than this share of the time.',
    ],
  ];
  const list = (about: LifeAssumption['about'], entries: Entry[]): LifeAssumption[] =>
    entries.map(([key, value, unit, text]) => ({ about, key, value, unit, text }));
  return [...list('fatigue', fatigue), ...list('bearing', law ? bearing : []), ...list('forecast', forecast)];
}
