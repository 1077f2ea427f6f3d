import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP } from 'node:net';
import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';
import type { ServerSettings } from '@torquetwin/plant/plant.js';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function allowsAnonymousReading({ host, anonymous }: Pick<ServerSettings, 'host' | 'anonymous'>): boolean {
  if (anonymous !== null) return anonymous === 'viewer';
  return host.toLowerCase() === 'localhost' || LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

/** The names that the daemon answers to, besides any IP address. */
export function ownNames(server: Pick<ServerSettings, 'host' | 'allowedHosts'>, machineName: string): Set<string> {
  const shortName = machineName.replace(/\..*/, '');
  const names = ['localhost', machineName, shortName, `${shortName}.local`, server.host, ...server.allowedHosts];
  return new Set(names.flatMap((name) => hostNameOf(name) ?? []));
}

/**
 * Why a request's Host is refused, or null. A foreign page can point its own name at this machine (DNS rebinding) and
 * so pass for the dashboard, but its requests still carry that name. An IP address cannot be repointed.
 */
export function hostRefusal({ host }: IncomingHttpHeaders, names: ReadonlySet<string>): Message | null {
  // Browsers always send one; a load balancer's HTTP/1.0 probe may not.
  if (host === undefined) return null;
  const name = hostNameOf(host);
  if (name === null) return msg('problem.bad-host');
  if (names.has(name) || isIP(name.replace(/^\[(.*)\]$/, '$1'))) return null;
  return msg('problem.foreign-host', { name });
}

/** Why a request from a browser is refused, or null. Other programs send neither header. */
export function originRefusal({ origin, host, 'sec-fetch-site': site }: IncomingHttpHeaders): Message | null {
  const foreign = origin === undefined ? site === 'cross-site' || site === 'same-site' : !isOriginOf(origin, host);
  return foreign ? msg('problem.foreign-origin') : null;
}

function isOriginOf(origin: string, host: string | undefined): boolean {
  const page = URL.parse(origin);
  if (!page || host === undefined || !/^https?:$/.test(page.protocol)) return false;
  // The page's own scheme is taken, since a proxy may have ended TLS.
  return page.origin === URL.parse(`${page.protocol}//${host}`)?.origin;
}

/** In lower case and punycode, with no port and no final dot. */
function hostNameOf(host: string): string | null {
  if (/[\s/\\@?#]/.test(host)) return null;
  return URL.parse(`http://${host}`)?.hostname.replace(/\.$/, '') ?? null;
}
