import { createHash, randomUUID } from 'node:crypto';
import type { AlarmChange } from '@torquetwin/alarms/alarm-book.js';
import type { Notification } from '@torquetwin/contracts/outward.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { WebhookEvent } from '@torquetwin/plant/parts/webhook.js';

type Sender = Notification['daemon'];

/**
 * What a change is to a person who is notified, if anything. `announced` holds the alarms whose end is still to be announced, and is
 * kept up to date: an alarm that comes and goes on the shelf stays silent both ways.
 */
export function notifiedEvent(change: AlarmChange, announced: Set<string>): WebhookEvent | null {
  const { transition, alarm, annunciated, listed } = change;
  if (!listed) return null;
  if (annunciated) {
    announced.add(alarm.id);
    return 'raised';
  }
  if (transition === 'cleared') return announced.delete(alarm.id) ? 'cleared' : null;
  return transition === 'acknowledged' || transition === 'shelved' ? transition : null;
}

export function notificationOf(
  event: WebhookEvent,
  { alarm, atMs, by, transition }: AlarmChange,
  drive: Notification['drive'],
  daemon: Sender,
  instanceId: string,
): Notification {
  const what = {
    raised: `${alarm.priority.toUpperCase()} ${alarm.kind}: ${alarm.message}`,
    cleared: `${alarm.kind} has returned to normal.`,
    acknowledged: `${alarm.kind} was acknowledged by ${by ?? 'the daemon'}.`,
    shelved: `${alarm.kind} was shelved by ${by ?? 'the daemon'} until ${alarm.shelvedUntil ?? ''}.`,
  }[event];
  // Made of nothing but the journal's facts, so that a replay gives the same id.
  const facts = [instanceId, alarm.id, alarm.count, transition, atMs].join('\n');
  const id = createHash('sha256').update(facts).digest('hex').slice(0, 32);
  return { id, event, at: toInstant(atMs), by, text: chatLine(daemon, drive, what), daemon, drive, alarm };
}

export function testNotification(atMs: number, by: string, daemon: Sender): Notification {
  const text = chatLine(daemon, null, 'This is a test of the webhook. There is no alarm.');
  return { id: randomUUID(), event: 'test', at: toInstant(atMs), by, text, daemon, drive: null, alarm: null };
}

function chatLine({ name, simulated }: Sender, drive: Notification['drive'], what: string): string {
  return `${simulated ? '[simulated] ' : ''}${name}${drive ? `, ${drive.name}` : ''}: ${what}`;
}
