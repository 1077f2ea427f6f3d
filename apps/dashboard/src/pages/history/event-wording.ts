import { ALARM_KINDS, type AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import type { HistoryEvent } from '@torquetwin/contracts/event.js';
import { inUserUnits, inUserZone } from '../../format/sentence.js';
import type { Format } from '../../format/use-format.js';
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

/** The message with the daemon's figures in the user's units and zone. What a person typed stays as it was typed. */
export function messageFor(event: HistoryEvent, format: Format): string {
  const { type, kind, by, data } = event;
  // The row names the alarm already.
  const message = type === 'alarm' ? event.message.replace(`The ${kind} alarm `, 'It ') : event.message;
  if (type === 'maintenance') {
    if (typeof data.pressureMPa !== 'number') return message;
    return message.replace(`${data.pressureMPa} MPa`, (figure) => inUserUnits(figure, format));
  }
  // A reason or a note follows the first colon.
  const end = by === null || !message.includes(': ') ? message.length : message.indexOf(': ');
  const own = inUserZone(message.slice(0, end), format);
  return (type === 'change' ? own : inUserUnits(own, format)) + message.slice(end);
}
