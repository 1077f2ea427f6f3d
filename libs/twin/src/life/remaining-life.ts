import type { Life } from '@torquetwin/contracts/life.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { english, msg } from '@torquetwin/messages/message.js';
import type { ForecastLimits } from '@torquetwin/plant/parts/fatigue.js';
import type { LifeBefore } from './life-ports.js';
import type { LifeModel } from './life-ratings.js';
import type { LifeTotals } from './life-sum.js';
import { dateOf, HOUR_MS } from './load-hour.js';
import { provisionalReason } from './provisional.js';
import type { LifeCoverage } from './coverage.js';

export interface LifeEvidence extends Omit<LifeTotals, 'recentFromMs'> {
  model: LifeModel;
  before: LifeBefore;
  coverage: LifeCoverage;
  limits: ForecastLimits;
  hasSpeed: boolean;
  hasAngle: boolean;
  /** Why no hours may be given for now. */
  withheld: Message | null;
  /** Where the calendar starts. */
  nowMs: number;
}

/** Why a life is off, and the key of the plant file that would turn it on. */
export interface Lack {
  key: string | null;
  message: Message;
}

const ROUNDING_SECONDS = 1e-6;
/** A date has four digits for its year. */
const LAST_DATE_MS = Date.UTC(9999, 11, 31);

export function lacksForFatigue({ curve }: LifeModel): Lack[] {
  return curve ? [] : [{ key: 'joint.fatigueLimit', message: msg('life.fatigue-off') }];
}

export function lacksForBearing({ model: { noLaw, ratings }, hasSpeed, hasAngle, total }: LifeEvidence): Lack[] {
  if (noLaw?.key === null) return [{ key: null, message: msg('life.no-bearing-formula', { family: ratings.family }) }];
  const keys = noLaw ? [noLaw.key] : [];
  // An import may have brought a speed or angle that the drive has no signal for.
  if (total.bearingSeconds <= ROUNDING_SECONDS) {
    if (ratings.angleDeg === null && !hasAngle) keys.push('joint.angle');
    if (ratings.speedRpm === null && !hasSpeed) keys.push('joint.speed');
  }
  return keys.map((key) => ({ key, message: msg('life.bearing-off', { figure: key.replace('joint.', '') }) }));
}

/** The two lives, and which of them ends first. */
export function remainingLife(
  evidence: LifeEvidence,
): Pick<Life, 'fatigue' | 'bearing' | 'endsFirst' | 'dueDate' | 'runningShare'> {
  const { before, total, recent, coverage, limits, nowMs } = evidence;
  // Of the time that was seen: an outage is not taken for rest.
  const runningShare = recent.coveredSeconds > 0 ? Math.min(1, recent.operatingSeconds / recent.coveredSeconds) : null;
  const dateAfter = (hours: number | null): string | null => {
    if (hours === null) return null;
    const atMs = hours === 0 ? nowMs : nowMs + (hours * HOUR_MS) / (runningShare ?? 0);
    return atMs <= LAST_DATE_MS ? dateOf(atMs) : null;
  };
  const fatigue = fatigueHours(evidence, coverage.fatigue.fillRatio);
  const bearing = bearingHours(evidence);
  const [fatigueLeft, bearingLeft] = [fatigue.earliestHours ?? Infinity, bearing.remainingHours ?? Infinity];
  const firstLeft = Math.min(fatigueLeft, bearingLeft);
  const comparable = fatigue.damage !== null && bearing.damage !== null && firstLeft < Infinity;
  const earliestDate = dateAfter(fatigue.earliestHours);
  const bearingDate = dateAfter(bearing.remainingHours);
  const fatigueBasis = { operatingSeconds: recent.operatingSeconds, coverage: coverage.fatigue.share };
  const bearingBasis = { operatingSeconds: recent.bearingSeconds, coverage: coverage.bearing.share };
  const fatigueDoubt = provisionalReason('fatigue', fatigueBasis, limits);
  const bearingDoubt = bearing.damage === null ? null : provisionalReason('bearing', bearingBasis, limits);
  // No spreads: this runs for every state of every drive.
  return {
    fatigue: {
      damage: fatigue.damage,
      cycles: fatigue.cycles,
      remainingHours: fatigue.remainingHours,
      earliestHours: fatigue.earliestHours,
      endDate: dateAfter(fatigue.remainingHours),
      earliestDate,
      reason: fatigue.reason && english(fatigue.reason),
      codedReason: fatigue.reason,
      filledDamage: fatigue.filledDamage,
      atLeast: before.fatigueClipped || total.clippedHours > 0,
      provisionalReason: fatigueDoubt && english(fatigueDoubt),
      codedProvisionalReason: fatigueDoubt,
    },
    bearing: {
      damage: bearing.damage,
      remainingHours: bearing.remainingHours,
      endDate: bearingDate,
      reason: bearing.reason && english(bearing.reason),
      codedReason: bearing.reason,
      filledDamage: bearing.filledDamage,
      atLeast: before.bearingClipped || total.bearingClippedHours > 0,
      provisionalReason: bearingDoubt && english(bearingDoubt),
      codedProvisionalReason: bearingDoubt,
    },
    endsFirst: comparable ? (fatigueLeft <= bearingLeft ? 'fatigue' : 'bearing') : null,
    dueDate: fatigueLeft <= bearingLeft ? earliestDate : bearingDate,
    runningShare,
  };
}

interface Forecast {
  remainingHours: number | null;
  reason: Message | null;
}
type DamageForecast = Forecast & Pick<Life['bearing'], 'damage' | 'filledDamage'>;

export function fatigueHours(
  evidence: Pick<LifeEvidence, 'model' | 'before' | 'total' | 'recent' | 'withheld'>,
  fillRatio: number,
): DamageForecast & Pick<Life['fatigue'], 'cycles' | 'earliestHours'> {
  const { model, before, total, recent, withheld } = evidence;
  const cycles = model.ratings.fatigue.gateNm === null ? null : total.cycles;
  const unknown = { cycles, remainingHours: null, earliestHours: null };
  const [missing] = lacksForFatigue(model);
  if (missing) return { damage: null, filledDamage: null, ...unknown, reason: missing.message };
  const seen = Math.max(0, total.fatigueDamage);
  const damage = before.fatigueDamage + seen;
  const filledDamage = damage + before.fatigueFill + seen * fillRatio;
  if (withheld !== null) return { damage, filledDamage, ...unknown, reason: withheld };
  const until = (limit: number): Forecast =>
    forecast(limit - filledDamage, recent.fatigueDamage, recent.operatingSeconds);
  const { remainingHours, reason } = until(1);
  const earliestHours = until(model.ratings.fatigue.earliestDamage).remainingHours;
  return { damage, filledDamage, cycles, remainingHours, earliestHours, reason };
}

function bearingHours(evidence: LifeEvidence): DamageForecast {
  const { before, total, recent, coverage, withheld } = evidence;
  const unknown = (reason: Message): DamageForecast => ({
    damage: null,
    filledDamage: null,
    remainingHours: null,
    reason,
  });
  const [missing] = lacksForBearing(evidence);
  if (missing) return unknown(missing.message);
  if (total.uncountedSeconds > 0 && total.bearingSeconds <= ROUNDING_SECONDS && total.bearingDamage === 0) {
    return unknown(msg('life.no-speed-or-angle'));
  }
  const damage = before.bearingDamage + total.bearingDamage;
  const filledDamage = damage + before.bearingFill + total.bearingDamage * coverage.bearing.fillRatio;
  if (withheld !== null) return { damage, filledDamage, remainingHours: null, reason: withheld };
  const { remainingHours, reason } = forecast(1 - filledDamage, recent.bearingDamage, recent.bearingSeconds);
  return { damage, filledDamage, remainingHours, reason };
}

function forecast(damageLeft: number, recentDamage: number, recentSeconds: number): Forecast {
  if (damageLeft <= 0) return { remainingHours: 0, reason: null };
  if (recentSeconds <= 0) return { remainingHours: null, reason: msg('life.no-operation') };
  const remainingHours = ((damageLeft / recentDamage) * recentSeconds) / 3600;
  return recentDamage > 0 && Number.isFinite(remainingHours)
    ? { remainingHours, reason: null }
    : { remainingHours: null, reason: msg('life.no-damage') };
}
