import { useSyncExternalStore } from 'react';
import { daemonTimeMs } from '../live/connection.js';
import { preferences, type Preferences } from '../preferences/preferences.js';
import { useStore } from '../state/store.js';
import { createFormat, type Format } from './format.js';

/** Date formats and compiled sentences are slow to make, so all components share them. */
const formats = new WeakMap<Preferences, Format>();

/** Formats in the user's units and time zone. */
export function useFormat(): Format {
  const chosen = useStore(preferences);
  if (!formats.has(chosen)) formats.set(chosen, createFormat(chosen));
  return formats.get(chosen)!;
}

/** An instant as text, which gains its date once its day is over. */
export function useTimestamp(at: string | number): string {
  const format = useFormat();
  return useSyncExternalStore(everyMinute, () => format.moment(at, daemonTimeMs.get() ?? Date.now()));
}

function everyMinute(listener: () => void): () => void {
  const timer = setInterval(listener, 60_000);
  return () => clearInterval(timer);
}
