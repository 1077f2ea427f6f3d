import type { Coded, Message, Param, Worded } from '@torquetwin/contracts/message.js';
import { en } from './en/index.js';
import type { ParamsOf } from './params-of.js';
import { createRenderer, type ListCode } from './renderer.js';

type Texts = typeof en.texts;
export type Code = keyof Texts;

type ParamsArgument<Wanted> = [keyof Wanted] extends [never] ? [] : [params: Wanted];

/** The compiler checks the code, and its parameters against the English text. */
export function msg<C extends Code>(code: C, ...params: ParamsArgument<ParamsOf<Texts[C]>>): Message;
export function msg(code: Code, params: Message['params'] = {}): Message {
  return { code, params };
}

/** Joins items as the language does. A bare array joins messages as sentences, and words with commas. */
export function listOf(code: ListCode, items: readonly Param[]): Message {
  return { code, params: { items } };
}

/** One message after another, without those that do not apply. A single one stays as it is. */
export function sentences(...parts: (Message | false | null | undefined)[]): Message {
  const items = parts.filter((part) => part !== false && part !== null && part !== undefined);
  return items.length === 1 ? items[0]! : listOf('list.sentences', items);
}

export const english = createRenderer(en);

/** The three fields that the API gives for a sentence. */
export function worded(message: Message): Coded {
  return { message: english(message), code: message.code, params: message.params };
}

/** The reverse of `worded`, to nest one sentence in another. English without a code becomes the code `text`. */
export function messageOf({ message, code, params }: Pick<Worded, 'message'> & Partial<Worded>): Message {
  return code && params ? { code, params } : msg('text', { text: message });
}
