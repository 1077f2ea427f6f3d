import { z } from 'zod';
import { requestInstantSchema } from './list.js';
import { instantSchema } from './time.js';

const figure = z.number().nullable();

export const verdictSchema = z.enum(['pass', 'fail', 'unknown']);
export type Verdict = z.infer<typeof verdictSchema>;

export const ruleNameSchema = z.enum([
  'peak-torque',
  'normal-torque',
  'chart-torque',
  'angle',
  'high-speed-angle',
  'speed',
  'critical-speed',
  'speed-angle',
  'angle-speed-torque',
  'bearing-life',
  'limiter-holds',
  'limiter-protects',
  'limiter-minimum',
  'limiter-maximum',
]);
export type RuleName = z.infer<typeof ruleNameSchema>;

/** One rule: `value relation limit` must hold, both in `unit`. */
export const checkSchema = z.object({
  rule: ruleNameSchema,
  title: z.string(),
  verdict: verdictSchema,
  value: figure,
  relation: z.enum(['<', '<=', '>=']),
  limit: figure,
  unit: z.string(),
  /** What is to spare, as a share of the limit; negative when the rule is broken. */
  margin: figure,
  /** The joint's key in the plant file, or the option of `size`, that would settle an unknown check. */
  lacks: z.string().nullable(),
  /** Why there is no margin. */
  reason: z.string().nullable(),
});
export type Check = z.infer<typeof checkSchema>;

export const limiterFitSchema = z.object({
  model: z.string().nullable(),
  verdict: verdictSchema,
  /** The settings that the rules leave. Null where a figure is unknown, or no setting will do. */
  setFromNm: figure,
  setToNm: figure,
  /** The joint that an SRA is built onto. */
  fitsJoint: z.string().nullable(),
  checks: z.array(checkSchema),
});
export type LimiterFit = z.infer<typeof limiterFitSchema>;

export const jointFitSchema = z.object({
  model: z.string().nullable(),
  maker: z.string().nullable(),
  series: z.string().nullable(),
  /** `unknown` when no check fails but one cannot be made. */
  verdict: verdictSchema,
  checks: z.array(checkSchema),
  bearingLifeHours: figure,
  /** What the verdict rests on besides the maker's own figures. */
  notes: z.array(z.string()),
  /** The smallest limiter of each type that suits this joint and duty, or the one that was named. */
  limiters: z.array(limiterFitSchema),
});
export type JointFit = z.infer<typeof jointFitSchema>;

/** The smallest size of a series that fails no check. `model` is null when all fail, or nothing tells their strength. */
export const seriesFitSchema = jointFitSchema.extend({
  /** What the names of its sizes start with: Kyowa's S series has SC, SP and SD. */
  type: z.string(),
  /** The size that the checks are of: the model, or else the nearest miss. */
  checked: z.string(),
  /** Smaller sizes that fail no check, but lack more figures than the model. */
  undecided: z.array(z.string()),
});
export type SeriesFit = z.infer<typeof seriesFitSchema>;

/** Speed and angle are the highest of the duty. */
const dutySchema = z.object({
  peakNm: figure,
  normalNm: figure,
  speedRpm: figure,
  angleDeg: figure,
  wantedLifeHours: figure,
  safetyFactor: z.number(),
});

/** How unevenly an output turns when its input turns evenly. Each figure is reached twice a turn. */
const rippleSchema = z.object({
  /** Output speed over input speed. */
  minSpeedRatio: z.number(),
  maxSpeedRatio: z.number(),
  /** The span between the two. */
  ripple: z.number(),
  /** How far the output gets ahead of the input, and behind it. */
  leadDeg: z.number(),
});
export type Ripple = z.infer<typeof rippleSchema>;

/** Radial forces from the secondary couple, at 0 and 90 degrees of rotation. At 90 both bearings carry the same. */
const reactionsSchema = z.object({ nearAt0N: z.number(), farAt0N: z.number(), eachAt90N: z.number() }).nullable();
export type Reactions = NonNullable<z.infer<typeof reactionsSchema>>;

export const sizingSchema = z.object({
  duty: dutySchema,
  /** The joint that was named or described; null when a size was asked for. */
  joint: jointFitSchema.nullable(),
  series: z.array(seriesFitSchema),
  /** After one joint, and after both joints of a shaft. */
  kinematics: z.object({ oneJoint: rippleSchema, twoJoints: rippleSchema }),
  /** Forces are at the peak torque. Each figure is null without the dimensions that it needs. */
  loads: z.object({
    criticalSpeedRpm: figure,
    installedLengthMm: figure,
    longestLengthMm: figure,
    splineThrustN: figure,
    inputBearings: reactionsSchema,
    outputBearings: reactionsSchema,
  }),
  notes: z.array(z.string()),
});
export type Sizing = z.infer<typeof sizingSchema>;

export const driveSizingQuerySchema = z.strictObject({
  /** Without them, the last 30 days. */
  from: requestInstantSchema.optional(),
  to: requestInstantSchema.optional(),
  lifeHours: z.coerce.number('field.life-hours').positive().optional(),
  safetyFactor: z.coerce.number('field.safety-factor').min(1).max(100).optional(),
});
export type DriveSizingQuery = z.output<typeof driveSizingQuerySchema>;

/** The selection rules on what a drive has really carried. */
export const driveSizingSchema = z.object({
  driveId: z.string(),
  simulated: z.boolean(),
  from: instantSchema,
  to: instantSchema,
  /** How many passes the normal torque was taken from. */
  passes: z.number(),
  duty: dutySchema,
  /** The answer in a sentence or two. */
  summary: z.string(),
  /** The fitted joint, with the fitted limiter. */
  joint: jointFitSchema,
  /** Empty until torque has been measured. */
  series: z.array(seriesFitSchema),
  notes: z.array(z.string()),
});
export type DriveSizing = z.infer<typeof driveSizingSchema>;
