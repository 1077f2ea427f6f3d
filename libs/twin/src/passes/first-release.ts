import type { Bite } from './bite.js';
import { EndWatch } from './end-watch.js';
import { Load } from './load.js';
import { OpenPass, type OpenPassState } from './open-pass.js';
import type { PassRules } from './pass-rules.js';
import { MIN_PASS_MS } from './start-watch.js';
import { steadyTorqueNm } from './torque-profile.js';

type AddedSince = 'riseMs' | 'idleNm' | 'zeroNm' | 'latestPeakNm' | 'latestMarginNm' | 'bite';

/** An open pass as the first release saved it: measured from zero, and with the bite's peak in place of its TAF. */
export interface FirstReleasePass extends Pick<OpenPassState, 'wear'> {
  progress: Omit<OpenPassState['progress'], AddedSince> & {
    bite: Pick<Bite, 'ringHz' | 'dampingRatio'> & { peakNm: number | null };
  };
}

export function resumeFirstReleasePass(rules: PassRules, { progress, wear }: FirstReleasePass): Load {
  const { firstSign, goodMs, loadedMs, peakNm, minMarginNm } = progress;
  const { peakNm: crestNm, ...ringing } = progress.bite;
  const taf = crestNm === null ? null : crestNm / steadyTorqueNm(progress.profile, progress.loadedSamples);
  const added = { riseMs: 0, idleNm: null, zeroNm: 0, latestPeakNm: peakNm, latestMarginNm: minMarginNm };
  const open = new OpenPass(rules, {
    progress: { ...progress, ...added, bite: { ...ringing, taf, secondHz: null } },
    wear,
  });
  const end = EndWatch.start(rules, {
    sign: firstSign,
    idleNm: null,
    baseNm: 0,
    bandNm: rules.sharpStartNm,
    thresholdNm: rules.sharpStartNm,
    minMs: MIN_PASS_MS,
  });
  Object.assign(end.state, { elapsedMs: goodMs, loadedMs, areaNmMs: Math.abs(peakNm) * loadedMs });
  return new Load(rules, end, open);
}
