import { z } from 'zod';
import { listQuerySchema, MAX_PAGE_ITEMS, requestInstantSchema } from './list.js';
import { instantSchema } from './time.js';

/** One piece of stock through the rolls. A drive has one pass for each `startAt`. Torques are magnitudes, but for `idleNm`. */
export const passSchema = z.object({
  startAt: instantSchema,
  durationSeconds: z.number(),
  peakNm: z.number(),
  /** The median over the middle half of the pass. */
  steadyNm: z.number(),
  /** The first crest of the bite over the level just after it, both from the idle level. */
  taf: z.number().nullable(),
  ringHz: z.number().nullable(),
  /** The share of the joint's fatigue life that it used. */
  damage: z.number().nullable(),
  /** Of the ringing, as a share of critical damping. */
  dampingRatio: z.number().nullable(),
  /** The least that torque stayed under the release torque; negative when it went over. */
  minMarginNm: z.number().nullable(),
  /** The sign of the load over the idle level. */
  direction: z.enum(['forward', 'reverse']),
  product: z.string().nullable(),
  /** The torque was worked out from the motor's signals. */
  estimated: z.boolean(),
  /** The limiter released, so the peak is lower than the load would have made it. */
  cutShort: z.boolean(),
  /** Its start or its end fell in a gap of the data. */
  partial: z.boolean(),
  /** What the gauge read just before the bite, with its sign and its zero error. Null when the start was not seen. */
  idleNm: z.number().nullable().default(null),
  /** The gauge was at the end of its range, so peak, TAF and damage are at least what is given. */
  clipped: z.boolean().default(false),
});
export type Pass = z.infer<typeof passSchema>;

/** Completes a pass that an earlier release stored. */
export function withPassDefaults(pass: Omit<Pass, 'idleNm' | 'clipped'> & Partial<Pass>): Pass {
  return { ...pass, idleNm: pass.idleNm ?? null, clipped: pass.clipped ?? false };
}

const span = { from: requestInstantSchema.optional(), to: requestInstantSchema.optional() };
const product = z.string().max(200).optional();

export const passQuerySchema = listQuerySchema.extend({ ...span, product });
export type PassQuery = z.output<typeof passQuerySchema>;

/** The passes that started in one interval. TAF, frequency and damping are medians. */
export const passTrendPointSchema = z.object({
  at: instantSchema,
  passes: z.number(),
  peakNm: z.number(),
  taf: z.number().nullable(),
  maxTaf: z.number().nullable(),
  ringHz: z.number().nullable(),
  dampingRatio: z.number().nullable(),
  damage: z.number().nullable(),
  estimated: z.boolean(),
});
export type PassTrendPoint = z.infer<typeof passTrendPointSchema>;

export const passTrendSchema = z.object({
  items: z.array(passTrendPointSchema),
  next: z.string().nullable(),
  stepSeconds: z.number(),
});
export type PassTrend = z.infer<typeof passTrendSchema>;

export const passTrendQuerySchema = passQuerySchema.extend({
  /** The most items wanted. */
  points: z.coerce.number().int().min(1).max(MAX_PAGE_ITEMS).default(200),
});
export type PassTrendQuery = z.output<typeof passTrendQuerySchema>;

export const productWearSchema = z.object({
  /** Null gathers the passes that had none. */
  product: z.string().nullable(),
  passes: z.number(),
  rollingSeconds: z.number(),
  damage: z.number().nullable(),
  damagePerPass: z.number().nullable(),
  /** Of the damage of all products in the span. */
  damageShare: z.number().nullable(),
  peakNm: z.number(),
  meanTaf: z.number().nullable(),
  minMarginNm: z.number().nullable(),
  releases: z.number(),
  lastAt: instantSchema,
  estimated: z.boolean(),
});
export type ProductWear = z.infer<typeof productWearSchema>;

export const productQuerySchema = listQuerySchema.extend({
  ...span,
  /** The figure to rank by, highest first. */
  sort: z.enum(['damage', 'damagePerPass', 'peakNm']).default('damage'),
});
export type ProductQuery = z.output<typeof productQuerySchema>;

/** One pass as both spindles of a stand saw it. */
export const sharedPassSchema = z.object({
  startAt: instantSchema,
  steadyNm: z.number(),
  partnerSteadyNm: z.number(),
  /** This drive's part of the sum: 0.5 is even. */
  share: z.number(),
  peakShare: z.number(),
  /** One of the torques is estimated, so the share rests on `motor.share`. */
  estimated: z.boolean(),
});
export type SharedPass = z.infer<typeof sharedPassSchema>;

export const loadShareSchema = z.object({
  items: z.array(sharedPassSchema),
  next: z.string().nullable(),
  /** The other drive of the stand; null unless the stand has exactly two. */
  partnerId: z.string().nullable(),
  /** The median share of these items. */
  share: z.number().nullable(),
});
export type LoadShare = z.infer<typeof loadShareSchema>;

export const loadShareQuerySchema = listQuerySchema.extend(span);
export type LoadShareQuery = z.output<typeof loadShareQuerySchema>;
