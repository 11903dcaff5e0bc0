/** The words that a locale's dates are written with, learnt from what `Intl` writes. */
import { GREGORIAN, type Calendar } from './calendars.js';
import { lettersOf } from './characters.js';
import { addDays, dateOf } from './days.js';
import { dateFormat } from './intl-cache.js';
import { Vocabulary } from './vocabulary.js';

export type DayField = 'year' | 'month' | 'day';

export type DayWord =
  | { readonly kind: 'month' | 'weekday' | 'era'; readonly value: number }
  /** It says what a number is: 月 of the one before it, and the Vietnamese `tháng` of the one that it leads. */
  | { readonly kind: 'unit'; readonly field: DayField; readonly leads: boolean }
  /** Such as `de` in `4 de marzo`. */
  | { readonly kind: 'filler' };

const FILLER: DayWord = { kind: 'filler' };
const UNITS: Record<DayField, string> = { year: '年 년', month: '月 월', day: '日 号 號 일' };
const VIETNAMESE_UNITS: Record<DayField, string> = { year: 'năm', month: 'tháng thg', day: 'ngày' };
const ROMAN_MONTHS = 'I II III IV V VI VII VIII IX X XI XII';
/** From January on, with a dash for none. */
const EVERYDAY_MONTHS: Partial<Record<string, string>> = {
  de: 'Jän - Mrz',
  hu: ROMAN_MONTHS,
  pl: ROMAN_MONTHS,
  ro: ROMAN_MONTHS,
};
/** What people write, and `Intl` does not. */
const EVERYDAY_FILLERS: Partial<Record<string, string>> = {
  en: 'st nd rd th of the',
  de: 'der den',
  es: 'el del º',
  fr: 'le er',
  it: 'il º',
  pt: 'º',
  ru: 'го года',
  sv: 'den',
  uk: 'року',
  pl: 'r roku',
  th: 'วันที่',
  bn: 'লা রা ঠা ই শে',
};
const STYLES = ['short', 'medium', 'long', 'full'] as const;
const WIDTHS = ['short', 'long'] as const;
const SHORTEST_ABBREVIATION = 3;
const SOME_SUNDAY = '2023-01-01';

const vocabularies = new Map<string, Vocabulary<DayWord>>();

export function dayWords(locale: string, calendar: Calendar): Vocabulary<DayWord> {
  const key = `${locale} ${calendar.id}`;
  if (!vocabularies.has(key)) vocabularies.set(key, learn(locale, calendar));
  return vocabularies.get(key)!;
}

function learn(locale: string, calendar: Calendar): Vocabulary<DayWord> {
  const words = new Vocabulary<DayWord>();
  const partsOf = (day: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormatPart[] =>
    dateFormat(locale, { ...options, calendar: calendar.id }).formatToParts(dateOf(day));
  const { language } = new Intl.Locale(locale);
  const leads = language === 'vi';
  for (const [field, units] of Object.entries(leads ? VIETNAMESE_UNITS : UNITS) as [DayField, string][])
    for (const unit of units.split(' ')) words.add(unit, { kind: 'unit', field, leads });
  const addFiller = (text: string): void => {
    if (!words.meaningsOf(text).some(({ kind }) => kind === 'unit')) words.add(text, FILLER);
  };
  const weekdayNames = new Map<string, number>();
  const monthNames = new Map<string, number>();
  const styles: Intl.DateTimeFormatOptions[] = [
    ...STYLES.map((dateStyle) => ({ dateStyle })),
    ...WIDTHS.flatMap((month) => [{ month }, { weekday: month, year: 'numeric', month, day: 'numeric' } as const]),
  ];

  for (let count = 0; count < 12; count++) {
    const day = calendar.addMonths(SOME_SUNDAY, count);
    const [, month] = calendar.partsOf(day);
    for (const { type, value } of styles.flatMap((style) => partsOf(day, style))) {
      if (type === 'month' && !/\p{Nd}/u.test(value)) monthNames.set(lettersOf(value), month);
      else if (type !== 'weekday' && type !== 'era') value.split(/[\s\p{Nd}]+/u).forEach(addFiller);
    }
  }
  addNames(words, 'month', monthNames);
  // They are known everywhere, and come with pasted text.
  if (calendar === GREGORIAN) addEnglishMonths(words);
  for (const [index, name] of EVERYDAY_MONTHS[language]?.split(' ').entries() ?? [])
    words.add(name, { kind: 'month', value: index + 1 });

  for (let value = 0; value < 7; value++)
    for (const style of [...styles, ...WIDTHS.map((weekday) => ({ weekday }))])
      for (const part of partsOf(addDays(SOME_SUNDAY, value), style))
        if (part.type === 'weekday' && !/\p{Nd}/u.test(part.value)) weekdayNames.set(lettersOf(part.value), value);
  addNames(words, 'weekday', weekdayNames);

  for (const [value, day] of calendar.eras.entries())
    for (const era of [...WIDTHS, 'narrow'] as const)
      for (const part of partsOf(day, { era, year: 'numeric', month: 'numeric', day: 'numeric' })) {
        if (part.type === 'era') words.add(part.value, { kind: 'era', value });
        if (part.type === 'literal') part.value.split(' ').forEach(addFiller);
      }

  EVERYDAY_FILLERS[language]?.split(' ').forEach(addFiller);
  return words;
}

/** With every abbreviation, such as `Sept`, that is not another's name. */
function addNames(words: Vocabulary<DayWord>, kind: 'month' | 'weekday', names: ReadonlyMap<string, number>): void {
  for (const [name, value] of names) {
    words.add(name, { kind, value });
    for (let length = SHORTEST_ABBREVIATION; length < name.length; length++) {
      const start = name.slice(0, length);
      if (!names.has(start)) words.add(start, { kind, value });
    }
  }
}

function addEnglishMonths(words: Vocabulary<DayWord>): void {
  for (let value = 1; value <= 12; value++)
    for (const month of WIDTHS) {
      const name = dateFormat('en-US', { month }).format(Date.UTC(2023, value - 1));
      if (!words.meaningsOf(name).some(({ kind }) => kind === 'month')) words.add(name, { kind: 'month', value });
    }
}
