import { clamp } from '../../core/geometry.js';
import type { SurroundingText } from '../../core/text-input.js';
import type { Sliceable } from './text-buffer.js';

// A unit is at most three bytes, so twice this many stay within the 4000 that Wayland allows.
const REACH = 600;

/** The part of a field's text that an input method may see. */
export function surroundingOf(text: Sliceable, anchor: number, caret: number): SurroundingText {
  const whole = (offset: number): number =>
    offset + Number(offset > 0 && (text.slice(Math.max(0, offset - 1), offset + 1).codePointAt(0) ?? 0) > 0xffff);
  const [start, end] = [whole(Math.max(0, caret - REACH)), whole(Math.min(text.length, caret + REACH))];
  return {
    text: text.slice(start, end).replace(/[\p{Cs}\0]/gu, '\uFFFD'),
    anchor: clamp(anchor, start, end) - start,
    caret: caret - start,
  };
}
