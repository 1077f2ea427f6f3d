import type { LifeAssumption } from '@torquetwin/contracts/life-explanation.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { english, msg } from '@torquetwin/messages/message.js';
import type { ForecastLimits } from '@torquetwin/plant/parts/fatigue.js';
import { RECENT_DAYS } from './life-sum.js';
import type { LifeModel } from './life-ratings.js';
import { MAX_FILL_RATIO } from './watched-time.js';

type Entry = [key: string | null, value: LifeAssumption['value'], unit: string | null, text: Message];

/** All that the two lives rest on besides the measured load and the maker's ratings. */
export function lifeAssumptions({ ratings, law }: LifeModel, limits: ForecastLimits): LifeAssumption[] {
  const { slope, kneeCycles, miner, pulsatingRatio, gateNm, earliestDamage } = ratings.fatigue;
  const fatigue: Entry[] = [
    ['joint.fatigue.slope', slope, null, msg('assumption.slope', { slope })],
    ['joint.fatigue.kneeCycles', kneeCycles, null, msg('assumption.knee', { kneeCycles })],
    ['joint.fatigue.miner', miner, null, msg(`assumption.${miner}`)],
    ['joint.fatigue.pulsatingRatio', pulsatingRatio, null, msg('assumption.pulsating', { pulsatingRatio })],
    ['joint.fatigue.gate', gateNm, 'Nm', msg('assumption.gate')],
    ['joint.fatigue.earliestDamage', earliestDamage, null, msg('assumption.earliest', { earliestDamage })],
  ];
  const bearing: Entry[] = [
    [null, law?.exponent ?? null, null, msg('assumption.formula', { family: ratings.family })],
    [null, 2, 'deg', msg('assumption.small-angle')],
    ['joint.speed', ratings.speedRpm, 'rpm', msg('assumption.constant-speed')],
    ['joint.angle', ratings.angleDeg, 'deg', msg('assumption.constant-angle')],
  ];
  if (ratings.specificAngleDeg !== null) {
    bearing.push(['joint.specificAngle', ratings.specificAngleDeg, 'deg', msg('assumption.specific-angle')]);
  }
  const forecast: Entry[] = [
    [null, RECENT_DAYS, 'd', msg('assumption.duty', { days: RECENT_DAYS })],
    [null, null, null, msg('assumption.fill', { maxRatio: MAX_FILL_RATIO })],
    ['joint.fatigue.minHours', limits.minHours, 'h', msg('assumption.min-hours')],
    ['joint.fatigue.minCoverage', limits.minCoverage * 100, '%', msg('assumption.min-coverage')],
  ];
  const list = (about: LifeAssumption['about'], entries: Entry[]): LifeAssumption[] =>
    entries.map(([key, value, unit, text]) => ({ about, key, value, unit, text: english(text), codedText: text }));
  return [...list('fatigue', fatigue), ...list('bearing', law ? bearing : []), ...list('forecast', forecast)];
}
