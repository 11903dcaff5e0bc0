/** Days are `YYYY-MM-DD` in the Gregorian calendar, and times `HH:MM`. Neither has a time zone, and both sort as text. */
import { demand } from '../base/props.js';
import { asciiDigits } from '../controls/locale-numbers.js';

export const [FIRST_DAY, LAST_DAY] = ['0001-01-01', '9999-12-31'];

const formats = new Map<string, Intl.DateTimeFormat>();
const pad = (value: number, length = 2): string => String(value).padStart(length, '0');

function formatFor(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = locale + JSON.stringify(options);
  if (!formats.has(key))
    formats.set(key, new Intl.DateTimeFormat(locale, { ...options, calendar: 'gregory', timeZone: 'UTC' }));
  return formats.get(key)!;
}

export function partsOf(day: string): [year: number, month: number, date: number] {
  return day.split('-').map(Number) as [number, number, number];
}

function toDate(year: number, month: number, date: number): Date {
  const result = new Date(0);
  result.setUTCFullYear(year, month - 1, date);
  return result;
}

/** A month or date out of range rolls over, and the result stays within the years 1 to 9999. */
export function dayOf(year: number, month: number, date: number): string {
  const rolled = toDate(year, month, date);
  const inYear = rolled.getUTCFullYear();
  return inYear < 1
    ? FIRST_DAY
    : inYear > 9999
      ? LAST_DAY
      : `${pad(inYear, 4)}-${pad(rolled.getUTCMonth() + 1)}-${pad(rolled.getUTCDate())}`;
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
  return (toDate(...partsOf(day)).getUTCDay() - first + 7) % 7;
}

export function formatDay(day: string, locale: string, options: Intl.DateTimeFormatOptions = NUMERIC): string {
  return formatFor(locale, options).format(toDate(...partsOf(day)));
}

const NUMERIC = { year: 'numeric', month: '2-digit', day: '2-digit' } as const;

/** Three numbers in the locale's order, or with the year first. The year needs all its four digits. */
export function parseDay(text: string, locale: string): string | undefined {
  const plain = asciiDigits(text, locale);
  const numbers = plain.match(/\d+/g) ?? [];
  const local = formatFor(locale, NUMERIC)
    .formatToParts(0)
    .map(({ type }) => type as string)
    .filter((type) => type in NUMERIC);
  const order = numbers[0]?.length === 4 && local[0] !== 'year' ? ['year', 'month', 'day'] : local;
  const [year = '', month = '', date = ''] = ['year', 'month', 'day'].map((type) => numbers[order.indexOf(type)]);
  const day = `${year}-${month.padStart(2, '0')}-${date.padStart(2, '0')}`;
  return numbers.length === 3 && isDay(day) ? day : undefined;
}

export function checkTime<Time extends string | undefined>(time: Time): Time {
  demand(
    time === undefined || /^([01]\d|2[0-3]):[0-5]\d$/.test(time),
    'A time must be HH:MM, from 00:00 to 23:59',
    time,
  );
  return time;
}

export function minutesOf(time: string): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
}

/** It goes round at midnight. */
export function timeOf(minutes: number): string {
  const inDay = ((minutes % 1440) + 1440) % 1440;
  return `${pad(Math.floor(inDay / 60))}:${pad(inDay % 60)}`;
}

export function formatTime(time: string, locale: string): string {
  return formatFor(locale, { hour: 'numeric', minute: '2-digit' })
    .format(minutesOf(time) * 60_000)
    .replaceAll('\u202f', ' ');
}

/** The locale's words for before and after noon, or undefined where it counts to 24. */
export function dayPeriods(locale: string): readonly [string, string] | undefined {
  const format = formatFor(locale, { hour: 'numeric', minute: '2-digit' });
  const [am, pm] = [9, 15].map(
    (hour) => format.formatToParts(hour * 3_600_000).find(({ type }) => type === 'dayPeriod')?.value,
  );
  return am && pm ? [am, pm] : undefined;
}

/** Without a word for the half of the day, the hour counts to 24. */
export function parseTime(text: string, locale: string): string | undefined {
  const squeeze = (words: string): string =>
    words
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}]/gu, '');
  const plain = asciiDigits(text, locale);
  const [hour, minute = 0, ...rest] = (plain.match(/\d+/g) ?? []).map(Number);
  const [words, ownWords] = [squeeze(plain), squeeze(formatTime('15:00', locale))];
  const half =
    [...(dayPeriods(locale) ?? ['am', 'pm']), 'am', 'pm'].findIndex((period) => squeeze(period) === words) % 2;
  if (
    hour === undefined ||
    rest.length > 0 ||
    minute > 59 ||
    hour > (half < 0 ? 23 : 12) ||
    (half < 0 && words && words !== ownWords)
  )
    return undefined;
  return timeOf((half < 0 ? hour : (hour % 12) + 12 * half) * 60 + minute);
}
