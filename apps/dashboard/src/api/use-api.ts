import type { List } from '@torquetwin/contracts/list.js';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useIsLive } from '../live/use-plant.js';
import { refresh } from './query-client.js';
import { request, withParams } from './request.js';

export interface Resource<Data> {
  /** The last good answer; null while loading. It is old when there is an error. */
  data: Data | null;
  error: string | null;
  reload: () => void;
}

interface Options<Data> {
  /** In the place of a GET of the key. The key must then name all that the result depends on. */
  load?: () => Promise<Data>;
  intervalMs?: number | undefined;
  paused?: boolean;
  /** Keeps the last answer on show while a changed request loads, as a slider or a zoom wants. */
  keepPrevious?: boolean;
  /** Plain data. A change of it loads the same request again. */
  version?: unknown;
}

/** The JSON at a path under /api/v1. It loads now, when the connection returns, and at intervals while the tab shows. */
export function useApi<Data>(key: string, options: Options<Data> = {}): Resource<Data> {
  const { load = () => request<Data>('GET', key), intervalMs, paused, keepPrevious, version } = options;
  // A query with no data forgets its error at each new try. The page must show it until an answer comes.
  const [failure, setFailure] = useState<{ key: string; error: Error } | null>(null);
  const { data, error, isSuccess, isPlaceholderData } = useQuery({
    queryKey: [key, version],
    // Only a query that reads its signal is cancelled, and so leaves the cache, as soon as its component goes.
    queryFn: ({ signal }) => load().finally(() => signal.throwIfAborted()),
    enabled: useIsLive() && !paused,
    refetchInterval: intervalMs ?? false,
    refetchOnWindowFocus: intervalMs !== undefined,
    placeholderData: (old, query) => (!failure && (keepPrevious || query?.queryKey[0] === key) ? old : undefined),
  });
  if (error && error !== failure?.error) setFailure({ key, error });
  if (failure && isSuccess && !isPlaceholderData) setFailure(null);
  return {
    data: data ?? null,
    error: failure?.key === key ? failure.error.message : null,
    reload: () => void refresh(key),
  };
}

export interface PagedList<Item> extends Resource<List<Item>> {
  /** From 1. */
  page: number;
  /** Null where there is no such page. */
  previous: (() => void) | null;
  next: (() => void) | null;
}

/** One page at a time of a list route, so that a long history never piles up in the browser. */
export function usePagedApi<Item>(
  path: string,
  { limit = 50, ...options }: Options<List<Item>> & { limit?: number } = {},
): PagedList<Item> {
  const [trail, setTrail] = useState({ path, cursors: [] as string[] });
  if (trail.path !== path) setTrail({ path, cursors: [] });
  const cursors = trail.path === path ? trail.cursors : [];
  const resource = useApi(withParams(path, { limit, cursor: cursors.at(-1) }), options);
  const following = resource.data?.next ?? null;
  return {
    ...resource,
    page: cursors.length + 1,
    previous: cursors.length === 0 ? null : () => setTrail({ path, cursors: cursors.slice(0, -1) }),
    next: following === null ? null : () => setTrail({ path, cursors: [...cursors, following] }),
  };
}
