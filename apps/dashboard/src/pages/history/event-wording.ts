import { ALARM_KINDS, type AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import type { HistoryEvent } from '@torquetwin/contracts/event.js';
import type { Format } from '../../format/format.js';
import { textOf } from '../../format/quantity.js';
import { alarmTitle, capitalised } from '../../format/wording.js';
import { isRecordType, RECORD_TYPES } from './record-types.js';

export const TYPE_TITLES: Record<HistoryEvent['type'], string> = {
  alarm: 'Alarms',
  release: 'Releases',
  maintenance: 'Maintenance',
  change: 'Changes',
  system: 'System',
};

const KIND_TITLES: Record<string, string> = { released: 'Release', restored: 'Limiter grips again' };

export function kindTitle(kind: string): string {
  if (isRecordType(kind)) return RECORD_TYPES[kind].title;
  if ((ALARM_KINDS as readonly string[]).includes(kind)) return alarmTitle(kind as AlarmKind);
  return Object.hasOwn(KIND_TITLES, kind) ? KIND_TITLES[kind]! : capitalised(kind.replaceAll('-', ' '));
}

/** A text member of an event's `data`. */
export function detailOf({ data }: HistoryEvent, name: string): string | null {
  const value = data[name];
  return typeof value === 'string' ? value : null;
}

/** A record of work that was stored with no code keeps its English, and gains its pressure in the user's unit. */
export function eventText(event: HistoryEvent, format: Format): string {
  const { type, code, data } = event;
  const text = format.message(event);
  if (code || type !== 'maintenance' || typeof data.pressureMPa !== 'number' || format.pressureUnit.name === 'MPa')
    return text;
  return `${text} (${textOf(format.pressure(data.pressureMPa))})`;
}
