const UNKNOWN_HOST = 'the host name is not known; check its spelling and the name server';
const NO_ROUTE = 'there is no route to it; check the address and the network';
const RESET = 'the other end reset the connection';

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused; check the port, and that the server is running',
  ETIMEDOUT: 'it does not answer; check the address, the cable and the firewall',
  ECONNRESET: RESET,
  EPIPE: RESET,
  ENOTFOUND: UNKNOWN_HOST,
  EAI_AGAIN: UNKNOWN_HOST,
  EHOSTUNREACH: NO_ROUTE,
  ENETUNREACH: NO_ROUTE,
};

/** The errors of serialport have no code. */
const SERIAL_CAUSES: [RegExp, string][] = [
  [/No such file|File not found/, 'there is no such serial port; check `path`, and that the adapter is plugged in'],
  [
    /Cannot lock port|resource busy|Access denied/,
    'another program holds the serial port, perhaps a running torquetwin',
  ],
  [/Permission denied/, "this user may not open the serial port; add the user to the port's group, usually dialout"],
];

/** Why a link failed, in plain words. It takes any thrown value: not all errors of modbus-serial are `Error`s. */
export function linkCause(error: unknown): string {
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  const known = typeof code === 'string' ? CAUSES[code] : undefined;
  if (known) return known;
  if (typeof message !== 'string' || !message) return 'the cause is not known';
  const serial = code === undefined ? SERIAL_CAUSES.find(([pattern]) => pattern.test(message)) : undefined;
  return serial?.[1] ?? message.replace(/^Error: /, '');
}
