/** Input methods count in code points or in UTF-8 bytes. These go between those and UTF-16 units. */
import type { SurroundingText } from './text-input.js';

export function codePointsBefore(text: string, offset: number): number {
  return Array.from(text.slice(0, offset)).length;
}

export function bytesBefore(text: string, offset: number): number {
  return Buffer.byteLength(text.slice(0, offset));
}

/** A count out of range gives the nearest end. */
export function offsetAfterCodePoints(text: string, count: number): number {
  return Array.from(text).slice(0, Math.max(0, count)).join('').length;
}

/** A count that ends inside a character gives the offset before it. */
export function offsetAfterBytes(text: string, count: number): number {
  let offset = 0;
  for (const character of text) {
    if ((count -= Buffer.byteLength(character)) < 0) break;
    offset += character.length;
  }
  return offset;
}

/** The units before and after the caret in `count` code points that start `from` it. Undefined if they lie apart from it. */
export function unitsAroundCaret(
  { text, caret }: SurroundingText,
  from: number,
  count: number,
): [before: number, after: number] | undefined {
  if (from > 0 || from + count < 0) return undefined;
  const start = codePointsBefore(text, caret) + from;
  return [caret - offsetAfterCodePoints(text, start), offsetAfterCodePoints(text, start + count) - caret];
}
