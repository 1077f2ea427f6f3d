import { z } from 'zod';
import { requestInstantSchema } from './list.js';

export const periodShape = { from: requestInstantSchema.optional(), to: requestInstantSchema.optional() };

/** For `.check()` on a query that has `from` and `to`: swapped ends would give an empty answer that looks true. */
export const periodInOrder = z.refine<{ from?: number | undefined; to?: number | undefined }>(
  ({ from, to }) => from === undefined || to === undefined || from <= to,
  { path: ['to'], error: 'field.before-from' },
);
