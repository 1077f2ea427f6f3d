import { z } from 'zod';
import { codedSchema } from './message.js';
import { instantSchema } from './time.js';

/** Where a release torque comes from. */
const basisSchema = z.enum(['pressure', 'gauge-reading', 'set-torque']);
export type ReleaseTorqueBasis = z.infer<typeof basisSchema>;

/** Torques are referred to the drive's joint. */
export const releaseSchema = z.object({
  id: z.string(),
  at: instantSchema,
  cause: z.enum(['overload', 'premature', 'unknown']),
  status: z.enum(['confirmed', 'suspected', 'withdrawn']),
  peakNm: z.number().nullable(),
  /** The release torque just before the release. */
  releaseTorqueNm: z.number().nullable(),
  releaseTorqueBasis: basisSchema,
  /** The signal that showed it. */
  evidence: z.enum(['pressure', 'contact', 'slip', 'torque']),
  /** The account that confirmed or dismissed it; null when the signals decided. */
  decidedBy: z.string().nullable(),
  /** When the signals showed a grip again or a restoration was recorded, whichever came first. */
  restoredAt: instantSchema.nullable(),
});
export type Release = z.infer<typeof releaseSchema>;

export const releaseDetailSchema = releaseSchema.extend({
  /** The drive that has the limiter. */
  driveId: z.string(),
  /** What happened and why, for a person. */
  explanation: z.string(),
  codedExplanation: codedSchema,
  /** Null until the samples around it have been kept. */
  captureId: z.string().nullable(),
  /** What it did to the joint of the drive that was asked for; null without a capture of its torque. */
  joint: z
    .object({
      peakNm: z.number(),
      /** These three are null when the rating that they need is unknown. */
      overFatigueLimit: z.boolean().nullable(),
      overMaximum: z.boolean().nullable(),
      /** The share of the fatigue life that the captured 10 s used, with the rise from no load. */
      fatigueDamage: z.number().nullable(),
      explanation: z.string(),
      codedExplanation: codedSchema,
    })
    .nullable(),
});
export type ReleaseDetail = z.infer<typeof releaseDetailSchema>;

export const releaseDecisionSchema = z
  .strictObject({ note: z.string().trim().max(2000).nullable().default(null) })
  .prefault({});
export type ReleaseDecisionRequest = z.output<typeof releaseDecisionSchema>;

/** Torques are referred to this drive's joint, so they compare directly with its torque signal and ratings. */
export const limiterStateSchema = z.object({
  model: z.string().nullable(),
  state: z.enum(['engaged', 'released', 'depressurised', 'unknown']),
  setTorqueNm: z.number(),
  releaseTorqueNm: z.number().nullable(),
  releaseTorqueBasis: basisSchema,
  utilisation: z.number().nullable(),
  /** Confirmed releases. Each cuts one shear tube. */
  releases: z.number(),
  releasesSinceOverhaul: z.number(),
  /** The release, confirmed or suspected, from which the limiter has not come back. */
  openRelease: releaseSchema.nullable(),
  /** A clamp with no shear tube: its release torque is the torque that it holds. */
  rigid: z.boolean(),
  /** The drives that share this limiter; the first has its alarms. Null when it guards this drive alone. */
  sharedBy: z.array(z.string()).nullable(),
  /** The trend of pressure since the last setting; null until there is enough of it. */
  leak: z
    .object({
      /** Negative for a loss. */
      slopeMPaPerDay: z.number(),
      /** When the trend reaches the `pressure-low` line; null when pressure is not falling steadily. */
      pressureLowAt: instantSchema.nullable(),
      temperatureCompensated: z.boolean(),
    })
    .nullable(),
  /** The pressure that gives the set torque, and the two alarm lines; null with no chart. */
  pressureBand: z.object({ lowMPa: z.number(), setMPa: z.number(), highMPa: z.number() }).nullable(),
});
export type LimiterState = z.infer<typeof limiterStateSchema>;
