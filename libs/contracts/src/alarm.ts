import { z } from 'zod';
import { ALARM_KINDS, PRIORITIES } from './alarm-kinds.js';
import { listQuerySchema, requestInstantSchema } from './list.js';
import { codeShape } from './message.js';
import { SENSOR_FAULT_KINDS } from './sensor-fault.js';
import { instantSchema } from './time.js';

/** The seven states of ISA-18.2. `returned` is over but not acknowledged; `suppressed` is by design. */
export const ALARM_STATES = [
  'unacknowledged',
  'acknowledged',
  'returned',
  'shelved',
  'suppressed',
  'out-of-service',
  'normal',
] as const;
export type AlarmState = (typeof ALARM_STATES)[number];

const kindSchema = z.enum(ALARM_KINDS);

export const alarmSchema = z.object({
  id: z.string(),
  /** Null for an alarm about the daemon itself. */
  driveId: z.string().nullable(),
  kind: kindSchema,
  priority: z.enum(PRIORITIES),
  state: z.enum(ALARM_STATES),
  active: z.boolean(),
  acknowledged: z.boolean(),
  acknowledgedBy: z.string().nullable(),
  shelvedUntil: instantSchema.nullable(),
  shelvedBy: z.string().nullable(),
  shelvedReason: z.string().nullable(),
  /** The kind of the alarm that explains this one, and so hides it. */
  suppressedBy: kindSchema.nullable(),
  /** It came first in a burst of alarms on its stand. */
  firstOut: z.boolean(),
  /** How often the condition has come while this alarm was open. */
  count: z.number(),
  raisedAt: instantSchema,
  lastRaisedAt: instantSchema,
  clearedAt: instantSchema.nullable(),
  message: z.string(),
  value: z.number().nullable(),
  limit: z.number().nullable(),
  unit: z.string().nullable(),
  /** It was found in data that came late, so its cause may be long past. */
  late: z.boolean().default(false),
  /** The fault of the sensor that every occurrence turned out to be; null for real load. */
  sensorFault: z.enum(SENSOR_FAULT_KINDS).nullable().default(null),
  ...codeShape,
});
export type Alarm = z.infer<typeof alarmSchema>;

/** Whether an alarm belongs on the list. The `alarm` event that makes this false is its last. */
export function isOpen(alarm: Alarm): boolean {
  return alarm.suppressedBy === null && (alarm.active || !alarm.acknowledged || alarm.shelvedUntil !== null);
}

/** Whether an alarm calls for attention: a horn, a flashing tile, a notification. */
export function isAnnunciated({ state }: Pick<Alarm, 'state'>): boolean {
  return state === 'unacknowledged' || state === 'returned';
}

export const alarmQuerySchema = listQuerySchema.extend({
  drive: z.string().optional(),
  /** Without it: every state but `suppressed`. */
  state: z.enum(ALARM_STATES).exclude(['normal']).optional(),
});
export type AlarmQuery = z.output<typeof alarmQuerySchema>;

const reasonSchema = z.string({ error: 'field.reason' }).trim().min(1, 'field.reason').max(500);

export const MAX_SHELVED_MINUTES = 7 * 24 * 60;

/** `minutes` or `until`; with neither, an hour. */
export const shelveRequestSchema = z
  .strictObject({
    reason: reasonSchema,
    minutes: z.number().positive().max(MAX_SHELVED_MINUTES).optional(),
    until: requestInstantSchema.optional(),
  })
  .refine(({ minutes, until }) => minutes === undefined || until === undefined, {
    path: ['until'],
    error: 'field.minutes-or-until',
  });
export type ShelveRequest = z.output<typeof shelveRequestSchema>;

/** The alarms that are taken out of service, or returned to it, together. */
export const alarmScopeSchema = z.strictObject({
  /** Null for the alarms about the daemon itself. */
  driveId: z.string({ error: 'field.drive-or-null' }).nullable(),
  /** Null for every kind. */
  kind: kindSchema.nullable().default(null),
});
export type AlarmScope = z.output<typeof alarmScopeSchema>;

export const outOfServiceRequestSchema = alarmScopeSchema.extend({ reason: reasonSchema });
export type OutOfServiceRequest = z.output<typeof outOfServiceRequestSchema>;

export const outOfServiceSchema = z.object({
  driveId: z.string().nullable(),
  kind: kindSchema.nullable(),
  reason: z.string(),
  by: z.string(),
  since: instantSchema,
});
export type OutOfService = z.infer<typeof outOfServiceSchema>;
