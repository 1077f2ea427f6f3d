import type { Notice } from '@torquetwin/contracts/drive.js';
import { signedTorqueText } from './fault-wording.js';

/** What a person must know of the torque before trusting its figures. */
export function conditioningNotices(known: { clippedNm: number | null; zeroNm: number; deadband: boolean }): Notice[] {
  const { clippedNm, zeroNm, deadband } = known;
  return [
    clippedNm !== null &&
      `The torque gauge ends at ${signedTorqueText(clippedNm)}, and the load has reached that. Peaks and damage ` +
        "are at least what is shown, and a higher overload raises no alarm. Widen the gauge's range.",
    zeroNm !== 0 &&
      `The torque gauge reads ${signedTorqueText(zeroNm)} with no load. That is taken off the torque that is counted ` +
        "for life, passes and the limiter. Trends and the joint's alarms show the torque as it is read.",
    deadband && 'Torque is sent with a deadband, so a frozen gauge cannot be told from a steady load.',
  ].flatMap((message) => (message ? [{ about: 'torque', message, key: null }] : []));
}
