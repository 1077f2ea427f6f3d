import { z } from 'zod';
import type { ConfigNode } from '../reading/config-node.js';
import { integer, milliseconds, quantity, share } from '../reading/values.js';

export interface PassSettings {
  /** Null: the set torque, or the fatigue limit where there is no limiter. */
  referenceTorqueNm: number | null;
  /** Both are shares of the reference torque, from the idle level. Null, here and below: found from the signal. */
  startAbove: number | null;
  endBelow: number | null;
  endAfterMs: number;
  minDurationMs: number | null;
  biteMs: number | null;
  baselinePasses: number;
}

export const passesSchema = z.strictObject({
  referenceTorque: quantity('torque', { above: 0 })
    .optional()
    .describe('What startAbove and endBelow are shares of. Without it: the set torque, or else the fatigue limit.'),
  startAbove: share({ above: 0, max: 1 })
    .optional()
    .describe('A pass starts this share of the reference over the idle level. Without it: found from the signal.'),
  endBelow: share({ above: 0, max: 1 })
    .optional()
    .describe('A pass ends under this share of the reference, from the idle level. Without it: found from the signal.'),
  endAfter: milliseconds({ above: 0, max: 60_000 })
    .prefault('0.2 s')
    .describe('How long torque must stay low to end a pass.'),
  minDuration: milliseconds({ min: 0 })
    .optional()
    .describe('A shorter load is no pass. Without it: 0.05 s, or more for a light one.'),
  bite: milliseconds({ min: 100, max: 5000 })
    .optional()
    .describe('The start of a pass, whose peak gives the TAF. Without it: up to the first crest.'),
  baselinePasses: integer({ min: 3, max: 200 })
    .prefault(20)
    .describe("The passes from which a fitted part's ring frequency is learned."),
});

export function readPasses(node: ConfigNode): PassSettings {
  const given = node.read(passesSchema);
  const { startAbove = null, endBelow = null } = given;
  if (startAbove !== null && endBelow !== null && endBelow > startAbove) {
    node
      .at('endBelow')
      .error('A pass would end at a higher torque than it starts at', 'Keep passes.endBelow under passes.startAbove');
  }
  return {
    referenceTorqueNm: given.referenceTorque ?? null,
    startAbove,
    endBelow,
    endAfterMs: given.endAfter,
    minDurationMs: given.minDuration ?? null,
    biteMs: given.bite ?? null,
    baselinePasses: given.baselinePasses,
  };
}
