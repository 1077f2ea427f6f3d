import { z } from 'zod';
import { section, type ConfigNode, type Fields } from '../reading/config-node.js';
import { milliseconds, quantity, refuse, scalar, text, url } from '../reading/values.js';
import { checkLogin } from './broker.js';
import { clientTlsSchema, readClientTls, type ClientTls } from './client-tls.js';

/** How to reach InfluxDB, to write to it or to read from it. */
export interface InfluxServer {
  url: string;
  database: string;
  retentionPolicy: string | null;
  username: string | null;
  password: string | null;
  token: string | null;
  tls: ClientTls | null;
}

export interface InfluxSettings extends InfluxServer {
  outboxBytes: number;
  behindAfterMs: number;
}

/** Its error never quotes it, since it is mostly a secret. */
export const headerValue = scalar('one line of ASCII text', (value) =>
  /^[ -~]+$/.test(value.trim())
    ? value.trim()
    : refuse('This cannot stand in an HTTP header', 'Give one line of ASCII text'),
);

export const influxServerSchema = z.strictObject({
  url: url(['http', 'https'], 'http://127.0.0.1:8086').describe(
    'The address of InfluxDB, such as http://127.0.0.1:8086.',
  ),
  database: text().prefault('torquetwin').describe('The database, or the bucket.'),
  retentionPolicy: text().optional().describe("Its retention policy. Without it: the database's default."),
  username: text().optional().describe('The user name, for InfluxDB 1.'),
  password: text().optional().describe('Its password; best given as ${NAME}.'),
  token: headerValue.optional().describe('The API token, for InfluxDB 2 and 3; best given as ${NAME}.'),
  tls: section(clientTlsSchema, 'Certificates for an https:// url.'),
});

export const influxSchema = influxServerSchema.extend({
  outboxSize: quantity('bytes', { min: 10_000 })
    .prefault('500 MB')
    .describe('The most that waits on disk while InfluxDB is away.'),
  behindAfter: milliseconds({ min: 1000 })
    .prefault('1 min')
    .describe('The wait of the oldest point that raises historian-behind.'),
});

export function readInflux(node: ConfigNode): InfluxSettings | null {
  if (!node.given) return null;
  const fields = node.read(influxSchema);
  const server = resolveInflux(node, fields);
  return server && { ...server, outboxBytes: fields.outboxSize, behindAfterMs: fields.behindAfter };
}

export function resolveInflux(node: ConfigNode, fields: Fields<typeof influxServerSchema.shape>): InfluxServer | null {
  const { url, database, retentionPolicy = null, username = null, password = null, token = null } = fields;
  checkLogin(node, Object.keys(influxSchema.shape));
  if (node.at('token').given && node.at('username').given) {
    node.at('token').error('A token and a user name cannot both be sent', 'Remove one of the two');
  }
  const tls = readClientTls(node.at('tls'), url);
  return url === undefined ? null : { url, database, retentionPolicy, username, password, token, tls };
}
