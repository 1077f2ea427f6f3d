import { MutationCache, notifyManager, QueryCache, QueryClient } from '@tanstack/react-query';
import { RequestError } from './request.js';
import { refreshSession } from './session.js';

function onError(error: Error): void {
  if (error instanceof RequestError && error.status === 401) void refreshSession();
}

/**
 * The library's defaults would hide faults. Here a request is tried once, is never held back until the browser thinks
 * it is online, and leaves nothing in the cache when its component has gone.
 */
const ONCE = { retry: false, networkMode: 'always', gcTime: 0 } as const;

export const queryClient: QueryClient = new QueryClient({
  defaultOptions: { queries: ONCE, mutations: ONCE },
  queryCache: new QueryCache({ onError }),
  mutationCache: new MutationCache({ onError, onSuccess: () => void refresh() }),
});

/** Loads one request again, or all that are on show. A load that is under way may predate a change, so it is dropped. */
export async function refresh(key?: string): Promise<void> {
  const filter = key === undefined ? {} : { queryKey: [key] };
  await queryClient.cancelQueries(filter);
  await queryClient.invalidateQueries(filter);
}

// With the default timer, a button would stay enabled long enough for a second click.
notifyManager.setScheduler((notify) => queueMicrotask(notify));
