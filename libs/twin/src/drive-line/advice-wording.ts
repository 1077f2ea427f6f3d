import type { SettingAdvice } from '@torquetwin/contracts/setting-advice.js';
import type { Drive, Limiter } from '@torquetwin/plant/plant.js';
import type { Bounds } from './setting-advisor.js';

/** Less history than this has probably not seen the mill's whole range of products. */
const AMPLE = { passes: 1000, days: 30 };

type Facts = Pick<SettingAdvice, 'verdict' | 'band' | 'present' | 'maxTorqueNm' | 'workingPeakNm' | 'basis'>;

function torque(nm: number): string {
  return nm < 1000 ? `${Number(nm.toPrecision(3))} Nm` : `${Number((nm / 1000).toPrecision(nm < 1e6 ? 3 : 4))} kNm`;
}

function passes(count: number): string {
  return `${count} ${count === 1 ? 'pass' : 'passes'}`;
}

function spanText(days: number): string {
  if (days * 24 < 1) return 'within an hour';
  return days < 2 ? `over ${(days * 24).toFixed(1)} hours` : `over ${Math.round(days)} days`;
}

export function adviceMessage(facts: Facts, bounds: Bounds, leastPasses: number): string {
  const { verdict, band, present, basis, workingPeakNm } = facts;
  const { rollsFromNm, protectsToNm, sizeFromNm, sizeToNm } = bounds;
  if (verdict === 'too-little-history' || rollsFromNm === null || workingPeakNm === null) {
    return `Advice needs ${leastPasses} passes that ran to their end; there are ${basis.passes - basis.cutShort}.`;
  }
  if (band) {
    const { low, recommended, high } = band;
    const pump = recommended.pressureMPa === null ? '' : `: pump to ${recommended.pressureMPa.toFixed(1)} MPa`;
    const where =
      present.setTorqueNm < low.setTorqueNm ? 'under' : present.setTorqueNm > high.setTorqueNm ? 'over' : 'inside';
    return (
      `Settings from ${torque(low.setTorqueNm)} to ${torque(high.setTorqueNm)} let the mill roll and protect the ` +
      `joint. The middle is ${torque(recommended.setTorqueNm)}${pump}. The present ${torque(present.setTorqueNm)} ` +
      `is ${where} the band.`
    );
  }
  const needs = `Peaks of ${torque(workingPeakNm)} need a setting of ${torque(rollsFromNm)} or more`;
  if (verdict === 'maximum-unknown') {
    return `${needs}. The joint's maximum torque is unknown, so no setting can be called safe: add joint.maxTorque.`;
  }
  const none = 'No setting both protects the joint and lets the mill roll.';
  if (protectsToNm !== null && rollsFromNm > protectsToNm) {
    return `${none} ${needs}, and the joint is protected only up to ${torque(protectsToNm)}. Lighten the passes or fit a stronger joint.`;
  }
  return sizeToNm !== null && rollsFromNm > sizeToNm
    ? `${none} ${needs}, and this limiter ends at ${torque(sizeToNm)}. Lighten the passes or fit a larger limiter.`
    : `${none} This limiter starts at ${torque(sizeFromNm ?? 0)}, which is too much for the joint. Fit a smaller limiter.`;
}

export function adviceCaveats({ band, basis }: Facts, drive: Drive, limiter: Limiter): string[] {
  const { fatigueLimitNm } = drive.joint;
  const { calibration, sharedBy } = limiter;
  const thin = basis.passes < AMPLE.passes || basis.days < AMPLE.days;
  const pumpTo = band?.recommended.pressureMPa ?? null;
  const chartEnd = calibration.at(-1)?.pressureMPa ?? null;
  return [
    `This rests on ${passes(basis.passes)} ${spanText(basis.days)}.${thin ? ' That is little: heavier products may not have been seen.' : ''}`,
    basis.cutShort > 0
      ? `A release cut the peak short in ${passes(basis.cutShort)}. Such a load might have released a higher setting too; the band takes it for a fault, not for work.`
      : 'No release was seen. A release cuts a peak short, so history never shows loads over the setting of its time.',
    basis.estimated > 0 &&
      `In ${passes(basis.estimated)} the peak is estimated from the motor, and may read low: by about a third with no fast motor speed.`,
    basis.partial > 0 && `In ${passes(basis.partial)} a gap in the data may have hidden the peak.`,
    basis.clipped > 0 &&
      `In ${passes(basis.clipped)} the gauge was at the end of its range. The real peak was higher, so the band may begin too low. Widen the gauge's range.`,
    drive.simulated && 'The passes are simulated.',
    sharedBy &&
      "The limiter is shared. The peaks of its spindles are added as if they came at once, and the margin to the joint's maximum holds only while they share the load evenly.",
    chartEnd === null && 'With no limiter.calibration, there is no pressure to pump to.',
    pumpTo !== null &&
      chartEnd !== null &&
      pumpTo > chartEnd &&
      `The pressure lies past the last point of the chart, ${chartEnd} MPa. Check it against the unit's own chart and its highest allowed pressure.`,
    band &&
      fatigueLimitNm !== null &&
      band.recommended.setTorqueNm > fatigueLimitNm &&
      `The setting is over the joint's fatigue limit of ${torque(fatigueLimitNm)}: it guards against yielding, not against fatigue.`,
  ].filter((caveat) => typeof caveat === 'string');
}
