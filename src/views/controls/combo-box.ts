import { bind, demand, read, type Prop, type ValueProps } from '../base/props.js';
import type { View } from '../base/view.js';
import { optionsOf, toggled, type OptionsProps } from './choices.js';
import { DropDown } from './drop-down.js';
import { labelled, type FieldProps } from './field.js';

interface DropDownProps<T> extends FieldProps, OptionsProps<T> {
  /** Shown while nothing is chosen. */
  readonly placeholder?: Prop<string>;
}

export interface ComboBoxProps<T> extends DropDownProps<T>, ValueProps<T> {}
export interface MultiComboBoxProps<T> extends DropDownProps<T>, ValueProps<readonly T[]> {}

/** One choice from a list that drops down. While it is closed, the arrows and letters choose at once. */
export function comboBox<T>(props: ComboBoxProps<T>): View {
  return labelled(props, 'combo box', (field) => {
    const value = bind(props, undefined as T);
    return new DropDown<T>(field, {
      multiple: false,
      options: optionsOf(props),
      isChosen: (candidate) => candidate === value.get(),
      choose: value.set,
      placeholder: () => read(props.placeholder) ?? '',
    }).view;
  });
}

/** Any number of choices from a list that drops down. */
export function multiComboBox<T>(props: MultiComboBoxProps<T>): View {
  return labelled(props, 'combo box', (field) => {
    const [options, binding] = [optionsOf(props), bind(props, [])];
    const values = (): readonly T[] => {
      const chosen = binding.get();
      demand(Array.isArray(chosen), 'The value of a multiple choice must be a list', chosen);
      return chosen;
    };
    return new DropDown<T>(field, {
      multiple: true,
      options,
      isChosen: (candidate) => values().includes(candidate),
      choose: (value, view) => binding.set(toggled(options(), values(), value), view),
      placeholder: () => read(props.placeholder) ?? '',
    }).view;
  });
}
