import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { z } from 'zod';
import type { ConfigNode } from '../reading/config-node.js';
import { text } from '../reading/values.js';

/** The files' contents, under the names that Node takes, so that a reload sees a renewed certificate as a change. */
export interface ClientTls {
  ca?: string;
  cert?: string;
  key?: string;
  passphrase?: string;
}

export const clientTlsSchema = z.strictObject({
  caFile: text().optional().describe("The authority that signed the server's certificate, in PEM."),
  certFile: text().optional().describe('A client certificate, in PEM.'),
  keyFile: text().optional().describe('Its private key, in PEM.'),
  keyPassword: text().optional().describe('The password of that key; best given as ${NAME}.'),
});

const ENCRYPTED = /^(mqtts|ssl|wss|https):/i;

/** Reads the `tls` section beside a `url`. */
export function readClientTls(node: ConfigNode, url: string | undefined): ClientTls | null {
  if (!node.given) return null;
  const { caFile, certFile, keyFile, keyPassword } = node.read(clientTlsSchema);
  if (url !== undefined && !ENCRYPTED.test(url)) {
    const scheme = /^http/i.test(url) ? 'https' : /^ws/i.test(url) ? 'wss' : 'mqtts';
    node.error('The url is not encrypted, so tls would do nothing', `Start the url with ${scheme}://`);
  }
  if (node.at('certFile').given !== node.at('keyFile').given) {
    node.error('A client certificate needs both certFile and keyFile', 'Add the other one');
  }
  if (!node.context.needsSignals) return null;
  const tls = {
    ca: readCertificate(node.at('caFile'), caFile),
    cert: readCertificate(node.at('certFile'), certFile),
    key: readPem(node.at('keyFile'), keyFile),
    passphrase: keyPassword,
  };
  try {
    if (tls.cert && tls.key) createSecureContext(tls);
  } catch {
    const cure = 'Give the PEM key that belongs to certFile, and keyPassword if it has one';
    node.at('keyFile').error('The key cannot be used with the certificate', cure);
  }
  return tls;
}

function readCertificate(node: ConfigNode, file: string | undefined): string | undefined {
  const pem = readPem(node, file);
  try {
    // Node takes any text as an authority, and then trusts no one.
    if (pem !== undefined) new X509Certificate(pem);
    return pem;
  } catch {
    node.error('The file holds no PEM certificate', 'Convert a binary one with openssl x509 -inform der');
    return undefined;
  }
}

function readPem(node: ConfigNode, file: string | undefined): string | undefined {
  if (file === undefined) return undefined;
  try {
    return readFileSync(node.resolvePath(file), 'utf8');
  } catch (error) {
    const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
    node.error(`The file cannot be read (${code})`, "Check its permissions, and its path from the plant file's folder");
    return undefined;
  }
}
