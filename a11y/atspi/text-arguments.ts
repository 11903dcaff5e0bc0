/** Offsets arrive in code points and unchecked, and leave here in UTF-16 units and inside the text. */
import { standardError } from '../../core/dbus/errors.js';
import type { TextContent, TextRange } from '../node.js';
import { toUtf16, type CodePointOffset } from '../text/offsets.js';
import type { Target } from './target.js';

export function textOf({ entry }: Target): TextContent {
  return entry.description.text!;
}

export function readOffset(target: Target, offset: number): number {
  const result = toUtf16(textOf(target).content, offset as CodePointOffset);
  if (result === undefined) throw standardError('InvalidArgs', `Offset ${offset} is outside the text.`);
  return result;
}

/** For the far end of a range, where clients write -1 or any large number for the end of the text. */
export function readEndOffset(target: Target, offset: number): number {
  if (offset < -1) return readOffset(target, offset);
  const { content } = textOf(target);
  return toUtf16(content, offset as CodePointOffset) ?? content.length;
}

export function readRange(target: Target, from: number, to: number): TextRange {
  const [start, end] = [readOffset(target, from), readEndOffset(target, to)];
  if (end < start) throw standardError('InvalidArgs', `The range from ${from} to ${to} runs backwards.`);
  return { start, end };
}
