import { computed } from '@preact/signals-core';
import { bind, checked, demand, type Guard, type Prop, type ValueProps } from '../base/props.js';
import type { Icon } from '../media/icon.js';
import type { Rules } from './validation.js';

/** A choice whose value, of any type, is not the text that shows. */
export interface LabelledOption<T> {
  readonly value: T;
  readonly label: string;
  /** Shown on choice buttons and in a combo box's list. */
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

/** Options, and which of them are chosen. */
export interface Choice<T> {
  readonly multiple: boolean;
  options(): readonly LabelledOption<T>[];
  isChosen(value: T): boolean;
  /** Chooses it, or in a multiple choice toggles it. */
  choose(value: T, guard: Guard): void;
}

export function singleChoice<T>(props: OptionsProps<T> & ValueProps<T>): Choice<T> {
  const options = optionsOf(props);
  const value = bind(props, undefined as T);
  return { multiple: false, options, isChosen: (own) => own === value.get(), choose: value.set };
}

export function multipleChoice<T>(props: OptionsProps<T> & ValueProps<readonly T[]>): Choice<T> {
  const [options, binding] = [optionsOf(props), bind(props, [])];
  const values = (): readonly T[] => {
    const chosen = binding.get();
    demand(Array.isArray(chosen), 'The value of a multiple choice must be a list', chosen);
    return chosen;
  };
  return {
    multiple: true,
    options,
    isChosen: (own) => values().includes(own),
    choose: (own, guard) => binding.set(toggled(options(), values(), own), guard),
  };
}

/** A value that is none of the options shows as no choice, and counts as none. */
export function choiceRules<T>({ multiple, options, isChosen }: Choice<T>): Rules {
  const message = multiple ? 'Choose at least one option.' : 'Choose an option.';
  return { missing: () => (options().some(({ value }) => isChosen(value)) ? undefined : message) };
}

/** `values` with or without `value`, in the order of the options. */
function toggled<T>(options: readonly LabelledOption<T>[], values: readonly T[], value: T): T[] {
  const next = new Set(values);
  if (!next.delete(value)) next.add(value);
  const known = options.map((option) => option.value).filter((candidate) => next.delete(candidate));
  return [...known, ...next];
}
