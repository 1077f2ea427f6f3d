import { z } from 'zod';
import { codedSchema } from './message.js';

/** A day in UTC. Null with its hours, and when it lies beyond the year 9999. */
const forecastDateSchema = z.iso.date().nullable();

/** The defaults here and below are for the state of an older daemon, which a fleet view reads. */
const provisionalReasonSchema = z
  .string()
  .nullable()
  .default('The daemon of this drive does not say how much data its forecast rests on. Update it.');

const trustShape = {
  /** `damage` with the unseen time filled in at the seen rate. The hours and dates follow from this one. */
  filledDamage: z.number().nullable().default(null),
  /** The torque gauge was clipped in this part's time, so the real damage may be higher. */
  atLeast: z.boolean().default(false),
  /** Why this forecast rests on too little to plan on; null when it does not. */
  provisionalReason: provisionalReasonSchema,
  codedProvisionalReason: codedSchema,
};

export const lifeSchema = z.object({
  fatigue: z.object({
    damage: z.number().nullable(),
    cycles: z.number().nullable(),
    /** Operating hours until the damage sum is 1. */
    remainingHours: z.number().nullable(),
    /** Operating hours until the damage sum at which the first joints fail. */
    earliestHours: z.number().nullable(),
    endDate: forecastDateSchema,
    earliestDate: forecastDateSchema,
    /** Why the hours are null. */
    reason: z.string().nullable(),
    codedReason: codedSchema,
    ...trustShape,
  }),
  bearing: z.object({
    damage: z.number().nullable(),
    remainingHours: z.number().nullable(),
    endDate: forecastDateSchema,
    reason: z.string().nullable(),
    codedReason: codedSchema,
    ...trustShape,
  }),
  /** By the joint's earliest hours and the bearings' remaining hours; null unless both lives are known. */
  endsFirst: z.enum(['fatigue', 'bearing']).nullable(),
  /** The earlier of `fatigue.earliestDate` and `bearing.endDate`. */
  dueDate: forecastDateSchema,
  /** The share of the time seen in the last 30 days in which the drive ran. */
  runningShare: z.number().nullable(),
  /** The share of time with good torque data. */
  coverage: z.number().nullable(),
  operatingHours: z.number(),
  /** Torque has reached the joint's maximum, and nobody has inspected it since. */
  inspectionRequired: z.boolean(),
  /** The torque is computed from the motor's, not measured. */
  estimated: z.boolean(),
  /** A rating or a part has just changed. Damage is still that from before, and there are no hours. */
  recomputing: z.boolean(),
  /** One of the two forecasts rests on too little operation or coverage. Its dates are no plan. */
  provisional: z.boolean().default(true),
  provisionalReason: provisionalReasonSchema,
  codedProvisionalReason: codedSchema,
  /** The unseen time since the joint was fitted that `fatigue.filledDamage` fills in. */
  filledHours: z.number().nullable().default(null),
});
export type Life = z.infer<typeof lifeSchema>;
