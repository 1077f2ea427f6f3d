import { SENSOR_FAULT_KINDS, type SensorFaultKind } from '@torquetwin/contracts/sensor-fault.js';
import { z } from 'zod';
import type { ConfigNode } from '../reading/config-node.js';
import { choice, milliseconds, quantity, share } from '../reading/values.js';

const ZERO_SOURCES = ['standstill', 'idle', 'never'] as const;

export interface ConditioningSettings {
  /** Both are shares of the fatigue limit. */
  spikeJump: number;
  driftLimit: number;
  longestDropoutMs: number;
  gaugeRangeNm: number | null;
  subtractZero: (typeof ZERO_SOURCES)[number];
  ignore: SensorFaultKind[];
}

export const conditioningSchema = z.strictObject({
  spikeJump: share({ above: 0, max: 1 })
    .prefault(0.2)
    .describe('A spike or dropout begins and ends with a one-sample jump over this share of the fatigue limit.'),
  longestDropout: milliseconds({ above: 0, max: 400 })
    .prefault('250 ms')
    .describe('The longest time between those two jumps.'),
  driftLimit: share({ above: 0, max: 1 })
    .prefault(0.05)
    .describe('The zero has drifted when the idle level has moved by this share of the fatigue limit.'),
  gaugeRange: quantity('torque', { above: 0 })
    .optional()
    .describe('The largest torque that the gauge can read. A reading at it is clipped.'),
  subtractZero: choice(ZERO_SOURCES)
    .prefault('standstill')
    .describe('What is taken off the counted torque: its reading at standstill, the idle level, or nothing (never).'),
  ignore: z.array(choice(SENSOR_FAULT_KINDS)).prefault([]).describe('Kinds of torque fault that are not looked for.'),
});

export function readConditioning(node: ConfigNode): ConditioningSettings {
  const { longestDropout, gaugeRange = null, ...fields } = node.read(conditioningSchema);
  return { ...fields, longestDropoutMs: longestDropout, gaugeRangeNm: gaugeRange };
}
