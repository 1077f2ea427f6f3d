import { distance } from 'fastest-levenshtein';
import { DIN808_JOINTS } from './din808-joints.js';
import { KYOWA_JOINTS } from './kyowa-joints.js';
import { NAJICO_JOINTS } from './najico-joints.js';
import { NAJICO_LIMITERS } from './najico-limiters.js';
import type { JointRating, LimiterRating } from './ratings.js';

// Within a type, the sizes rise.
export const JOINTS: readonly JointRating[] = [...NAJICO_JOINTS, ...KYOWA_JOINTS, ...DIN808_JOINTS];
export const LIMITERS: readonly LimiterRating[] = NAJICO_LIMITERS;

/** More edits than this make another name, not a slip. */
const MAX_EDITS = 2;
/** A longer text is near no name, and comparing it with each would hold the daemon up. */
const MAX_SUGGESTED_LENGTH = 100;

/** A name without its letter case, separators, maker and leading zeros: `kyowa sc 8` is `SC-08`. */
export function comparable(name: string): string {
  return name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s_.\-‐-―−ー]/g, '')
    .replace(/^(NAJICO|KYOWA|AUTOMOTION)?(SAFETYFIT|DIN808)?(?=.)/, '')
    .replace(/(?<=[A-Z]|^R3693)0+(?=\d)/g, '');
}

export function findModel<Rating extends { model: string }>(ratings: readonly Rating[], name: string): Rating | null {
  const wanted = comparable(name);
  return ratings.find(({ model }) => comparable(model) === wanted) ?? null;
}

export function findJoint(name: string): JointRating | null {
  return findModel(JOINTS, name);
}

export function findLimiter(name: string): LimiterRating | null {
  return findModel(LIMITERS, name);
}

/** Up to three models whose names are nearest to a wrong one, the nearest size first; none when nothing is near. */
export function suggestModels(name: string, ratings: readonly { model: string }[]): string[] {
  if (name.length > MAX_SUGGESTED_LENGTH) return [];
  const wanted = comparable(name);
  const lettersOf = (text: string): string => text.replace(/\d/g, '');
  const sizeOf = (text: string): number => Number(text.replace(/\D/g, ''));
  const names = ratings.map(({ model }) => ({ model, plain: comparable(model) }));
  // With the letters right, the size is what is wrong, and the next sizes are the likeliest.
  const ofType = names.filter(({ plain }) => /[A-Z]/.test(plain) && lettersOf(plain) === lettersOf(wanted));
  const fewest = Math.min(MAX_EDITS, ...names.map(({ plain }) => distance(wanted, plain)));
  return (ofType.length > 0 ? ofType : names.filter(({ plain }) => distance(wanted, plain) === fewest))
    .sort((a, b) => Math.abs(sizeOf(a.plain) - sizeOf(wanted)) - Math.abs(sizeOf(b.plain) - sizeOf(wanted)))
    .slice(0, 3)
    .map(({ model }) => model);
}
