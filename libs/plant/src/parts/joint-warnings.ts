import { bearingLaw } from '@torquetwin/mechanics/bearing-life.js';
import { figureText } from '@torquetwin/mechanics/figure-text.js';
import type { JointFigures, Spindle } from '@torquetwin/mechanics/joint-figures.js';
import { liveRules, runningRules } from '@torquetwin/mechanics/running-rules.js';
import type { ConfigNode } from '../reading/config-node.js';

type Joint = JointFigures & Spindle & { model: string | null; angleDeg: number | null; speedRpm: number | null };

/** The key that gives the constant angle. */
function angleNode(node: ConfigNode): ConfigNode {
  return ['angle', 'verticalAngle', 'horizontalAngle'].map((key) => node.at(key)).find(({ given }) => given) ?? node;
}

/** Figures that contradict each other, and a working point that breaks the maker's rules. */
export function warnOfUnsoundJoint(node: ConfigNode, joint: Joint): void {
  const { maxTorqueNm, fatigueLimitNm, speedRpm, angleDeg } = joint;
  if (maxTorqueNm !== null && fatigueLimitNm !== null && fatigueLimitNm > maxTorqueNm) {
    node
      .at(node.at('fatigueLimit').given ? 'fatigueLimit' : 'maxTorque')
      .warn('The fatigue limit is over the maximum torque', 'Check both figures and their units');
  }
  for (const { title, unit, limit, needs, value, alarm } of runningRules(joint)) {
    const working = value(NaN, speedRpm ?? NaN, angleDeg ?? NaN);
    if (limit === null || !(working > limit)) continue;
    (needs.includes('speed') && alarm !== 'angle-high' ? node.at('speed') : angleNode(node)).warn(
      `${title} is ${figureText(working, unit)}, over the joint's limit of ${figureText(limit, unit)}`,
      'Check the figure, or choose another joint with the command size',
    );
  }
}

export function warnOfMissingRatings(node: ConfigNode, joint: Joint, hasSpeedSignal: boolean): void {
  const warn = (key: string, cause: string, cure: string): void => {
    if (!node.at(key).given) node.at(key).warn(cause, `Add joint.${key}${cure}`);
  };
  const from = ` from the nameplate or drawing${joint.model ? '' : ', or joint.model'}`;
  const lacks = (key: string, figure: string, off: string): void =>
    warn(
      key,
      `${joint.model ? `The catalogue has no figure for the ${joint.model}'s` : 'Nothing gives the'} ${figure}, so ${off} off`,
      from,
    );

  if (joint.maxTorqueNm === null) {
    lacks('maxTorque', 'maximum torque (Ty)', 'the alarms torque-above-maximum and joint-unprotected are');
  }
  if (joint.fatigueLimitNm === null) {
    lacks('fatigueLimit', 'fatigue limit (Tw)', 'fatigue life and the alarm torque-above-fatigue-limit are');
  }
  const law = bearingLaw(joint);
  if ('reason' in law && law.key !== null) {
    warn(law.key.replace('joint.', ''), `Bearing life is off: ${law.reason}`, from);
  }
  for (const { title, alarm, key, limit } of liveRules(joint)) {
    if (limit !== null) continue;
    warn(key, `No limit is known for "${title}", so the alarm ${alarm} does not watch it`, " from the maker's figures");
  }
  if (joint.speedRpm === null && !hasSpeedSignal) {
    warn(
      'speed',
      `With no speed signal and no working speed, ${offWithout('speed', joint)}`,
      ', such as 40 rpm, or a speed signal',
    );
  }
}

/** Such as `bearing life and the alarm angle-high are off`. */
export function offWithout(quantity: 'speed' | 'angle', joint: Joint): string {
  const law = bearingLaw(joint);
  const alarms = liveRules(joint).flatMap(({ needs, alarm }) => (needs.includes(quantity) ? `the alarm ${alarm}` : []));
  const off = [...('reason' in law && law.key === null ? [] : ['bearing life']), ...new Set(alarms)];
  return `${new Intl.ListFormat('en-GB').format(off)} ${off.length > 1 ? 'are' : 'is'} off`;
}
