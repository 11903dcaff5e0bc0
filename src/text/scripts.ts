/** Scripts that are told apart, by ISO 15924 code. The rest still get runs of their own wherever the font changes. */
const SCRIPTS =
  `Latn Hani Hira Kana Hang Arab Hebr Cyrl Grek Deva Thai Beng Taml Telu Gujr Knda Mlym Guru Orya Sinh Mymr Khmr Laoo
   Tibt Ethi Armn Geor Bopo Syrc Thaa Nkoo Mong Tfng Cher Cans Adlm`.split(/\s+/);
const OTHER = 'Zzzz';
const JOINED = new Set(['Arab', 'Syrc', 'Nkoo', 'Mong', 'Adlm']);
/** The languages that write Han characters, each in its own way. */
const HAN_LANGUAGE = /^(zh|yue|ja|ko)\b/;
const LANGUAGE_OF_SCRIPT = new Map([
  ['Latn', 'en'],
  ['Hira', 'ja'],
  ['Kana', 'ja'],
  ['Hang', 'ko'],
  ['Bopo', 'zh-tw'],
]);

let matcher: RegExp | undefined;

/** Undefined for what belongs to whichever script is near: spaces, digits, punctuation, emoji. */
function scriptOf(text: string, offset: number): string | undefined {
  const unit = text.charCodeAt(offset);
  if (unit < 0x80) return (unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a ? 'Latn' : undefined;
  matcher ??= new RegExp(`[\\p{sc=Zyyy}\\p{sc=Zinh}]|${SCRIPTS.map((code) => `(\\p{sc=${code}})`).join('|')}`, 'uy');
  matcher.lastIndex = offset;
  const found = matcher.exec(text);
  return found ? SCRIPTS[found.indexOf(found[0], 1) - 1] : OTHER;
}

/**
 * The script of each grapheme. One with none of its own takes that of the text before it, or at the start that of the
 * text after it. A closing bracket takes that of its opening one, so that the two come from one font.
 */
export function scriptsOf(text: string, offsets: readonly number[]): (string | undefined)[] {
  const scripts: (string | undefined)[] = [];
  const opened: number[] = [];
  let current: string | undefined;
  for (let index = 0; index < offsets.length - 1; index++) {
    const own = scriptOf(text, offsets[index]!);
    if (own) {
      if (!current) scripts.fill(own);
      current = own;
    } else if (text[offsets[index]!] !== ' ') {
      const character = text[offsets[index]!]!;
      if (/\p{Ps}/u.test(character)) opened.push(index);
      else if (opened.length > 0 && /\p{Pe}/u.test(character)) current = scripts[opened.pop()!];
    }
    scripts.push(current);
  }
  return scripts;
}

export function shapingScript(script: string | undefined): string | undefined {
  return script === OTHER ? undefined : script;
}

export function isJoined(script: string | undefined): boolean {
  return script !== undefined && JOINED.has(script);
}

/** The user's languages as lower-case tags: the locale's, then those of `LANGUAGE`. */
export function localeLanguages(env: NodeJS.ProcessEnv): string[] {
  const names = [env.LC_ALL || env.LC_CTYPE || env.LANG || '', ...(env.LANGUAGE ?? '').split(':')];
  const tags = names.map((name) => normalTag(name.replace(/[.@].*/, '')));
  return [...tags.filter((tag) => /^[a-z]{2,3}(-[a-z]{2})?$/.test(tag)), 'en'];
}

/** Fontconfig knows Chinese by region only. */
export function normalTag(tag: string): string {
  const lower = tag.toLowerCase().replaceAll('_', '-');
  if (!/^zh\b/.test(lower)) return lower;
  return `zh-${/-(cn|sg|tw|hk|mo)\b/.exec(lower)?.[1] ?? (lower.includes('-hant') ? 'tw' : 'cn')}`;
}

/** Kana or hangul in a text tell which language its Han characters are in. */
export function languageHintOf(scripts: readonly (string | undefined)[]): string | undefined {
  const telling = scripts.find((script) => script && script !== 'Latn' && LANGUAGE_OF_SCRIPT.has(script));
  return telling && LANGUAGE_OF_SCRIPT.get(telling);
}

/** The first of `languages` that is written in `script`, or else the language that is most often. */
export function languageFor(script: string | undefined, languages: readonly string[]): string {
  if (!script || script === OTHER) return languages[0]!;
  if (script === 'Hani') return languages.find((tag) => HAN_LANGUAGE.test(tag)) ?? 'zh-cn';
  const writes = (tag: string): boolean => (/^en\b/.test(tag) ? 'Latn' : likely(tag)?.script) === script;
  return languages.find(writes) ?? LANGUAGE_OF_SCRIPT.get(script) ?? likely(`und-${script}`)?.language ?? 'en';
}

const likelyLocales = new Map<string, Intl.Locale | undefined>();

function likely(tag: string): Intl.Locale | undefined {
  if (!likelyLocales.has(tag)) {
    try {
      likelyLocales.set(tag, new Intl.Locale(tag).maximize());
    } catch {
      likelyLocales.set(tag, undefined);
    }
  }
  return likelyLocales.get(tag);
}
