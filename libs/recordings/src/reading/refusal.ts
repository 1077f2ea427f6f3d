import { InputError } from '@torquetwin/contracts/input-error.js';

/** A recording that cannot be read without a guess. The reader puts the file's name before the message. */
export class Refusal extends InputError {
  constructor(
    readonly reason: string,
    readonly cure: string,
    readonly line: number | null = null,
  ) {
    super(`${reason}. ${cure}.`);
  }

  /** The same refusal, placed on a line unless it has one. */
  onLine(line: number): Refusal {
    return this.line === null ? new Refusal(this.reason, this.cure, line) : this;
  }
}

const MAX_QUOTE_LENGTH = 60;

/** A file's text for a message: short, and without the control characters that a terminal would obey. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text;
  return `"${short.replace(/\p{Cc}+/gu, ' ')}"`;
}
