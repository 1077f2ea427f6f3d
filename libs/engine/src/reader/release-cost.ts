import type { ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { FatigueCounter } from '@torquetwin/fatigue/fatigue-counter.js';
import { english, msg, sentences } from '@torquetwin/messages/message.js';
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
  const strength =
    maxTorqueNm === null
      ? msg('cost.no-maximum', { peakNm })
      : msg(overMaximum ? 'cost.over-maximum' : 'cost.under-maximum', { peakNm, maxTorqueNm });
  const codedExplanation = sentences(strength, lifeCost(fatigueDamage));
  return {
    peakNm,
    overFatigueLimit,
    overMaximum,
    fatigueDamage,
    explanation: english(codedExplanation),
    codedExplanation,
  };
}

function lifeCost(damage: number | null): Message {
  if (damage === null) return msg('cost.life-unknown');
  return damage === 0 ? msg('cost.no-life') : msg('cost.life', { damage });
}
