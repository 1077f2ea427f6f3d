import { z } from 'zod';
import { requestInstantSchema } from './list.js';
import { codeShape, messageSchema } from './message.js';
import { instantSchema } from './time.js';

/** What one setting would have done to the stored passes. */
export const settingSchema = z.object({
  /** Referred to the joint, as in the drive's state. */
  setTorqueNm: z.number(),
  /** At the limiter's own shaft, as in the plant file and on its chart. */
  limiterTorqueNm: z.number(),
  /** The pressure to pump to; null with no chart. */
  pressureMPa: z.number().nullable(),
  /** The passes whose peak reached it. */
  releases: z.number(),
  /** Passes that a release cut short under it: they may have reached it too. */
  possibleReleases: z.number(),
  releasesPerThousand: z.number().nullable(),
  /** The joint's maximum torque less the setting. */
  marginToMaximumNm: z.number().nullable(),
});
export type Setting = z.infer<typeof settingSchema>;

export const settingAdviceSchema = z.object({
  verdict: z.enum(['band', 'no-setting', 'too-little-history', 'maximum-unknown']),
  message: z.string(),
  ...codeShape,
  /** Null unless the verdict is `band`. */
  band: z.object({ low: settingSchema, recommended: settingSchema, high: settingSchema }).nullable(),
  present: settingSchema,
  /** For the request's `setTorqueNm`. */
  asked: settingSchema.nullable(),
  /** By rising set torque, in even steps. */
  curve: z.array(settingSchema),
  maxTorqueNm: z.number().nullable(),
  /** The highest peak that must pass without a release. */
  workingPeakNm: z.number().nullable(),
  caveats: z.array(z.string()),
  codedCaveats: z.array(messageSchema),
  basis: z.object({
    /** With the releases that came in no stored pass. */
    passes: z.number(),
    cutShort: z.number(),
    partial: z.number(),
    clipped: z.number().default(0),
    estimated: z.number(),
    from: instantSchema.nullable(),
    to: instantSchema.nullable(),
    days: z.number(),
  }),
});
export type SettingAdvice = z.infer<typeof settingAdviceSchema>;

export const settingAdviceQuerySchema = z.strictObject({
  from: requestInstantSchema.optional(),
  to: requestInstantSchema.optional(),
  setTorqueNm: z.coerce.number().positive().optional(),
  /** The share of passes, in a thousand, that may release. */
  allowedPerThousand: z.coerce.number().min(0).max(100).default(0),
});
export type SettingAdviceQuery = z.output<typeof settingAdviceQuerySchema>;
