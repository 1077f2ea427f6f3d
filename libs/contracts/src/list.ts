import { z } from 'zod';

export interface List<Item> {
  items: Item[];
  /** The `cursor` that fetches the following page; null on the last one. */
  next: string | null;
}

export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<List<z.output<Item>>> {
  return z.object({ items: z.array(item), next: z.string().nullable() });
}

export const MAX_PAGE_ITEMS = 10_000;

/** The query parameters that every list takes. */
export const listQuerySchema = z.strictObject({
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_ITEMS).optional(),
  cursor: z.string().max(200).optional(),
  format: z.enum(['json', 'csv']).default('json'),
});
export type ListQuery = z.output<typeof listQuerySchema>;

/** An instant in a request: ISO 8601 with its zone, or a date, which starts at midnight UTC. Gives epoch ms. */
export const requestInstantSchema = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], 'field.instant')
  .transform((text) => Date.parse(text));
