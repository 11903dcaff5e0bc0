import { signal } from '@preact/signals-core';
import type { InputPurpose } from '../../../core/text-input.js';
import { rowLayout } from '../../layout/linear.js';
import { isPlain } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import { bind, demand, isReactive, read, type Binding, type Prop, type ValueProps } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { Child } from '../base/view.js';
import { buttonNode, type ButtonProps, type ButtonSpec } from '../controls/button.js';
import { validatedField, type Field, type FieldProps } from '../controls/field.js';
import { FIELD_PADDING, fieldFace } from '../controls/metrics.js';
import type { FieldView, Rules } from '../controls/validation.js';
import { icon } from '../media/icon.js';
import type { Editable } from './editable.js';
import { textInput, type TextInputOptions } from './text-input.js';

/** What every field for text takes, and all that `searchField` and `emailField` do. */
export interface LineFieldProps extends FieldProps, ValueProps<string> {
  readonly placeholder?: Prop<string>;
  readonly readOnly?: Prop<boolean>;
  /** The most characters that the user can enter. */
  readonly maxLength?: Prop<number>;
  /** Enter was pressed; in a multi-line field, Control+Enter. Without this, the default button gets the key. */
  readonly onSubmit?: (value: string) => unknown;
}

/** For `textField`: those of any field, its lines, and what it is for. */
export interface TextFieldProps extends LineFieldProps {
  /** It grows with its text unless given a height. Tab leaves it. */
  readonly multiline?: boolean;
  /** The fewest lines that a multi-line field shows. Default: 3. */
  readonly rows?: number;
  /** Picks an on-screen keyboard's layout and an input method's mode. Default: `text`. */
  readonly purpose?: InputPurpose;
}

/** For `passwordField`: those of any field, and whether the user may see the text. */
export interface PasswordFieldProps extends LineFieldProps {
  /** Adds a button that shows the password on the screen. Screen readers get bullets even then. */
  readonly revealable?: boolean;
}

const FOR_THE_POINTER = {
  role: 'generic',
  name: undefined,
  description: '',
  activatable: undefined,
  focusable: false,
} as const;
const FRAME = rowLayout({});

/** Editable text of one line or several, with undo, the clipboard and input methods. */
export function textField(props: TextFieldProps): FieldView {
  const value = textBinding(props);
  const control = (field: Field): ViewNode => {
    const { multiline = false, rows = 3, purpose = 'text' } = props;
    demand(Number.isInteger(rows) && rows >= 1, 'rows must be a whole number from 1', rows);
    const shape = multiline ? { multiline, rows, grows: (props.height ?? 'shrink') === 'shrink' } : {};
    return fieldFrame(field, inputFor(props, field, { value, purpose, ...shape }).view);
  };
  return validatedField(props, 'text field', control, { rules: textRules(props, () => value.get().trim()) });
}

/** Once the user has left it, text that is no address is marked as invalid, unless `error` says otherwise. */
export function emailField(props: LineFieldProps): FieldView {
  const value = textBinding(props);
  const left = signal(false);
  const isAcceptable = (): boolean => value.get() === '' || /^[^\s@]+@[^\s@]+$/.test(value.get().trim());
  const rules: Rules = {
    ...textRules(props, value.get),
    problem: () =>
      props.error !== undefined || isAcceptable() ? undefined : 'Enter an address such as name@example.org.',
    isFinished: () => left.value,
    reset: () => void (left.value = false),
  };
  const control = (field: Field): ViewNode => {
    const behaviours = [{ blur: (): void => void (left.value = true) }];
    return fieldFrame(field, inputFor(props, field, { value, purpose: 'email', behaviours }).view);
  };
  return validatedField(props, 'e-mail field', control, { rules });
}

/** A field that shows bullets, and keeps its text from screen readers and input methods. */
export function passwordField(props: PasswordFieldProps): FieldView {
  const value = textBinding(props);
  const control = (field: Field): ViewNode => {
    const revealed = signal(false);
    const { view } = inputFor(props, field, { value, secret: true, masked: () => !revealed.value });
    const toggle =
      props.revealable &&
      fieldButton(
        {
          label: 'Show password',
          icon: () => (revealed.value ? 'eye-off' : 'eye'),
          onPress: () => (revealed.value = !revealed.value),
        },
        { describe: () => ({ pressed: revealed.value }), tabStop: undefined, keepsFocusAway: false },
      );
    return fieldFrame(field, [view, toggle]);
  };
  return validatedField(props, 'password field', control, { rules: textRules(props, value.get) });
}

/** Escape clears it. Its label is hidden by default, and serves as the placeholder. */
export function searchField(props: LineFieldProps): FieldView {
  const value = textBinding(props);
  const control = (field: Field): ViewNode => {
    const clear = (): boolean =>
      editable.state.text !== '' && editable.replace({ start: 0, end: editable.state.text.length }, '');
    const { view, editable } = inputFor({ placeholder: props.label, ...props }, field, {
      value,
      describe: () => ({ ...field.describe(), role: 'searchbox' }),
      behaviours: [{ key: ({ type, key }) => type === 'keydown' && key === 'Escape' && clear() }],
    });
    return fieldFrame(field, [
      icon({ icon: 'search', padding: { start: FIELD_PADDING }, style: { color: 'textMuted' } }),
      view,
      fieldButton({ label: 'Clear', icon: 'close', visible: () => editable.state.text !== '', onPress: clear }),
    ]);
  };
  const rules = textRules(props, () => value.get().trim());
  return validatedField({ labelPosition: 'hidden', ...props }, 'search field', control, { rules });
}

/** The box around a field's text and buttons. */
export function fieldFrame(field: Field, children: Child): ViewNode {
  return new ViewNode(
    {},
    { stretches: true, layout: () => FRAME, style: (view) => fieldFace(view, field.invalid()) },
    children,
  );
}

/** A small button inside a field's box. The field's own keys do the same, so Tab and screen readers pass it by. */
export function fieldButton(props: ButtonProps, spec?: ButtonSpec): ViewNode {
  return buttonNode(
    { kind: 'flat', labelHidden: true, alignY: 'stretch', ...props },
    { tabStop: () => false, keepsFocusAway: true, ring: 'inside', describe: () => FOR_THE_POINTER, ...spec },
  );
}

function textBinding(props: LineFieldProps): Binding<string> {
  const value = props?.value ?? '';
  demand(isReactive(value) || typeof value === 'string', "A text field's value must be a string", typeof value);
  return bind(props ?? {}, '');
}

/** Nobody can fill in a read-only field, so it is never asked for. */
function textRules(props: LineFieldProps, content: () => string): Rules {
  return { missing: () => (content() || read(props.readOnly) ? undefined : 'Fill in this field.') };
}

function inputFor(
  props: LineFieldProps,
  field: Field,
  options: Pick<TextInputOptions, 'value'> & Partial<TextInputOptions>,
): { view: ViewNode; editable: Editable } {
  const { value } = options;
  const submitting: Behaviour = {
    key(event, view) {
      if (event.type !== 'keydown' || event.key !== 'Enter' || event.composing || !props.onSubmit) return false;
      if (options.multiline ? !event.modifiers.control : !isPlain(event)) return false;
      view.guard(() => props.onSubmit!(value.get()));
      return true;
    },
  };
  return textInput(field.props, {
    multiline: false,
    secret: false,
    purpose: 'text',
    masked: () => false,
    readOnly: () => read(props.readOnly) ?? false,
    maxLength: () => read(props.maxLength),
    placeholder: () => read(props.placeholder),
    describe: field.describe,
    ...options,
    behaviours: [submitting, ...(options.behaviours ?? [])],
  });
}
