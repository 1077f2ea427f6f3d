import { z } from 'zod';
import { releaseSchema } from './limiter.js';
import { codedSchema } from './message.js';

/** `id` is what a restoration record's `checklist` takes. */
const itemSchema = z.object({ id: z.string(), text: z.string(), codedText: codedSchema });

export const restorationGuideSchema = z.object({
  driveId: z.string(),
  /** The release that waits for this restoration, if one does. */
  release: releaseSchema.nullable(),
  /** Why that release is still open though its restoration is recorded, and what to do; else null. */
  recordWarning: z.string().nullable().default(null),
  codedRecordWarning: codedSchema,
  /** To be read first. */
  warnings: z.array(itemSchema),
  checks: z.array(itemSchema),
  /** In order. */
  steps: z.array(itemSchema),
  /** At the limiter's own shaft, as its chart has it. */
  setTorqueNm: z.number(),
  /** Null when the plant file has no chart. */
  pumpToMPa: z.number().nullable(),
  /** Both null when the plant file does not name the tube. */
  shearTube: z.string().nullable(),
  tighteningTorqueNm: z.number().nullable(),
  tighteningTorques: z.array(z.object({ shearTube: z.string(), torqueNm: z.number() })),
  /** As in the summary of the whole history. */
  shearTubesUsed: z.number(),
  releasesSinceOverhaul: z.number(),
  source: z.string(),
  codedSource: codedSchema,
});
export type RestorationGuide = z.infer<typeof restorationGuideSchema>;
