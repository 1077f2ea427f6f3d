import type { NewEvent } from '@torquetwin/contracts/event.js';
import type { AlarmChange, ServiceAction } from './alarm-book.js';

/** The line of the history for a change of an alarm; null for a mere update of its message. */
export function eventOf({ transition, alarm, atMs, by, annunciated, dismissal }: AlarmChange): NewEvent | null {
  if (transition === 'updated') return null;
  const it = `The ${alarm.kind} alarm`;
  const message = {
    raised: alarm.message,
    repeated: alarm.message,
    cleared: `${it} has returned to normal.${dismissal ? ` ${dismissal}` : ''}`,
    acknowledged: `${it} was acknowledged.`,
    shelved: `${it} was shelved until ${alarm.shelvedUntil ?? ''}: ${alarm.shelvedReason ?? ''}`,
    unshelved: `${it} is off the shelf.`,
    suppressed: `${it} is suppressed, since it follows from ${alarm.suppressedBy ?? ''}.`,
    unsuppressed: `${it} has outlasted its cause. ${alarm.message}`,
    'out-of-service': `${it} is out of service.`,
    'returned-to-service': `${it} is back in service. ${alarm.message}`,
  }[transition];
  const { id: alarmId, driveId, kind, state, priority, count, value, limit, unit, late } = alarm;
  const data = { alarmId, transition, state, annunciated, priority, count, value, limit, unit, ...(late && { late }) };
  return { atMs, driveId, type: 'alarm', kind, by, message, data };
}

/** Taking alarms out of service is a change of settings, whether or not one of them is active. */
export function eventOfService(action: ServiceAction): NewEvent {
  const { atMs, driveId, by } = action;
  const which = action.kind === null ? 'Every alarm' : `The ${action.kind} alarm`;
  const [kind, message] =
    action.type === 'out-of-service'
      ? ['alarm-out-of-service', `${which} was taken out of service: ${action.reason}`]
      : ['alarm-returned-to-service', `${which} was returned to service.`];
  return { atMs, driveId, type: 'change', kind, by, message, data: { alarmKind: action.kind } };
}
