import { inflate } from '../../../core/geometry.js';
import { bind, nameProp, read, type Prop, type ValueProps } from '../base/props.js';
import type { View } from '../base/view.js';
import { ICONS } from '../media/icon.js';
import { checkRow, markColor, paintWell, type CheckRowProps } from './check-row.js';

/** For `checkBox`. `value` is whether it is ticked. */
export interface CheckBoxProps extends CheckRowProps, ValueProps<boolean> {
  /** Shows a dash, for a box that stands for several others of which only some are on. Pressing it then turns it on. */
  readonly mixed?: Prop<boolean>;
  readonly required?: Prop<boolean>;
}

/** A labelled box that a click or Space ticks and clears. */
export function checkBox(props: CheckBoxProps): View {
  const name = nameProp(props, 'check box');
  const value = bind(props, false);
  const state = (): boolean | 'mixed' => (read(props.mixed) ? 'mixed' : Boolean(value.get()));
  return checkRow(props, name, {
    width: 20,
    height: 20,
    act: (control) => value.set(state() !== true, control, state() === 'mixed'),
    describe: () => ({ role: 'checkbox', checked: state(), required: read(props.required) }),
    paint(painter, rect, control) {
      paintWell(painter, rect, Math.min(control.theme.radius, control.scaled(5)), state() !== false, control);
      if (state())
        painter.icon(
          state() === 'mixed' ? ICONS.remove : ICONS.check,
          inflate(rect, -control.scaled(3)),
          markColor(control),
        );
    },
  });
}
