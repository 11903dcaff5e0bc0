import { effect } from '@preact/signals-core';

export interface Tracked<T> {
  readonly value: T;
  /** Stops listening. */
  readonly release: () => void;
}

/**
 * Computes once, and calls `onStale` once, when a signal that was read changes. The work is not redone until someone
 * asks, so a thousand changes between two frames cost one.
 */
export function track<T>(compute: () => T, onStale: () => void): Tracked<T> {
  let value!: T;
  let computed = false;
  const release = effect(() => {
    if (computed) return onStale();
    computed = true;
    value = compute();
  });
  return { value, release };
}
