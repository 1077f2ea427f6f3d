import type { Notification } from '@torquetwin/contracts/outward.js';
import { daemonIdentity } from '../daemon-identity.js';
import { notificationOf, notifiedEvent } from '../notification.js';
import type { QueuedOutput } from '../output.js';
import { webhookDestination, webhookTransport } from './webhook-transport.js';

/** Its progress is the set of alarms whose end is still to be announced. That is kept even with no webhook. */
export const webhookOutput: QueuedOutput<Notification, Set<string>> = {
  kind: 'queued',
  stateKey: 'webhooks',
  notifies: true,

  transports: ({ outward }) => outward.webhooks.map(webhookTransport),

  collect({ alarms }, announced = new Set(), { settings, instanceId }) {
    if (alarms.length === 0) return null;
    const daemon = daemonIdentity(settings);
    const parcels = alarms.flatMap(({ change, drive }) => {
      const event = notifiedEvent(change, announced);
      if (event === null) return [];
      return settings.outward.webhooks
        .filter(({ on, priorities }) => on.includes(event) && priorities.includes(change.alarm.priority))
        .map((hook) => ({
          destination: webhookDestination(hook),
          items: [notificationOf(event, change, drive, daemon, instanceId)],
        }));
    });
    return { parcels, progress: announced };
  },
};
