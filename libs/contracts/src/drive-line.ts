import { z } from 'zod';
import { passSchema } from './pass.js';
import { instantSchema } from './time.js';

export const driveLineStateSchema = z.object({
  /** From the plant file and the catalogue: the roll swinging against the motor. */
  naturalHz: z.number().nullable(),
  /** Where one motor drives two spindles: the two rolls swinging against each other. */
  opposedRollsHz: z.number().nullable(),
  /** The median of the latest passes, for the mode whose shift has raised the alarm, or else the strongest learnt one. */
  ringHz: z.number().nullable(),
  /** Learned from the first passes of the fitted joint; null until it has `baselinePasses` of them. */
  baselineHz: z.number().nullable(),
  baselineTaf: z.number().nullable(),
  baselinePasses: z.number(),
  learnedPasses: z.number(),
  /** When the joint was fitted; null for the one that was there when monitoring began. */
  baselineSince: instantSchema.nullable(),
  /** `ringHz` over `baselineHz`, less 1. */
  ringShift: z.number().nullable(),
  /** Each way in which the line has lately rung, with a baseline of its own. The strongest comes first. */
  modes: z
    .array(
      z.object({
        ringHz: z.number().nullable(),
        baselineHz: z.number().nullable(),
        learnedPasses: z.number(),
        shift: z.number().nullable(),
      }),
    )
    .default([]),
  /** Stock is in the rolls; null when torque is not known. */
  rolling: z.boolean().nullable(),
  product: z.string().nullable(),
  lastPass: passSchema.nullable(),
  /** Null unless shaft torque is worked out from the motor. */
  virtualSensor: z
    .object({
      /** `torque` where there is no gauge, and `estimatedTorque` beside one. */
      signal: z.enum(['torque', 'estimatedTorque']),
      from: z.array(z.string()),
      /** The gauge's reading over the estimate under load, less 1. */
      gaugeDeviation: z.number().nullable(),
      /** The gauge's reading less the estimate, between passes. */
      gaugeOffsetNm: z.number().nullable(),
    })
    .nullable(),
});
export type DriveLineState = z.infer<typeof driveLineStateSchema>;
