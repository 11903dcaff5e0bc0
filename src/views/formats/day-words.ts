/** The words that a locale's dates are written with, learnt from what `Intl` writes. */
import { GREGORIAN, type Calendar } from './calendars.js';
import { lettersOf } from './characters.js';
import { addDays, dateOf } from './days.js';
import { dateFormat } from './intl-cache.js';
import { Vocabulary } from './vocabulary.js';

export type DayField = 'year' | 'month' | 'day';

export type DayWord =
  | { readonly kind: 'month' | 'weekday' | 'era'; readonly value: number }
  /** It says what the number before it is, as 月 does. */
  | { readonly kind: 'unit'; readonly field: DayField }
  /** Such as `de` in `4 de marzo`. */
  | { readonly kind: 'filler' };

const FILLER: DayWord = { kind: 'filler' };
const UNITS: Record<DayField, string> = { year: '年년', month: '月월', day: '日号號일' };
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
  vi: 'ngày năm',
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
  const addFiller = (text: string): void => {
    // The units are added below, each with its meaning.
    if (!Object.values(UNITS).some((units) => units.includes(lettersOf(text)))) words.add(text, FILLER);
  };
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
  addMonths(words, monthNames);
  // They are known everywhere, and come with pasted text.
  if (calendar === GREGORIAN) addEnglishMonths(words);

  for (let value = 0; value < 7; value++)
    for (const style of [...styles, ...WIDTHS.map((weekday) => ({ weekday }))])
      for (const part of partsOf(addDays(SOME_SUNDAY, value), style))
        if (part.type === 'weekday' && !/\p{Nd}/u.test(part.value)) words.add(part.value, { kind: 'weekday', value });

  for (const [value, day] of calendar.eras.entries())
    for (const era of [...WIDTHS, 'narrow'] as const)
      for (const part of partsOf(day, { era, year: 'numeric', month: 'numeric', day: 'numeric' })) {
        if (part.type === 'era') words.add(part.value, { kind: 'era', value });
        if (part.type === 'literal') part.value.split(' ').forEach(addFiller);
      }

  for (const [field, units] of Object.entries(UNITS) as [DayField, string][])
    for (const unit of units) words.add(unit, { kind: 'unit', field });
  EVERYDAY_FILLERS[new Intl.Locale(locale).language]?.split(' ').forEach(addFiller);
  return words;
}

/** With every abbreviation, such as `Sept`, that is not the name of another month. */
function addMonths(words: Vocabulary<DayWord>, names: ReadonlyMap<string, number>): void {
  for (const [name, value] of names) {
    words.add(name, { kind: 'month', value });
    for (let length = SHORTEST_ABBREVIATION; length < name.length; length++) {
      const start = name.slice(0, length);
      if (!names.has(start)) words.add(start, { kind: 'month', value });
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
