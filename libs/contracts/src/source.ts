import { z } from 'zod';
import { codeShape } from './message.js';
import { instantSchema } from './time.js';

export const sourceHealthSchema = z.object({
  id: z.string(),
  type: z.string(),
  /** Where it connects to, with no password. */
  address: z.string(),
  connected: z.boolean(),
  connectedSince: instantSchema.nullable(),
  lastGoodAt: instantSchema.nullable(),
  /** Polls or messages a second that were really reached of late. */
  rateHz: z.number().nullable(),
  errors: z.number(),
  lastError: z.object({ at: instantSchema, message: z.string(), ...codeShape }).nullable(),
});
export type SourceHealth = z.infer<typeof sourceHealthSchema>;
