import type { JointFit, Reactions, Sizing } from '@torquetwin/contracts/sizing.js';
import { familyFigures, type JointFigures, type Spindle } from '@torquetwin/mechanics/joint-figures.js';
import { ripple } from '@torquetwin/mechanics/kinematics.js';
import { summariseDuty } from '@torquetwin/mechanics/selection-rules.js';
import {
  bearingReactions,
  criticalSpeedRpm,
  installedLengthMm,
  splineThrustN,
} from '@torquetwin/mechanics/shaft-loads.js';
import { msg } from '@torquetwin/messages/message.js';
import { foreignKey, givenKeys, withRatings } from '@torquetwin/plant/parts/joint-ratings.js';
import { comparable, findLimiter, JOINTS } from '../lookup.js';
import { fitJoint, fitLimiter, selectJoints } from '../selection.js';
import { SIZE_OPTIONS, type SizeOption, type SizeOptions } from './size-options.js';
import { readDuty, SizeRequest, type StatedDuty } from './size-request.js';
import type { SizeValues } from './size-values.js';

const FIGURES_OF_ONE_JOINT = Object.keys(
  SIZE_OPTIONS['Figures of one joint, for the model or in place of one'],
) as SizeOption[];

const BALANCE_OVER_RPM = 800;

/** Answers `size` and its route. Throws an `OptionsError`, in which `name` spells each option. */
export function size(options: SizeOptions, name: (option: string) => string): Sizing {
  const { model } = options;
  const namesLimiter = typeof model === 'string' && options.limiter === undefined && findLimiter(model) !== null;
  const request = new SizeRequest(namesLimiter ? { ...options, model: undefined, limiter: model } : options, name);
  const { values } = request;
  const duty = readDuty(request);
  const spindle = readSpindle(request);
  const named = readNamedJoint(request);
  const isWanted = readSeries(request);
  request.throwIfRefused();

  const { setTorque: setTorqueNm = null, limiter, lifeChart = null } = values;
  const complete = (figures: JointFigures): JointFigures & Spindle => ({
    ...withRatings(figures, values),
    lifeChart,
    ...spindle,
  });
  const withLimiter = <Fit extends JointFit>(fit: Fit): Fit => {
    if (!limiter || (!named && fit.model === null)) return fit;
    const maxTorqueNm = complete(named ?? JOINTS.find((each) => each.model === fit.model)!).maxTorqueNm;
    return { ...fit, limiters: [fitLimiter(limiter, { peakNm: duty.peakNm, maxTorqueNm, setTorqueNm })] };
  };
  // A limit that the user gives for all sizes fills the catalogue's gaps, and replaces no maker's own.
  const completeSize = (rating: JointFigures): JointFigures & Spindle => {
    const figures = complete(rating);
    const maxSpeedAngleRpmDeg = rating.family === 'najico' ? figures.maxSpeedAngleRpmDeg : rating.maxSpeedAngleRpmDeg;
    return { ...figures, maxSpeedAngleRpmDeg };
  };
  const summary = summariseDuty(duty);
  const needsBalance = (summary.speedRpm ?? 0) > BALANCE_OVER_RPM;
  return {
    duty: summary,
    joint: named && withLimiter(fitJoint(complete(named), values.model ?? null, duty, setTorqueNm)),
    series: named ? [] : selectJoints(duty, completeSize, setTorqueNm).filter(isWanted).map(withLimiter),
    kinematics: {
      oneJoint: ripple(duty.angleDeg),
      twoJoints: ripple(duty.angleDeg, values.outputAngle ?? duty.angleDeg),
    },
    loads: loadsOf(values, duty, spindle),
    notes: [
      ...duty.notes,
      ...(spindle.tube ? [] : ["The critical speed is not checked without the tube's diameters and length."]),
      ...(needsBalance ? [`Over ${BALANCE_OVER_RPM} rpm NAJICO has the shaft balanced to G16.`] : []),
    ],
  };
}

function readSpindle(request: SizeRequest): Spindle {
  request.needs(['outerDiameter', 'innerDiameter'], 'outerDiameter', 'innerDiameter', 'length');
  request.needs(['closedLength', 'stroke'], 'closedLength', 'stroke');
  request.needs(['inputSpan', 'inputOverhang'], 'inputSpan', 'inputOverhang', 'length');
  request.needs(['outputSpan', 'outputOverhang'], 'outputSpan', 'outputOverhang', 'length');
  const { outerDiameter, innerDiameter, length: lengthMm = null } = request.values;
  if (outerDiameter === undefined || innerDiameter === undefined) return { lengthMm, tube: null };
  if (innerDiameter >= outerDiameter) request.refuse('innerDiameter', msg('field.size-inner-diameter'));
  return { lengthMm, tube: { outerDiameterMm: outerDiameter, innerDiameterMm: innerDiameter } };
}

/** The one joint to check, before the user's figures; null when sizes are to be chosen. */
function readNamedJoint(request: SizeRequest): JointFigures | null {
  const { values } = request;
  if (!values.model && !FIGURES_OF_ONE_JOINT.some((option) => request.has(option))) return null;
  request.excludes('series', 'model', ...FIGURES_OF_ONE_JOINT);
  request.excludes('family', 'model');
  const figures = values.model ?? familyFigures(values.family ?? 'najico');
  for (const key of givenKeys(values)) {
    const cause = foreignKey(key, figures.family);
    if (cause) request.refuse(key, msg('text', { text: `${cause}. Leave it out, or name the joint.` }));
  }
  return figures;
}

function readSeries(request: SizeRequest): (joint: { series: string | null; type: string }) => boolean {
  const { series: wanted } = request.values;
  const isWanted = ({ series, type }: { series: string | null; type: string }): boolean =>
    wanted === undefined || [series, type].includes(comparable(wanted));
  if (!JOINTS.some(isWanted)) {
    const known = new Set(JOINTS.flatMap(({ series, type }) => [series, type]));
    request.refuse('series', msg('field.size-series', { series: wanted ?? '', known: [...known] }));
  }
  return isWanted;
}

function loadsOf(values: SizeValues, { peakNm, angleDeg }: StatedDuty, spindle: Spindle): Sizing['loads'] {
  const { closedLength, stroke = 0, splineDiameter, arrangement = 'Z', outputAngle = angleDeg, length } = values;
  const reactions = (side: 'input' | 'output', spanMm?: number, overhangMm = 0): Reactions | null => {
    if (spanMm === undefined || length === undefined) return null;
    const pair = { arrangement, inputAngleDeg: angleDeg, outputAngleDeg: outputAngle, lengthMm: length };
    return bearingReactions(peakNm, pair, side, { spanMm, overhangMm });
  };
  return {
    criticalSpeedRpm: criticalSpeedRpm(spindle),
    installedLengthMm: closedLength === undefined ? null : installedLengthMm(closedLength, stroke),
    longestLengthMm: closedLength === undefined ? null : closedLength + stroke,
    splineThrustN: splineDiameter === undefined ? null : splineThrustN(peakNm, splineDiameter, angleDeg),
    inputBearings: reactions('input', values.inputSpan, values.inputOverhang),
    outputBearings: reactions('output', values.outputSpan, values.outputOverhang),
  };
}
