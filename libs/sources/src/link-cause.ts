import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';
import { CodedError } from '@torquetwin/messages/refusal.js';

const UNKNOWN_HOST = msg('link.unknown-host');
const NO_ROUTE = msg('link.no-route');
const RESET = msg('link.reset');

const CAUSES: Record<string, Message> = {
  ECONNREFUSED: msg('link.refused'),
  ETIMEDOUT: msg('link.no-answer'),
  ECONNRESET: RESET,
  EPIPE: RESET,
  ENOTFOUND: UNKNOWN_HOST,
  EAI_AGAIN: UNKNOWN_HOST,
  EHOSTUNREACH: NO_ROUTE,
  ENETUNREACH: NO_ROUTE,
};

/** The errors of serialport have no code. */
const SERIAL_CAUSES: [RegExp, Message][] = [
  [/No such file|File not found/, msg('link.no-serial-port')],
  [/Cannot lock port|resource busy|Access denied/, msg('link.serial-port-busy')],
  [/Permission denied/, msg('link.serial-port-forbidden')],
];

/** Why a link failed, in plain words. It takes any thrown value: not all errors of modbus-serial are `Error`s. */
export function linkCause(error: unknown): Message {
  if (error instanceof CodedError) return error.coded;
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  const known = typeof code === 'string' ? CAUSES[code] : undefined;
  if (known) return known;
  if (typeof message !== 'string' || !message) return msg('link.unknown-cause');
  const serial = code === undefined ? SERIAL_CAUSES.find(([pattern]) => pattern.test(message)) : undefined;
  return serial?.[1] ?? msg('text', { text: message.replace(/^Error: /, '') });
}
