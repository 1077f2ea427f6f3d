import type { AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { SensorFaultKind } from '@torquetwin/contracts/sensor-fault.js';

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Most kinds read well as they are spelt. */
const ALARM_TITLES: Partial<Record<AlarmKind, string>> = {
  'taf-high': 'Bite peak (TAF) high',
  'angle-high': 'Joint angle high',
};

export function alarmTitle(kind: AlarmKind): string {
  return ALARM_TITLES[kind] ?? capitalised(kind.replaceAll('-', ' '));
}

export function faultTitle(kind: SensorFaultKind): string {
  return kind === 'shunt' ? 'Shunt check' : capitalised(kind.replaceAll('-', ' '));
}

export function alarmStatus({ state, active, acknowledged, acknowledgedBy, suppressedBy }: Alarm): string {
  if (state === 'out-of-service') return 'Out of service';
  if (state === 'shelved') return active ? 'Active, shelved' : 'Cleared, shelved';
  if (suppressedBy !== null) return `Suppressed by “${alarmTitle(suppressedBy)}”`;
  const seen = acknowledgedBy === null ? 'acknowledged' : `acknowledged by ${acknowledgedBy}`;
  return `${active ? 'Active' : 'Cleared'}, ${acknowledged ? seen : 'unacknowledged'}`;
}

/** Such as `2 shelved, 1 out of service`; empty with none. */
export function setAsideText(alarms: Alarm[]): string {
  return (['shelved', 'out-of-service'] as const)
    .map((state) => [alarms.filter((alarm) => alarm.state === state).length, state.replaceAll('-', ' ')])
    .filter(([count]) => count !== 0)
    .map((words) => words.join(' '))
    .join(', ');
}

/** `oilTemperature` is `Oil temperature`. */
export function signalTitle(name: string): string {
  return name === 'pressure'
    ? 'Oil pressure'
    : capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

export const RELEASE_BASES: Record<LimiterState['releaseTorqueBasis'], string> = {
  pressure: 'from live pressure',
  'gauge-reading': 'from last gauge reading',
  'set-torque': 'as set, not measured',
};

/** Whether every word of a search is somewhere in the texts, in any case. */
export function hasWords(texts: (string | null | undefined)[], search: string): boolean {
  const all = texts.join(' ').toLowerCase();
  return search.split(/\s+/).every((word) => all.includes(word.toLowerCase()));
}
