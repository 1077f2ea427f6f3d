import { z } from 'zod';

export type Param = string | number | boolean | null | Message | readonly Param[];

export interface Params {
  readonly [name: string]: Param;
}

/** A fact that a catalogue turns into a sentence. Codes and their parameters are stored, so none is ever removed. */
export interface Message {
  code: string;
  params: Params;
}

/** Parameters are not checked in depth: a later release may send new ones, and rendering accepts any. */
const paramsSchema = z.record(z.string(), z.unknown()) as unknown as z.ZodType<Params, Params>;

export const messageSchema = z.object({ code: z.string(), params: paramsSchema });

/** Stands beside a sentence that has a name of its own, such as `reason`. CSV leaves it out. */
export const codedSchema = messageSchema.nullable().default(null);

/** Stands beside every `message`. What an earlier release stored or sent has no code. */
export const codeShape = {
  code: z.string().nullable().default(null),
  params: paramsSchema.nullable().default(null),
};

export interface Worded {
  /** In English. */
  message: string;
  code: string | null;
  params: Params | null;
}

/** What is made now: only a sentence that was stored or sent by an earlier release lacks a code. */
export type Coded = Message & { message: string };
