import { z } from 'zod';
import { driveLineStateSchema } from './drive-line.js';
import { jointStateSchema } from './joint.js';
import { lifeSchema } from './life.js';
import { limiterStateSchema } from './limiter.js';
import { codeShape } from './message.js';
import { signalStateSchema } from './signal.js';
import { instantSchema } from './time.js';

/** An alarm or figure that is off, or less than it seems, and what would put that right. */
export const noticeSchema = z.object({
  /** An alarm kind, `fatigue-life`, `bearing-life` or a signal's name. */
  about: z.string(),
  message: z.string(),
  /** The key of the drive in the plant file that cures it, such as `joint.fatigueLimit`. */
  key: z.string().nullable(),
  ...codeShape,
});
export type Notice = z.infer<typeof noticeSchema>;

export const driveStateSchema = z.object({
  id: z.string(),
  name: z.string(),
  line: z.string().nullable(),
  stand: z.string().nullable(),
  /** The data comes from a simulator, not from a mill. */
  simulated: z.boolean(),
  signals: z.record(z.string(), signalStateSchema),
  /** The end of the newest sensor fault; null when there has been none. */
  lastSensorFaultAt: instantSchema.nullable().default(null),
  limiter: limiterStateSchema.nullable(),
  joint: jointStateSchema,
  driveLine: driveLineStateSchema,
  life: lifeSchema,
  notices: z.array(noticeSchema),
});
export type DriveState = z.infer<typeof driveStateSchema>;
