import { z } from 'zod';
import type { ProtocolSchema, SourceSettings } from '../protocol-schema.js';
import type { ConfigNode } from '../reading/config-node.js';
import { choice, identifier } from '../reading/values.js';

/** What is known of a source even when it has errors, so that its signals can still be checked. */
export interface DeclaredSource {
  protocol: ProtocolSchema | null;
  settings: SourceSettings | null;
}

export type DeclaredSources = ReadonlyMap<string, DeclaredSource>;

export function sourcesSchema(protocols: readonly ProtocolSchema[]): z.ZodType {
  const schemas = protocols.flatMap(({ sourceTypes }) => Object.values(sourceTypes).map(({ schema }) => schema));
  return z.record(z.string(), z.union([...new Set(schemas)]));
}

export function readSources(node: ConfigNode, protocols: readonly ProtocolSchema[]): DeclaredSources {
  node.isSection();
  return new Map(node.keys.map((id) => [id, readSource(node.at(id), id, protocols)]));
}

function readSource(node: ConfigNode, id: string, protocols: readonly ProtocolSchema[]): DeclaredSource {
  const types = protocols.flatMap((protocol) =>
    Object.entries(protocol.sourceTypes).map(([name, reader]) => ({ name, reader, protocol })),
  );
  const names = types.map(({ name }) => name);
  if (!identifier().safeParse(id).success) {
    node.error('This cannot be the name of a source', 'Use letters (a to z), digits, - _ and .');
  }
  if (node.isSection() && !node.at('type').given) {
    node.at('type').error('The key type is missing', `Add it: one of ${names.join(', ')}`);
  }
  const chosen = node.at('type').value(choice(names));
  const type = types.find(({ name }) => name === chosen);
  if (!type) return { protocol: null, settings: null };
  const misplaced = (key: string): string | undefined => {
    const owners = types.filter(({ reader }) => Object.hasOwn(reader.schema.shape, key)).map(({ name }) => name);
    return owners.length > 0 ? `This key is for ${owners.join(', ')} sources, and this one is ${type.name}` : undefined;
  };
  return { protocol: type.protocol, settings: type.reader.read(node, id, misplaced) };
}
