/**
 * Shows and reads numbers. To read one:
 *
 * 1. If it is written as the locale writes numbers, that is what it means.
 * 2. Otherwise try a decimal point and a decimal comma, since keypads and pasted text have either. They must agree.
 *
 * `NumberParser` drops group separators wherever they are, and would read `1,5` as 15. So the shape is checked first.
 */
import type * as NumberLibrary from '@internationalized/number';
import { createRequire } from 'node:module';
import { hanDigits, LONGEST_VALUE, plainCharacters } from './characters.js';
import { perLocale } from './intl-cache.js';
import { agreed } from './vocabulary.js';

/** One way to write numbers. Spaces and apostrophes set groups apart in all of them. */
interface Notation {
  readonly group: string;
  read(text: string): number | undefined;
}

const POINT_LOCALE = 'en-IN';
const COMMA_LOCALE = 'de-DE';
const ARABIC_LOCALE = 'ar-EG-u-nu-arab';
const EVERY_DIGIT = { maximumSignificantDigits: 21 } as const;

const plainFormat = perLocale((locale) => new Intl.NumberFormat(locale, { ...EVERY_DIGIT, useGrouping: false }));

export function formatNumber(value: number, locale: string): string {
  // The first Intl formatter takes some 20 ms to make, which is long for a window that is starting.
  if (/^en(-(US|GB))?$/.test(locale) && /^-?[\d.]{1,20}$/.test(String(value))) return String(value);
  return plainFormat(locale).format(value);
}

/** A number that shows the locale's separators. */
export function sampleNumber(locale: string, decimals: boolean): string {
  return new Intl.NumberFormat(locale).format(decimals ? 12_345.67 : 12_345);
}

/** Undefined for text that is no number, or could be either of two. */
export function parseNumber(text: string, locale: string): number | undefined {
  if (text.length > LONGEST_VALUE) return undefined;
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  const plain = hanDigits(plainCharacters(text))
    .replace(/^[-–] ?/, '-')
    .replace(/^\+ ?(?!-)/, '')
    // A price with no cents: `12,-`.
    .replace(/(?<=\d[.,])[-–—]{1,2}$/, '');
  if (/[٫٬]/.test(plain)) return nativeNotation(ARABIC_LOCALE).read(plain);
  const own = /[0-9]/.test(text) ? latinNotation(locale) : nativeNotation(locale);
  return own.read(plain) ?? readForeign(plain, own);
}

function readForeign(text: string, own: Notation): number | undefined {
  // The locale's group separator before three digits is no decimal sign: `1'250.000` is a million and more in Colombia.
  if (new RegExp(`[1-9].*[${own.group}]\\d{3}$`).test(text)) return undefined;
  // Where commas make groups, `1,25` is as likely a slip for 1,250.
  if (own.group === ',' && !text.includes('.')) return nativeNotation(POINT_LOCALE).read(text);
  return agreed([POINT_LOCALE, COMMA_LOCALE].flatMap((locale) => nativeNotation(locale).read(text) ?? []));
}

const nativeNotation = perLocale((locale) => notationOf(locale, {}));
const latinNotation = perLocale((locale) => notationOf(locale, { numberingSystem: 'latn' }));

function notationOf(locale: string, options: Intl.NumberFormatOptions): Notation {
  const { NumberParser } = createRequire(import.meta.url)('@internationalized/number') as typeof NumberLibrary;
  const parser = new NumberParser(locale, options);
  const parts = new Intl.NumberFormat(locale, options).formatToParts(1_234_567.5);
  const [decimal = '.', group = ''] = ['decimal', 'group'].map(
    (name) => parts.find(({ type }) => type === name)?.value,
  );
  const shape = shapeOf(decimal, group);
  const read = (text: string): number | undefined => {
    const { mantissa, whole = '', exponent = '0' } = shape.exec(text)?.groups ?? {};
    if (!mantissa || !/\d/.test(mantissa)) return undefined;
    const parsed = parser.parse(mantissa.replaceAll("'", ''));
    const [digits, power] = parsed.toExponential().split('e');
    const value = Number(`${digits}e${Number(power) + Number(exponent)}`);
    const isLost = !Number.isFinite(value) || (value === 0 && /[1-9]/.test(mantissa));
    return isLost || losesDigits(whole, parsed) ? undefined : value;
  };
  return { group, read };
}

/** Groups of three, or of two before the last as in India, all with the same separator. */
function shapeOf(decimal: string, group: string): RegExp {
  const separator = `[ '${group}]`;
  const thousands = `[1-9]\\d{0,2}(?<a>${separator})\\d{3}(?:\\k<a>\\d{3})*`;
  const lakhs = `[1-9]\\d?(?<b>${separator})(?:\\d{2}\\k<b>)+\\d{3}`;
  const mantissa = `-?(?<whole>${thousands}|${lakhs}|\\d*)(?:[${decimal}]\\d*)?`;
  return new RegExp(`^(?<mantissa>${mantissa})(?:[eE](?<exponent>[-+]?\\d{1,3}))?$`);
}

/** Past 2⁵³, the nearest number has other digits than those typed. */
function losesDigits(whole: string, value: number): boolean {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false;
  return plainFormat('en-US').format(Math.abs(value)) !== whole.replace(/\D/g, '').replace(/^0+/, '');
}
