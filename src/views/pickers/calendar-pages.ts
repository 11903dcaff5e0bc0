import { shownCalendar } from '../formats/calendars.js';
import { addDays, placeInWeek } from '../formats/days.js';
import { formatDay } from '../formats/format-day.js';
import { perLocale } from '../formats/intl-cache.js';

export type CalendarLevel = 'days' | 'months' | 'years';

/** One way to zoom a calendar. Every function takes any day within the cell or page that it is about. */
export interface CalendarPage {
  readonly level: CalendarLevel;
  readonly columns: number;
  readonly rows: number;
  /** How many months a page is. */
  readonly months: number;
  readonly unit: string;
  /** The same for all the days of a cell. */
  cellOf(day: string): string;
  step(day: string, cells: number): string;
  addMonths(day: string, months: number): string;
  firstCell(day: string): string;
  title(day: string): string;
  text(day: string): string;
  name(day: string): string;
}

const YEARS_A_PAGE = 12;

/** With the months and years of the locale's calendar. */
export const pagesFor = perLocale((locale): Record<CalendarLevel, CalendarPage> => {
  const { addMonths, partsOf } = shownCalendar(locale);
  const yearOf = (day: string): string => formatDay(day, locale, { year: 'numeric' });
  const monthOf = (day: string): string => formatDay(day, locale, { year: 'numeric', month: 'long' });
  const firstYear = (day: string): string => addMonths(day, -12 * ((partsOf(day)[0] - 1) % YEARS_A_PAGE));
  return {
    days: {
      level: 'days',
      columns: 7,
      rows: 6,
      months: 1,
      unit: 'month',
      cellOf: (day) => day,
      step: addDays,
      addMonths,
      firstCell(day) {
        const first = addDays(day, 1 - partsOf(day)[2]);
        return addDays(first, -placeInWeek(first, locale));
      },
      title: monthOf,
      text: (day) => formatDay(day, locale, { day: 'numeric' }).replace(/\P{Nd}/gu, ''),
      name: (day) => formatDay(day, locale, { dateStyle: 'full' }),
    },
    months: {
      level: 'months',
      columns: 3,
      rows: 4,
      months: 12,
      unit: 'year',
      cellOf: (day) => partsOf(day).slice(0, 2).join('-'),
      step: addMonths,
      addMonths,
      firstCell: (day) => addMonths(day, 1 - partsOf(day)[1]),
      title: yearOf,
      text: (day) => formatDay(day, locale, { month: 'short' }),
      name: monthOf,
    },
    years: {
      level: 'years',
      columns: 3,
      rows: 4,
      months: 12 * YEARS_A_PAGE,
      unit: 'years',
      cellOf: (day) => String(partsOf(day)[0]),
      step: (day, cells) => addMonths(day, 12 * cells),
      addMonths,
      firstCell: firstYear,
      title: (day) => `${yearOf(firstYear(day))} – ${yearOf(addMonths(firstYear(day), 12 * (YEARS_A_PAGE - 1)))}`,
      text: yearOf,
      name: yearOf,
    },
  };
});
