import { GREGORIAN, shownCalendar, type Calendar } from './calendars.js';
import { dateOf } from './days.js';
import { dateFormat } from './intl-cache.js';
import { formatNumber } from './numbers.js';
import { parseDay } from './parse-day.js';

const NUMERIC = { year: 'numeric', month: '2-digit', day: '2-digit' } as const;
const IN_WORDS = { year: 'numeric', month: 'long', day: 'numeric' } as const;

/** In the locale's calendar. */
export function formatDay(day: string, locale: string, options: Intl.DateTimeFormatOptions): string {
  return dateFormat(locale, { ...options, calendar: shownCalendar(locale).id }).format(dateOf(day));
}

/** A day as a field shows it: in numbers, unless they could be read as another day, or as one of another calendar. */
export function editableDay(day: string, locale: string): string {
  const own = shownCalendar(locale);
  const forms: [Calendar, Intl.DateTimeFormatOptions][] = [
    [own, NUMERIC],
    [own, IN_WORDS],
    [GREGORIAN, { ...IN_WORDS, era: 'short' }],
    [GREGORIAN, { ...IN_WORDS, era: 'long' }],
  ];
  for (const [calendar, options] of forms) {
    const text = withFullYear(day, locale, { ...options, calendar: calendar.id });
    if (parseDay(text, locale) === day) return text;
  }
  return day;
}

function withFullYear(day: string, locale: string, options: Intl.DateTimeFormatOptions): string {
  const parts = dateFormat(locale, options).formatToParts(dateOf(day));
  const padded = (year: string): string => {
    const missing = 4 - [...year].length;
    return missing > 0 ? formatNumber(0, locale).repeat(missing) + year : year;
  };
  return parts.map(({ type, value }) => (type === 'year' ? padded(value) : value)).join('');
}
