import type { Dimension } from '@torquetwin/mechanics/units.js';

/** A `state` is 0 or 1. A `label` is text, which travels beside the samples. */
export type SignalDimension = Dimension | 'state' | 'label';

interface SignalKind {
  /** Inside the program and in the API. */
  unit: string;
  dimension: SignalDimension;
}

const KINDS = {
  torque: { unit: 'Nm', dimension: 'torque' },
  pressure: { unit: 'MPa', dimension: 'pressure' },
  speed: { unit: 'rpm', dimension: 'speed' },
  angle: { unit: 'deg', dimension: 'angle' },
  rollGap: { unit: 'mm', dimension: 'length' },
  oilTemperature: { unit: '°C', dimension: 'temperature' },
  releaseContact: { unit: '', dimension: 'state' },
  inputSpeed: { unit: 'rpm', dimension: 'speed' },
  motorTorque: { unit: 'Nm', dimension: 'torque' },
  motorCurrent: { unit: 'A', dimension: 'current' },
  motorPower: { unit: 'kW', dimension: 'power' },
  motorSpeed: { unit: 'rpm', dimension: 'speed' },
  product: { unit: '', dimension: 'label' },
  estimatedTorque: { unit: 'Nm', dimension: 'torque' },
  limiterTorque: { unit: 'Nm', dimension: 'torque' },
  rawTorque: { unit: 'Nm', dimension: 'torque' },
} as const satisfies Record<string, SignalKind>;

export type SignalName = keyof typeof KINDS;

function column<Key extends keyof SignalKind>(key: Key): Record<SignalName, SignalKind[Key]> {
  const entries = Object.entries<SignalKind>(KINDS).map(([name, kind]) => [name, kind[key]]);
  return Object.fromEntries(entries) as Record<SignalName, SignalKind[Key]>;
}

export const SIGNAL_UNITS = column('unit');
export const SIGNAL_DIMENSIONS = column('dimension');

/** Only the twin makes these: torque from the motor, the sum through a shared limiter, and readings that were set aside. */
const DERIVED: SignalName[] = ['estimatedTorque', 'limiterTorque', 'rawTorque'];

/** The signals that a plant file or a recording can give. */
export const SIGNAL_NAMES = (Object.keys(KINDS) as SignalName[]).filter((name) => !DERIVED.includes(name));

/** The signals that shaft torque can be worked out from, the most direct first. */
export const MOTOR_LOAD_SIGNALS = ['motorTorque', 'motorCurrent', 'motorPower'] as const;

export function isSignalName(name: string): name is SignalName {
  return Object.hasOwn(KINDS, name);
}
