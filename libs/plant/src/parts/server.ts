import { z } from 'zod';
import { section, type ConfigNode } from '../reading/config-node.js';
import { choice, hostName, integer, text } from '../reading/values.js';

export interface ServerSettings {
  host: string;
  /** 0 takes any free port. */
  port: number;
  /** Who may read with no identity. Null: anyone while `host` is loopback, otherwise no one. */
  anonymous: 'viewer' | 'none' | null;
  /** Names by which browsers reach the daemon, besides its addresses, `localhost` and the machine's own name. */
  allowedHosts: string[];
  /** From one address. */
  maxRequestsPerMinute: number;
  tls: { certFile: string; keyFile: string } | null;
}

const tlsSchema = z.strictObject({
  certFile: text().describe('The path of the certificate chain, in PEM.'),
  keyFile: text().describe('The path of the private key, in PEM.'),
});

export const serverSchema = z.strictObject({
  host: hostName().prefault('127.0.0.1').describe('The address to listen on; 0.0.0.0 for all.'),
  port: integer({ min: 0, max: 65_535 }).prefault(8080).describe('The port to listen on; 0 takes any free one.'),
  anonymous: choice(['viewer', 'none'])
    .optional()
    .describe('The role of a visitor with no identity. Without it: viewer on loopback, otherwise none.'),
  allowedHosts: z.array(hostName()).prefault([]).describe('Further names by which browsers reach the daemon.'),
  maxRequestsPerMinute: integer({ min: 60 })
    .prefault(30_000)
    .describe('The most API requests that one address may make in a minute.'),
  tls: section(tlsSchema, 'Serve HTTPS with this certificate.'),
});

export function readServer(node: ConfigNode): ServerSettings {
  const { host, port, anonymous = null, allowedHosts, maxRequestsPerMinute } = node.read(serverSchema);
  return { host, port, anonymous, allowedHosts, maxRequestsPerMinute, tls: readTls(node.at('tls')) };
}

function readTls(node: ConfigNode): ServerSettings['tls'] {
  if (!node.given) return null;
  const { certFile, keyFile } = node.read(tlsSchema);
  if (certFile === undefined || keyFile === undefined) return null;
  return { certFile: node.resolvePath(certFile), keyFile: node.resolvePath(keyFile) };
}
