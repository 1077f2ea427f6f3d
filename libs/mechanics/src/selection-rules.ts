import type { Check, Sizing, Verdict } from '@torquetwin/contracts/sizing.js';
import { bearingLaw } from './bearing-life.js';
import type { JointFigures, Spindle } from './joint-figures.js';
import { DIN_PLAIN_HIGH_SPEED_RPM, runningRules, type RunningQuantity } from './running-rules.js';
import { withoutRoundingNoise } from './units.js';

/** Magnitudes. One that is null was not measured. */
export interface WorkingPoint {
  torqueNm: number | null;
  speedRpm: number | null;
  angleDeg: number | null;
}

/** What a joint is asked to do. */
export interface Duty {
  /** Tmax. */
  peakNm: number | null;
  /** Each must keep the running rules, and the largest torque among them is Tnormal. */
  points: WorkingPoint[];
  /** What wears the bearings, by share of the operating time; null when that is unknown. */
  cycle: { share: number; torqueNm: number; speedRpm: number; angleDeg: number }[] | null;
  /** Null asks for no check of the life. */
  wantedLifeHours: number | null;
  /** On the peak: NAJICO gives 1.5 to 2.5. */
  safetyFactor: number;
}

export const DEFAULT_SAFETY_FACTOR = 1.5;
const NORMAL_TORQUE_FACTOR = 1.5;

interface Comparison extends Pick<Check, 'rule' | 'title' | 'unit' | 'value' | 'relation' | 'limit'> {
  /** The key that gives the limit. */
  key: string | null;
  /** Why the value is null. */
  noValue?: string;
}

const HOLDS: Record<Check['relation'], (value: number, limit: number) => boolean> = {
  '<': (value, limit) => value < limit,
  '<=': (value, limit) => value <= limit,
  '>=': (value, limit) => value >= limit,
};

function compare({ key, noValue, ...comparison }: Comparison): Check {
  const [value = null, limit = null] = [comparison.value, comparison.limit].map((figure) =>
    figure === null ? null : withoutRoundingNoise(figure),
  );
  const check = { ...comparison, value, limit, margin: null, lacks: null, reason: null };
  if (limit === null) return { ...check, verdict: 'unknown', lacks: key, reason: 'the limit is unknown' };
  if (value === null) return { ...check, verdict: 'unknown', reason: noValue ?? 'the value is unknown' };
  const spare = comparison.relation === '>=' ? value - limit : limit - value;
  return { ...check, verdict: HOLDS[comparison.relation](value, limit) ? 'pass' : 'fail', margin: spare / limit };
}

/** One failed check fails the whole, and one that is unknown keeps it from passing. */
export function verdictOf(checks: readonly Check[]): Verdict {
  const has = (verdict: Verdict): boolean => checks.some((check) => check.verdict === verdict);
  return has('fail') ? 'fail' : has('unknown') ? 'unknown' : 'pass';
}

/** The largest of a quantity over the points; null when any lacks it. */
function largest({ points }: Duty, valueAt: (point: WorkingPoint) => number | null): number | null {
  const most = Math.max(...points.map((point) => valueAt(point) ?? NaN));
  return Number.isFinite(most) ? most : null;
}

export function summariseDuty(duty: Duty): Sizing['duty'] {
  const { peakNm, wantedLifeHours, safetyFactor } = duty;
  return {
    peakNm,
    normalNm: largest(duty, ({ torqueNm }) => torqueNm),
    speedRpm: largest(duty, ({ speedRpm }) => speedRpm),
    angleDeg: largest(duty, ({ angleDeg }) => angleDeg),
    wantedLifeHours,
    safetyFactor,
  };
}

/** The bearings' life over the duty cycle, by Miner's rule. `hours` is Infinity when nothing wears them. */
export function cycleLife(
  joint: JointFigures,
  { cycle }: Duty,
): { hours: number; reason?: undefined } | { hours: null; reason: string; key: string | null } {
  const law = bearingLaw(joint);
  if ('reason' in law) return { hours: null, reason: law.reason, key: law.key?.replace('joint.', '') ?? null };
  if (cycle === null) return { hours: null, reason: 'no torque with a known speed and angle was measured', key: null };
  const damagePerSecond = cycle.reduce(
    (sum, part) => sum + part.share * law.damagePerSecond(part.speedRpm, part.angleDeg) * law.load(part.torqueNm),
    0,
  );
  return { hours: 1 / (3600 * damagePerSecond) };
}

/** Every rule of the joint's maker that bears on the duty. */
export function checkJoint(joint: JointFigures & Spindle, duty: Duty): Check[] {
  return [...torqueChecks(joint, duty), ...runningChecks(joint, duty), ...lifeChecks(joint, duty)];
}

function torqueChecks({ family, maxTorqueNm, fatigueLimitNm }: JointFigures, duty: Duty): Check[] {
  const { peakNm, safetyFactor } = duty;
  const normalNm = largest(duty, ({ torqueNm }) => torqueNm);
  const peak: Comparison = {
    rule: 'peak-torque',
    title: `Peak torque x ${safetyFactor} against Ty`,
    unit: 'Nm',
    value: peakNm === null ? null : peakNm * safetyFactor,
    limit: maxTorqueNm,
    key: 'maxTorque',
    relation: '<=',
    noValue: 'no torque was measured',
  };
  const normal: Comparison = {
    ...peak,
    rule: 'normal-torque',
    title: `Normal torque x ${NORMAL_TORQUE_FACTOR} against Tw`,
    value: normalNm === null ? null : normalNm * NORMAL_TORQUE_FACTOR,
    limit: fatigueLimitNm,
    key: 'fatigueLimit',
    noValue: 'no working torque was measured',
  };
  if (family === 'najico') return [peak, normal].map(compare);

  const isKyowa = family.startsWith('kyowa');
  const checks: Comparison[] = [];
  if (isKyowa || fatigueLimitNm !== null) {
    const relation = family === 'kyowa-block' ? '<' : '<=';
    checks.push({ ...normal, title: 'Normal torque against allowable', value: normalNm, relation });
  }
  // Kyowa and DIN 808 have no rule for peaks. One above what the joint may carry for good is held as NAJICO holds it.
  const carriedNm = fatigueLimitNm ?? normalNm;
  if (peakNm === null || carriedNm === null || peakNm > carriedNm) {
    checks.push({ ...peak, title: `Peak torque x ${safetyFactor} against breaking` });
  }
  return checks.map(compare);
}

const QUANTITY_AT = { torque: 'torqueNm', speed: 'speedRpm', angle: 'angleDeg' } as const;

function runningChecks(joint: JointFigures & Spindle, duty: Duty): Check[] {
  const isSlow = (largest(duty, ({ speedRpm }) => speedRpm) ?? Infinity) <= DIN_PLAIN_HIGH_SPEED_RPM;
  const isMissing = (name: RunningQuantity): boolean => largest(duty, (point) => point[QUANTITY_AT[name]]) === null;
  return runningRules(joint)
    .filter(({ rule }) => !(rule === 'high-speed-angle' && isSlow))
    .map(({ rule, title, unit, limit, key, strict, needs, value }) =>
      compare({
        rule,
        title,
        unit,
        limit,
        key,
        relation: strict ? '<' : '<=',
        value: largest(duty, (point) => value(point.torqueNm ?? NaN, point.speedRpm ?? NaN, point.angleDeg ?? NaN)),
        noValue: `the working ${needs.find(isMissing) ?? 'point'} is unknown`,
      }),
    );
}

function lifeChecks(joint: JointFigures, duty: Duty): Check[] {
  if (duty.wantedLifeHours === null) return [];
  const life = cycleLife(joint, duty);
  const check = compare({
    rule: 'bearing-life',
    title: 'Bearing life',
    unit: 'h',
    value: Number.isFinite(life.hours) ? life.hours : null,
    limit: duty.wantedLifeHours,
    key: null,
    relation: '>=',
  });
  if (life.hours === null) return [{ ...check, lacks: life.key, reason: life.reason }];
  return [life.hours === Infinity ? { ...check, verdict: 'pass', reason: 'this duty does not wear them' } : check];
}

export interface ReleaseRange {
  minReleaseNm: number | null;
  maxReleaseNm: number | null;
}

/** All torques at the limiter's shaft. */
export interface LimiterDuty {
  peakNm: number | null;
  /** The joint's Ty. */
  maxTorqueNm: number | null;
  /** Null asks whether any setting would do. */
  setTorqueNm: number | null;
}

/** A SAFETY FIT is set within its range, above the highest working torque and under the joint's Ty. */
export function checkLimiter(range: ReleaseRange | null, { peakNm, maxTorqueNm, setTorqueNm }: LimiterDuty): Check[] {
  const { minReleaseNm = null, maxReleaseNm = null } = range ?? {};
  const shared = { unit: 'Nm', key: null, relation: '<' } as const;
  const holds = { ...shared, rule: 'limiter-holds', value: peakNm, noValue: 'no torque was measured' } as const;
  const protects = { ...shared, rule: 'limiter-protects', limit: maxTorqueNm, key: 'maxTorque' } as const;
  if (setTorqueNm === null) {
    // With its minimum unknown, the maximum is the one setting that a size is known to take.
    const sureNm = minReleaseNm ?? (maxReleaseNm !== null && maxReleaseNm < (maxTorqueNm ?? 0) ? maxReleaseNm : null);
    const isHopeless = peakNm !== null && maxTorqueNm !== null && peakNm >= maxTorqueNm;
    return [
      compare({ ...holds, title: 'Peak torque against the highest setting', limit: maxReleaseNm }),
      compare({
        ...protects,
        title: 'Lowest known setting over the peak against Ty',
        value: isHopeless ? peakNm : sureNm === null ? null : Math.max(sureNm, peakNm ?? 0),
        noValue: "the limiter's lowest setting is unknown",
      }),
    ];
  }
  const inRange = { ...shared, value: setTorqueNm } as const;
  const checks: Comparison[] = [
    { ...holds, title: 'Peak torque against the set torque', limit: setTorqueNm },
    { ...protects, title: 'Set torque against Ty', value: setTorqueNm },
  ];
  if (range) {
    checks.push(
      {
        ...inRange,
        rule: 'limiter-minimum',
        title: 'Set torque against its minimum',
        limit: minReleaseNm,
        relation: '>=',
      },
      {
        ...inRange,
        rule: 'limiter-maximum',
        title: 'Set torque against its maximum',
        limit: maxReleaseNm,
        relation: '<=',
      },
    );
  }
  return checks.map(compare);
}
