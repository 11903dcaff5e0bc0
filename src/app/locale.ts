import type { Formats } from '../views/base/host.js';
import { demand } from '../views/base/props.js';
import { perLocale } from '../views/formats/intl-cache.js';

const FALLBACK = 'en-US';
/** The scripts that glibc names after an `@`. */
const SCRIPTS: Partial<Record<string, string>> = { latin: 'Latn', cyrillic: 'Cyrl', devanagari: 'Deva' };

/** The option, or else the language of the user's messages. */
export function chooseLocale(option: string | undefined, env: NodeJS.ProcessEnv): string {
  if (option !== undefined) {
    const tag = canonical(option);
    demand(tag, 'A locale must be a tag such as "en-GB"', option);
    return tag;
  }
  return localeFor('LC_MESSAGES', env);
}

/** The option for all of them, or else each by its own category. */
export function chooseFormats(option: string | undefined, env: NodeJS.ProcessEnv): Formats {
  if (option !== undefined) {
    const locale = chooseLocale(option, env);
    return { numbers: locale, dates: locale, sorting: locale };
  }
  const dates = localeFor('LC_TIME', env);
  const numbers = localeFor('LC_NUMERIC', env);
  // Getters, since asking Intl for its languages would slow the start of an app that shows no number.
  return {
    get numbers() {
      return withKnownLanguage(numbers);
    },
    get dates() {
      // People choose glibc's en_DK for its ISO dates, which CLDR has under Sweden.
      return dates === 'en-DK' ? 'en-SE' : withKnownLanguage(dates);
    },
    sorting: localeFor('LC_COLLATE', env),
  };
}

export function isRightToLeft(locale: string): boolean {
  if (locale.startsWith('en')) return false;
  // Node 20 has the property, and later versions the method.
  type TextInfo = { readonly direction: string };
  const info = new Intl.Locale(locale).maximize() as { textInfo?: TextInfo; getTextInfo?(): TextInfo };
  return (info.getTextInfo?.() ?? info.textInfo)?.direction === 'rtl';
}

/** By glibc's order, from a name such as `sr_RS.UTF-8@latin`. */
function localeFor(category: string, env: NodeJS.ProcessEnv): string {
  const name = env.LC_ALL || env[category] || env.LANG || '';
  const [, language, region, modifier = ''] = /^([a-z]{2,3})(?:[_-]([^.@]+))?(?:\.[^@]*)?(?:@(.*))?$/.exec(name) ?? [];
  const tag = [language, SCRIPTS[modifier], region].filter(Boolean).join('-');
  return canonical(tag) ?? FALLBACK;
}

/** For a language that `Intl` lacks, it would write dates as the USA does. The region's main language is nearer. */
const withKnownLanguage = perLocale((locale) => {
  if (locale.startsWith('en-') || Intl.NumberFormat.supportedLocalesOf(locale).length > 0) return locale;
  const { region } = new Intl.Locale(locale).maximize();
  if (!region) return FALLBACK;
  const { language } = new Intl.Locale(`und-${region}`).maximize();
  return Intl.NumberFormat.supportedLocalesOf(`${language}-${region}`)[0] ?? 'en-001';
});

function canonical(tag: string): string | undefined {
  try {
    return typeof tag === 'string' ? Intl.getCanonicalLocales(tag)[0] : undefined;
  } catch {
    return undefined;
  }
}
