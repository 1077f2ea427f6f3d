import { z } from 'zod';
import { listQuerySchema } from './list.js';
import { codedSchema } from './message.js';
import { instantSchema } from './time.js';

/** A joint has a fatigue life, and its set of bearings a bearing life. */
export const PART_KINDS = ['joint', 'bearings'] as const;
export type PartKind = (typeof PART_KINDS)[number];

export const fittingSchema = z.object({
  driveId: z.string(),
  /** Null for a part that was there when monitoring began. */
  fittedAt: instantSchema.nullable(),
  removedAt: instantSchema.nullable(),
  /** The maintenance record that fitted it. */
  recordId: z.string().nullable(),
});

export const partSchema = z.object({
  id: z.string(),
  kind: z.enum(PART_KINDS),
  serial: z.string().nullable(),
  fitted: z.boolean(),
  /** These three are of its latest fitting. */
  driveId: z.string(),
  fittedAt: instantSchema.nullable(),
  removedAt: instantSchema.nullable(),
  /** The share of its life that it used where this daemon did not see it. It is part of `damage`. */
  usedLife: z.number(),
  /** Over all its fittings; null when a rating is missing. */
  damage: z.number().nullable(),
  remainingHours: z.number().nullable(),
  /** Of a joint only. */
  earliestHours: z.number().nullable(),
  /** When a joint reaches its earliest hours, or bearings their remaining hours. */
  dueDate: z.iso.date().nullable(),
  /** Why the hours are null. */
  reason: z.string().nullable(),
  codedReason: codedSchema,
  inspectionRequired: z.boolean(),
  /** Oldest first. */
  fittings: z.array(fittingSchema),
  /** `damage` with the unseen time of each fitting filled in. The hours and the date follow from this one. */
  filledDamage: z.number().nullable(),
  /** The torque gauge was clipped in its time, so the real damage may be higher. */
  atLeast: z.boolean(),
  /** Its forecast rests on too little, so `dueDate` is no plan. False for a part that no drive forecasts. */
  provisional: z.boolean(),
  provisionalReason: z.string().nullable(),
  codedProvisionalReason: codedSchema,
});
export type Part = z.infer<typeof partSchema>;

export const partQuerySchema = listQuerySchema.extend({
  /** Parts that are, or have been, on this drive. */
  drive: z.string().optional(),
  kind: z.enum(PART_KINDS).optional(),
  fitted: z
    .enum(['true', 'false'])
    .transform((text) => text === 'true')
    .optional(),
  /** Fitted parts that are due on or before this day, or that need an inspection. */
  dueBy: z.iso.date('field.day').optional(),
});
export type PartQuery = z.output<typeof partQuerySchema>;
