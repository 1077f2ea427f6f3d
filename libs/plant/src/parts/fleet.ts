import { z } from 'zod';
import { section, type ConfigNode } from '../reading/config-node.js';
import { choice, identifier, milliseconds, text, url } from '../reading/values.js';
import { brokerShape, resolveBroker, type BrokerSettings } from './broker.js';
import { influxServerSchema, resolveInflux, type InfluxServer } from './influx.js';
import { prefixValue, publishedUrl } from './outward.js';

export interface ExpectedDaemon {
  name: string;
  /** Null: the address that the daemon publishes. */
  dashboardUrl: string | null;
  /** Null: that of `influx`. */
  database: string | null;
}

export interface FleetSettings {
  broker: BrokerSettings;
  prefix: string;
  influx: InfluxServer | null;
  daemons: ExpectedDaemon[];
  /** Whether daemons that are not listed are shown too. */
  showsOthers: boolean;
  offlineAfterMs: number;
}

const brokerSchema = z.strictObject({
  ...brokerShape,
  prefix: prefixValue.prefault('torquetwin').describe('The outward.mqtt.prefix of the daemons.'),
});

const daemonSchema = z.strictObject({
  name: identifier().describe('The outward.name of the daemon.'),
  dashboardUrl: url(['http', 'https'], 'https://mill.example:8080')
    .optional()
    .describe('Where links to it lead. Without it: the address that the daemon publishes.'),
  database: text().optional().describe('Its database in InfluxDB, if it has one of its own.'),
});

export const fleetSchema = z.strictObject({
  mqtt: section(brokerSchema, 'The broker on which the daemons publish.'),
  influx: section(influxServerSchema, 'The InfluxDB to which they write, for trends.'),
  daemons: section(
    z.array(z.union([identifier(), daemonSchema])),
    'The daemons that must be there, in the order of the page: each a name, or a section with one.',
  ),
  others: choice(['show', 'ignore']).prefault('show').describe('What to do with a daemon that is not listed.'),
  // A daemon sends its status every 2 s.
  offlineAfter: milliseconds({ min: 5000, max: 600_000 })
    .prefault('10 s')
    .describe('The silence after which a daemon counts as offline.'),
});

/** `root` is the whole file, since a fleet view rules out some of its other sections. */
export function readFleet(root: ConfigNode): FleetSettings | null {
  const node = root.at('fleet');
  if (!node.given) return null;
  refuseOwnWork(root);
  const { others, offlineAfter } = node.read(fleetSchema);
  const daemons = readDaemons(node.at('daemons'));
  const showsOthers = others === 'show';
  if (!node.at('daemons').given || node.at('daemons').isEmptyList) {
    const cure = 'List their names under daemons';
    if (showsOthers) node.warn('No daemon is expected, so one that the broker does not know is not missed', cure);
    else node.at('others').error('With no daemon listed, nothing would be shown', cure);
  }
  const influxNode = node.at('influx');
  const influx = influxNode.given ? resolveInflux(influxNode, influxNode.read(influxServerSchema)) : null;
  const mqtt = node.at('mqtt');
  if (!mqtt.given) {
    if (node.isSection() && !node.mentions('mqtt', Object.keys(fleetSchema.shape)))
      mqtt.error('The key mqtt is missing', "Add it, like mqtt: { url: 'mqtt://127.0.0.1:1883' }");
    return null;
  }
  const fields = mqtt.read(brokerSchema);
  const broker = resolveBroker(mqtt, fields);
  return broker && { broker, prefix: fields.prefix, influx, daemons, showsOthers, offlineAfterMs: offlineAfter };
}

function refuseOwnWork(root: ConfigNode): void {
  for (const node of ['simulated', 'sources', 'drives', 'outward'].map((key) => root.at(key))) {
    if (node.given) node.error('A fleet view watches no drives of its own', 'Keep this and fleet in separate files');
  }
  const influx = root.at('storage').at('influx');
  if (influx.given)
    influx.error('A fleet view writes nothing to InfluxDB', 'To read trends, move this to fleet.influx');
}

function readDaemons(node: ConfigNode): ExpectedDaemon[] {
  const lines = new Map<string, number>();
  return node.items().flatMap((item) => {
    const fields: Partial<z.output<typeof daemonSchema>> =
      item.written === '' ? item.read(daemonSchema) : { name: item.value(identifier()) };
    const { name, dashboardUrl, database = null } = fields;
    if (name === undefined) return [];
    if (lines.has(name)) item.error(`The daemon on line ${lines.get(name)!} has this name too`, 'List each once');
    else lines.set(name, item.line);
    return [{ name, dashboardUrl: publishedUrl(item.at('dashboardUrl'), dashboardUrl), database }];
  });
}
