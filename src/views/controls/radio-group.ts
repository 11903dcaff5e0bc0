import { inflate } from '../../../core/geometry.js';
import { flexLayout } from '../../layout/flex.js';
import { columnLayout } from '../../layout/linear.js';
import { each } from '../base/fragments.js';
import { ViewNode } from '../base/node.js';
import type { ValueProps } from '../base/props.js';
import { roving } from '../behaviours/roving.js';
import { checkRow, markColor, paintWell } from './check-row.js';
import { choiceRules, singleChoice, type OptionsProps } from './choices.js';
import { validatedField, type Field, type FieldProps } from './field.js';
import type { FieldView } from './validation.js';

/** For `radioGroup`. `value` is that of the chosen option. */
export interface RadioGroupProps<T> extends FieldProps, OptionsProps<T>, ValueProps<T> {
  /** Default: `vertical`. */
  readonly orientation?: 'horizontal' | 'vertical';
}

const LAYOUTS = {
  vertical: columnLayout({ spacing: 4 }),
  horizontal: flexLayout({ wrap: true, spacing: 20, lineSpacing: 4, alignLines: 'start' }),
};

/** One Tab stop, within which the arrows choose. Without a value, nothing is chosen at first. */
export function radioGroup<T>(props: RadioGroupProps<T>): FieldView {
  const choice = singleChoice(props);
  const { options, isChosen, choose } = choice;
  const makeGroup = (field: Field): ViewNode => {
    const valueOf = new WeakMap<ViewNode, T>();
    const tabStop = (): T | undefined => {
      const usable = options().filter(({ disabled }) => !disabled);
      return (
        usable.find((option) => valueOf.get(group.window.focus.current!) === option.value) ??
        usable.find((option) => isChosen(option.value)) ??
        usable[0]
      )?.value;
    };

    const radios = each({ items: options, key: (option) => option.value }, (option) => {
      const own = option.value.value;
      const on = (): boolean => isChosen(own);
      const name = (): string => option.value.label;
      const radio = checkRow({ label: name, disabled: () => option.value.disabled ?? false }, name, {
        width: 20,
        height: 20,
        act: (control) => choose(own, control),
        tabStop: () => tabStop() === own,
        describe: () => ({ role: 'radio', checked: on() }),
        paint(painter, rect, control) {
          paintWell(painter, rect, rect.width / 2, on(), control, field.invalid());
          const dot = inflate(rect, -control.scaled(6));
          if (on()) painter.box(dot, { radius: dot.width / 2, fill: markColor(control) });
        },
      });
      valueOf.set(radio, own);
      return radio;
    });
    const group: ViewNode = new ViewNode(
      field.props,
      {
        stretches: true,
        layout: () => LAYOUTS[props.orientation ?? 'vertical'],
        behaviours: [roving('both', (radio) => choose(valueOf.get(radio) as T, radio))],
        describe: () => ({ role: 'radiogroup', ...field.describe() }),
      },
      radios,
    );
    return group;
  };
  return validatedField(props, 'radio group', makeGroup, { rules: choiceRules(choice) });
}
