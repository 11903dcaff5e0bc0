import { batch, signal } from '@preact/signals-core';
import { columnLayout, rowLayout } from '../../layout/linear.js';
import { ViewNode } from '../base/node.js';
import { bind, checked, isReactive, nameProp, read, type Prop, type ValueProps } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { button } from '../controls/button.js';
import { checkDay, FIRST_DAY, LAST_DAY, today } from '../formats/days.js';
import { calendarGrid } from './calendar-grid.js';
import { pagesFor, type CalendarLevel, type CalendarPage } from './calendar-pages.js';

/** Days are `YYYY-MM-DD`, which no time zone can shift. */
export interface DayProps extends ValueProps<string | undefined> {
  readonly min?: Prop<string>;
  readonly max?: Prop<string>;
}

/** For `calendar`. `value`, `min` and `max` are days as `YYYY-MM-DD`. */
export interface CalendarProps extends ViewProps, DayProps {
  /** For screen readers. */
  readonly label: Prop<string>;
}

const [STACK, HEADER] = [columnLayout({ spacing: 4 }), rowLayout({ spacing: 2 })];

/** A month of days in the user's locale. Its title zooms out to months, and then to years. */
export function calendar(props: CalendarProps): View {
  return calendarNode(props);
}

export function dayLimits(props: DayProps): () => { readonly min: string; readonly max: string } {
  const [min, max] = [checked(props.min ?? FIRST_DAY, checkDay), checked(props.max ?? LAST_DAY, checkDay)];
  if (!isReactive(props.value)) checkDay(read(props.value));
  return () => ({ min: min(), max: max() });
}

/** `onPick` comes even when the day was the chosen one already. */
export function calendarNode(props: CalendarProps, onPick?: () => void): ViewNode {
  const name = nameProp(props, 'calendar');
  const [value, limits] = [bind(props, undefined), dayLimits(props)];
  const level = signal<CalendarLevel>('days');
  /** Where the user has browsed to. A new value brings the calendar back to that. */
  const browsed = signal<{ readonly day: string; readonly from: string | undefined } | undefined>(undefined);
  const chosen = (): string | undefined => checkDay(value.get());
  const within = (day: string): string => [limits().min, day, limits().max].sort()[1]!;
  const cursor = (): string =>
    within(browsed.value && browsed.value.from === chosen() ? browsed.value.day : (chosen() ?? today()));
  const moveTo = (day: string): void => void (browsed.value = { day: within(day), from: chosen() });
  const page = (): CalendarPage => pagesFor(view.window.formats.dates)[level.value];
  const title = (day = cursor()): string => page().title(day);

  const pick = (day: string): void => {
    if (level.value === 'days') {
      batch(() => (value.set(day, view), moveTo(day)));
      return onPick?.();
    }
    moveTo(day);
    level.value = level.value === 'years' ? 'months' : 'days';
  };
  const turner = (step: number): View => {
    const target = (): string => within(page().addMonths(cursor(), step * page().months));
    const onPress = (): void => {
      moveTo(target());
      view.window.announce(title());
    };
    const label = (): string => `${step < 0 ? 'Previous' : 'Next'} ${page().unit}`;
    return button({
      label,
      icon: step < 0 ? 'back' : 'forward',
      labelHidden: true,
      kind: 'flat',
      disabled: () => title(target()) === title(),
      onPress,
    });
  };
  const zoom = (): void =>
    void (level.value = level.value === 'days' ? 'months' : level.value === 'months' ? 'years' : 'days');
  const allows = (day: string): boolean => page().cellOf(within(day)) === page().cellOf(day);

  const { autofocus, id, ...outer } = props;
  const view: ViewNode = new ViewNode(outer, { layout: () => STACK }, [
    new ViewNode({}, { stretches: true, layout: () => HEADER }, [
      turner(-1),
      button({
        label: () => title(),
        description: 'Changes between days, months and years',
        kind: 'flat',
        width: 'fill',
        padding: 0,
        onPress: zoom,
      }),
      turner(1),
    ]),
    calendarGrid({ autofocus, id }, { page, cursor, moveTo, chosen, allows, pick, name }),
  ]);
  return view;
}
