import { z } from 'zod';
import type { ProtocolSchema } from '../protocol-schema.js';
import { section, type ConfigNode } from '../reading/config-node.js';
import { suggestName } from '../reading/suggest.js';
import { SIGNAL_NAMES, type SignalName } from '../signal-kinds.js';
import { resolveSignalBase, signalBaseShape, type Signal } from './signal-base.js';
import type { DeclaredSources } from './sources.js';

export type Signals = Partial<Record<SignalName, Signal>>;

export function signalsSchema(protocols: readonly ProtocolSchema[]): z.ZodObject {
  const anySignal = z.union(protocols.map(({ signalSchema }) => signalSchema));
  return z.strictObject(
    Object.fromEntries(SIGNAL_NAMES.map((name) => [name, section(anySignal, `Where the ${name} comes from.`)])),
  );
}

/** Gives the reader of a drive's `signals`. One serves all drives, since a schema is slow to make. */
export function signalsReader(
  protocols: readonly ProtocolSchema[],
  sources: DeclaredSources,
): (node: ConfigNode) => Signals {
  const schema = signalsSchema(protocols);
  return (node) => {
    node.read(schema);
    const signals: Signals = {};
    for (const name of SIGNAL_NAMES) {
      const signal = node.at(name).given ? readSignal(node.at(name), name, protocols, sources) : null;
      if (signal) signals[name] = signal;
    }
    return signals;
  };
}

function readSignal(
  node: ConfigNode,
  name: SignalName,
  protocols: readonly ProtocolSchema[],
  sources: DeclaredSources,
): Signal | null {
  const { written } = node.at('source');
  const id = node.at('source').value(signalBaseShape.source);
  const source = id === undefined ? undefined : sources.get(id);
  if (id !== undefined && !source) {
    const cure = sources.size > 0 ? suggestName(id, [...sources.keys()]) : 'Add it under sources';
    node.at('source').error(`There is no source named "${written}"`, cure);
  }
  const protocol = source?.protocol;
  if (!protocol) {
    // The keys of any protocol may stand here, and none is missed.
    const anyKeys = z.object(
      Object.fromEntries(protocols.flatMap(({ signalSchema }) => Object.entries(signalSchema.shape))),
    );
    resolveSignalBase(node, name, node.read({ shape: { ...anyKeys.partial().shape, ...signalBaseShape } }));
    return null;
  }
  const misplaced = (key: string): string | undefined => {
    const owners = protocols
      .filter(({ signalSchema }) => Object.hasOwn(signalSchema.shape, key))
      .map((each) => each.name);
    if (owners.length === 0) return undefined;
    return `This key is for ${owners.join(', ')} signals, and the source ${written} is ${protocol.name}`;
  };
  return protocol.readSignal(node, name, misplaced, source.settings);
}
