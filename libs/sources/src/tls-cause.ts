import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';

/** By the codes that Node gives OpenSSL's errors. */
const CAUSES: [code: RegExp, cause: Message][] = [
  [/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/, msg('tls.unknown-authority')],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)/, msg('tls.out-of-date')],
  [/ALTNAME_INVALID/, msg('tls.other-host')],
  [/ALERT_CERTIFICATE_REQUIRED/, msg('tls.client-certificate-needed')],
  [/ALERT_(UNKNOWN_CA|BAD_CERTIFICATE|CERTIFICATE_)/, msg('tls.client-certificate-refused')],
  [/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|^EPROTO$/, msg('tls.not-spoken')],
];

/** Why a TLS handshake failed, in plain words; undefined for any other error. */
export function tlsCause(error: unknown): Message | undefined {
  const { code } = Object(error) as { code?: unknown };
  return CAUSES.find(([pattern]) => pattern.test(String(code)))?.[1];
}
