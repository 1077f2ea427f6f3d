import { hostname } from 'node:os';
import type { Notification } from '@torquetwin/contracts/outward.js';
import type { Plant } from '@torquetwin/plant/plant.js';

/** What other systems are told of this daemon. */
export function daemonIdentity({
  outward,
  server,
  simulated,
}: Pick<Plant, 'outward' | 'server' | 'simulated'>): Notification['daemon'] {
  const { host, port, tls } = server;
  const name = ['0.0.0.0', '::'].includes(host) ? hostname() : host.includes(':') ? `[${host}]` : host;
  return {
    name: outward.name ?? hostname(),
    dashboardUrl: outward.dashboardUrl ?? `${tls ? 'https' : 'http'}://${name}:${port}`,
    simulated,
  };
}
