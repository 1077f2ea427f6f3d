import { useSyncExternalStore } from 'react';

/** One value that components can watch. Only its own watchers render when it changes. */
export class Store<Value> {
  private readonly listeners = new Set<() => void>();

  constructor(private value: Value) {}

  readonly get = (): Value => this.value;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  set(value: Value): void {
    if (Object.is(value, this.value)) return;
    this.value = value;
    for (const listener of this.listeners) listener();
  }

  /** Keeps the old value, and so renders nothing, when the new one has the same content. */
  setIfDifferent(value: Value): void {
    if (JSON.stringify(value) !== JSON.stringify(this.value)) this.set(value);
  }
}

export function useStore<Value>(store: Store<Value>): Value {
  return useSyncExternalStore(store.subscribe, store.get);
}
