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

/** The fields of everything that carries a sentence. What an earlier release stored or sent has no code. */
export const wordedShape = {
  /** In English. */
  message: z.string(),
  code: z.string().nullable().default(null),
  params: paramsSchema.nullable().default(null),
};

export interface Worded {
  message: string;
  code: string | null;
  params: Params | null;
}
