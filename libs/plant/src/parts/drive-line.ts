import { findJoint } from '@torquetwin/catalog/lookup.js';
import { seriesStiffnessNmPerRad } from '@torquetwin/mechanics/drive-line.js';
import { z } from 'zod';
import type { ConfigNode } from '../reading/config-node.js';
import { quantity } from '../reading/values.js';

/** What lies between the gear and the stock, referred to the spindle. */
export interface DriveLine {
  rollInertiaKgM2: number | null;
  /** Of everything in series; null when the spindle's own is unknown. */
  stiffnessNmPerRad: number | null;
}

const stiffness = quantity('stiffness', { above: 0 });

export const driveLineSchema = z.strictObject({
  rollInertia: quantity('inertia', { above: 0 })
    .optional()
    .describe('The inertia of the rolls that this spindle turns, referred to the spindle, such as 1800 kg m2.'),
  spindleStiffness: stiffness
    .optional()
    .describe("The torsional stiffness of the whole spindle. Without it: the catalogue's, for joint.model."),
  extraTubeLength: quantity('length', { min: 0 })
    .optional()
    .describe("How much longer the spindle is than the catalogue's shortest, such as 2.5 m."),
  otherStiffnesses: z
    .array(stiffness)
    .prefault([])
    .describe('Couplings and shafts in series with the spindle, each referred to it.'),
});

export function readDriveLine(node: ConfigNode, jointModel: string | null): DriveLine {
  const { rollInertia = null, spindleStiffness, extraTubeLength, otherStiffnesses } = node.read(driveLineSchema);
  const rating = jointModel === null ? null : findJoint(jointModel);
  const springs = [spindleStiffness ?? rating?.stiffnessNmPerRad ?? null, ...otherStiffnesses];
  if (extraTubeLength && spindleStiffness !== undefined) {
    node.at('extraTubeLength').error('spindleStiffness is already that of the whole spindle', 'Keep one of the two');
  } else if (extraTubeLength) {
    const ofOneMetre = rating?.tubeStiffnessNmPerRad ?? null;
    springs.push(ofOneMetre === null ? null : (ofOneMetre * 1000) / extraTubeLength);
  }
  const known = springs.every((spring) => spring !== null);
  if (!known && node.given && !node.at('spindleStiffness').given) {
    node
      .at('spindleStiffness')
      .warn(
        'The catalogue has no stiffness for this spindle, so its natural frequency is not worked out',
        "Add driveLine.spindleStiffness from the maker's drawing, such as 13700 kNm/rad",
      );
  }
  return { rollInertiaKgM2: rollInertia, stiffnessNmPerRad: known ? seriesStiffnessNmPerRad(springs) : null };
}
