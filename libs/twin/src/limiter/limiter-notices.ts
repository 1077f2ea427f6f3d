import type { Notice } from '@torquetwin/contracts/drive.js';
import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { hasPressure, standingGaugeMPa } from './limiter-context.js';
import type { LimiterModel } from './limiter-model.js';
import { lowThresholdMPa } from './pressure-alarms.js';
import { describeRelease, pressureText } from './wording.js';

/** What the twin of a limiter cannot see or use, and what would put that right. */
export function limiterNotices(model: LimiterModel): Notice[] {
  const { context, releases } = model;
  const { limiter, chart } = context;
  const { gaugeReading } = context.facts();
  const notices: Notice[] = [];
  const add = (about: string, message: string, key: string | null): void => void notices.push({ about, message, key });

  const open = releases.openRelease();
  if (open?.status === 'suspected') add('limiter-released', describeRelease(open), null);
  const warning = restorationWarning(model);
  if (warning !== null) add('limiter-released', warning, null);
  if (!chart.given && (gaugeReading || context.has('pressure'))) {
    add('pressure-low', "Pressure is not used: it needs the limiter's chart.", 'limiter.calibration');
  } else if (!hasPressure(context) && gaugeReading && standingGaugeMPa(context) === null) {
    add('pressure-low', 'The limiter has been pumped up since its last gauge reading. Record a new one.', null);
  }
  if (!limiter.rigid && releases.detectors.has('torque')) {
    const message = 'With no pressure, release contact or input speed, a release can only be suspected from torque.';
    add('limiter-released', message, 'signals.pressure');
  }
  if (context.has('inputSpeed') && !context.has('speed')) {
    add('limiter-released', 'The input speed is not used: slip needs the output speed too.', 'signals.speed');
  }
  if (hasPressure(context) && context.has('oilTemperature') !== (limiter.temperatureCoefficientMPaPerK !== null)) {
    const key = context.has('oilTemperature') ? 'limiter.temperatureCoefficient' : 'signals.oilTemperature';
    add('pressure-leak', 'The leak forecast needs both oil temperature and its coefficient to compensate.', key);
  }
  return notices;
}

/** Null unless a sensor overrules the restoration record of the open release. */
export function restorationWarning({ context, releases }: LimiterModel): string | null {
  const detector = releases.detectorAgainstRecord();
  if (detector === null) return null;
  const stored = 'The restoration is recorded, but the limiter still counts as released';
  if (detector === 'contact') return `${stored}: its release contact still reads tripped. Reset or check the contact.`;
  if (detector === 'slip') return `${stored}: its input and output speeds still differ. Check the oil pressure.`;
  const { shownMPa } = context.pressure;
  const threshold = pressureText(lowThresholdMPa(context));
  const reading =
    context.quality('pressure') === 'good' && shownMPa !== null
      ? `reads ${pressureText(shownMPa)}, and must read over ${threshold}`
      : `read under ${threshold} after the time of the record`;
  return (
    `${stored}: the pressure sensor ${reading}. Pump to ${pressureText(context.chart.setPressureMPa)}. ` +
    "If the pump's gauge already shows that, check the sensor."
  );
}

/** `missing` names the drives whose torque the sum has had to assume. */
export function sharingNotices({ id, limiter, joint }: Drive, state: LimiterState | null, missing: string[]): Notice[] {
  const own = limiter?.sharedBy?.find(({ driveId }) => driveId === id);
  if (!limiter || !own) return [];
  const notices: Notice[] = [];
  if (missing.length > 0) {
    const message = `The torque of ${missing.join(' and ')} is missing, and is taken to equal this drive's.`;
    notices.push({ about: 'torque-near-release', message, key: null });
  }
  const aloneNm = ((state?.releaseTorqueNm ?? 0) * limiter.torqueRatio) / own.torqueRatio;
  if (!limiter.rigid && aloneNm > (joint.maxTorqueNm ?? Infinity)) {
    const message = 'The shared limiter would let this joint pass its maximum if it took the whole load alone.';
    notices.push({ about: 'joint-unprotected', message, key: null });
  }
  return notices;
}
