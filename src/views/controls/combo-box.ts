import { read, type Prop, type ValueProps } from '../base/props.js';
import { choiceRules, multipleChoice, singleChoice, type Choice, type OptionsProps } from './choices.js';
import { DropDown } from './drop-down.js';
import { validatedField, type FieldProps } from './field.js';
import type { FieldView } from './validation.js';

interface DropDownProps<T> extends FieldProps, OptionsProps<T> {
  /** Shown while nothing is chosen. */
  readonly placeholder?: Prop<string>;
}

/** For `comboBox`. `value` is that of the chosen option. */
export interface ComboBoxProps<T> extends DropDownProps<T>, ValueProps<T> {}
/** For `multiComboBox`. `value` lists those of the chosen options. */
export interface MultiComboBoxProps<T> extends DropDownProps<T>, ValueProps<readonly T[]> {}

/** One choice from a list that drops down. While it is closed, the arrows and letters choose at once. */
export function comboBox<T>(props: ComboBoxProps<T>): FieldView {
  return dropDown(props, singleChoice(props));
}

/** Any number of choices from a list that drops down. */
export function multiComboBox<T>(props: MultiComboBoxProps<T>): FieldView {
  return dropDown(props, multipleChoice(props));
}

function dropDown<T>(props: DropDownProps<T>, choice: Choice<T>): FieldView {
  const placeholder = (): string => read(props.placeholder) ?? '';
  const rules = choiceRules(choice);
  return validatedField(props, 'combo box', (field) => new DropDown(field, { ...choice, placeholder }).view, { rules });
}
