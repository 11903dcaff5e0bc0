import { inflate } from '../../../core/geometry.js';
import { bind, nameProp, read, type Prop, type ValueProps } from '../base/props.js';
import { ICONS } from '../media/icon.js';
import { checkRow, markColor, paintWell, type CheckRowProps } from './check-row.js';
import { asField, Validity, type FieldView } from './validation.js';

/** For `checkBox`. `value` is whether it is ticked. */
export interface CheckBoxProps extends CheckRowProps, ValueProps<boolean> {
  /** Shows a dash, for a box that stands for several others of which only some are on. Pressing it then turns it on. */
  readonly mixed?: Prop<boolean>;
  /** Until it is ticked it is not `valid`, and `validateForm` says so. */
  readonly required?: Prop<boolean>;
}

/** A labelled box that a click or Space ticks and clears. */
export function checkBox(props: CheckBoxProps): FieldView {
  const name = nameProp(props, 'check box');
  const value = bind(props, false);
  const state = (): boolean | 'mixed' => (read(props.mixed) ? 'mixed' : Boolean(value.get()));
  const missing = (): string | undefined => (state() === true ? undefined : 'Tick this box to go on.');
  const validity = new Validity({ required: props.required }, { missing });
  const view = checkRow(props, name, {
    width: 20,
    height: 20,
    error: validity.canFail ? (): string | undefined => validity.message : undefined,
    act: (control) => value.set(state() !== true, control, state() === 'mixed'),
    describe: () => ({ role: 'checkbox', checked: state(), required: read(props.required) }),
    paint(painter, rect, control) {
      const radius = Math.min(control.theme.radius, control.scaled(5));
      paintWell(painter, rect, radius, state() !== false, control, validity.message !== undefined);
      if (!state()) return;
      const mark = state() === 'mixed' ? ICONS.remove : ICONS.check;
      painter.icon(mark, inflate(rect, -control.scaled(3)), markColor(control));
    },
  });
  return asField(view, validity, name);
}
