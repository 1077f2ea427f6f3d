import { Agent as HttpAgent, type ClientRequest, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { unescape } from 'node:querystring';
import type { InfluxServer } from '@torquetwin/plant/plant.js';
import type { IClusterConfig, InfluxDB } from 'influx';

const MAX_KEPT_CHARACTERS = 2000;

/** Something answered, and not with success. `detail` is InfluxDB's own error text; null if it was not InfluxDB. */
export class InfluxRefusal extends Error {
  constructor(
    readonly status: number,
    readonly detail: string | null,
  ) {
    super(`status ${status}`);
  }
}

/** Node's agents have this method, and its typings leave it out. */
interface AgentInternals {
  addRequest(request: ClientRequest, ...rest: unknown[]): void;
}

type Backoff = NonNullable<NonNullable<IClusterConfig['pool']>['backoff']>;
const NO_BACKOFF: Backoff = { getDelay: () => 0, next: () => NO_BACKOFF, reset: () => NO_BACKOFF };

/**
 * Makes one call of the `influx` client, and judges it by the HTTP reply itself. Left alone, the client takes a
 * proxy's 200 page for a write, never settles on a cut reply, and refuses to call at all for a while after a 5xx.
 */
export async function callInflux<Result>(
  access: InfluxServer,
  expectedStatus: number,
  signal: AbortSignal,
  call: (client: InfluxDB) => Promise<Result>,
): Promise<Result> {
  const { InfluxDB } = await import('influx');
  const url = new URL(access.url);
  const agent = url.protocol === 'https:' ? new HttpsAgent({ ...access.tls }) : new HttpAgent();
  const judged = new Promise<void>((resolve, reject) => {
    onRequest(agent, (request) => {
      request.on('error', reject).on('response', (reply) => {
        let body = '';
        reply.on('data', (chunk: string) => {
          if (body.length < MAX_KEPT_CHARACTERS) body += chunk;
        });
        reply.on('error', reject).on('end', () => {
          if (reply.statusCode === expectedStatus) resolve();
          else reject(new InfluxRefusal(reply.statusCode ?? 0, errorText(reply, body)));
        });
      });
    });
  });
  const called = call(new InfluxDB(clientOptions(access, url, { agent, signal })));
  called.catch(() => undefined);
  return judged.then(() => called).finally(() => agent.destroy());
}

function onRequest(agent: HttpAgent, listener: (request: ClientRequest) => void): void {
  const internals = agent as unknown as AgentInternals;
  const addRequest = internals.addRequest.bind(internals);
  internals.addRequest = (request, ...rest) => {
    listener(request);
    addRequest(request, ...rest);
  };
}

function clientOptions(access: InfluxServer, url: URL, options: object): IClusterConfig {
  const protocol = url.protocol === 'https:' ? 'https' : 'http';
  const port = Number(url.port) || (protocol === 'https' ? 443 : 80);
  const headers = access.token === null ? {} : { Authorization: `Token ${access.token}` };
  const username = access.token === null ? (access.username ?? (unescape(url.username) || null)) : null;
  // The client drops a default port and then connects to port 0, so the port is given a second time.
  const request = { ...options, headers, port, hostname: url.hostname.replace(/^\[|\]$/g, '') };
  return {
    hosts: [{ protocol, host: url.hostname, port, path: url.pathname.replace(/\/+$/, ''), options: request }],
    database: access.database,
    // Only null keeps the client from sending root:root in place of the token.
    username: username as string,
    password: access.password ?? unescape(url.password),
    pool: { maxRetries: 0, backoff: NO_BACKOFF, requestTimeout: 120_000 },
  };
}

/** InfluxDB 1 and 3 name it `error`, and InfluxDB 2 `message`. */
function errorText({ headers }: IncomingMessage, body: string): string | null {
  try {
    const { error, message } = JSON.parse(body) as Record<string, unknown>;
    if (typeof (error ?? message) === 'string') return String(error ?? message);
  } catch {
    // A long error was cut short, or this is a proxy's page.
  }
  return headers['x-influxdb-version'] === undefined ? null : body.trim();
}
