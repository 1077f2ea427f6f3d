import { Socket } from 'node:net';
import { msg } from '@torquetwin/messages/message.js';
import { within } from '@torquetwin/sources/deadline.js';
import { brokerAddress, brokerConnection, onConnectionLost } from '@torquetwin/sources/mqtt/broker.js';
import type { DaemonStatus } from '@torquetwin/contracts/outward.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { PublishSettings } from '@torquetwin/plant/parts/outward.js';
import { connect, type MqttClient } from 'mqtt';
import { interval, Subscription } from 'rxjs';
import { DeliveryRecord } from '../delivery-record.js';
import type { OutputContext } from '../output.js';

const RECONNECT_MS = 1000;
const STATUS_EVERY_MS = 2000;
/** For this long after a connect, the daemon listens for what an earlier run left retained. */
const SWEEP_MS = 5000;
const GOODBYE_MS = 2000;
const RETAINED = { qos: 1, retain: true } as const;
const OWN_TOPIC = /^(drives\/[^/]+\/(state|life)|alarms\/[^/]+)$/;

export interface TreeContent {
  status(): Omit<DaemonStatus, 'online' | 'at' | 'openAlarms'>;
  /** All that should be retained now, by topic under the root. */
  topics(): Map<string, object>;
}

/** Keeps the retained messages under one root equal to the daemon's present state. */
export class RetainedTree {
  readonly record: DeliveryRecord;
  private readonly root: string;
  private readonly address: string;
  private readonly timers = new Subscription();
  /** What the present connection has published. */
  private readonly published = new Map<string, string>();
  private client: MqttClient | null = null;
  /** The status is not counted: sent at the same moment, it would hold the states back each time. */
  private unanswered = 0;

  constructor(
    private readonly settings: PublishSettings,
    private readonly content: TreeContent,
    private readonly context: OutputContext,
  ) {
    this.root = `${settings.prefix}/${content.status().name}/`;
    this.address = brokerAddress(settings);
    this.record = new DeliveryRecord({ id: 'mqtt', type: 'mqtt', address: this.address }, context);
  }

  start(): void {
    const { scheduler } = this.context;
    this.open();
    this.timers.add(
      interval(this.settings.everyMs, scheduler).subscribe(() => {
        // A slow broker gets only the latest states.
        if (this.unanswered === 0) this.refresh();
      }),
    );
    this.timers.add(interval(STATUS_EVERY_MS, scheduler).subscribe(() => this.announce(true)));
  }

  /** Publishes at once; null clears the topic. While the broker is away, the next connect makes up for it. */
  put(topic: string, value: object | null): void {
    const text = value === null ? '' : JSON.stringify(value);
    if (!this.client?.connected || (this.published.get(topic) ?? '') === text) return;
    if (value === null) this.published.delete(topic);
    else this.published.set(topic, text);
    this.send(topic, text);
  }

  refresh(): void {
    if (!this.client?.connected) return;
    const topics = this.content.topics();
    for (const [topic, value] of topics) this.put(topic, value);
    for (const topic of this.published.keys()) if (!topics.has(topic)) this.put(topic, null);
  }

  announce(online: boolean): void {
    this.send('status', this.statusText(online, this.context.scheduler.now()));
  }

  /** The last states stay, marked offline, unless `clear` says that this root is given up. */
  async stop(clear: boolean): Promise<void> {
    const { client } = this;
    this.timers.unsubscribe();
    if (!client) return;
    if (clear) for (const topic of [...this.published.keys(), 'status']) this.send(topic, '');
    else this.announce(false);
    this.client = null;
    await Promise.allSettled([within(GOODBYE_MS, this.context.scheduler, client.endAsync(!client.connected))]);
    client.stream.destroy();
  }

  /** Each connection has a client of its own: one that reconnects would send its old states again first. */
  private open(): void {
    const [address, options] = brokerConnection(this.settings, `${this.context.instanceId}\n\noutward`);
    const will = { topic: `${this.root}status`, payload: Buffer.from(this.statusText(false, null)), ...RETAINED };
    const client = (this.client = connect(address, {
      ...options,
      will,
      reconnectPeriod: 0,
      reconnectOnConnackError: false,
    }));
    client.on('connect', () => {
      if (this.client !== client) return;
      if (client.stream instanceof Socket) client.stream.setNoDelay(true);
      this.published.clear();
      this.unanswered = 0;
      this.sweep(client);
      this.refresh();
      this.announce(true);
    });
    onConnectionLost(client, (cause) => {
      if (this.client !== client) return;
      this.client = null;
      client.end(true);
      this.record.failed(msg('publisher.down', { address: this.address, cause }));
      this.timers.add(this.context.scheduler.schedule(() => this.open(), RECONNECT_MS));
    });
  }

  /** Clears the drives and alarms that went while the daemon or the broker was away. */
  private sweep(client: MqttClient): void {
    const filters = [`${this.root}drives/#`, `${this.root}alarms/#`];
    client.on('message', (topic, _payload, { retain }) => {
      const own = topic.slice(this.root.length);
      if (this.client === client && retain && OWN_TOPIC.test(own) && !this.published.has(own)) this.send(own, '');
    });
    client.subscribe(filters, (error) => {
      if (this.client !== client || !client.connected) return;
      if (error) this.record.note(msg('publisher.cannot-read', { address: this.address, filter: `${this.root}#` }));
      const leave = (): void => {
        if (client.connected) client.unsubscribe(filters);
      };
      this.timers.add(this.context.scheduler.schedule(leave, SWEEP_MS));
    });
  }

  private send(topic: string, text: string): void {
    const { client } = this;
    if (!client?.connected) return;
    const counted = Number(topic !== 'status');
    this.unanswered += counted;
    client.publish(this.root + topic, text, RETAINED, (error) => {
      if (this.client !== client || !client.connected) return;
      this.unanswered -= counted;
      if (error) this.record.failed(msg('publisher.refused', { address: this.address, root: this.root }));
      else this.record.good(1);
    });
  }

  private statusText(online: boolean, atMs: number | null): string {
    const openAlarms = online ? [...this.published.keys()].filter((topic) => topic.startsWith('alarms/')).length : null;
    return JSON.stringify({ online, at: toInstant(atMs), ...this.content.status(), openAlarms } satisfies DaemonStatus);
  }
}
