import type { List } from '@torquetwin/contracts/list.js';
import { useState } from 'react';
import { withParams } from './request.js';
import { useApi, type Resource } from './use-api.js';

export interface PagedList<Item> extends Resource<List<Item>> {
  /** From 1. */
  page: number;
  /** Null where there is no such page. */
  previous: (() => void) | null;
  next: (() => void) | null;
}

/** One page at a time of a list route, so that a long history never piles up in the browser. */
export function useList<Item>(
  path: string,
  { limit = 50, intervalMs }: { limit?: number; intervalMs?: number } = {},
): PagedList<Item> {
  const [trail, setTrail] = useState({ path, cursors: [] as string[] });
  if (trail.path !== path) setTrail({ path, cursors: [] });
  const cursors = trail.path === path ? trail.cursors : [];
  const resource = useApi<List<Item>>(withParams(path, { limit, cursor: cursors.at(-1) }), { intervalMs });
  const following = resource.data?.next ?? null;
  return {
    ...resource,
    page: cursors.length + 1,
    previous: cursors.length === 0 ? null : () => setTrail({ path, cursors: cursors.slice(0, -1) }),
    next: following === null ? null : () => setTrail({ path, cursors: [...cursors, following] }),
  };
}
