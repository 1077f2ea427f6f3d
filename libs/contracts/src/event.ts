import { z } from 'zod';
import { listQuerySchema } from './list.js';
import { codeShape, type Coded } from './message.js';
import { periodInOrder, periodShape } from './period.js';
import { instantSchema } from './time.js';

export const EVENT_TYPES = ['alarm', 'release', 'maintenance', 'change', 'system'] as const;

/** One line of the history. Events are never edited or deleted. */
export const eventSchema = z.object({
  id: z.string(),
  at: instantSchema,
  driveId: z.string().nullable(),
  type: z.enum(EVENT_TYPES),
  /** What within the type: an alarm's kind, a maintenance record's type, `released`, `restored`, ... */
  kind: z.string(),
  /** The account that caused it; null for what the daemon saw by itself. */
  by: z.string().nullable(),
  message: z.string(),
  data: z.record(z.string(), z.unknown()),
  ...codeShape,
});
export type HistoryEvent = z.infer<typeof eventSchema>;

/** An event before it is stored. */
export type NewEvent = Omit<HistoryEvent, 'id' | 'at' | keyof Coded> & Coded & { atMs: number };

export const eventQuerySchema = listQuerySchema
  .extend({
    drive: z.string().optional(),
    /** An id or a serial number: what happened on the drives while that part was fitted to them. */
    part: z.string().optional(),
    /** An event's `type` or its `kind`. */
    type: z.string().optional(),
    /** Words that must all be in the message, the kind or the account's name. `wob*` finds `wobbler`. */
    text: z.string().max(200).optional(),
    ...periodShape,
  })
  .check(periodInOrder);
export type EventQuery = z.output<typeof eventQuerySchema>;
