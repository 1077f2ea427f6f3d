import { STATUS_CODES } from 'node:http';
import type { Message } from '@torquetwin/contracts/message.js';
import { CodedError } from '@torquetwin/messages/refusal.js';

/** What is answered as an RFC 9457 problem document. Throw a `Refusal` unless it takes a status or a member of HTTP's own. */
export class Problem extends CodedError {
  constructor(
    readonly status: number,
    detail: Message,
    readonly extra: { members?: Record<string, unknown>; headers?: Record<string, string> } = {},
  ) {
    super(detail);
  }

  document(): Record<string, unknown> {
    const { status, message, coded, extra } = this;
    return { type: 'about:blank', title: STATUS_CODES[status], status, detail: message, ...coded, ...extra.members };
  }
}
