import { JOINTS } from '@torquetwin/catalog/lookup.js';
import type { JointRating } from '@torquetwin/catalog/ratings.js';
import { familyFigures, type JointFigures, type Spindle } from '@torquetwin/mechanics/joint-figures.js';
import { compositeAngleDeg } from '@torquetwin/mechanics/kinematics.js';
import { z } from 'zod';
import { section, type ConfigNode } from '../reading/config-node.js';
import { hours, number, quantity, share } from '../reading/values.js';
import { fatigueSchema, readFatigue, type FatigueSettings } from './fatigue.js';
import { figureOf, foreignKey, givenKeys, ratingsShape, withRatings, type GivenRatings } from './joint-ratings.js';
import { warnOfMissingRatings, warnOfUnsoundJoint } from './joint-warnings.js';
import { catalogueModel } from './model.js';

/** A rating that is null is unknown, and whatever needs it is off. */
export interface Joint extends JointFigures, Spindle {
  model: string | null;
  series: string | null;
  /** Those of the catalogue's figures in use that were restored from a scanning error. */
  repaired: string[];
  /** Used when there is no angle signal. */
  angleDeg: number | null;
  /** Used when there is no speed signal. */
  speedRpm: number | null;
  /** The roll's axis is `offsetMm + share * gap` above the axis that drives it, and `horizontalAngleDeg` to its side. */
  rollGap: { offsetMm: number; share: number; horizontalAngleDeg: number };
  /** In operating hours. */
  greaseEveryHours: number | null;
  fatigue: FatigueSettings;
  /** The share of each life that the part had used before monitoring began. */
  usedLife: { fatigue: number; bearing: number };
}

const length = quantity('length', { above: 0 });
const component = quantity('angle', { above: -90, below: 90 }).optional();

const usedLifeSchema = z.strictObject({
  fatigue: share({ min: 0, max: 1 }).prefault(0).describe('The share of the fatigue life, such as 20 %.'),
  bearing: share({ min: 0, max: 1 }).prefault(0).describe('The share of the bearing life, such as 20 %.'),
});

const tubeSchema = z.strictObject({
  outerDiameter: length.describe('The outer diameter, such as 160 mm.'),
  innerDiameter: quantity('length', { min: 0 }).describe('The inner diameter; 0 mm for a solid shaft.'),
});

const rollGapSchema = z.strictObject({
  offset: quantity('length').prefault('0 mm').describe("The height of the roll's axis over its drive's at a gap of 0."),
  share: number({ min: -10, max: 10 })
    .prefault(1)
    .describe('How far the roll rises as the gap opens: 1, 0.5 where both rolls move, negative for a roll that sinks.'),
});

const lifeChartSchema = z.strictObject({
  angle: quantity('angle', { above: 0, below: 90 }).describe('The angle at which the chart was read.'),
  speed: quantity('speed', { above: 0 }).describe('The speed at which it was read.'),
  torque: quantity('torque', { above: 0 }).describe('The torque at which it was read.'),
  value: number({ above: 0 }).describe('What it reads there.'),
});

export const jointSchema = z.strictObject({
  model: catalogueModel('joint', JOINTS)
    .optional()
    .describe("A catalogue model, such as S450. Figures given here override the catalogue's."),
  ...ratingsShape,
  lifeChart: section(lifeChartSchema, "Kyowa K: a reading of the maker's life chart near the working point."),
  angle: quantity('angle', { min: 0, below: 90 }).optional().describe('The working angle, such as 2.5 deg.'),
  horizontalAngle: component.describe('In place of angle: its component in the plan.'),
  verticalAngle: component.describe('In place of angle: its component in the elevation.'),
  speed: quantity('speed', { above: 0 }).optional().describe('The working speed, used when there is no speed signal.'),
  length: length.optional().describe("The spindle's length from cross to cross."),
  tube: section(tubeSchema, "The spindle's tube, which with its length gives the critical speed."),
  rollGap: section(rollGapSchema, 'How the angle follows from the signal rollGap.'),
  greaseEvery: hours({ above: 0 }).optional().describe('The operating time between greasings. Kyowa K: 500 h.'),
  fatigue: section(fatigueSchema, 'The assumptions of the fatigue life.'),
  usedLife: section(usedLifeSchema, 'What the joint had used of its lives before monitoring began.'),
});

export const JOINT_KEYS = Object.keys(jointSchema.shape);

export function readJoint(node: ConfigNode, hasSpeedSignal: boolean): Joint {
  const { model, angle, horizontalAngle, verticalAngle, ...fields } = node.read(jointSchema);
  const figures = readFigures(node, model, fields);
  const { offset, share: gapShare } = node.at('rollGap').read(rollGapSchema);
  const hasComponents = horizontalAngle !== undefined || verticalAngle !== undefined;
  if (node.at('angle').given && hasComponents) {
    node.at('angle').error('The angle is given whole and by its components', 'Keep one or the other');
  }
  const overridden = givenKeys(fields).map(figureOf);
  const joint: Joint = {
    model: model?.model ?? null,
    series: model?.series ?? null,
    ...figures,
    repaired: model?.repaired.filter((name) => name === 'model' || !overridden.includes(name)) ?? [],
    angleDeg: angle ?? (hasComponents ? compositeAngleDeg(horizontalAngle ?? 0, verticalAngle ?? 0) : null),
    speedRpm: fields.speed ?? null,
    lengthMm: fields.length ?? null,
    tube: readTube(node.at('tube')),
    rollGap: { offsetMm: offset, share: gapShare, horizontalAngleDeg: horizontalAngle ?? 0 },
    greaseEveryHours: fields.greaseEvery ?? model?.greaseEveryHours ?? null,
    fatigue: readFatigue(node.at('fatigue'), figures.fatigueLimitNm),
    usedLife: node.at('usedLife').read(usedLifeSchema),
  };
  warnOfUnsoundJoint(node, joint);
  // With a wrong model every rating is missing, and that is no news.
  if (model || !node.mentions('model', JOINT_KEYS)) warnOfMissingRatings(node, joint, hasSpeedSignal);
  return joint;
}

function readFigures(node: ConfigNode, model: JointRating | undefined, given: GivenRatings): JointFigures {
  const family = model?.family ?? given.family ?? 'najico';
  if (model && given.family && given.family !== family) {
    node.at('family').error(`The ${model.model} is of the family ${family}`, 'Remove family, or model');
  }
  const isFamilyKnown = model !== undefined || !node.at('model').given;
  for (const key of isFamilyKnown ? givenKeys(given) : []) {
    const cause = foreignKey(key, family);
    if (cause) node.at(key).error(cause, model ? 'Remove it' : 'Remove it, or set joint.family');
  }
  const chart = node.at('lifeChart');
  if (chart.given && isFamilyKnown && family !== 'kyowa-propeller') {
    chart.error(`This chart is for kyowa-propeller joints, and this one is ${family}`, 'Remove it');
  }
  const blank = familyFigures(family);
  const names = Object.keys(blank) as (keyof JointFigures)[];
  const rated = { ...blank, ...Object.fromEntries(model ? names.map((name) => [name, model[name]]) : []) };
  return { ...withRatings(rated, given), lifeChart: readLifeChart(chart) };
}

function readLifeChart(node: ConfigNode): Joint['lifeChart'] {
  if (!node.given) return null;
  const { angle, speed, torque, value } = node.read(lifeChartSchema);
  if (angle === undefined || speed === undefined || torque === undefined || value === undefined) return null;
  return { angleDeg: angle, speedRpm: speed, torqueNm: torque, value };
}

function readTube(node: ConfigNode): Joint['tube'] {
  if (!node.given) return null;
  const { outerDiameter, innerDiameter } = node.read(tubeSchema);
  if (outerDiameter === undefined || innerDiameter === undefined) return null;
  if (innerDiameter >= outerDiameter) {
    node.at('innerDiameter').error('The inner diameter is not under the outer one', 'Check both, and their units');
  }
  return { outerDiameterMm: outerDiameter, innerDiameterMm: innerDiameter };
}
