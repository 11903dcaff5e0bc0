import type { TextContent } from '../node.js';
import { selectedRange } from './content.js';
import { splitsPair } from './offsets.js';

export interface TextEdit {
  /** In UTF-16 units. */
  readonly start: number;
  readonly deleted: string;
  readonly inserted: string;
}

/** The one replacement that turns a text into another. The caret says which `a` is the new one in `aaa`. */
export function findEdit(before: TextContent, after: TextContent): TextEdit {
  return editAtCaret(before, after) ?? smallestEdit(before.content, after.content);
}

/** Typing, deleting and replacing a selection all leave the caret where the unchanged tail begins. */
function editAtCaret(before: TextContent, after: TextContent): TextEdit | undefined {
  if (!before.selection || !after.selection) return undefined;
  const selected = selectedRange(before);
  const caret = selectedRange(after).end;
  const start = Math.min(selected.start, caret);
  const end = before.content.length - (after.content.length - caret);
  const plausible = end === start || (end > start && (caret === start || end === selected.end));
  const fits =
    after.content.startsWith(before.content.slice(0, start)) && before.content.endsWith(after.content.slice(caret));
  if (!plausible || !fits || splitsPair(before.content, start) || splitsPair(before.content, end)) return undefined;
  return { start, deleted: before.content.slice(start, end), inserted: after.content.slice(start, caret) };
}

function smallestEdit(before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  if (splitsPair(before, head) || splitsPair(after, head)) head--;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (splitsPair(before, before.length - tail) || splitsPair(after, after.length - tail)) tail--;
  const middle = (text: string): string => text.slice(head, text.length - tail);
  return { start: head, deleted: middle(before), inserted: middle(after) };
}
