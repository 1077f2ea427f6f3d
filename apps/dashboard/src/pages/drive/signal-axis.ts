import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { Limit } from '../../components/chart/chart-spec.js';
import { fullScaleNm, releaseThresholdNm } from '../../components/torque-scale.js';
import type { Format } from '../../format/format.js';
import type { ShownUnit } from '../../format/units.js';

function limitsOf(alarms: Alarm[], thresholds: [string, number | null | undefined, AlarmKind][]): Limit[] {
  return thresholds.flatMap(([label, value, kind]) => {
    const tone = alarms.find((alarm) => alarm.active && alarm.kind === kind)?.priority;
    return typeof value === 'number' ? [{ label, value, tone, solid: kind === 'torque-near-release' }] : [];
  });
}

/** The limits hold in both directions. Those below zero show only when the torque comes near them. */
function mirrored(limits: Limit[]): Limit[] {
  return [...limits, ...limits.map((limit) => ({ ...limit, value: -limit.value, optional: true }))];
}

/** For the torque of now: the release threshold is where the present pressure puts it. */
export function liveTorqueLimits(drive: DriveState, alarms: Alarm[]): Limit[] {
  return mirrored(
    limitsOf(alarms, [
      ['Fatigue limit', drive.joint.fatigueLimitNm, 'torque-above-fatigue-limit'],
      ['Release', releaseThresholdNm(drive), 'torque-near-release'],
      ['Maximum', drive.joint.maxTorqueNm, 'torque-above-maximum'],
    ]),
  );
}

export function pressureLimits({ limiter }: DriveState, alarms: Alarm[]): Limit[] {
  return limitsOf(alarms, [
    ['Low', limiter?.pressureBand?.lowMPa, 'pressure-low'],
    ['High', limiter?.pressureBand?.highMPa, 'pressure-high'],
  ]);
}

export interface SignalAxis {
  unit: ShownUnit;
  limits: Limit[];
  include: number[];
  samplePeriodMs: number;
}

/** How a signal's past is drawn. The release torque of now says nothing of the past, so the set torque stands in. */
export function axisOf(drive: DriveState, signal: string, format: Format): SignalAxis {
  const { unit = '', rateHz = null } = drive.signals[signal] ?? {};
  // In steps, so that a wavering rate does not redraw the chart.
  const samplePeriodMs = rateHz ? Number((1000 / rateHz).toPrecision(1)) : 0;
  if (unit === 'MPa')
    return { unit: format.pressureUnit, limits: pressureLimits(drive, []), include: [], samplePeriodMs };
  if (unit !== 'Nm') return { unit: { name: unit, size: 1 }, limits: [], include: [], samplePeriodMs };
  const limits = limitsOf(
    [],
    [
      ['Fatigue limit', drive.joint.fatigueLimitNm, 'torque-above-fatigue-limit'],
      ['Set torque', drive.limiter?.setTorqueNm, 'torque-near-release'],
      ['Maximum', drive.joint.maxTorqueNm, 'torque-above-maximum'],
    ],
  ).map((limit) => ({ ...limit, optional: true }));
  const atJoint = signal === 'torque' || signal === 'estimatedTorque';
  return {
    unit: format.torqueUnit(fullScaleNm(drive)),
    limits: atJoint ? mirrored(limits) : [],
    include: [0],
    samplePeriodMs,
  };
}
