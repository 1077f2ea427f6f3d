import { figureText } from '@torquetwin/mechanics/figure-text.js';
import type { Drive } from './parts/drive.js';
import { offWithout } from './parts/joint-warnings.js';
import type { ConfigNode } from './reading/config-node.js';

/** What is unsound between the sections of a drive, each of which is right in itself. */
export function warnAcrossSections(node: ConfigNode, drive: Drive): void {
  warnOfUnprotectedJoint(node.at('limiter').at('setTorque'), drive);
  warnOfAngleSource(node, drive);
}

function warnOfUnprotectedJoint(node: ConfigNode, { limiter, joint }: Drive): void {
  if (limiter === null || limiter.rigid || joint.maxTorqueNm === null) return;
  const atJointNm = limiter.setTorqueNm / limiter.torqueRatio;
  if (atJointNm < joint.maxTorqueNm) return;
  node.warn(
    `The limiter lets ${figureText(atJointNm, 'Nm')} through to the joint, which is not under its maximum torque (Ty) ` +
      `of ${figureText(joint.maxTorqueNm, 'Nm')}, so it does not protect it`,
    'Set it lower, or give limiter.torqueRatio if it sits on another shaft',
  );
}

function warnOfAngleSource(node: ConfigNode, { joint, signals }: Drive): void {
  if (signals.angle) return;
  const section = node.at('joint');
  if (signals.rollGap && joint.lengthMm === null) {
    section
      .at('length')
      .warn("The roll gap gives no angle without the spindle's length", 'Add joint.length, from cross to cross');
  } else if (signals.rollGap && !section.at('rollGap').given) {
    section
      .at('rollGap')
      .warn(
        'The spindle is taken to be straight at a gap of 0, and its roll to move by the whole gap',
        'Add joint.rollGap with offset and share, to confirm or correct that',
      );
  } else if (!signals.rollGap && joint.angleDeg === null) {
    section
      .at('angle')
      .warn(
        `The working angle is unknown, so ${offWithout('angle', joint)}`,
        'Add joint.angle, such as 2.5 deg, or an angle or rollGap signal',
      );
  }
}
