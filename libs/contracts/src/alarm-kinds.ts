import type { SensorFaultKind } from './sensor-fault.js';

export const PRIORITIES = ['high', 'medium', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** Every kind of alarm, with its default priority. */
export const ALARM_PRIORITIES = {
  'limiter-released': 'high',
  'limiter-failed-to-release': 'high',
  'torque-above-maximum': 'high',
  'joint-unprotected': 'high',
  'torque-near-release': 'medium',
  'torque-above-fatigue-limit': 'medium',
  'pressure-low': 'medium',
  'pressure-high': 'medium',
  'signal-lost': 'medium',
  overspeed: 'medium',
  'angle-high': 'medium',
  'duty-exceeded': 'medium',
  'signal-implausible': 'low',
  'pressure-leak': 'low',
  'fatigue-life-low': 'low',
  'bearing-life-low': 'low',
  'taf-high': 'low',
  'ring-frequency-shift': 'low',
  'service-due': 'low',
  'storage-low': 'low',
  'historian-behind': 'low',
} as const satisfies Record<string, Priority>;

export type AlarmKind = keyof typeof ALARM_PRIORITIES;
export const ALARM_KINDS = Object.keys(ALARM_PRIORITIES) as [AlarmKind, ...AlarmKind[]];

/** A change of something that may deserve an alarm. There is one condition for each drive and kind. */
export type Condition =
  | {
      kind: AlarmKind;
      /** Given again while it is active, it brings the message up to date and is no new occurrence. */
      active: true;
      atMs: number;
      /** The value, the limit and what to do. */
      message: string;
      /** Both in `unit`. */
      value: number | null;
      limit: number | null;
      unit: string | null;
      /** A further cause has joined one that is active: an acknowledgement of the first does not cover it. */
      anew?: boolean;
      /** It was found in data that came late. */
      late?: boolean;
      /** The samples that raised it have turned out to be this fault of the sensor. */
      sensorFault?: SensorFaultKind;
    }
  | { kind: AlarmKind; active: false; atMs: number };
