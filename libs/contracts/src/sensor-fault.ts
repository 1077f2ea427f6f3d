import { z } from 'zod';
import { listQuerySchema } from './list.js';
import { codeShape } from './message.js';
import { periodInOrder, periodShape } from './period.js';
import { instantSchema } from './time.js';

export const SENSOR_FAULT_KINDS = ['spike', 'dropout', 'frozen', 'clipped', 'shunt', 'zero-drift'] as const;
export type SensorFaultKind = (typeof SENSOR_FAULT_KINDS)[number];

/** A stretch of time in which a sensor did not tell the truth. */
export const sensorFaultSchema = z.object({
  signal: z.string(),
  kind: z.enum(SENSOR_FAULT_KINDS),
  startAt: instantSchema,
  /** While the fault is `ongoing`, as far as it has been seen. */
  endAt: instantSchema,
  ongoing: z.boolean(),
  /** Faults of one kind that follow each other within a second are one item. */
  count: z.number(),
  /** The reading farthest from zero, in `unit`. For a zero drift, how far the idle level has moved. */
  value: z.number(),
  unit: z.string(),
  /** What happened, what was done with the samples, and what to look at. */
  message: z.string(),
  ...codeShape,
});
export type SensorFault = z.infer<typeof sensorFaultSchema>;

export const sensorFaultQuerySchema = listQuerySchema
  .extend({ kind: z.enum(SENSOR_FAULT_KINDS).optional(), ...periodShape })
  .check(periodInOrder);
export type SensorFaultQuery = z.output<typeof sensorFaultQuerySchema>;
