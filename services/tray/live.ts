import { Signal } from '@preact/signals-core';
import { watched } from '../../core/callbacks.js';
import type { Live } from './contract.js';

export function read<T>(live: Live<T>): T {
  if (typeof live === 'function') return watched((live as () => T)());
  return isSignal(live) ? (live.value as T) : (live as T);
}

/** A computed signal has a `value` with no setter. */
export function isWritable<T>(live: Live<T>): live is Signal<T> {
  if (!isSignal(live)) return false;
  return Object.getOwnPropertyDescriptor(Object.getPrototypeOf(live), 'value')?.set !== undefined;
}

/** By the brand, since the app may have another copy of the signals package. */
function isSignal(value: unknown): value is Signal {
  return (value as Partial<Signal> | undefined)?.brand === Signal.prototype.brand;
}
