/**
 * Reads a typed day. No library reads dates in every locale without guessing, so this tries every reading:
 *
 * 1. In each calendar that the locale uses, read the words: a month, a weekday, an era and those that mean nothing.
 * 2. Give the numbers their fields, by their units, their lengths and the locale's order.
 * 3. Keep the days that exist, and fall on the weekday if one is named.
 * 4. Accept the text if they are all the same day.
 */
import { GREGORIAN, shownCalendar, typedCalendars, type Calendar } from './calendars.js';
import { lettersOf, plainCharacters, withHanNumbers } from './characters.js';
import { dayWords, type DayField, type DayWord } from './day-words.js';
import { addDays, dateOf, FIRST_DAY, LAST_DAY, today, yearsFromNow, type DayParts } from './days.js';
import { dateFormat, perLocale } from './intl-cache.js';
import { agreed, combinations, splitAtNumbers } from './vocabulary.js';

export interface DayLimits {
  readonly min: string;
  readonly max: string;
}

type Order = readonly DayField[];
type Fields = Record<DayField, string>;

/** A text's numbers, the gaps before, between and after them, and the words in each gap. */
interface Typed {
  readonly numbers: readonly string[];
  readonly gaps: readonly string[];
  readonly words: readonly DayWord[][];
}

interface Reading {
  readonly day: string;
  /** `short` has a year of two digits, and `era` names its era. */
  readonly year: 'short' | 'full' | 'era';
}

const ISO: Order = ['year', 'month', 'day'];
const DAY_FIRST: Order = ['day', 'month', 'year'];
const MONTH_FIRST: Order = ['month', 'day', 'year'];
const ANY_DAY: DayLimits = { min: FIRST_DAY, max: LAST_DAY };
const LONGEST_DAY = 100;
/** In years from now: what a year of two digits is taken for. Beyond these, either century is likely. */
const SHORT_YEARS = { first: -50, last: 10 };
/** In years from now. No two calendars of a locale count their years so closely that both could be within this. */
const NEAR_YEARS = 200;

/** Undefined for text that is no day, or could be either of two. `limits` only settle the century of a short year. */
export function parseDay(text: string, locale: string, limits = ANY_DAY): string | undefined {
  if (text.length > LONGEST_DAY) return undefined;
  // 元年 is an era's first year.
  const plain = withHanNumbers(plainCharacters(text))
    .replace('元年', '1年')
    .replace(/(?<=\d)°/, 'º');
  if (/[^\p{L}\p{M}\d ,./'()་།၊၏፣፡॰\u05f3\u05f4-]/u.test(plain)) return undefined;
  if (!/\d/.test(plain)) return relativeDay(plain, locale);

  const calendars = typedCalendars(locale);
  const [shown = [], other = []] = calendars.map((calendar) => readingsIn(calendar, plain, locale));
  const all = [...shown, ...other];
  const withEra = all.filter(({ year }) => year === 'era');
  if (withEra.length > 0) return agreed(withEra.map(({ day }) => day));

  const full = all.filter(({ year }) => year === 'full').map(({ day }) => day);
  // It is the year that tells two calendars apart, or the two ways to read eight digits.
  const needsNearYear = calendars[0] !== GREGORIAN || other.length > 0 || /^\d+$/.test(plain);
  const near = full.filter((day) => Math.abs(yearsFromNow(day)) <= NEAR_YEARS);
  if (full.length > 0) return agreed(needsNearYear ? near : full);

  const likely = all.map(({ day }) => day).filter(isLikely);
  if (likely.length === 0)
    return agreed(shown.map(({ day }) => day).filter((day) => day >= limits.min && day <= limits.max));
  // A short year is in the other calendar only if the month's name says so. Else that can only cast doubt.
  const isShown = shown.some(({ day }) => isLikely(day));
  return isShown || (shown.length === 0 && /\p{L}/u.test(plain)) ? agreed(likely) : undefined;
}

function isLikely(day: string): boolean {
  const years = yearsFromNow(day);
  return years >= SHORT_YEARS.first && years <= SHORT_YEARS.last;
}

/** Yesterday, today or tomorrow. Hindi has one word for the first and the last. */
function relativeDay(text: string, locale: string): string | undefined {
  const format = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });
  const days = agreed([-1, 0, 1].filter((each) => lettersOf(format.format(each, 'day')) === lettersOf(text)));
  return days === undefined ? undefined : addDays(today(), days);
}

function readingsIn(calendar: Calendar, text: string, locale: string): Reading[] {
  const { numbers, gaps } = splitAtNumbers(text);
  if (numbers.length > 3) return [];
  const wordsByGap = gaps.map((gap) => (lettersOf(gap) ? dayWords(locale, calendar).readings(gap) : [[]]));
  return combinations(wordsByGap).flatMap((words) => {
    const named = (kind: 'month' | 'weekday' | 'era'): number[] =>
      words.flat().flatMap((word) => (word.kind === kind ? word.value : []));
    const [months, weekdays, eras] = [named('month'), named('weekday'), named('era')];
    if (months.length > 1 || weekdays.length > 1 || eras.length > 1) return [];
    const typed = { numbers, gaps, words };
    const [month] = months;
    const ways = month === undefined ? numericFields(typed, locale) : fieldsBeside(month, typed, locale);
    return ways
      .flatMap((fields) => daysOf(fields, calendar, eras[0]))
      .filter(({ day }) => weekdays.every((weekday) => weekday === dateOf(day).getUTCDay()));
  });
}

function fieldsBeside(month: number, { numbers, gaps, words }: Typed, locale: string): Fields[] {
  const [first = '', second = ''] = numbers;
  if (numbers.length !== 2) return [];
  const dayFirst = { day: first, month: String(month), year: second };
  const yearFirst = { year: first, month: String(month), day: second };
  if (first.length > 2) return [yearFirst];
  if (second.length > 2) return [dayFirst];

  // Two short numbers may as well be a range of days, `March 4-15`, or a day and an hour, `6 Mar, 14`.
  const { numeric, long } = ordersOf(locale);
  const [before = '', between = ''] = gaps;
  const place = words.findIndex((gap) => gap.some(({ kind }) => kind === 'month'));
  const isRange = between.includes('-') && !before.endsWith('-');
  if (place === 0) return long[0] === 'year' || isRange ? [] : [dayFirst];
  if (place === 2 || between.includes(',')) return [];
  if (long[0] !== 'year') return [dayFirst];
  return numeric[0] === 'year' ? [yearFirst] : [dayFirst, yearFirst];
}

function numericFields({ numbers, gaps, words }: Typed, locale: string): Fields[] {
  const { numeric, short, long } = ordersOf(locale);
  const inOrder = (order: Order): Fields =>
    Object.fromEntries(order.map((field, index) => [field, numbers[index]])) as Fields;
  if (numbers.length === 1) return gaps.join('') ? [] : runTogether(numbers[0]!, numeric);
  if (numbers.length !== 3) return [];

  const units = words.flatMap((gap, place) =>
    gap.flatMap((word) => (word.kind === 'unit' ? { field: word.field, index: word.leads ? place : place - 1 } : [])),
  );
  if (units.length > 0) {
    const fitting = [numeric, ISO, MONTH_FIRST].find((order) =>
      units.every(({ field, index }) => order[index] === field),
    );
    return fitting && (fitting === numeric || numbers.some((number) => number.length === 4)) ? [inOrder(fitting)] : [];
  }
  const yearLast = numeric[0] === 'year' ? [DAY_FIRST, MONTH_FIRST] : [numeric];
  if (numbers[0]!.length > 2) return (numeric[0] === 'year' ? [ISO, numeric] : [ISO]).map(inOrder);
  if (numbers[2]!.length > 2) return yearLast.map(inOrder);

  // With a short year there is little else to tell a date from, say, a day and an hour: `04/03, 14`.
  const separators = gaps.slice(1, 3).map((gap) => gap.replace(/[ ']/g, ''));
  if (separators[0] !== separators[1] && !lettersOf(separators[0]!)) return [];
  // Where only numeric dates have the year first, as in Canada, many put it last in those too.
  const isMixed = numeric[0] === 'year' && long[0] !== 'year';
  return [numeric, short, ...(isMixed ? yearLast : [])].map(inOrder);
}

/** Six or eight digits with no separators. */
function runTogether(digits: string, numeric: Order): Fields[] {
  const cut = (order: Order): Fields => {
    const widths = order.map((field) => (field === 'year' ? digits.length - 4 : 2));
    const pieces = new RegExp(widths.map((width) => `(.{${width}})`).join('')).exec(digits)!;
    return Object.fromEntries(order.map((field, index) => [field, pieces[index + 1]])) as Fields;
  };
  if (digits.length === 8) return [cut(ISO), cut(numeric)];
  return digits.length === 6 ? [cut(numeric)] : [];
}

function daysOf({ year, month, day }: Fields, calendar: Calendar, era: number | undefined): Reading[] {
  if (year.length > 4 || month.length > 2 || day.length > 2) return [];
  const inYears = (years: readonly number[], kind: Reading['year']): Reading[] =>
    years.flatMap((number) => {
      const parts: DayParts = [number, Number(month), Number(day)];
      const found = calendar.find(parts, era);
      return found ? { day: found, year: kind } : [];
    });
  const [thisYear] = calendar.partsOf(today());
  // Japan's and Taiwan's eras are so young that a short year is a whole one.
  const isWhole = thisYear >= 1000 ? year.length === 4 : era !== undefined || year.length === String(thisYear).length;
  if (calendar.eras.length > 1 && era === undefined) return [];
  if (isWhole) return inYears([Number(year)], era === undefined ? 'full' : 'era');
  if (year.length !== 2) return [];
  const past = thisYear - ((thisYear - Number(year)) % 100);
  return inYears([past, past + 100], 'short');
}

const ordersOf = perLocale((locale) => {
  const orderIn = (options: Intl.DateTimeFormatOptions): Order => {
    const parts = dateFormat(locale, { ...options, calendar: shownCalendar(locale).id }).formatToParts(0);
    return parts.flatMap(({ type }) => ISO.filter((field) => field === type));
  };
  return {
    numeric: orderIn({ year: 'numeric', month: '2-digit', day: '2-digit' }),
    short: orderIn({ dateStyle: 'short' }),
    long: orderIn({ year: 'numeric', month: 'long', day: 'numeric' }),
  };
});
