import type { Metric, Payload } from './payload.js';

/** What a birth message declared. It is stored, so that a backlog can be read after a restart. */
export interface Birth {
  namesByAlias: Map<string, string>;
  typesByName: Map<string, number>;
}

/** By device; the node's own birth is under the empty name. */
export type Births = Map<string, Birth>;

/** What one message means for the signals of a node. */
export interface NodeUpdate {
  /** With names and types filled in from the birth, and the members of templates as NAME/MEMBER. */
  metrics: Metric[];
  /** Whose held values can no longer be trusted: those of the whole node, or of the message's device. */
  lost: 'node' | 'device' | null;
  /** Messages before this one have not arrived. */
  gap: boolean;
  /** It has aliases that no birth has explained. */
  hasUnknownAliases: boolean;
}

const NOTHING: NodeUpdate = { metrics: [], lost: null, gap: false, hasUnknownAliases: false };

/** Follows the births, data and deaths of one Sparkplug edge node and its devices. */
export class EdgeNode {
  /** The latest message came over the present connection, and was no death. */
  online = false;
  private seq: number | null = null;
  private bdSeq: string | undefined;

  constructor(readonly births: Births = new Map()) {}

  /** Data goes at QoS 0, so only the next sequence number can show that nothing was missed meanwhile. */
  reconnected(sessionKept: boolean): void {
    this.online = false;
    if (!sessionKept) this.births.clear();
  }

  update(type: string, device: string, payload: Payload): NodeUpdate {
    if (type === 'NDEATH') return this.onDeath(payload);
    const isBirth = type.endsWith('BIRTH');
    const seq = payload.seq === undefined ? null : Number(payload.seq);
    const gap = type !== 'NBIRTH' && seq !== null && this.seq !== null && seq !== (this.seq + 1) % 256;
    this.seq = seq;
    this.online = true;
    if (type === 'NBIRTH') {
      this.births.clear();
      this.bdSeq = bdSeqOf(payload);
    }
    const lost = gap || type === 'NBIRTH' ? 'node' : isBirth || type === 'DDEATH' ? 'device' : null;
    if (type === 'DDEATH') {
      this.births.delete(device);
      return { ...NOTHING, lost, gap };
    }
    if (isBirth) this.recordBirth(device, payload);
    const birth = this.births.get(device);
    const sent = payload.metrics ?? [];
    const named = sent.flatMap((metric) => {
      const name =
        metric.name === '' || metric.name === undefined ? birth?.namesByAlias.get(metric.alias ?? '') : metric.name;
      return name === undefined ? [] : [{ ...metric, name }];
    });
    const metrics = flatten(named, '', payload).map((metric) => ({
      ...metric,
      datatype: birth?.typesByName.get(metric.name) ?? metric.datatype,
    }));
    return { metrics, lost, gap, hasUnknownAliases: named.length < sent.length };
  }

  recordBirth(device: string, payload: Payload): void {
    const metrics = payload.metrics ?? [];
    this.births.set(device, {
      namesByAlias: new Map(metrics.flatMap(({ alias, name }) => (alias !== undefined && name ? [[alias, name]] : []))),
      typesByName: new Map(
        flatten(metrics, '', payload).flatMap(({ name, datatype }) => (datatype ? [[name, datatype]] : [])),
      ),
    });
  }

  private onDeath(payload: Payload): NodeUpdate {
    const bdSeq = bdSeqOf(payload);
    // The will of an earlier connection may come after the birth of the next.
    if (bdSeq !== undefined && this.bdSeq !== undefined && bdSeq !== this.bdSeq) return NOTHING;
    this.online = false;
    this.seq = null;
    this.bdSeq = undefined;
    this.births.clear();
    return { ...NOTHING, lost: 'node' };
  }
}

function bdSeqOf({ metrics = [] }: Payload): string | undefined {
  const metric = metrics.find(({ name }) => name === 'bdSeq');
  return metric?.long ?? metric?.int?.toString();
}

function flatten(
  metrics: Metric[],
  prefix: string,
  around: Pick<Metric, 'timestamp' | 'isHistorical'>,
): (Metric & { name: string })[] {
  return metrics.flatMap((metric) => {
    const { template, timestamp = around.timestamp, isHistorical = around.isHistorical } = metric;
    const whole = { ...metric, name: prefix + (metric.name ?? ''), timestamp, isHistorical };
    if (!template) return [whole];
    return template.isDefinition ? [] : flatten(template.metrics ?? [], `${whole.name}/`, whole);
  });
}
