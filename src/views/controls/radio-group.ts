import { inflate } from '../../../core/geometry.js';
import { flexLayout } from '../../layout/flex.js';
import { columnLayout } from '../../layout/linear.js';
import { each } from '../base/fragments.js';
import { ViewNode } from '../base/node.js';
import { bind, type ValueProps } from '../base/props.js';
import type { View } from '../base/view.js';
import { roving } from '../behaviours/roving.js';
import { checkRow, markColor, paintWell } from './check-row.js';
import { optionsOf, type OptionsProps } from './choices.js';
import { labelled, type FieldProps } from './field.js';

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
export function radioGroup<T>(props: RadioGroupProps<T>): View {
  return labelled(props, 'radio group', (field) => {
    const options = optionsOf(props);
    const value = bind(props, undefined as T);
    const valueOf = new WeakMap<ViewNode, T>();
    const tabStop = (): T | undefined => {
      const usable = options().filter(({ disabled }) => !disabled);
      return (
        usable.find((option) => valueOf.get(group.window.focus.current!) === option.value) ??
        usable.find((option) => option.value === value.get()) ??
        usable[0]
      )?.value;
    };

    const radios = each({ items: options, key: (option) => option.value }, (option) => {
      const own = option.value.value;
      const on = (): boolean => value.get() === own;
      const name = (): string => option.value.label;
      const radio = checkRow({ label: name, disabled: () => option.value.disabled ?? false }, name, {
        width: 20,
        height: 20,
        act: (control) => value.set(own, control),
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
        behaviours: [roving('both', (radio) => value.set(valueOf.get(radio) as T, radio))],
        describe: () => ({ role: 'radiogroup', ...field.describe() }),
      },
      radios,
    );
    return group;
  });
}
