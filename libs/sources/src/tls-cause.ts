/** By the codes that Node gives OpenSSL's errors. */
const CAUSES: [code: RegExp, cause: string][] = [
  [/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/, 'its certificate is from an unknown authority; set `tls.caFile`'],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)/, "its certificate is out of date; renew it, or check this machine's clock"],
  [/ALTNAME_INVALID/, 'its certificate is for another host name; use that name in `url`'],
  [/ALERT_CERTIFICATE_REQUIRED/, 'it wants a client certificate; set `tls.certFile` and `tls.keyFile`'],
  [/ALERT_(UNKNOWN_CA|BAD_CERTIFICATE|CERTIFICATE_)/, 'it refused the client certificate; check `tls.certFile`'],
  [/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|^EPROTO$/, 'it does not speak TLS on this port; check `url`'],
];

/** Why a TLS handshake failed, in plain words; undefined for any other error. */
export function tlsCause(error: unknown): string | undefined {
  const { code } = Object(error) as { code?: unknown };
  return CAUSES.find(([pattern]) => pattern.test(String(code)))?.[1];
}
