import type { NewEvent } from '@torquetwin/contracts/event.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { messageOf, msg, worded } from '@torquetwin/messages/message.js';
import type { AlarmChange, ServiceAction, Transition } from './alarm-book.js';

/** The line of the history for a change of an alarm; null for a mere update of its message. */
export function eventOf(change: AlarmChange): NewEvent | null {
  const { transition, alarm, atMs, by, annunciated } = change;
  if (transition === 'updated') return null;
  const { id: alarmId, driveId, kind, state, priority, count, value, limit, unit, late, message } = alarm;
  const isOccurrence = transition === 'raised' || transition === 'repeated';
  const wording = isOccurrence ? { message, ...messageOf(alarm) } : worded(describeTransition(transition, change));
  const data = { alarmId, transition, state, annunciated, priority, count, value, limit, unit, ...(late && { late }) };
  return { atMs, driveId, type: 'alarm', kind, by, ...wording, data };
}

function describeTransition(
  transition: Exclude<Transition, 'raised' | 'repeated' | 'updated'>,
  { alarm, dismissal }: AlarmChange,
): Message {
  const { kind } = alarm;
  switch (transition) {
    case 'cleared':
      return dismissal ? msg('alarm.dismissed', { kind, dismissal }) : msg('alarm.cleared', { kind });
    case 'shelved':
      return msg('alarm.shelved', { kind, until: alarm.shelvedUntil ?? '', reason: alarm.shelvedReason });
    case 'suppressed':
      return msg('alarm.suppressed', { kind, cause: alarm.suppressedBy });
    case 'unsuppressed':
      return msg('alarm.unsuppressed', { kind, reading: messageOf(alarm) });
    case 'returned-to-service':
      return msg('alarm.back-in-service', { kind, reading: messageOf(alarm) });
    default:
      return msg(`alarm.${transition}`, { kind });
  }
}

/** Taking alarms out of service is a change of settings, whether or not one of them is active. */
export function eventOfService(action: ServiceAction): NewEvent {
  const { atMs, driveId, by } = action;
  const [kind, message] =
    action.type === 'out-of-service'
      ? ['alarm-out-of-service', msg('alarm.taken-out-of-service', { kind: action.kind, reason: action.reason })]
      : ['alarm-returned-to-service', msg('alarm.returned-to-service', { kind: action.kind })];
  return { atMs, driveId, type: 'change', kind, by, ...worded(message), data: { alarmKind: action.kind } };
}
