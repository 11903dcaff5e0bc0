/** Undoes what keyboards, input methods and pasting do to the characters of a number, date or time. */

const FULL_WIDTH_SHIFT = 0xfee0;
/** What Chinese, Japanese and Arabic keyboards give for the keys of ASCII's punctuation, and typesetters' forms of it. */
const PUNCTUATION: Partial<Record<string, string>> = {
  '。': '.',
  '、': ',',
  '،': ',',
  '・': '/',
  ー: '-',
  '−': '-',
  '‐': '-',
  '‑': '-',
  '’': "'",
};

/** Letters that keyboards and spellings have in two forms. */
const LETTERS: Partial<Record<string, string>> = { ı: 'i', ς: 'σ', ي: 'ی', ى: 'ی', ك: 'ک', म्: 'ं' };

/** Longer text is no value, and is not worth searching for one. */
export const LONGEST_VALUE = 400;

/** With ASCII's digits, punctuation and spaces, and no direction marks. Unlike NFKC, it does not turn `10²` into 102. */
export function plainCharacters(text: string): string {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Zs}+/gu, ' ')
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT))
    .replace(/\p{Nd}/gu, asciiDigit)
    .replace(/[^ -~]/g, (character) => PUNCTUATION[character] ?? character)
    .trim();
}

/** Unicode puts each set of digits in a row, from zero to nine. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0)!;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

/** Its letters alone, in lower case and without accents, so that `févr.` is `fevr` and `p. m.` is `pm`. */
export function lettersOf(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[\u064b-\u065f]|\u093c|[^\p{L}\p{M}]/gu, '')
    .replace(/[ıςيىك]|म्(?=ब)/g, (letter) => LETTERS[letter]!)
    .normalize('NFC');
}

/** `二〇二五` and `二十五`, where a unit of a date or time follows. Elsewhere they are words, as in 星期二. */
export function withHanNumbers(text: string): string {
  return text.replace(/[〇零一二两兩三四五六七八九十]+(?=[年月日号號点點时時分])/g, (number) => {
    const digits = number.replace('零', '〇').replace(/[两兩]/, '二');
    const [, tens, ones] = /^(.?)十(.?)$/.exec(digits) ?? [];
    return hanDigits(tens === undefined ? digits : `${tens || '一'}${ones || '〇'}`);
  });
}

export function hanDigits(text: string): string {
  return text.replace(/[〇一二三四五六七八九]/g, (digit) => String('〇一二三四五六七八九'.indexOf(digit)));
}
