import type { Check, DriveSizing, JointFit, LimiterFit, SeriesFit } from '@torquetwin/contracts/sizing.js';
import { figureText } from '@torquetwin/mechanics/figure-text.js';
import type { JointFigures, Spindle } from '@torquetwin/mechanics/joint-figures.js';
import { summariseDuty, type Duty } from '@torquetwin/mechanics/selection-rules.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { findJoint, findLimiter } from '../lookup.js';
import type { JointRating } from '../ratings.js';
import { fitJoint, fitLimiter, selectJoints } from '../selection.js';

export interface MeasuredDuty extends Pick<DriveSizing, 'from' | 'to' | 'passes' | 'notes'> {
  drive: Drive;
  duty: Duty;
}

/** Whether a drive's joint is big enough for what it has carried, and which sizes would be. */
export function driveSizing({ drive, duty, ...measured }: MeasuredDuty): DriveSizing {
  const { joint } = drive;
  const rating = joint.model === null ? null : findJoint(joint.model);
  const fitted = { ...fitJoint(joint, rating, duty), limiters: fittedLimiter(drive, duty) };
  // Another size would have another tube, so its critical speed is not known.
  const complete = (other: JointRating): JointFigures & Spindle =>
    other === rating
      ? joint
      : { ...other, primeMoverFactor: joint.primeMoverFactor, lifeChart: joint.lifeChart, lengthMm: null, tube: null };
  const series = duty.peakNm === null ? [] : selectJoints(duty, complete);
  const summary = duty.peakNm === null ? 'No torque was measured in this time.' : summarise(fitted, series, rating);
  return {
    driveId: drive.id,
    simulated: drive.simulated,
    ...measured,
    duty: summariseDuty(duty),
    summary,
    joint: fitted,
    series,
  };
}

/** Its figures are at its own shaft. */
function fittedLimiter({ limiter, joint }: Drive, { peakNm }: Duty): LimiterFit[] {
  if (limiter === null || limiter.rigid) return [];
  const atLimiter = (torqueNm: number | null): number | null =>
    torqueNm === null ? null : torqueNm * limiter.torqueRatio;
  const duty = {
    peakNm: atLimiter(peakNm),
    maxTorqueNm: atLimiter(joint.maxTorqueNm),
    setTorqueNm: limiter.setTorqueNm,
  };
  return [fitLimiter(limiter.model === null ? null : findLimiter(limiter.model), duty)];
}

function summarise(fitted: JointFit, series: SeriesFit[], rating: JointRating | null): string {
  const name = `The ${fitted.model ?? 'joint'}`;
  const withVerdict = (wanted: Check['verdict']): Check[] => fitted.checks.filter(({ verdict }) => verdict === wanted);
  if (fitted.verdict === 'pass') return `${name} passes every check.`;
  if (fitted.verdict === 'unknown') {
    return `${name} fails no check. These cannot be made: ${withVerdict('unknown')
      .map(({ title }) => title)
      .join('; ')}.`;
  }
  const broken = withVerdict('fail').map(
    ({ title, value, limit, unit }) => `${title} (${figureText(value, unit)}, limit ${figureText(limit, unit)})`,
  );
  const open = series.filter(({ model }) => model !== null);
  const better = [
    open.filter(({ type }) => type === rating?.type),
    open.filter(({ maker }) => maker === rating?.maker),
    open,
  ].find((fits) => fits.length > 0);
  const cure = better
    ? `The smallest that fails no check: ${better.map(({ model }) => model).join(', ')}.`
    : 'No size in the catalogue passes.';
  return `${name} fails: ${broken.join('; ')}. ${cure}`;
}
