import { InputError } from '@torquetwin/contracts/input-error.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import type { Log } from '../context.js';

export interface Request {
  id: number;
  method: string;
  args: unknown[];
}

export type Reply =
  { id: number; result: unknown } | { id: number; error: SentError } | { level: keyof Log; args: [object, string] };

/** Cloning keeps neither an error's class nor its own fields. */
export interface SentError {
  kind: 'refusal' | 'input' | 'other';
  fields: object;
}

export function sendError(error: unknown): SentError {
  const kind = error instanceof Refusal ? 'refusal' : error instanceof InputError ? 'input' : 'other';
  const { message, stack, ...own } = error as Error;
  return { kind, fields: { ...own, message, stack } };
}

export function receiveError({ kind, fields }: SentError): Error {
  const { prototype } = { refusal: Refusal, input: InputError, other: Error }[kind];
  return Object.assign(Object.setPrototypeOf(new Error(), prototype) as Error, fields);
}
