import { animated, QUICK } from '../base/motion.js';
import { bind, nameProp, type ValueProps } from '../base/props.js';
import { checkRow, markColor, type CheckRowProps } from './check-row.js';
import { accentFill } from './metrics.js';
import { asField, Validity, type FieldView } from './validation.js';

/** For `toggleSwitch`. `value` is whether it is on. */
export interface ToggleSwitchProps extends CheckRowProps, ValueProps<boolean> {}

/** For a setting that takes effect at once. */
export function toggleSwitch(props: ToggleSwitchProps): FieldView {
  const name = nameProp(props, 'switch');
  const value = bind(props, false);
  const travel = animated(() => (value.get() ? 1 : 0), QUICK);
  const view = checkRow(props, name, {
    width: 44,
    height: 24,
    act: (control) => value.set(!value.get(), control),
    describe: () => ({ role: 'switch', checked: Boolean(value.get()) }),
    paint(painter, rect, control) {
      const [on, inset] = [value.get(), control.scaled(3)];
      const off = control.disabled ? 'track' : control.is('hover') ? 'textMuted' : 'borderStrong';
      painter.box(rect, { radius: rect.height / 2, fill: on ? accentFill(control) : off });
      const size = rect.height - 2 * inset;
      const along = control.rtl ? 1 - travel.value : travel.value;
      const knob = { x: inset + Math.round(along * (rect.width - rect.height)), y: inset, width: size, height: size };
      painter.box(knob, { radius: size / 2, fill: on ? markColor(control) : 'field' });
    },
  });
  return asField(view, new Validity({}, {}), name);
}
