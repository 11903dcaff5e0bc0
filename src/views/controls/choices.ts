import { computed } from '@preact/signals-core';
import { checked, demand, type Prop } from '../base/props.js';
import type { Icon } from '../media/icon.js';

export interface LabelledOption<T> {
  readonly value: T;
  readonly label: string;
  readonly icon?: Icon;
  readonly disabled?: boolean;
}

/** A string is its own value and label. */
export type Option<T> = (T & string) | LabelledOption<T>;

export interface OptionsProps<T> {
  readonly options: Prop<readonly Option<T>[]>;
}

export function optionsOf<T>(props: OptionsProps<T>): () => readonly LabelledOption<T>[] {
  const list = checked(props?.options, (options) => {
    demand(Array.isArray(options), 'options must be a list', options);
    const all = (options as readonly Option<T>[]).map((option): LabelledOption<T> =>
      typeof option === 'string' ? { value: option, label: option } : option,
    );
    const seen = new Set<T>();
    for (const option of all) {
      demand(typeof option?.label === 'string', 'An option must be a string or { value, label }', option);
      demand(!seen.has(option.value), 'Each option needs a value of its own', option.value);
      seen.add(option.value);
    }
    return all;
  });
  const cached = computed(list);
  return () => cached.value;
}

/** `values` with or without `value`, in the order of the options. */
export function toggled<T>(options: readonly LabelledOption<T>[], values: readonly T[], value: T): T[] {
  const next = new Set(values);
  if (!next.delete(value)) next.add(value);
  const known = options.map((option) => option.value).filter((candidate) => next.delete(candidate));
  return [...known, ...next];
}
