import { wordSegmentAt } from '../../core/words.js';
import type { TextGeometry, TextRange } from '../node.js';

export type TextUnit = 'character' | 'word' | 'sentence' | 'line' | 'paragraph';

export interface RangeQuery {
  readonly unit: TextUnit;
  /** Whether ranges run from one unit's start to the next one's, or from end to end. Default: `start`. */
  readonly edge?: 'start' | 'end';
  /** Default: the range that holds the offset. */
  readonly neighbour?: 'before' | 'after';
}

const segmenters: Partial<Record<string, Intl.Segmenter>> = {};

function segment(text: string, granularity: 'grapheme' | 'sentence'): Intl.Segments {
  return (segmenters[granularity] ??= new Intl.Segmenter(undefined, { granularity })).segment(text);
}

/** Finds the character, word, sentence, line or paragraph at an offset, or the one next to it. */
export function findRange(text: string, offset: number, query: RangeQuery, geometry?: TextGeometry): TextRange {
  const { unit, edge = 'start', neighbour } = query;
  const at = (position: number): TextRange => unitAt(text, position, unit, geometry);
  const previous = ({ start }: TextRange): TextRange => (start > 0 ? at(start - 1) : emptyAt(0));
  const next = ({ end }: TextRange): TextRange => (end < text.length ? at(end) : emptyAt(text.length));

  let range = at(offset);
  // Between two words, the one that counts from end to end is the second. A caret at a line's end is on that line.
  if (edge === 'end' && unit !== 'line' && offset < text.length && offset >= contentEnd(text, range, unit)) {
    range = next(range);
  }
  if (neighbour) range = neighbour === 'before' ? previous(range) : next(range);
  if (edge === 'start') return range;
  return { start: contentEnd(text, previous(range), unit), end: contentEnd(text, range, unit) };
}

/** From the start of the unit that holds `offset` to the start of the next. */
function unitAt(text: string, offset: number, unit: TextUnit, geometry: TextGeometry | undefined): TextRange {
  switch (unit) {
    case 'character':
      return rangeOf(segment(text, 'grapheme').containing(offset)) ?? emptyAt(text.length);
    case 'word':
      return wordAt(text, Math.min(offset, text.length - 1));
    case 'sentence':
      return rangeOf(segment(text, 'sentence').containing(Math.min(offset, text.length - 1))) ?? emptyAt(0);
    case 'line':
      return geometry?.lineAt(offset) ?? paragraphAt(text, offset);
    case 'paragraph':
      return paragraphAt(text, offset);
  }
}

/** The words are those that the caret stops at, so that a screen reader says what a key passed over. */
function wordAt(text: string, offset: number): TextRange {
  if (offset < 0) return emptyAt(0);
  let first = wordSegmentAt(text, offset);
  let following = wordSegmentAt(text, first.end);
  while (!first.isWord && first.start > 0) first = wordSegmentAt(text, first.start - 1);
  while (!following.isWord && following.start < text.length) following = wordSegmentAt(text, following.end);
  return { start: first.start, end: following.start };
}

function paragraphAt(text: string, offset: number): TextRange {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  return { start, end: text.indexOf('\n', offset) + 1 || text.length };
}

/** Where a unit ends without the spaces, punctuation or line feed that part it from the next. */
function contentEnd(text: string, { start, end }: TextRange, unit: TextUnit): number {
  const content = text.slice(start, end);
  if (unit === 'sentence') return start + content.trimEnd().length;
  if (unit !== 'word') return start + content.replace(/\r?\n$/, '').length;
  const word = wordSegmentAt(text, start);
  return word.isWord ? Math.min(end, word.end) : start;
}

function rangeOf(data: Intl.SegmentData | undefined): TextRange | undefined {
  return data && { start: data.index, end: data.index + data.segment.length };
}

function emptyAt(offset: number): TextRange {
  return { start: offset, end: offset };
}
