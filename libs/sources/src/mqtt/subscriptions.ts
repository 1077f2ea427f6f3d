import { msg } from '@torquetwin/messages/message.js';
import type { MqttClient } from 'mqtt';
import type { LinkHealth } from '../link-health.js';
import { disjointFilters, matches } from './topics.js';

const MAX_DROPPED_TOPICS = 1000;

export interface SourceName {
  source: string;
  address: string;
}

/** Keeps the broker's subscriptions equal to the topics that are wanted. */
export class Subscriptions {
  filters: string[] = [];
  /** Wanted topics on which nothing has come since they were subscribed to. */
  private readonly silent = new Set<string>();
  private readonly dropped = new Set<string>();

  constructor(
    private readonly subject: SourceName,
    private readonly qos: 0 | 1,
    private readonly link: LinkHealth,
    /** The filters that the stored session may hold. */
    public atBroker: string[],
  ) {}

  want(topics: string[]): void {
    this.filters = disjointFilters(topics);
    this.dropped.clear();
    for (const topic of this.silent) if (!topics.includes(topic)) this.silent.delete(topic);
  }

  /**
   * Subscribes to what the `fresh` topics need, which also brings their retained messages. The source counts as
   * connected once the broker has answered, so that nothing published from then on is missed.
   */
  renew(client: MqttClient, fresh: string[]): void {
    const due = this.filters.filter(
      (filter) => !this.atBroker.includes(filter) || fresh.some((topic) => matches(filter, topic)),
    );
    if (this.filters.length === 0) this.link.connected();
    let unanswered = due.length;
    let granted = 0;
    for (const filter of due) {
      client.subscribe(filter, { qos: this.qos }, (error, grants) => {
        if (client.disconnecting || !client.connected || client.stream.destroyed) return;
        if (this.checkGrant(filter, error ? undefined : grants?.[0]?.qos)) granted++;
        if (--unanswered === 0 && granted > 0) this.link.connected();
      });
    }
    const leftOver = this.atBroker.filter((filter) => !this.filters.includes(filter));
    if (leftOver.length > 0) client.unsubscribe(leftOver);
    this.atBroker = this.filters;
  }

  expect(topics: string[]): void {
    for (const topic of topics) this.silent.add(topic);
  }

  heard(topic: string): void {
    if (this.silent.size === 0 || this.silent.delete(topic)) return;
    for (const wanted of this.silent) if (/[+#]/.test(wanted) && matches(wanted, topic)) this.silent.delete(wanted);
  }

  /** Mosquitto grants a subscription that its access list denies, so silence is the only sign. */
  reportSilence(): void {
    const topics = [...this.silent];
    this.silent.clear();
    if (topics.length === 0) return;
    const named = { topics: topics.slice(0, 5), more: Math.max(0, topics.length - 5) };
    this.link.fault('silence', msg('mqtt.silence', { ...this.subject, ...named }));
  }

  /** A session that an unknown plant file left behind would fill the broker's queue for nothing. */
  dropIfLeftOver(client: MqttClient, topic: string): void {
    if (this.dropped.has(topic) || this.dropped.size >= MAX_DROPPED_TOPICS) return;
    if (this.filters.some((filter) => matches(filter, topic))) return;
    this.dropped.add(topic);
    client.unsubscribe(topic);
  }

  private checkGrant(filter: string, qos: number | undefined): boolean {
    if (qos === undefined || qos > 1) {
      this.link.fault(`topic ${filter}`, msg('mqtt.topic-refused', { ...this.subject, topic: filter }));
      return false;
    }
    if (qos < this.qos) {
      this.link.fault(`topic ${filter}`, msg('mqtt.qos-0', { ...this.subject, topic: filter }));
    }
    return true;
  }
}
