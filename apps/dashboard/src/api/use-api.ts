import { useCallback, useEffect, useState } from 'react';
import { useIsLive } from '../live/use-plant.js';
import { messageOf, request, RequestError } from './request.js';
import { refreshSession } from './session.js';

export interface Resource<Data> {
  /** The last good answer; null while loading. It is old when there is an error. */
  data: Data | null;
  error: string | null;
  reload: () => void;
}

interface Options {
  intervalMs?: number | undefined;
  paused?: boolean;
  /** Keeps the last answer on show while a changed request loads, as a slider or a zoom wants. */
  keepPrevious?: boolean;
}

const LOADING = { data: null, error: null };

/**
 * Loads now, again whenever the connection returns, and then every `intervalMs` while the tab is shown.
 * `load` must keep its identity (useCallback): a new one starts from nothing.
 */
export function useResource<Data>(
  load: () => Promise<Data>,
  { intervalMs, paused = false, keepPrevious = false }: Options = {},
): Resource<Data> {
  const [state, setState] = useState<Omit<Resource<Data>, 'reload'> & { load: unknown }>({ ...LOADING, load });
  const [round, setRound] = useState(0);
  const reload = useCallback(() => setRound((count) => count + 1), []);
  const wanted = useIsLive() && !paused;

  useEffect(() => {
    if (!wanted) return;
    let current = true;
    let timer: ReturnType<typeof setTimeout> | undefined;

    async function refresh(first: boolean): Promise<void> {
      try {
        if (first || !document.hidden) {
          const data = await load();
          if (current) setState({ data, error: null, load });
        }
      } catch (failure) {
        const error = messageOf(failure);
        if (failure instanceof RequestError && failure.status === 401) void refreshSession();
        if (current) setState((old) => ({ data: old.load === load ? old.data : null, error, load }));
      }
      if (current && intervalMs !== undefined) timer = setTimeout(() => void refresh(false), intervalMs);
    }

    void refresh(true);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [load, intervalMs, wanted, round]);

  const { data, error } = state.load === load || (keepPrevious && state.error === null) ? state : LOADING;
  return { data, error, reload };
}

/** The JSON at a path under /api/v1. */
export function useApi<Data>(path: string, options?: Options): Resource<Data> {
  return useResource(
    useCallback(() => request<Data>('GET', path), [path]),
    options,
  );
}
