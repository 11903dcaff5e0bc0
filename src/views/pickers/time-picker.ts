import { rowLayout } from '../../layout/linear.js';
import { ViewNode } from '../base/node.js';
import { bind, demand, isReactive, read, type ValueProps } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View } from '../base/view.js';
import type { FieldProps } from '../controls/field.js';
import type { FieldView } from '../controls/validation.js';
import { formatNumber } from '../formats/numbers.js';
import { parseTime } from '../formats/parse-time.js';
import { checkTime, dayPeriods, formatTime, minutesOf, timeOf } from '../formats/times.js';
import { pickerField, sentence } from './picker-field.js';
import { scrollPicker } from './scroll-picker.js';

/** `value` is `HH:MM`, from `00:00` to `23:59`. */
export interface TimePickerProps extends FieldProps, ValueProps<string | undefined> {
  /** What the arrows and the minute wheel step by. It must divide 60. Default: 1. */
  readonly minuteStep?: number;
}

const WHEELS = rowLayout({ spacing: 4 });
const NOON = 720;

/** A time of day, shown and typed on the 12- or 24-hour clock of the user's locale. An empty field is undefined. */
export function timePicker(props: TimePickerProps): FieldView {
  const { minuteStep = 1 } = { ...props };
  demand(
    Number.isInteger(minuteStep) && minuteStep > 0 && 60 % minuteStep === 0,
    'minuteStep must divide 60',
    minuteStep,
  );
  if (!isReactive(props?.value)) checkTime(read(props?.value));
  const value = bind(props ?? {}, undefined);
  const get = (): string | undefined => checkTime(value.get());
  const minutes = (): number => (get() ? minutesOf(get()!) : NOON);
  const format = (time: string | undefined): string => (time ? formatTime(time, view.window.formats.dates) : '');

  const panel = (choose: (time: string) => void): ViewNode => {
    /** A wheel for one digit of the time, where each step is `unit` minutes. */
    const wheel = (label: string, unit: number, count: number, textOf: (index: number) => string): View => {
      const index = (): number => Math.floor(minutes() / unit) % count;
      const options = Array.from({ length: count }, (_, at) => ({ value: at, label: textOf(at) }));
      const onChange = (next: number): void =>
        choose(timeOf(minutes() - (minutes() % Math.min(unit, minuteStep)) + (next - index()) * unit));
      return scrollPicker({ label, labelPosition: 'hidden', options, value: index, onChange });
    };
    const locale = view.window.formats.dates;
    const periods = dayPeriods(locale);
    const twoDigits = (number: number): string => formatNumber(number, locale).padStart(2, formatNumber(0, locale));
    // The wheels of an empty field show noon, which no turn of them has chosen.
    const accepting: Behaviour = {
      key({ type, key }) {
        if (type === 'keydown' && key === 'Enter') choose(timeOf(minutes()));
        return false;
      },
    };
    return new ViewNode({ direction: 'ltr' }, { layout: () => WHEELS, behaviours: [accepting] }, [
      wheel('Hour', 60, periods ? 12 : 24, (hour) => (periods ? formatNumber(hour || 12, locale) : twoDigits(hour))),
      wheel('Minute', minuteStep, 60 / minuteStep, (index) => twoDigits(index * minuteStep)),
      periods && wheel(periods.join(' or '), NOON, 2, (half) => periods[half]!),
    ]);
  };

  const view: ViewNode & FieldView = pickerField(props, {
    kind: 'time picker',
    icon: 'clock',
    buttonLabel: 'Choose a time',
    request: 'Enter a time.',
    binding: { get, set: value.set },
    format,
    example: () => format('14:30'),
    parse({ text, formats }) {
      const time = parseTime(text, formats.dates);
      return time || text.trim() === ''
        ? { value: time }
        : { refusal: sentence(`Enter a time such as ${formatTime('14:30', formats.dates)}`) };
    },
    step: (steps) => timeOf(get() ? minutes() + steps * minuteStep : NOON),
    panel,
  });
  return view;
}
