import { Signal, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import { inspect } from 'node:util';
import { isThenable, refusePromise, watched } from '../../../core/callbacks.js';
import { MullionError } from '../../../core/errors.js';

/** A value, a signal, or a function of signals. The view follows the last two as they change. */
export type Prop<T> = T | ReadonlySignal<T> | (() => T);

/** The state of a control that the user can change. */
export interface ValueProps<T> {
  /**
   * A plain value is where the control starts. A writable signal binds both ways. With a computed signal or a
   * function, the control shows only what that says, and `onChange` tells what the user asked for.
   */
  readonly value?: Prop<T>;
  /** Called for the user's changes, and not for the program's. */
  readonly onChange?: (value: T) => unknown;
}

export function read<T>(prop: Prop<T>): T;
export function read<T>(prop: Prop<T> | undefined): T | undefined;
export function read<T>(prop: Prop<T> | undefined): T | undefined {
  if (typeof prop === 'function') return watched((prop as () => T)());
  return prop instanceof Signal ? watched((prop as Signal<T>).value) : (prop as T);
}

export function isReactive(prop: unknown): boolean {
  return typeof prop === 'function' || prop instanceof Signal;
}

/** Calls the app's code, and sends what it throws or rejects with to the error sink. */
export interface Guard {
  guard(callback: () => unknown): void;
}

export interface Binding<T> {
  get(): T;
  /** Takes a change that the user made. The same value again is no change, unless `always`. */
  set(value: T, guard: Guard, always?: boolean): void;
}

export function bind<T>({ value, onChange }: ValueProps<T>, initial: T): Binding<T> {
  // Where there is no default, as in a choice, null is a value like any other.
  const start = (initial === undefined ? value : (value ?? initial)) as T;
  const source = isReactive(value) ? (value as Prop<T>) : signal(start);
  const writable = isWritable(source);
  return {
    get: () => read(source),
    set(next, guard, always) {
      if (!always && untracked(() => Object.is(next, read(source)))) return;
      if (writable) guard.guard(() => ((source as Signal<T>).value = next));
      if (onChange) guard.guard(() => onChange(next));
    },
  };
}

/** For state that the view changes too: a writable signal binds both ways, and a plain value is where it starts. */
export function stateProp<T>(prop: T | Signal<T>, what: string): Signal<T> {
  demand(!isReactive(prop) || isWritable(prop), `${what} must be a plain value or a writable signal`, prop);
  return isWritable(prop) ? (prop as Signal<T>) : signal(prop as T);
}

/** A computed signal is a Signal too, with no setter. */
function isWritable(prop: unknown): boolean {
  return prop instanceof Signal && Object.getPrototypeOf(prop) === Signal.prototype;
}

export function demand(holds: unknown, rule: string, value: unknown): asserts holds {
  if (holds) return;
  if (isThenable(value)) throw refusePromise(value, new MullionError('invalid-argument', `${rule}, not a promise.`));
  const shown = inspect(value, { depth: 0, maxStringLength: 40, maxArrayLength: 5, breakLength: Infinity });
  throw new MullionError('invalid-argument', `${rule}, not ${shown}.`);
}

/** Checks a plain value now, so that the error points at the call, and a changing one each time it is read. */
export function checked<T, Result>(prop: Prop<T>, check: (value: T) => Result): () => Result {
  if (isReactive(prop)) return () => check(read(prop));
  const result = check(prop as T);
  return () => result;
}

export function textProp(prop: Prop<string | number>, what: string): () => string {
  return checked(prop, (text) => {
    demand(typeof text === 'string' || typeof text === 'number', `${what} must be a string`, text);
    return String(text);
  });
}

/** The name that a screen reader says. */
export function nameProp(props: { readonly label: Prop<string> } | undefined, control: string): () => string {
  const label = props?.label;
  const rule = `A ${control} needs a label for screen readers. It must be some text`;
  demand(isReactive(label) || (typeof label === 'string' && label.trim()), rule, label);
  return textProp(label!, `A ${control}'s label`);
}

export function oneOf<T extends string>(value: T, choices: readonly T[], what: string): T {
  demand(choices.includes(value), `${what} must be one of ${choices.join(', ')}`, value);
  return value;
}

export function pixels(value: number, what: string): number {
  demand(typeof value === 'number' && value >= 0 && value < Infinity, `${what} must be 0 or more pixels`, value);
  return Math.round(value);
}
