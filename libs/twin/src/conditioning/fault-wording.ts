import type { SensorFault, SensorFaultKind } from '@torquetwin/contracts/sensor-fault.js';
import { pressureText, torqueText } from '../limiter/wording.js';

const LOOK_AT: Record<SensorFaultKind, string> = {
  spike: "Check the slip ring or the telemetry, and the cable's shield.",
  dropout: "Check the slip ring's brushes, or the telemetry's antenna gap and power supply.",
  frozen: 'Check the telemetry and the gateway: one of them repeats its last value.',
  clipped: "Widen the gauge's range, or lower the amplifier's gain.",
  shunt: "If nobody was checking the gauge, check the amplifier's shunt switch.",
  'zero-drift': 'Zero the gauge at standstill. If it reads zero there, look for new friction in the drive.',
};

const NAMES: Record<SensorFaultKind, string> = {
  spike: 'a spike',
  dropout: 'a dropout',
  frozen: 'a frozen reading',
  clipped: 'a clipped reading',
  shunt: 'a shunt check',
  'zero-drift': 'a drift of the zero',
};

export function signedTorqueText(torqueNm: number): string {
  return `${torqueNm < 0 ? '-' : ''}${torqueText(Math.abs(torqueNm))}`;
}

/** What happened, what was done with the samples, and what to look at. */
export function faultText({
  signal,
  kind,
  value,
  count,
}: Pick<SensorFault, 'signal' | 'kind' | 'value' | 'count'>): string {
  const times = count > 1 ? ` This happened ${count} times.` : '';
  if (signal !== 'torque') {
    const reading = signal === 'pressure' ? pressureText(value) : String(value);
    return `The ${signal} read ${reading}, and the next reading did not agree.${times} It was not believed. Check the sensor and its wiring.`;
  }
  const torque = signedTorqueText(value);
  const [what, done] = {
    spike: [`Torque jumped to ${torque} and straight back, with no ringing.`, 'The sample is not counted.'],
    dropout: [`Torque jumped to ${torque} and stayed flat there.`, 'The samples are not counted.'],
    frozen: [`Torque stood at exactly ${torque} while it should have moved.`, 'The real load in that time is unknown.'],
    clipped: [`Torque was cut off at ${torque}.`, 'The real peak and the damage are at least what is shown.'],
    shunt: [`Torque stepped to ${torque} at standstill, as in a shunt check.`, 'The samples are not counted.'],
    'zero-drift': [`The idle level of the torque has moved by ${torque}.`, 'Every reading may be off by that much.'],
  }[kind];
  return `${what}${times} ${done} ${LOOK_AT[kind]}`;
}

/** What an alarm says once its samples have turned out to be a fault. */
export function dismissalText(kind: SensorFaultKind, valueNm: number | null): string {
  const reading = valueNm === null ? 'The reading' : `The reading of ${torqueText(valueNm)}`;
  return `${reading} was a sensor fault (${NAMES[kind]}), not load, and is not counted. ${LOOK_AT[kind]}`;
}
