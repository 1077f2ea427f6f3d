import { median } from '../median.js';

const MAX_BINS = 256;

/** The outline of |T| through a pass of any length, as the means of equal bins, which widen as the pass goes on. */
export interface TorqueProfile {
  meansNm: number[];
  binSamples: number;
  /** Of the bin that is being filled. */
  sumNm: number;
  filled: number;
}

export function newProfile(): TorqueProfile {
  return { meansNm: [], binSamples: 1, sumNm: 0, filled: 0 };
}

export function extendProfile(profile: TorqueProfile, torquesNm: Float64Array): void {
  for (let i = 0; i < torquesNm.length; i++) {
    profile.sumNm += Math.abs(torquesNm[i]!);
    if (++profile.filled >= profile.binSamples) closeBin(profile);
  }
}

function closeBin(profile: TorqueProfile): void {
  const { meansNm } = profile;
  meansNm.push(profile.sumNm / profile.filled);
  profile.sumNm = profile.filled = 0;
  if (meansNm.length < MAX_BINS) return;
  for (let i = 0; i < MAX_BINS / 2; i++) meansNm[i] = (meansNm[2 * i]! + meansNm[2 * i + 1]!) / 2;
  meansNm.length = MAX_BINS / 2;
  profile.binSamples *= 2;
}

/** The median over the middle half of the first `samples`, of which there is at least one. */
export function steadyTorqueNm({ meansNm, binSamples }: TorqueProfile, samples: number): number {
  const bins = samples / binSamples;
  const first = Math.floor(bins / 4 + 0.49);
  return median(meansNm.slice(first, Math.max(first + 1, Math.round(bins * 0.75))))!;
}
