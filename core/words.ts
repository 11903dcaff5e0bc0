/**
 * Words as Pango finds them for GTK: letters and digits, with their marks. Any punctuation ends one, so an address or a
 * file name has several. Unicode's own rules would join them. Scripts that have no spaces are parted by ICU's dictionary.
 */

export interface WordSegment {
  readonly start: number;
  readonly end: number;
  /** False for all that lies between two words. */
  readonly isWord: boolean;
}

const LETTER = /[\p{L}\p{N}]/u;
const MARK = /[\p{M}\p{Cf}]/u;
const UNSPACED = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]/u;
const LINE_FEED = '\n';

let dictionary: Intl.Segmenter | undefined;

/** The word that holds the unit at `offset`, or else the gap between two words, which ends with its line. */
export function wordSegmentAt(text: string, offset: number): WordSegment {
  if (offset >= text.length) return { start: text.length, end: text.length, isWord: false };
  if (text[offset] === LINE_FEED) return { start: offset, end: offset + 1, isWord: false };
  let start = baseBefore(text, offset + 1);
  const isWord = LETTER.test(characterAt(text, start));
  const belongs = (character: string): boolean => character !== LINE_FEED && LETTER.test(character) === isWord;
  let end = start;
  while (start > 0) {
    const base = baseBefore(text, start);
    if (!belongs(characterAt(text, base))) break;
    start = base;
  }
  while (end < text.length) {
    const character = characterAt(text, end);
    if (!MARK.test(character) && !belongs(character)) break;
    end += character.length;
  }
  const run = text.slice(start, end);
  if (!isWord || !UNSPACED.test(run)) return { start, end, isWord };
  dictionary ??= new Intl.Segmenter(undefined, { granularity: 'word' });
  const { index, segment } = dictionary.segment(run).containing(offset - start)!;
  return { start: start + index, end: start + index + segment.length, isWord };
}

function characterAt(text: string, offset: number): string {
  return String.fromCodePoint(text.codePointAt(offset)!);
}

/** Where the last character before `offset` that is no mark starts. Marks that begin a line stand alone. */
function baseBefore(text: string, offset: number): number {
  let start = offset;
  do start -= (text.codePointAt(start - 2) ?? 0) > 0xffff ? 2 : 1;
  while (start > 0 && text[start - 1] !== LINE_FEED && MARK.test(characterAt(text, start)));
  // An offset in the middle of a surrogate pair.
  return (text.codePointAt(start - 1) ?? 0) > 0xffff ? start - 1 : start;
}
