import type { Description } from '../../../a11y/node.js';
import { flexLayout } from '../../layout/flex.js';
import { each } from '../base/fragments.js';
import { ViewNode } from '../base/node.js';
import type { ValueProps } from '../base/props.js';
import { roving } from '../behaviours/roving.js';
import { buttonNode } from './button.js';
import { choiceRules, multipleChoice, singleChoice, type Choice, type OptionsProps } from './choices.js';
import { validatedField, type Field, type FieldProps } from './field.js';
import { accentFace } from './metrics.js';
import type { FieldView } from './validation.js';

/** For `choiceButtons`. `value` is that of the chosen option. */
export interface ChoiceButtonsProps<T> extends FieldProps, OptionsProps<T>, ValueProps<T> {}
/** For `multiChoiceButtons`. `value` lists those of the chosen options. */
export interface MultiChoiceButtonsProps<T> extends FieldProps, OptionsProps<T>, ValueProps<readonly T[]> {}

const STRIP = flexLayout({ wrap: true, spacing: 2, alignLines: 'start' });
const INSET = 3;

/** A radio group drawn as a strip of buttons. */
export function choiceButtons<T>(props: ChoiceButtonsProps<T>): FieldView {
  return choiceField(props, singleChoice(props));
}

/** A strip of toggle buttons, which is one Tab stop. */
export function multiChoiceButtons<T>(props: MultiChoiceButtonsProps<T>): FieldView {
  return choiceField(props, multipleChoice(props));
}

function choiceField<T>(props: FieldProps, choice: Choice<T>): FieldView {
  const options = { stretches: false, rules: choiceRules(choice) };
  return validatedField(props, 'choice', (field) => strip(field, choice), options);
}

function strip<T>(field: Field, { multiple, options, isChosen, choose }: Choice<T>): ViewNode {
  const valueOf = new WeakMap<ViewNode, T>();
  const isTabStop = (own: T): boolean => {
    const usable = options().filter(({ disabled }) => !disabled);
    return !group.focused && (usable.find(({ value }) => isChosen(value)) ?? usable[0])?.value === own;
  };
  const buttons = each({ items: options, key: ({ value }) => value }, (option) => {
    const own = option.value.value;
    const describe = (): Partial<Description> =>
      multiple ? { pressed: isChosen(own) } : { role: 'radio', checked: isChosen(own) };
    const view: ViewNode = buttonNode(
      {
        label: () => option.value.label,
        icon: () => option.value.icon,
        kind: 'flat',
        disabled: () => option.value.disabled ?? false,
        height: () => view.scaled(34) - 2 * INSET,
        padding: { horizontal: 13 },
        onPress: () => choose(own, view),
      },
      {
        describe,
        tabStop: () => isTabStop(own),
        style: ({ theme }) => [
          isChosen(own) && { ...accentFace(view), disabled: { background: 'controlPressed' } },
          { radius: Math.max(0, theme.radius - 2) },
        ],
      },
    );
    valueOf.set(view, own);
    return view;
  });
  const group: ViewNode = new ViewNode(
    { ...field.props, padding: INSET },
    {
      layout: () => STRIP,
      style: ({ theme }) => ({
        background: 'control',
        radius: theme.radius + 1,
        border: field.invalid() ? 'danger' : 'controlBorder',
      }),
      behaviours: [roving('both', multiple ? undefined : (view): void => choose(valueOf.get(view) as T, view))],
      describe: () => ({ role: multiple ? 'group' : 'radiogroup', ...field.describe() }),
    },
    buttons,
  );
  return group;
}
