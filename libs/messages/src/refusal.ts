import type { Message, Worded } from '@torquetwin/contracts/message.js';
import { english, listOf, msg, worded } from './message.js';

export type RefusalReason =
  'invalid' | 'forbidden' | 'not-found' | 'conflict' | 'mismatch' | 'upstream' | 'unavailable';

/** An error whose `message` is the English of `coded`. */
export class CodedError extends Error {
  constructor(readonly coded: Message) {
    super(english(coded));
  }
}

/** The code of an error that has one, or else its own text. */
export function messageOfError(error: unknown): Message {
  return error instanceof CodedError ? error.coded : msg('text', { text: (error as Error).message });
}

/** A request that cannot be met. The message names the cause and the cure; the daemon picks a status for the reason. */
export class Refusal extends CodedError {
  constructor(
    readonly reason: RefusalReason,
    message: Message,
    readonly fields: (Worded & { field: string })[] = [],
  ) {
    super(message);
  }

  static ofField(field: string, error: Message, reason?: RefusalReason): Refusal {
    return Refusal.ofFields([{ field, error }], reason);
  }

  static ofFields(wrong: { field: string; error: Message }[], reason: RefusalReason = 'invalid'): Refusal {
    const errors = listOf(
      'list.semicolons',
      wrong.map((each) => msg('problem.field', each)),
    );
    return new Refusal(
      reason,
      msg('problem.fields', { errors }),
      wrong.map(({ field, error }) => ({ field, ...worded(error) })),
    );
  }
}
