import { addDays, addMonths, dayOf, formatDay, partsOf, placeInWeek } from './dates.js';

export type CalendarLevel = 'days' | 'months' | 'years';

/** One way to zoom a calendar. Every function takes any day within the cell or page that it is about. */
export interface CalendarPage {
  readonly columns: number;
  readonly rows: number;
  /** How many characters of `YYYY-MM-DD` tell its cells apart. */
  readonly precision: number;
  /** How many months a page is. */
  readonly months: number;
  readonly unit: string;
  step(day: string, cells: number): string;
  firstCell(day: string, locale: string): string;
  title(day: string, locale: string): string;
  text(day: string, locale: string): string;
  name(day: string, locale: string): string;
}

const YEARS_A_PAGE = 12;
const yearOf = (day: string, locale: string): string => formatDay(day, locale, { year: 'numeric' });
const monthOf = (day: string, locale: string): string => formatDay(day, locale, { year: 'numeric', month: 'long' });
const firstYear = (day: string): string => addMonths(day, -12 * ((partsOf(day)[0] - 1) % YEARS_A_PAGE));

export const PAGES: Record<CalendarLevel, CalendarPage> = {
  days: {
    columns: 7,
    rows: 6,
    precision: 10,
    months: 1,
    unit: 'month',
    step: addDays,
    firstCell(day, locale) {
      const [year, month] = partsOf(day);
      return dayOf(year, month, 1 - placeInWeek(dayOf(year, month, 1), locale));
    },
    title: monthOf,
    text: (day, locale) => formatDay(day, locale, { day: 'numeric' }).replace(/\P{Nd}/gu, ''),
    name: (day, locale) => formatDay(day, locale, { dateStyle: 'full' }),
  },
  months: {
    columns: 3,
    rows: 4,
    precision: 7,
    months: 12,
    unit: 'year',
    step: addMonths,
    firstCell: (day) => addMonths(day, 1 - partsOf(day)[1]),
    title: yearOf,
    text: (day, locale) => formatDay(day, locale, { month: 'short' }),
    name: monthOf,
  },
  years: {
    columns: 3,
    rows: 4,
    precision: 4,
    months: 12 * YEARS_A_PAGE,
    unit: 'years',
    step: (day, cells) => addMonths(day, 12 * cells),
    firstCell: firstYear,
    title: (day, locale) =>
      `${yearOf(firstYear(day), locale)} – ${yearOf(addMonths(firstYear(day), 12 * (YEARS_A_PAGE - 1)), locale)}`,
    text: yearOf,
    name: yearOf,
  },
};
