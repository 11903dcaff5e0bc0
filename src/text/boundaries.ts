import type { TextRange } from '../../a11y/node.js';
import { wordSegmentAt, type WordSegment } from '../../core/words.js';
import type { Sliceable } from './text-buffer.js';

// Creating a segmenter loads ICU's rules, which plain ASCII text never needs.
const PLAIN = /^[ -~]*$/;
const segmenters: Partial<Record<'grapheme' | 'word', Intl.Segmenter>> = {};

// As in GTK, the caret stops between the consonants of an Indic conjunct, and before the Thai and Lao vowel "am", which
// has a width of its own. Unicode has no stop there, so ICU is shown a plain mark and a plain letter instead.
const CONJUNCT_LINKER = /\u094D|\u09CD|\u0ACD|\u0B4D|\u0C4D|\u0D4D/g;
const VOWEL_AM = /[\u0E33\u0EB3]/g;

function segment(text: string, granularity: 'grapheme' | 'word'): Intl.Segments {
  const shown = granularity === 'word' ? text : text.replace(CONJUNCT_LINKER, '\u0300').replace(VOWEL_AM, 'a');
  return (segmenters[granularity] ??= new Intl.Segmenter(undefined, { granularity })).segment(shown);
}

// V8 copies the whole input for each segment it yields, so long text is fed to it in pieces.
const PIECE = 256;

/** The offset at which each grapheme starts, and then the text's length. */
export function graphemeBoundaries(text: string): number[] {
  if (!PLAIN.test(text)) return boundariesOf(text, 'grapheme', 1);
  const boundaries: number[] = [];
  for (let offset = 0; offset <= text.length; offset++) boundaries.push(offset);
  return boundaries;
}

/** The same for Unicode's words, between which a line may break. A dictionary looks a few words ahead. */
export function wordBoundaries(text: string): number[] {
  return boundariesOf(text, 'word', 4);
}

function boundariesOf(text: string, granularity: 'grapheme' | 'word', lookAhead: number): number[] {
  const boundaries: number[] = [];
  for (let start = 0, length = PIECE; start < text.length;) {
    const end = start + length + ((text.codePointAt(start + length - 1) ?? 0) > 0xffff ? 1 : 0);
    const starts = Array.from(segment(text.slice(start, end), granularity), ({ index }) => start + index);
    // The piece's last segments may go on in the next piece, so that one begins with them.
    const next = end >= text.length ? text.length : (starts.splice(-lookAhead)[0] ?? start);
    length = next === start ? length * 2 : PIECE;
    for (const each of starts) boundaries.push(each);
    start = next;
  }
  boundaries.push(text.length);
  return boundaries;
}

/** The text between the line feeds around `offset`. */
export function paragraphAt(text: Sliceable, offset: number): TextRange {
  for (let reach = PIECE; ; reach *= 4) {
    const from = Math.max(0, offset - reach);
    const [before, after] = [
      text.slice(from, offset).lastIndexOf('\n'),
      text.slice(offset, offset + reach).indexOf('\n'),
    ];
    if ((before < 0 && from > 0) || (after < 0 && offset + reach < text.length)) continue;
    return { start: from + before + 1, end: after < 0 ? text.length : offset + after };
  }
}

/** The grapheme that holds the unit at `offset`. At the end of the text it is empty. */
export function graphemeAt(text: Sliceable, offset: number): TextRange {
  if (offset >= 0 && offset < text.length && PLAIN.test(text.slice(Math.max(0, offset - 1), offset + 2)))
    return { start: offset, end: offset + 1 };
  const paragraph = paragraphAt(text, offset);
  const found = segment(text.slice(paragraph.start, paragraph.end + 1), 'grapheme').containing(
    offset - paragraph.start,
  );
  if (!found) return { start: text.length, end: text.length };
  const start = paragraph.start + found.index;
  return { start, end: start + found.segment.length };
}

function segmentAt(text: Sliceable, offset: number): WordSegment {
  const paragraph = paragraphAt(text, offset);
  const { start, end, isWord } = wordSegmentAt(
    text.slice(paragraph.start, paragraph.end + 1),
    offset - paragraph.start,
  );
  return { start: paragraph.start + start, end: paragraph.start + end, isWord };
}

/** The word at `offset`, or else all that lies between two words of its line. */
export function wordAt(text: Sliceable, offset: number): TextRange {
  const atEndOfLine = offset === text.length || text.slice(offset, offset + 1) === '\n';
  return segmentAt(text, atEndOfLine && offset > paragraphAt(text, offset).start ? offset - 1 : offset);
}

export type Direction = 'backward' | 'forward';

export function stepGrapheme(text: Sliceable, offset: number, direction: Direction): number {
  if (direction === 'forward') return graphemeAt(text, offset).end;
  return offset === 0 ? 0 : graphemeAt(text, offset - 1).start;
}

/** As in GTK: forward to the end of a word, backward to the start of one. Undefined if no word lies that way. */
export function nextWordEdge(text: Sliceable, offset: number, direction: Direction): number | undefined {
  const forward = direction === 'forward';
  while (forward ? offset < text.length : offset > 0) {
    const { start, end, isWord } = segmentAt(text, forward ? offset : offset - 1);
    offset = forward ? end : start;
    if (isWord) return offset;
  }
  return undefined;
}

/** The same, or else the end of the text. */
export function stepWord(text: Sliceable, offset: number, direction: Direction): number {
  return nextWordEdge(text, offset, direction) ?? (direction === 'forward' ? text.length : 0);
}

// In other scripts a mark is a letter of its own on the keyboard, so one that was mistyped can be taken back alone.
const TYPED_WHOLE =
  /^[\p{ASCII}\u0080-\u02AF\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\u2200-\u22FF\u3040-\u30FF\uAC00-\uD7A3\p{Emoji}]/u;
// Indic vowels that are written in two parts, and Arabic letters that are written with a hamza or a madda.
const TWO_PART_VOWEL =
  /[\u09CB\u09CC\u0B48\u0B4B\u0B4C\u0BCA-\u0BCC\u0C47\u0C48\u0CC7\u0CC8\u0CCA\u0CCB\u0D4A-\u0D4C]$/;
const ARABIC_COMPOSITE = /(\u0627[\u0653-\u0655]|[\u0648\u064A]\u0654)$/;

/** Where Backspace erases back to. As in GTK: a whole grapheme, but one character of Hindi, Thai, Arabic and the like. */
export function stepBackspace(text: Sliceable, offset: number): number {
  const start = stepGrapheme(text, offset, 'backward');
  const grapheme = text.slice(start, offset);
  if (!grapheme || [TYPED_WHOLE, TWO_PART_VOWEL, ARABIC_COMPOSITE].some((kind) => kind.test(grapheme))) return start;
  return offset - Array.from(grapheme.slice(-2)).at(-1)!.length;
}
