const EXCERPT_LENGTH = 40;

/** A message, or one signal's part of it, cannot be read. The text says why, to the person who set up the sender. */
export class Unreadable extends Error {}

/** Enough of a value to recognise it in a log. */
export function excerpt(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > EXCERPT_LENGTH ? `${value.slice(0, EXCERPT_LENGTH)}...` : value);
  }
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value === null || value === undefined) return 'nothing';
  return Array.isArray(value) ? 'a list' : 'an object';
}
