import type { Release, ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { duration } from '../../format/duration.js';
import type { Format } from '../../format/format.js';
import { textOf, twoDigitShare, type Quantity } from '../../format/quantity.js';

export const CAUSES: Record<Release['cause'], string> = {
  overload: 'Overload',
  premature: 'Premature',
  unknown: 'Unknown',
};

export const EVIDENCE: Record<Release['evidence'], string> = {
  pressure: 'oil pressure',
  contact: 'release contact',
  slip: 'slip between the speeds',
  torque: 'torque alone',
};

/** The peak over the release torque. */
export function peakShare({ peakNm, releaseTorqueNm }: Release): number | null {
  return peakNm === null || !releaseTorqueNm ? null : peakNm / releaseTorqueNm;
}

export function downtime({ at, restoredAt }: Pick<Release, 'at' | 'restoredAt'>): Quantity {
  return duration(restoredAt === null ? null : (Date.parse(restoredAt) - Date.parse(at)) / 1000);
}

/** The daemon's explanation has no code, so this is made from its figures. `maxTorqueNm` is the present rating. */
export function jointText(joint: ReleaseDetail['joint'], maxTorqueNm: number | null, format: Format): string {
  if (joint === null) return 'No torque was captured, so what it did to the joint is unknown.';
  const { peakNm, overMaximum, fatigueDamage } = joint;
  const maximum = `its maximum of ${textOf(format.torque(maxTorqueNm))}`;
  const strength = overMaximum ? `, at or over ${maximum}: inspect it before it runs again.` : `, under ${maximum}.`;
  const life =
    fatigueDamage === null
      ? 'The life that it cost is not known without joint.fatigueLimit.'
      : `On the assumed curve, the captured torque cost ${textOf(twoDigitShare(fatigueDamage))} of the fatigue life.`;
  return `The joint saw ${textOf(format.torque(peakNm))}${overMaximum === null ? '; its maximum is not known.' : strength} ${life}`;
}

/** The steps have no codes. The one that names a pressure and a set torque is made from the guide's figures. */
export function stepText(
  { id, text }: RestorationGuide['steps'][number],
  guide: RestorationGuide,
  format: Format,
): string {
  if (id !== 'pump') return text;
  const { pumpToMPa, setTorqueNm, tighteningTorqueNm, tighteningTorques } = guide;
  const torque = textOf(format.torque(setTorqueNm));
  const pressure =
    pumpToMPa === null
      ? `the pressure that the unit's chart gives for ${torque}`
      : `${textOf(format.pressure(pumpToMPa))}, which gives ${torque}`;
  const byTube = tighteningTorques.map(({ shearTube, torqueNm }) => `${shearTube}: ${torqueNm} Nm`).join(', ');
  return `Pump to ${pressure}. Then tighten the shear tube to ${tighteningTorqueNm === null ? `its torque (${byTube})` : `${tighteningTorqueNm} Nm`}.`;
}
