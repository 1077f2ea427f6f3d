import type { Setting, SettingAdvice } from '@torquetwin/contracts/setting-advice.js';

/** The setting nearest to a torque, of all that the advice has worked out. */
export function nearestSetting({ present, band, curve }: SettingAdvice, torqueNm: number): Setting {
  const distance = ({ setTorqueNm }: Setting): number => Math.abs(setTorqueNm - torqueNm);
  return [present, ...(band ? [band.recommended] : []), ...curve].reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

/** The stretch of the curve that is worth a slider: far under the work's peaks, every pass would release. */
export function shownCurve({ curve, present, workingPeakNm, band, maxTorqueNm }: SettingAdvice): Setting[] {
  const fromNm =
    0.5 *
    Math.min(
      present.setTorqueNm,
      workingPeakNm ?? Infinity,
      band?.low.setTorqueNm ?? Infinity,
      maxTorqueNm ?? Infinity,
    );
  return curve.filter(({ setTorqueNm }) => setTorqueNm >= fromNm);
}

export type BandPosition = 'unprotected' | 'under' | 'inside' | 'over' | 'no-band';

export function bandPositionOf({ band }: SettingAdvice, { setTorqueNm, marginToMaximumNm }: Setting): BandPosition {
  if (marginToMaximumNm !== null && marginToMaximumNm <= 0) return 'unprotected';
  if (!band) return 'no-band';
  if (setTorqueNm < band.low.setTorqueNm) return 'under';
  return setTorqueNm > band.high.setTorqueNm ? 'over' : 'inside';
}
