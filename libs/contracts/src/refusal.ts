export interface FieldError {
  field: string;
  message: string;
}

export type RefusalReason =
  'invalid' | 'forbidden' | 'not-found' | 'conflict' | 'mismatch' | 'upstream' | 'unavailable';

/** A request that cannot be met. The message names the cause and the cure; the daemon picks a status for the reason. */
export class Refusal extends Error {
  constructor(
    readonly reason: RefusalReason,
    message: string,
    readonly fields: FieldError[] = [],
  ) {
    super(message);
  }

  static ofFields(fields: FieldError[], reason: RefusalReason = 'invalid'): Refusal {
    return new Refusal(reason, fields.map(({ field, message }) => `${field}: ${message}`).join('; '), fields);
  }
}
