import type { ViewNode } from '../base/node.js';
import { bind } from '../base/props.js';
import type { View } from '../base/view.js';
import type { FieldProps } from '../controls/field.js';
import { calendarNode, dayLimits, type DayProps } from './calendar.js';
import { addDays, checkDay, formatDay, parseDay, today } from './dates.js';
import { pickerField } from './picker-field.js';

/** For `datePicker`. `value`, `min` and `max` are days as `YYYY-MM-DD`. */
export interface DatePickerProps extends FieldProps, DayProps {}

/** A day, shown and typed in the user's locale. An empty field is undefined. */
export function datePicker(props: DatePickerProps): View {
  const [value, limits] = [bind(props ?? {}, undefined), dayLimits(props ?? {})];
  const format = (day: string | undefined): string => (day ? formatDay(day, view.window.locale) : '');
  const get = (): string | undefined => checkDay(value.get());
  const view: ViewNode = pickerField(props, {
    kind: 'date picker',
    icon: 'calendar',
    buttonLabel: 'Choose a date',
    get,
    set: value.set,
    format,
    example: () => format(`${today().slice(0, 4)}-12-31`),
    parse(text) {
      const day = parseDay(text, view.window.locale);
      return text.trim() === '' || (day && day >= limits().min && day <= limits().max) ? { value: day } : undefined;
    },
    complaint() {
      const range = `${props.min ? ` from ${format(limits().min)}` : ''}${props.max ? ` up to ${format(limits().max)}` : ''}`;
      return range ? `Enter a date${range}.` : `Enter a date such as ${format(`${today().slice(0, 4)}-12-31`)}.`;
    },
    step: (steps) => [limits().min, get() ? addDays(get()!, steps) : today(), limits().max].sort()[1]!,
    panel: (close) =>
      calendarNode(
        {
          label: props.label,
          min: props.min,
          max: props.max,
          value: get,
          onChange: (day) => value.set(day, view),
          autofocus: true,
        },
        close,
      ),
  });
  return view;
}
