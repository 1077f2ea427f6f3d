import { brokerAddress, brokerConnection, onConnectionLost } from '@torquetwin/sources/mqtt/broker.js';
import type { FleetSettings } from '@torquetwin/plant/plant.js';
import { connect, type MqttClient } from 'mqtt';
import { interval, Subject, Subscription } from 'rxjs';
import { ChangeFilter } from '../live/change-filter.js';
import type { Runtime } from '../runtime/runtime.js';
import { FleetPicture } from './fleet-picture.js';

const REVIEW_MS = 500;
const TOPICS = ['+/drives/+/state', '+/alarms/+', '+/status'];

/** Keeps a picture in step with the broker. It subscribes, and publishes nothing. */
export class FleetFollower {
  readonly picture: FleetPicture;
  /** Emits when the picture has been reviewed. */
  readonly reviewed$ = new Subject<void>();
  private readonly subscriptions = new Subscription();
  private readonly logged = new ChangeFilter();
  private client: MqttClient | null = null;

  constructor(
    private readonly settings: FleetSettings,
    private readonly runtime: Runtime,
  ) {
    const now = (): { epochMs: number; steadyMs: number } => ({
      epochMs: runtime.scheduler.now(),
      steadyMs: performance.now(),
    });
    this.picture = new FleetPicture(settings, brokerAddress(settings.broker), now);
  }

  start(): void {
    const { runtime, picture } = this;
    const { broker, prefix } = this.settings;
    const client = (this.client = connect(...brokerConnection(broker, `${runtime.folder.instanceId}\n\nfleet`)));
    client.on('connect', () => {
      picture.setBrokerError(null);
      const filters = TOPICS.map((topic) => `${prefix}/${topic}`);
      client.subscribe(filters, { qos: 1 }, (error) => {
        if (error && client.connected) picture.setBrokerError(`The broker does not let this user read ${prefix}/#.`);
      });
    });
    onConnectionLost(client, (cause) => picture.setBrokerError(`No connection to the broker: ${cause}.`));

    const messages$ = new Subject<Parameters<FleetPicture['take']>>();
    client.on('message', (topic, payload, { retain }) =>
      messages$.next([topic.slice(prefix.length + 1), payload, retain]),
    );
    this.subscriptions.add(runtime.listen(messages$, (message) => picture.take(...message)));
    this.subscriptions.add(runtime.listen(interval(REVIEW_MS, runtime.scheduler), () => this.review()));
  }

  async stop(): Promise<void> {
    this.subscriptions.unsubscribe();
    await this.client?.endAsync(true);
  }

  private review(): void {
    const { picture, logged } = this;
    const { log } = this.runtime;
    picture.review();
    this.reviewed$.next();
    const { broker, daemons, refusedMessages, lastRefusal } = picture.fleet();
    if (logged.changed('broker', broker.error) && broker.error) log.warn({ broker: broker.address }, broker.error);
    // The 1st, 10th, 100th, ...: a topic that is always unreadable must not flood the log.
    if (lastRefusal && logged.changed('refusals', String(refusedMessages).length)) {
      log.warn({ refusedMessages }, `Refused ${lastRefusal}`);
    }
    const states = Object.fromEntries(daemons.map(({ name, state }) => [name, state]));
    if (logged.changed('daemons', states)) log.info({ daemons: states }, 'fleet');
  }
}
