import { demand } from '../views/base/props.js';

const FALLBACK = 'en-US';

/** The option, or else the language of the user's messages. */
export function chooseLocale(option: string | undefined, env: NodeJS.ProcessEnv): string {
  if (option !== undefined) {
    const tag = canonical(option);
    demand(tag, 'A locale must be a tag such as "en-GB"', option);
    return tag;
  }
  const name = env.LC_ALL || env.LC_MESSAGES || env.LANG || '';
  const tag = name.replace(/[.@].*/, '').replace('_', '-');
  return (/^[a-z]{2,3}(-|$)/.test(tag) && canonical(tag)) || FALLBACK;
}

export function isRightToLeft(locale: string): boolean {
  if (locale.startsWith('en')) return false;
  // Node 20 has the property, and later versions the method.
  type TextInfo = { readonly direction: string };
  const info = new Intl.Locale(locale).maximize() as { textInfo?: TextInfo; getTextInfo?(): TextInfo };
  return (info.getTextInfo?.() ?? info.textInfo)?.direction === 'rtl';
}

function canonical(tag: string): string | undefined {
  try {
    return typeof tag === 'string' ? Intl.getCanonicalLocales(tag)[0] : undefined;
  } catch {
    return undefined;
  }
}
