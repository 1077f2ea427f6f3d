import type { Notice } from '@torquetwin/contracts/drive.js';
import { msg } from '@torquetwin/messages/message.js';
import { notice } from '../notice.js';
import { type Lack, lacksForBearing, lacksForFatigue, type LifeEvidence } from './remaining-life.js';

/** Spindles ring at 10 to 20 Hz, and a peak needs about ten samples in each swing. */
const MIN_RATE_HZ = 200;
/** The rate of polled values is an estimate. */
const RATE_TOLERANCE = 0.9;
/** Less than this is the ragged edge of two signals, and no outage. */
const NOTABLE_SECONDS = 10;

/** What makes the two lives unknown, or less certain than they look. */
export function lifeNotices(evidence: LifeEvidence, torque: { periodMs: number | null; estimated: boolean }): Notice[] {
  const { model, total } = evidence;
  const { maxTorqueNm, speedRpm, angleDeg } = model.ratings;
  const fatigue: Lack[] = lacksForFatigue(model);
  if (fatigue.length === 0) {
    if (torque.estimated) fatigue.push({ key: 'signals.torque', message: msg('life.estimated') });
    else if (torque.periodMs !== null && 1000 / torque.periodMs < MIN_RATE_HZ * RATE_TOLERANCE) {
      fatigue.push({ key: 'signals.torque', message: msg('life.slow-torque', { minRateHz: MIN_RATE_HZ }) });
    }
    if (maxTorqueNm === null) fatigue.push({ key: 'joint.maxTorque', message: msg('life.no-maximum') });
  }

  const bearing = lacksForBearing(evidence);
  if (bearing.length === 0 && total.uncountedSeconds >= NOTABLE_SECONDS) {
    const key = speedRpm === null ? 'joint.speed' : angleDeg === null ? 'joint.angle' : null;
    bearing.push({ key, message: msg('life.uncounted', { minutes: Math.ceil(total.uncountedSeconds / 60), key }) });
  }
  return [
    ...fatigue.map(({ message, key }) => notice('fatigue-life', message, key)),
    ...bearing.map(({ message, key }) => notice('bearing-life', message, key)),
  ];
}
