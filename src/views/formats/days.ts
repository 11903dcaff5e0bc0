/** Days are `YYYY-MM-DD` in the Gregorian calendar. They have no time zone, and sort as text. */
import { demand } from '../base/props.js';

export const [FIRST_DAY, LAST_DAY] = ['0001-01-01', '9999-12-31'];

export type DayParts = [year: number, month: number, date: number];

export function pad(value: number, length = 2): string {
  return String(value).padStart(length, '0');
}

export function partsOf(day: string): DayParts {
  return day.split('-').map(Number) as DayParts;
}

function toDate(year: number, month: number, date: number): Date {
  const result = new Date(0);
  result.setUTCFullYear(year, month - 1, date);
  return result;
}

/** Its start in UTC. */
export function dateOf(day: string): Date {
  return toDate(...partsOf(day));
}

/** A month or date out of range rolls over, and the result stays within the years 1 to 9999. */
export function dayOf(year: number, month: number, date: number): string {
  const rolled = toDate(year, month, date);
  const inYear = rolled.getUTCFullYear();
  if (inYear < 1) return FIRST_DAY;
  if (inYear > 9999) return LAST_DAY;
  return `${pad(inYear, 4)}-${pad(rolled.getUTCMonth() + 1)}-${pad(rolled.getUTCDate())}`;
}

function isDay(day: unknown): day is string {
  return typeof day === 'string' && /^\d{4}-\d\d-\d\d$/.test(day) && dayOf(...partsOf(day)) === day;
}

export function checkDay<Day extends string | undefined>(day: Day): Day {
  demand(day === undefined || isDay(day), 'A date must be a real day as YYYY-MM-DD', day);
  return day;
}

export function today(): string {
  const now = new Date();
  return dayOf(now.getFullYear(), now.getMonth() + 1, now.getDate());
}

/** Negative for a day in an earlier year. */
export function yearsFromNow(day: string): number {
  return partsOf(day)[0] - partsOf(today())[0];
}

export function addDays(day: string, days: number): string {
  const [year, month, date] = partsOf(day);
  return dayOf(year, month, date + days);
}

/** From the 31st to a shorter month gives that month's last day. */
export function addMonths(day: string, months: number): string {
  const [year, month, date] = partsOf(day);
  return dayOf(year, month + months, Math.min(date, toDate(year, month + months + 1, 0).getUTCDate()));
}

/** How many days of the locale's week come before this one. */
export function placeInWeek(day: string, locale: string): number {
  // Node 20 has the property, and later versions the method.
  const info = new Intl.Locale(locale) as { weekInfo?: { firstDay: number }; getWeekInfo?(): { firstDay: number } };
  const first = (info.getWeekInfo?.() ?? info.weekInfo)?.firstDay ?? 1;
  return (dateOf(day).getUTCDay() - first + 7) % 7;
}
