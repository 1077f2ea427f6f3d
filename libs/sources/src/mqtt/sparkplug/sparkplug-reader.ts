import type { Message } from '@torquetwin/contracts/message.js';
import { listOf, msg } from '@torquetwin/messages/message.js';
import type { DriveReading } from '../../source.js';
import type { SparkplugMetric } from '../schema/signal.js';
import type { MqttMessage, MqttBinding, SignalReadings } from '../signal-readings.js';
import { excerpt, Unreadable } from '../unreadable.js';
import { EdgeNode, type Births, type NodeUpdate } from './edge-node.js';
import { metricLabel, metricSamples } from './metric-value.js';
import { decodePayload, type Payload } from './payload.js';

const FROM_NODES = /^[ND](BIRTH|DATA|DEATH)$/;

export interface SparkplugPorts {
  /** `id` is GROUP/NODE. */
  needsBirth(id: string): void;
  loadBirths(id: string): Births | undefined;
  saveBirths(id: string, births: Births): void;
  /** Says what can be done about a birth that was missed. */
  birthCure: Message;
}

export function nodeId({ group, node }: Pick<SparkplugMetric, 'group' | 'node'>): string {
  return `${group}/${node}`;
}

/** Turns Sparkplug B messages into readings. */
export class SparkplugReader {
  private readonly nodes = new Map<string, EdgeNode>();

  constructor(
    private readonly readings: SignalReadings,
    private readonly ports: SparkplugPorts,
  ) {}

  node(id: string): EdgeNode {
    let node = this.nodes.get(id);
    if (!node) this.nodes.set(id, (node = new EdgeNode(this.ports.loadBirths(id))));
    return node;
  }

  reconnected(id: string, sessionKept: boolean): void {
    const node = this.node(id);
    node.reconnected(sessionKept);
    this.ports.saveBirths(id, node.births);
  }

  /** The node is no longer listened to, so its next births will be missed. */
  forget(id: string): void {
    this.nodes.delete(id);
    this.ports.saveBirths(id, new Map());
  }

  /** `bindings` are all those of the message's node. */
  read(message: MqttMessage, bindings: MqttBinding[]): DriveReading[] {
    const [, group = '', type = '', name = '', device = ''] = message.topic.split('/');
    if (!FROM_NODES.test(type) || (message.retained && message.payload.length === 0)) return [];
    const id = nodeId({ group, node: name });
    const node = this.node(id);
    const own = bindings.filter(({ signal }) => (signal.sparkplug?.device ?? '') === device);
    let payload: Payload;
    try {
      payload = decodePayload(message.payload);
    } catch (error) {
      if (!type.endsWith('DEATH')) return own.map((binding) => this.readings.refuse(binding, message, error));
      payload = {};
    }
    // Sparkplug retains nothing, but some gateways do retain births: these explain aliases, and prove no life.
    if (message.retained) {
      if (type.endsWith('BIRTH') && !node.births.has(device)) node.recordBirth(device, payload);
      return [];
    }
    const update = node.update(type, device, payload);
    if (!type.endsWith('DATA')) this.ports.saveBirths(id, node.births);
    if (update.lost) for (const binding of update.lost === 'node' ? bindings : own) this.readings.release(binding);
    this.reportFaults(id, type, device, update, own);
    return own.flatMap((binding) => this.readSignal(binding, update, message, type.endsWith('BIRTH')));
  }

  private reportFaults(id: string, type: string, device: string, update: NodeUpdate, own: MqttBinding[]): void {
    const { link } = this.readings;
    const sender = device === '' ? id : `${id}/${device}`;
    const needsAliases = update.hasUnknownAliases && own.length > 0;
    if (update.gap) {
      link.fault(`gap ${id}`, msg('sparkplug.gap', { node: id }));
    }
    if (needsAliases) {
      link.fault(`birth ${sender}`, msg('sparkplug.no-birth', { sender, cure: this.ports.birthCure }));
    }
    if (update.gap || needsAliases) this.ports.needsBirth(id);
    if (type === 'NDEATH' ? update.lost : type === 'DDEATH' && own.length > 0) {
      const dead = type === 'NDEATH' ? id : sender;
      link.fault(`death ${dead}`, msg('sparkplug.offline', { sender: dead }));
    }
  }

  private readSignal(
    binding: MqttBinding,
    { metrics }: NodeUpdate,
    message: MqttMessage,
    isBirth: boolean,
  ): DriveReading[] {
    const { name, rateHz, sparkplug } = binding.signal;
    const own = metrics.filter((metric) => metric.name === sparkplug?.metric);
    if (isBirth && own.length === 0) {
      const some = metrics.slice(0, 8).map((metric) => excerpt(metric.name));
      const found = {
        declared: listOf('list.commas', some),
        count: metrics.length,
        more: metrics.length > some.length,
      };
      const cause = msg('sparkplug.no-metric', { metric: excerpt(sparkplug?.metric), ...found });
      return [this.readings.refuse(binding, message, new Unreadable(cause))];
    }
    return own.flatMap((metric) =>
      this.readings.fromMessage(
        binding,
        message,
        () => (name === 'product' ? metricLabel(metric) : metricSamples(metric, rateHz)),
        metric.isHistorical,
      ),
    );
  }
}
