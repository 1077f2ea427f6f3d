import type { ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import { FatigueCounter } from '@torquetwin/fatigue/fatigue-counter.js';
import { styles } from '@torquetwin/messages/en/styles.js';
import type { Joint } from '@torquetwin/plant/plant.js';
import type { StoredCapture } from '@torquetwin/storage/capture-table.js';

/** What the captured torque did to a joint, under its present ratings. */
export function costOf({ peakNm, signals }: StoredCapture, joint: Joint): ReleaseDetail['joint'] {
  if (peakNm === null) return null;
  const { fatigueLimitNm, maxTorqueNm, fatigue } = joint;
  const overMaximum = maxTorqueNm === null ? null : peakNm >= maxTorqueNm;
  const overFatigueLimit = fatigueLimitNm === null ? null : peakNm >= fatigueLimitNm;
  let fatigueDamage: number | null = null;
  if (fatigueLimitNm !== null) {
    const counter = new FatigueCounter({ ...fatigue, fatigueLimitNm, gateNm: fatigue.gateNm ?? undefined });
    // The pass may have begun before the capture, and its rise is half of the largest cycle.
    counter.push([0]);
    for (const { values } of signals.get('torque') ?? []) counter.push(values);
    fatigueDamage = counter.damage;
  }
  const peak = `The joint saw ${styles.torque(peakNm)}`;
  const strength =
    maxTorqueNm === null
      ? `${peak}; its maximum is not known.`
      : overMaximum
        ? `${peak}, at or over its maximum of ${styles.torque(maxTorqueNm)}: inspect it before it runs again.`
        : `${peak}, under its maximum of ${styles.torque(maxTorqueNm)}.`;
  return {
    peakNm,
    overFatigueLimit,
    overMaximum,
    fatigueDamage,
    explanation: `${strength} ${lifeText(fatigueDamage)}`,
  };
}

function lifeText(damage: number | null): string {
  if (damage === null) return 'The life that it cost is not known without joint.fatigueLimit.';
  if (damage === 0) return 'On the assumed curve, the captured torque cost no fatigue life.';
  const percent = (100 * damage).toLocaleString('en', { maximumSignificantDigits: 2, useGrouping: false });
  return `On the assumed curve, the captured torque cost ${percent} % of the fatigue life.`;
}
