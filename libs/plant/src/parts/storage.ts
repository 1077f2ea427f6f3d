import { z } from 'zod';
import { section, type ConfigNode } from '../reading/config-node.js';
import { text } from '../reading/values.js';
import { influxSchema, readInflux, type InfluxSettings } from './influx.js';
import { readRetention, retentionSchema, type RetentionSettings } from './retention.js';

export interface StorageSettings {
  dataDir: string;
  retention: RetentionSettings;
  influx: InfluxSettings | null;
}

export const storageSchema = z.strictObject({
  dataDir: text().prefault('./data').describe('The folder for the database and the journal.'),
  retention: section(retentionSchema, 'How long waveforms and fine trends are kept.'),
  influx: section(influxSchema, 'An InfluxDB for long-term trends.'),
});

export function readStorage(node: ConfigNode): StorageSettings {
  const { dataDir } = node.read(storageSchema);
  return {
    dataDir: node.resolvePath(dataDir),
    retention: readRetention(node.at('retention')),
    influx: readInflux(node.at('influx')),
  };
}
