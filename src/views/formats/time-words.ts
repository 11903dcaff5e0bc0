/** The words that a locale's times are written with, learnt from what `Intl` writes. */
import { lettersOf } from './characters.js';
import { dateFormat, perLocale } from './intl-cache.js';
import { Vocabulary } from './vocabulary.js';

export type TimeWord =
  /** A part of the day, with its hours from 0 to 23. */
  | { readonly kind: 'period'; readonly hours: readonly number[] }
  /** Noon or midnight. */
  | { readonly kind: 'instant'; readonly hour: number }
  /** It comes before the numbers, as `at` does. */
  | { readonly kind: 'lead' }
  /** It needs so many numbers before it: one for `Uhr`, two for `min`. */
  | { readonly kind: 'unit'; readonly after: number }
  | { readonly kind: 'half-past' };

interface Everyday {
  readonly lead?: string;
  readonly hour?: string;
  readonly minute?: string;
  readonly halfPast?: string;
  readonly noon?: string;
  readonly midnight?: string;
  readonly am?: string;
  readonly pm?: string;
}

/** What people write, and `Intl` may not. */
const EVERYDAY: Partial<Record<string, Everyday>> = {
  ar: { lead: 'الساعة', am: 'صباحا', pm: 'مساء' },
  bn: { hour: 'টা' },
  cs: { lead: 'v ve', hour: 'hod' },
  da: { lead: 'kl' },
  de: { lead: 'um', hour: 'Uhr', noon: 'Mittag', midnight: 'Mitternacht' },
  en: { lead: 'at', hour: "o'clock hours", noon: 'noon midday', midnight: 'midnight', am: 'a', pm: 'p' },
  es: { lead: 'a-la a-las', hour: 'horas', noon: 'mediodía', midnight: 'medianoche' },
  fa: { lead: 'ساعت' },
  fi: { lead: 'klo' },
  fr: { lead: 'à', hour: 'heure heures', minute: 'mn', noon: 'midi', midnight: 'minuit' },
  hi: { hour: 'बजे' },
  id: { lead: 'pukul jam' },
  it: { lead: 'alle ore', noon: 'mezzogiorno', midnight: 'mezzanotte' },
  ja: { hour: '時', minute: '分', halfPast: '半' },
  ko: { hour: '시', minute: '분', halfPast: '반', am: '오전 아침 새벽', pm: '오후' },
  nb: { lead: 'kl' },
  nl: { lead: 'om', hour: 'u uur' },
  pl: { lead: 'o godz' },
  pt: { lead: 'às', hour: 'horas', noon: 'meio-dia', midnight: 'meia-noite' },
  ru: { lead: 'в', hour: 'ч час часа часов', minute: 'мин минут' },
  sv: { lead: 'kl' },
  th: { lead: 'เวลา', hour: 'น' },
  tr: { lead: 'saat' },
  vi: { lead: 'lúc', hour: 'g giờ', minute: 'p ph phút' },
  zh: { hour: '点 點 时 時 点整 點整', minute: '分', halfPast: '半', am: '上午', pm: '下午' },
};
const EVERYWHERE: Everyday = { hour: 'h hs hr hrs', minute: 'm min', am: 'am', pm: 'pm' };

const MORNING = Array.from({ length: 12 }, (_, hour) => hour);
const AFTERNOON = MORNING.map((hour) => hour + 12);
const HOUR = 3_600_000;
const UNITS_AFTER: Partial<Record<string, number>> = { hour: 1, minute: 2, second: 3 };

export const timeWords = perLocale((locale) => {
  const words = new Vocabulary<TimeWord>();
  const everyday = EVERYDAY[new Intl.Locale(locale).language] ?? {};
  addPeriods(words, locale);
  addUnits(words, locale);
  addEveryday(everyday, (word, meaning) => words.add(word, meaning));
  addEveryday(EVERYWHERE, (word, meaning) => {
    if (words.meaningsOf(word).length === 0) words.add(word, meaning);
  });
  return words;
});

/** AM and PM, and such as `in the evening`. */
function addPeriods(words: Vocabulary<TimeWord>, locale: string): void {
  const hoursByWord = new Map<string, Set<number>>();
  const atNoon: string[] = [];
  for (const dayPeriod of [undefined, 'narrow', 'short', 'long'] as const) {
    const format = dateFormat(locale, { hour: 'numeric', minute: '2-digit', hourCycle: 'h12', dayPeriod });
    const wordAt = (hours: number): string =>
      lettersOf(format.formatToParts(hours * HOUR).find(({ type }) => type === 'dayPeriod')?.value ?? '');
    for (const hour of [...MORNING, ...AFTERNOON]) {
      const word = wordAt(hour + 0.5);
      hoursByWord.set(word, (hoursByWord.get(word) ?? new Set<number>()).add(hour));
    }
    if (wordAt(12) !== wordAt(12.5)) atNoon.push(wordAt(12));
  }
  for (const [word, hours] of hoursByWord) words.add(word, { kind: 'period', hours: [...hours] });
  for (const word of atNoon) words.add(word, { kind: 'instant', hour: 12 });
}

function addUnits(words: Vocabulary<TimeWord>, locale: string): void {
  const styles: Intl.DateTimeFormatOptions[] = [
    { hour: 'numeric' },
    { hour: 'numeric', minute: '2-digit' },
    { hour: 'numeric', minute: '2-digit', hourCycle: 'h12' },
    ...(['short', 'medium', 'long', 'full'] as const).map((timeStyle) => ({ timeStyle })),
  ];
  for (const style of styles) {
    const parts = dateFormat(locale, style).formatToParts(0);
    for (const [index, { type, value }] of parts.entries()) {
      if (type !== 'literal') continue;
      const after = UNITS_AFTER[parts[index - 1]?.type ?? ''];
      for (const word of value.split(' ')) words.add(word, after ? { kind: 'unit', after } : { kind: 'lead' });
    }
  }
}

function addEveryday(everyday: Everyday, add: (word: string, meaning: TimeWord) => void): void {
  const meanings: Record<keyof Everyday, TimeWord> = {
    lead: { kind: 'lead' },
    hour: { kind: 'unit', after: 1 },
    minute: { kind: 'unit', after: 2 },
    halfPast: { kind: 'half-past' },
    noon: { kind: 'instant', hour: 12 },
    midnight: { kind: 'instant', hour: 0 },
    am: { kind: 'period', hours: MORNING },
    pm: { kind: 'period', hours: AFTERNOON },
  };
  for (const [name, list] of Object.entries(everyday) as [keyof Everyday, string][])
    for (const word of list.split(' ')) add(word, meanings[name]);
}
