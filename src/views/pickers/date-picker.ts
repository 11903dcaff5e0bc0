import type { ViewNode } from '../base/node.js';
import { bind } from '../base/props.js';
import type { FieldProps } from '../controls/field.js';
import type { FieldView } from '../controls/validation.js';
import { GREGORIAN, shownCalendar } from '../formats/calendars.js';
import { addDays, checkDay, today } from '../formats/days.js';
import { editableDay } from '../formats/format-day.js';
import { parseDay } from '../formats/parse-day.js';
import { calendarNode, dayLimits, type DayProps } from './calendar.js';
import { pickerField, sentence } from './picker-field.js';

/** For `datePicker`. `value`, `min` and `max` are days as `YYYY-MM-DD`. */
export interface DatePickerProps extends FieldProps, DayProps {}

/** A day, shown and typed in the user's locale. An empty field is undefined. */
export function datePicker(props: DatePickerProps): FieldView {
  const value = bind(props ?? {}, undefined);
  const limits = dayLimits(props ?? {});
  // `valid` may be read before the view is in a window.
  const locale = (): string => view.host?.window.formats.dates ?? 'en-US';
  const format = (day: string | undefined): string => (day ? editableDay(day, locale()) : '');
  const get = (): string | undefined => checkDay(value.get());
  const outsideLimits = (day: string | undefined): string | undefined => {
    const { min, max } = limits();
    if (day === undefined || (day >= min && day <= max)) return undefined;
    return sentence(
      `Enter a date${props.min ? ` from ${format(min)}` : ''}${props.max ? ` up to ${format(max)}` : ''}`,
    );
  };
  // Its day is past 12, so it shows the order.
  const example = (): string => format(`${today().slice(0, 4)}-12-${shownCalendar(locale()) === GREGORIAN ? 31 : 15}`);

  const view: ViewNode & FieldView = pickerField(props, {
    kind: 'date picker',
    icon: 'calendar',
    buttonLabel: 'Choose a date',
    request: 'Enter a date.',
    binding: { get, set: value.set },
    format,
    example,
    parse({ text, formats }) {
      if (text.trim() === '') return { value: undefined };
      const day = parseDay(text, formats.dates, limits());
      const refusal = day ? outsideLimits(day) : sentence(`Enter a date such as ${example()}`);
      return refusal ? { refusal } : { value: day };
    },
    problem: () => outsideLimits(get()),
    step: (steps) => [limits().min, get() ? addDays(get()!, steps) : today(), limits().max].sort()[1]!,
    panel(choose, close) {
      const { label, min, max } = props;
      return calendarNode({ label, min, max, value: get, onChange: choose, autofocus: true }, close);
    },
  });
  return view;
}
