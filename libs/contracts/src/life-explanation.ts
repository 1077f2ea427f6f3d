import { z } from 'zod';
import { lifeSchema } from './life.js';
import { codedSchema } from './message.js';
import { instantSchema } from './time.js';

/** Null when the joint's fatigue limit is unknown. */
const damageSchema = z.number().nullable();

export const spectrumClassSchema = z.object({
  /** The mean of the class, as the fully reversing amplitude that does the same damage. */
  amplitudeNm: z.number(),
  cycles: z.number(),
  /** The cycles of this class and all larger ones. */
  cumulativeCycles: z.number(),
  damage: damageSchema,
});
export type SpectrumClass = z.infer<typeof spectrumClassSchema>;

/** A corner of the S-N curve. */
export const curvePointSchema = z.object({ amplitudeNm: z.number(), cycles: z.number() });
export type CurvePoint = z.infer<typeof curvePointSchema>;

/** An occupied cell, by its centre. */
export const matrixCellSchema = z.object({
  rangeNm: z.number(),
  meanNm: z.number(),
  cycles: z.number(),
  damage: damageSchema,
});

export const rainflowMatrixSchema = z.object({
  rangeStepNm: z.number().nullable(),
  meanStepNm: z.number().nullable(),
  cells: z.array(matrixCellSchema),
});
export type RainflowMatrix = z.infer<typeof rainflowMatrixSchema>;

/** A UTC day with data. */
export const lifeDaySchema = z.object({
  date: z.iso.date(),
  coveredHours: z.number(),
  operatingHours: z.number(),
  peakNm: z.number().nullable(),
  cycles: z.number().nullable(),
  fatigueDamage: damageSchema,
  bearingDamage: z.number().nullable(),
});

/** A large cycle, with the large ones whose peaks lie within 2 s of its own. */
export const costlyEventSchema = z.object({
  at: instantSchema,
  peakNm: z.number(),
  rangeNm: z.number(),
  damage: z.number(),
  /** Of the fatigue damage that was counted. */
  share: z.number(),
});
export type CostlyEvent = z.infer<typeof costlyEventSchema>;

export const slopeCaseSchema = z.object({
  slope: z.number(),
  inUse: z.boolean(),
  damage: damageSchema,
  remainingHours: z.number().nullable(),
  earliestHours: z.number().nullable(),
  /** With the unseen time filled in. The hours follow from this one. */
  filledDamage: damageSchema,
  /** Why the hours rest on too little to plan on. */
  provisionalReason: z.string().nullable(),
});

export const lifeAssumptionSchema = z.object({
  about: z.enum(['fatigue', 'bearing', 'forecast']),
  /** The key of the drive in the plant file that sets it. */
  key: z.string().nullable(),
  value: z.union([z.number(), z.string()]).nullable(),
  unit: z.string().nullable(),
  text: z.string(),
  codedText: codedSchema,
});
export type LifeAssumption = z.infer<typeof lifeAssumptionSchema>;

export const lifeExplanationSchema = z.object({
  /** What the joint had used before this load history. It is in `slopes`, the same for each, and in no chart. */
  fatigueDamageBefore: z.number(),
  /** Largest first. */
  spectrum: z.array(spectrumClassSchema),
  curve: z.array(curvePointSchema),
  matrix: rainflowMatrixSchema,
  /** Oldest first. */
  days: z.array(lifeDaySchema),
  /** Costliest first. */
  events: z.array(costlyEventSchema),
  slopes: z.array(slopeCaseSchema),
  assumptions: z.array(lifeAssumptionSchema),
});
export type LifeExplanation = z.infer<typeof lifeExplanationSchema>;

/** The life of the joint that is on a drive, explained from its load since it was fitted. */
export const explainedLifeSchema = lifeExplanationSchema.extend({
  driveId: z.string(),
  /** Null for the joint that was there when monitoring began. */
  fittedAt: instantSchema.nullable(),
  life: lifeSchema,
});
export type ExplainedLife = z.infer<typeof explainedLifeSchema>;
