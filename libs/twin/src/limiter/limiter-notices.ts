import type { Notice } from '@torquetwin/contracts/drive.js';
import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { listOf, msg } from '@torquetwin/messages/message.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { notice } from '../notice.js';
import { hasPressure, standingGaugeMPa } from './limiter-context.js';
import type { LimiterModel } from './limiter-model.js';
import { lowThresholdMPa } from './pressure-alarms.js';
import { describeRelease } from './wording.js';

/** What the twin of a limiter cannot see or use, and what would put that right. */
export function limiterNotices(model: LimiterModel): Notice[] {
  const { context, releases } = model;
  const { limiter, chart } = context;
  const { gaugeReading } = context.facts();
  const notices: Notice[] = [];
  const add = (about: string, message: Message, key?: string): void => void notices.push(notice(about, message, key));

  const open = releases.openRelease();
  if (open?.status === 'suspected') add('limiter-released', describeRelease(open));
  const warning = restorationWarning(model);
  if (warning !== null) add('limiter-released', warning);
  if (!chart.given && (gaugeReading || context.has('pressure'))) {
    add('pressure-low', msg('limiter.no-chart'), 'limiter.calibration');
  } else if (!hasPressure(context) && gaugeReading && standingGaugeMPa(context) === null) {
    add('pressure-low', msg('limiter.gauge-reading-old'));
  }
  if (!limiter.rigid && releases.detectors.has('torque')) {
    add('limiter-released', msg('limiter.torque-only'), 'signals.pressure');
  }
  if (context.has('inputSpeed') && !context.has('speed')) {
    add('limiter-released', msg('limiter.no-output-speed'), 'signals.speed');
  }
  if (hasPressure(context) && context.has('oilTemperature') !== (limiter.temperatureCoefficientMPaPerK !== null)) {
    const key = context.has('oilTemperature') ? 'limiter.temperatureCoefficient' : 'signals.oilTemperature';
    add('pressure-leak', msg('limiter.leak-uncompensated'), key);
  }
  return notices;
}

/** Null unless a sensor overrules the restoration record of the open release. */
export function restorationWarning({ context, releases }: LimiterModel): Message | null {
  const detector = releases.detectorAgainstRecord();
  if (detector === null) return null;
  if (detector === 'contact') return msg('restoration.contact-tripped');
  if (detector === 'slip') return msg('restoration.slipping');
  const { shownMPa } = context.pressure;
  const figures = { thresholdMPa: lowThresholdMPa(context), setMPa: context.chart.setPressureMPa };
  return context.quality('pressure') === 'good' && shownMPa !== null
    ? msg('restoration.pressure-low', { ...figures, pressureMPa: shownMPa })
    : msg('restoration.pressure-was-low', figures);
}

/** `missing` names the drives whose torque the sum has had to assume. */
export function sharingNotices({ id, limiter, joint }: Drive, state: LimiterState | null, missing: string[]): Notice[] {
  const own = limiter?.sharedBy?.find(({ driveId }) => driveId === id);
  if (!limiter || !own) return [];
  const notices: Notice[] = [];
  if (missing.length > 0) {
    notices.push(
      notice('torque-near-release', msg('limiter.partner-missing', { drives: listOf('list.and', missing) })),
    );
  }
  const aloneNm = ((state?.releaseTorqueNm ?? 0) * limiter.torqueRatio) / own.torqueRatio;
  if (!limiter.rigid && aloneNm > (joint.maxTorqueNm ?? Infinity)) {
    notices.push(notice('joint-unprotected', msg('limiter.unprotected-alone')));
  }
  return notices;
}
