import type { Notice } from '@torquetwin/contracts/drive.js';
import { msg } from '@torquetwin/messages/message.js';
import { notice } from '../notice.js';

/** What a person must know of the torque before trusting its figures. */
export function conditioningNotices(known: { clippedNm: number | null; zeroNm: number; deadband: boolean }): Notice[] {
  const { clippedNm, zeroNm, deadband } = known;
  return [
    clippedNm !== null && msg('gauge.clipped', { clippedNm }),
    zeroNm !== 0 && msg('gauge.zero-error', { zeroNm }),
    deadband && msg('gauge.deadband'),
  ].flatMap((message) => (message ? notice('torque', message) : []));
}
