import type { Message } from '@torquetwin/contracts/message.js';
import type { SettingAdvice } from '@torquetwin/contracts/setting-advice.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Drive, Limiter } from '@torquetwin/plant/plant.js';

/** Less history than this has probably not seen the mill's whole range of products. */
const AMPLE = { passes: 1000, days: 30 };

/** The set torques that each rule allows. A null end is open, or unknown. */
export interface Bounds {
  rollsFromNm: number | null;
  protectsToNm: number | null;
  sizeFromNm: number | null;
  sizeToNm: number | null;
}

type Facts = Pick<SettingAdvice, 'verdict' | 'band' | 'present' | 'maxTorqueNm' | 'workingPeakNm' | 'basis'>;

export function adviceMessage(facts: Facts, bounds: Bounds, minPasses: number): Message {
  const { verdict, band, present, basis, workingPeakNm: peakNm } = facts;
  const { rollsFromNm: neededNm, protectsToNm, sizeFromNm, sizeToNm } = bounds;
  if (verdict === 'too-little-history' || neededNm === null || peakNm === null) {
    return msg('advice.too-few-passes', { needed: minPasses, passes: basis.passes - basis.cutShort });
  }
  if (band) {
    const [lowNm, highNm, presentNm] = [band.low.setTorqueNm, band.high.setTorqueNm, present.setTorqueNm];
    const { setTorqueNm: middleNm, pressureMPa: pumpToMPa } = band.recommended;
    const position = presentNm < lowNm ? 'under' : presentNm > highNm ? 'over' : 'inside';
    return msg('advice.band', { lowNm, highNm, middleNm, pumpToMPa, presentNm, position });
  }
  if (verdict === 'maximum-unknown') return msg('advice.maximum-unknown', { peakNm, neededNm });
  if (protectsToNm !== null && neededNm > protectsToNm) {
    return msg('advice.joint-too-weak', { peakNm, neededNm, maxNm: protectsToNm });
  }
  return sizeToNm !== null && neededNm > sizeToNm
    ? msg('advice.limiter-too-small', { peakNm, neededNm, maxNm: sizeToNm })
    : msg('advice.limiter-too-large', { minNm: sizeFromNm ?? 0 });
}

export function adviceCaveats({ band, basis }: Facts, drive: Drive, limiter: Limiter): Message[] {
  const { fatigueLimitNm } = drive.joint;
  const { passes, days, cutShort, estimated, partial, clipped } = basis;
  const thin = passes < AMPLE.passes || days < AMPLE.days;
  const span = days * 24 < 1 ? 'hour' : days < 2 ? 'hours' : 'days';
  const chartEndMPa = limiter.calibration.at(-1)?.pressureMPa ?? null;
  const { pressureMPa = null, setTorqueNm = 0 } = band?.recommended ?? {};
  return [
    msg('caveat.basis', { passes, span, hours: days * 24, days, thin }),
    cutShort > 0 ? msg('caveat.cut-short', { passes: cutShort }) : msg('caveat.no-release'),
    estimated > 0 && msg('caveat.estimated', { passes: estimated }),
    partial > 0 && msg('caveat.partial', { passes: partial }),
    clipped > 0 && msg('caveat.clipped', { passes: clipped }),
    drive.simulated && msg('caveat.simulated'),
    Boolean(limiter.sharedBy) && msg('caveat.shared'),
    chartEndMPa === null && msg('caveat.no-chart'),
    chartEndMPa !== null && (pressureMPa ?? 0) > chartEndMPa && msg('caveat.past-chart', { chartEndMPa }),
    fatigueLimitNm !== null && setTorqueNm > fatigueLimitNm && msg('caveat.over-fatigue-limit', { fatigueLimitNm }),
  ].filter((caveat) => caveat !== false);
}
