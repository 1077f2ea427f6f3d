import { Store, useStore } from '../state/store.js';

const address = new Store(new URL(location.href));

function readAddress(): void {
  address.set(new URL(location.href));
}

export function watchHistory(): void {
  addEventListener('popstate', readAddress);
}

export function useLocation(): URL {
  return useStore(address);
}

export function navigate(to: string, { replace = false } = {}): void {
  const before = location.pathname;
  history[replace ? 'replaceState' : 'pushState'](null, '', to);
  readAddress();
  if (location.pathname !== before) scrollTo(0, 0);
}

/** The address with some query parameters changed; null removes one. */
export function withSearchParams(from: URL, changes: Record<string, string | null>): string {
  const url = new URL(from);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url.pathname + url.search;
}

/** Keeps a view's settings in its address, so that it can be bookmarked. */
export function setSearchParams(changes: Record<string, string | null>): void {
  navigate(withSearchParams(address.get(), changes), { replace: true });
}

export function useWallMode(): boolean {
  return useLocation().searchParams.has('wall');
}

/** One query parameter as state; null while it is absent. */
export function useSearchParam(name: string): [string | null, (value: string | null) => void] {
  return [useLocation().searchParams.get(name), (value) => setSearchParams({ [name]: value === '' ? null : value })];
}
