import type { NewEvent } from '@torquetwin/contracts/event.js';
import type { Life } from '@torquetwin/contracts/life.js';
import type { Pass } from '@torquetwin/contracts/pass.js';
import { meanOf, type Bucket } from '@torquetwin/storage/series/buckets.js';

/** InfluxDB takes 64 kB in a text field, and a character may need four bytes. */
const MAX_CHARACTERS = 16_000;
const NS_PER_MS = 1_000_000;

/** As it is stored in the outbox. */
export interface Point {
  measurement: 'signal' | 'life' | 'pass' | 'event';
  tags: Record<string, string>;
  fields: Record<string, number | string | boolean>;
  /** Epoch ns, which a double cannot hold. */
  timestamp: string;
}

export interface Origin {
  driveId: string | null;
  simulated: boolean;
}

export function signalPoint(origin: Origin, signal: string, atMs: number, bucket: Bucket): Point {
  const { min, max, count } = bucket;
  return point('signal', origin, { signal }, { min, mean: meanOf(bucket), max, samples: count }, atMs);
}

export function lifePoint(origin: Origin, life: Life, atMs: number): Point {
  const { fatigue, bearing, coverage, operatingHours, provisional } = life;
  const fields = {
    fatigueDamage: fatigue.damage,
    fatigueCycles: fatigue.cycles,
    fatigueRemainingHours: fatigue.remainingHours,
    fatigueEarliestHours: fatigue.earliestHours,
    bearingDamage: bearing.damage,
    bearingRemainingHours: bearing.remainingHours,
    coverage,
    operatingHours,
    provisional,
    fatigueFilledDamage: fatigue.filledDamage,
    fatigueAtLeast: fatigue.atLeast,
    bearingFilledDamage: bearing.filledDamage,
    bearingAtLeast: bearing.atLeast,
  };
  return point('life', origin, {}, fields, atMs);
}

/** The product is a field: as a tag, every coil would start a series. */
export function passPoint(origin: Origin, { startAt, ...figures }: Pass): Point {
  return point('pass', origin, {}, figures, Date.parse(startAt));
}

/** Two points of one series and time overwrite each other, so the event's number fills the digits under a ms. */
export function eventPoint(simulated: boolean, id: number, event: Omit<NewEvent, 'code' | 'params'>): Point {
  const { atMs, driveId, type, kind, by, message, data } = event;
  const { priority, transition } = data;
  const fields = { id, message, by, priority, transition, data: JSON.stringify(data) };
  return point('event', { driveId, simulated }, { type, kind }, fields, atMs, id % NS_PER_MS);
}

/** What is unknown is left out. So is what line protocol cannot say: NaN, an empty tag, a line break in a tag. */
function point(
  measurement: Point['measurement'],
  { driveId, simulated }: Origin,
  ownTags: Record<string, string>,
  values: Record<string, unknown>,
  atMs: number,
  extraNs = 0,
): Point {
  const tags: Point['tags'] = {};
  for (const [key, value] of Object.entries({ drive: driveId, ...ownTags, simulated: simulated ? 'true' : null })) {
    if (value) tags[key] = value.replace(/[\\\p{Cc}]/gu, '_');
  }
  const fields: Point['fields'] = {};
  for (const [key, value] of Object.entries(values)) {
    if (typeof value === 'string') fields[key] = value.slice(0, MAX_CHARACTERS);
    else if (typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value))) fields[key] = value;
  }
  const timestamp = String(BigInt(Math.floor(atMs)) * BigInt(NS_PER_MS) + BigInt(extraNs));
  return { measurement, tags, fields, timestamp };
}
