import type { z } from 'zod';
import type { Signal } from './parts/signal-base.js';
import type { ConfigNode, Misplaced } from './reading/config-node.js';
import type { SignalName } from './signal-kinds.js';

/** What the settings of every source have. The rest belongs to its protocol, and may hold a password. */
export interface SourceSettings {
  id: string;
  type: string;
}

/** One value of a source's `type`. */
export interface SourceType<Settings extends SourceSettings = SourceSettings> {
  schema: z.ZodObject;
  read(node: ConfigNode, id: string, misplaced: Misplaced): Settings | null;
}

/** A protocol's keys in the plant file. Its readers report errors at the node, and give null for what is unusable. */
export interface ProtocolSchema<Settings extends SourceSettings = SourceSettings, Kind extends Signal = Signal> {
  /** As messages name it, such as Modbus. */
  name: string;
  sourceTypes: Record<string, SourceType<Settings>>;
  signalSchema: z.ZodObject;
  /** The result is stored with its drive, so it is plain data and holds no secret. `source` is null when it has errors. */
  readSignal(node: ConfigNode, name: SignalName, misplaced: Misplaced, source: Settings | null): Kind | null;
}
