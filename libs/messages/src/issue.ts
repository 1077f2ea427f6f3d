import type { Message, Params } from '@torquetwin/contracts/message.js';
import type { z } from 'zod';
import { fields } from './en/fields.js';
import { english, listOf, msg } from './message.js';

/** A schema words an issue of its own by giving a `field.*` code as its error. Any other issue has a code for its kind. */
export function messageOfIssue(issue: z.core.$ZodIssue): Message {
  if (Object.hasOwn(fields, issue.message)) return { code: issue.message, params: paramsOf(issue) };
  const ofKind = messageOfKind(issue);
  // Zod has more wordings than the catalogue, such as for an exact length.
  return ofKind && english(ofKind) === issue.message ? ofKind : msg('text', { text: issue.message });
}

function paramsOf(issue: z.core.$ZodIssue): Params {
  if (issue.code === 'too_small') return { minimum: Number(issue.minimum) };
  if (issue.code === 'too_big') return { maximum: Number(issue.maximum) };
  if (issue.code === 'invalid_value') return { values: issue.values.map(String) };
  return issue.code === 'custom' ? (issue.params ?? {}) : {};
}

function messageOfKind(issue: z.core.$ZodIssue): Message | null {
  switch (issue.code) {
    case 'invalid_type': {
      // The issue has the type that came in its text alone.
      const [{ expected }, received] = [issue, issue.message.split(' ').at(-1)!];
      return received === 'undefined'
        ? msg('field.missing', { expected })
        : msg('field.wrong-type', { expected, received });
    }
    case 'too_small':
      return msg('field.too-small', {
        origin: issue.origin,
        inclusive: issue.inclusive === true,
        minimum: Number(issue.minimum),
      });
    case 'too_big':
      return msg('field.too-big', {
        origin: issue.origin,
        inclusive: issue.inclusive === true,
        maximum: Number(issue.maximum),
      });
    case 'invalid_value':
      return msg('field.wrong-option', { values: listOf('list.options', issue.values.map(String)) });
    default:
      return null;
  }
}
