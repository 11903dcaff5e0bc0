import { clamp } from '../../core/geometry.js';
import type { TextContent, TextRange } from '../node.js';
import { toCodePoints, type CodePointOffset } from './offsets.js';

/** The text that may leave the process. A password is masked here too, in case its node forgot to. */
export function readableText({ content, password }: TextContent): string {
  return password ? '•'.repeat(content.length) : content;
}

/** The selection in reading order. It is empty, at the caret, when nothing is selected. */
export function selectedRange({ content, selection }: TextContent): TextRange {
  const { anchor = 0, caret = 0 } = selection ?? {};
  return {
    start: clamp(Math.min(anchor, caret), 0, content.length),
    end: clamp(Math.max(anchor, caret), 0, content.length),
  };
}

export function caretOf({ content, selection }: TextContent): CodePointOffset {
  return toCodePoints(content, selection?.caret ?? 0);
}
