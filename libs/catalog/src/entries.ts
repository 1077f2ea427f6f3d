import type { CatalogEntry } from '@torquetwin/contracts/catalog.js';
import type { Message } from '@torquetwin/contracts/message.js';
import type { JointFamily } from '@torquetwin/mechanics/joint-figures.js';
import { listOf, msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { comparable, findModel, JOINTS, LIMITERS, suggestModels } from './lookup.js';
import type { JointRating, LimiterRating } from './ratings.js';

export type FigureName = {
  [Key in keyof CatalogEntry]-?: number extends CatalogEntry[Key] ? Key : never;
}[keyof CatalogEntry];

const KYOWA_FIGURES = ['fatigueLimitNm', 'maxTorqueNm', 'maxAngleDeg', 'maxSpeedRpm'] as const;
const DIN_FIGURES = [
  'chartTorqueNm',
  'maxAngleDeg',
  'maxSpeedRpm',
  'boreMm',
  'outsideMm',
  'overallLengthMm',
  'massKg',
] as const;

/** The figures that a joint of each family has, known or not. */
const FAMILY_FIGURES: Record<JointFamily, readonly (FigureName & keyof JointRating)[]> = {
  najico: [
    'maxTorqueNm',
    'fatigueLimitNm',
    'bearingRatingNm',
    'maxAngleDeg',
    'maxSpeedAngleRpmDeg',
    'swingMm',
    'inertiaKgM2',
    'stiffnessNmPerRad',
    'tubeInertiaKgM2PerM',
    'tubeStiffnessNmPerRad',
  ],
  'kyowa-block': [...KYOWA_FIGURES, 'maxDutyDegRpmNm'],
  'kyowa-needle': [...KYOWA_FIGURES, 'maxSpeedAngleRpmDeg', 'bearingCapacityN', 'bearingArmMm'],
  'kyowa-propeller': [...KYOWA_FIGURES, 'lifeConstantHours', 'greaseEveryHours'],
  'din808-plain': [...DIN_FIGURES, 'highSpeedAngleDeg'],
  'din808-needle': DIN_FIGURES,
};

function entry(
  { model, maker, repaired, note, source }: JointRating | LimiterRating,
  kind: Pick<CatalogEntry, 'kind' | 'series' | 'family' | 'fitsJoint'>,
  figures: [FigureName, number | null][],
): CatalogEntry {
  const unknown = figures.filter(([, value]) => value === null).map(([name]) => name);
  return { model, maker, ...kind, ...Object.fromEntries(figures), unknown, repaired: [...repaired], note, source };
}

function jointEntry(rating: JointRating): CatalogEntry {
  const { family, series } = rating;
  const names = [...FAMILY_FIGURES[family], ...(rating.specificAngleDeg === null ? [] : ['specificAngleDeg' as const])];
  return entry(
    rating,
    { kind: 'joint', series, family, fitsJoint: null },
    names.map((name) => [name, rating[name]]),
  );
}

function limiterEntry(rating: LimiterRating): CatalogEntry {
  const names = ['minReleaseNm', 'maxReleaseNm', 'inertiaKgM2'] as const;
  const { type: series, fitsJoint } = rating;
  return entry(
    rating,
    { kind: 'limiter', series, family: null, fitsJoint },
    names.map((name) => [name, rating[name]]),
  );
}

const ENTRIES = [...JOINTS.map(jointEntry), ...LIMITERS.map(limiterEntry)];

export type CatalogFilter = Partial<Record<'kind' | 'maker' | 'series', string | undefined>>;

/** Throws a `Refusal` for a kind, maker or series that the catalogue does not have. */
export function listEntries(filter: CatalogFilter = {}): CatalogEntry[] {
  return (['kind', 'maker', 'series'] as const).reduce((entries, field) => {
    const wanted = filter[field];
    if (wanted === undefined) return entries;
    const matching = entries.filter((each) => comparable(each[field]) === comparable(wanted));
    if (matching.length > 0) return matching;
    const known = [...new Set(entries.map((each) => each[field]))];
    throw new Refusal('invalid', msg('problem.no-model-with', { field, wanted, known }));
  }, ENTRIES);
}

export function findEntry(name: string): CatalogEntry | null {
  return findModel(ENTRIES, name);
}

/** What to tell someone who asked for a model that is not there. */
export function noSuchModel(model: string): Message {
  const near = suggestModels(model, ENTRIES);
  return near.length > 0
    ? msg('problem.misspelt-model', { model, models: listOf('list.or', near) })
    : msg('problem.no-model', { model });
}
