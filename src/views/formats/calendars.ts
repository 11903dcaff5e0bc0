/** The calendars that days are shown and typed in. An app's own values are always Gregorian. */
import type * as DateLibrary from '@internationalized/date';
import { createRequire } from 'node:module';
import { addMonths, dateOf, dayOf, partsOf, type DayParts } from './days.js';
import { dateFormat, perLocale } from './intl-cache.js';

/** A calendar of twelve months. Every day that it takes or gives is a Gregorian `YYYY-MM-DD`. */
export interface Calendar {
  /** Its name in `Intl`. */
  readonly id: string;
  /** A day in each of its eras, the current one last. */
  readonly eras: readonly string[];
  partsOf(day: string): DayParts;
  addMonths(day: string, months: number): string;
  /** Undefined if there is no such day. `era` is an index of `eras`. */
  find(parts: DayParts, era?: number): string | undefined;
}

const SHOWN = new Set(['buddhist', 'persian', 'islamic-umalqura', 'islamic-civil', 'islamic-tbla']);
/** Calendars in everyday use beside the one that the region's dates are shown in. */
const ALSO_TYPED: Partial<Record<string, string>> = { JP: 'japanese', TW: 'roc', SA: 'islamic-umalqura' };
const ONE_ERA = ['2020-01-01'];
const JAPANESE_ERAS = ['1900-01-01', '1920-01-01', '1950-01-01', '2000-01-01', '2020-01-01'];

export const GREGORIAN: Calendar = {
  id: 'gregory',
  eras: ONE_ERA,
  partsOf,
  addMonths,
  find(parts) {
    const day = dayOf(...parts);
    return sameParts(partsOf(day), parts) ? day : undefined;
  },
};

/** The locale's own, such as the Persian one in Iran. */
export const shownCalendar = perLocale((locale): Calendar => {
  const { calendar } = dateFormat(locale, {}).resolvedOptions();
  return SHOWN.has(calendar) ? libraryCalendar(calendar) : GREGORIAN;
});

/** The shown one comes first. */
export const typedCalendars = perLocale((locale): readonly Calendar[] => {
  const shown = shownCalendar(locale);
  if (shown !== GREGORIAN) return [shown, GREGORIAN];
  const other = ALSO_TYPED[new Intl.Locale(locale).maximize().region ?? ''];
  return other ? [GREGORIAN, libraryCalendar(other)] : [GREGORIAN];
});

function libraryCalendar(id: string): Calendar {
  const library = createRequire(import.meta.url)('@internationalized/date') as typeof DateLibrary;
  const { CalendarDate, GregorianCalendar, toCalendar } = library;
  const system = library.createCalendar(id as DateLibrary.CalendarIdentifier);
  const eras = id === 'japanese' ? JAPANESE_ERAS : ONE_ERA;
  const convert = (day: string): DateLibrary.CalendarDate => toCalendar(new CalendarDate(...partsOf(day)), system);
  const toDay = (date: DateLibrary.CalendarDate): string => {
    const { era, year, month, day } = toCalendar(date, new GregorianCalendar());
    return dayOf(era === 'BC' ? 0 : year, month, day);
  };
  const numbers = dateFormat('en-US', { calendar: id, year: 'numeric', month: 'numeric', day: 'numeric' });
  const writtenParts = (day: string): DayParts => {
    const parts = numbers.formatToParts(dateOf(day));
    return ['year', 'month', 'day'].map((name) => Number(parts.find(({ type }) => type === name)?.value)) as DayParts;
  };
  return {
    id,
    eras,
    partsOf: writtenParts,
    addMonths: (day, months) => toDay(convert(day).add({ months })),
    find(parts, era = eras.length - 1) {
      const day = toDay(new CalendarDate(system, convert(eras[era]!).era, ...parts));
      // The library moves a day that does not exist to one that does. And it must agree with what Intl shows.
      return sameParts(writtenParts(day), parts) ? day : undefined;
    },
  };
}

function sameParts(one: DayParts, other: DayParts): boolean {
  return one.every((part, index) => part === other[index]);
}
