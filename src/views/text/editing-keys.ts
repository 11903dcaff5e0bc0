import type { KeyEvent } from '../../../core/input.js';
import { stepBackspace, stepGrapheme, stepWord, type Direction } from '../../text/boundaries.js';
import type { TextPosition } from '../../text/text-layout.js';
import { matchesChord } from '../base/chords.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour } from '../base/spec.js';
import type { Editable } from './editable.js';
import { copy, cut, paste, selectAll } from './editing-clipboard.js';

const COMMANDS: readonly (readonly [
  chords: readonly string[],
  run: (editable: Editable, view: ViewNode) => unknown,
])[] = [
  [['Control+A'], selectAll],
  [['Control+C', 'Control+Insert'], (editable, view) => copy(editable, view)],
  [['Control+X', 'Shift+Delete'], (editable, view) => cut(editable, view)],
  [['Control+V', 'Shift+Insert'], (editable, view) => paste(editable, view)],
  [['Control+Z'], (editable) => editable.edit(() => editable.editor.undo())],
  [['Control+Shift+Z', 'Control+Y'], (editable) => editable.edit(() => editable.editor.redo())],
];

export function editingKeys(editable: Editable): Behaviour {
  /** The x that Up and Down aim for, which outlasts a short line on the way. It holds for one state of the editor. */
  let goal: { readonly x: number; readonly activity: number } | undefined;

  const vertically = (distance: number): TextPosition => {
    const caret = editable.caretRect;
    const x = goal?.activity === editable.activity.peek() ? goal.x : caret.x;
    const y = caret.y + caret.height / 2 + distance;
    goal = { x, activity: editable.activity.peek() + 1 };
    const top = editable.origin.y;
    if (y >= top && y < top + editable.layout.height) return editable.positionAt({ x, y });
    return { offset: distance < 0 ? 0 : editable.state.text.length, upstream: false };
  };

  const targetOf = (event: KeyEvent, view: ViewNode): TextPosition | undefined => {
    const { key } = event;
    if (key === 'ArrowLeft' || key === 'ArrowRight') return sideways(editable, event);
    if (key === 'Home' || key === 'End') return edge(editable, event);
    // Control with a page key changes tabs.
    if (!editable.options.multiline || (event.modifiers.control && key.startsWith('Page'))) return undefined;
    const [line, page] = [editable.caretRect.height, view.inner.height];
    const distance = { ArrowUp: -line, ArrowDown: line, PageUp: -page, PageDown: page }[key];
    return distance === undefined ? undefined : vertically(distance);
  };

  return {
    key(event, view) {
      const { key, text, modifiers } = event;
      if (event.type !== 'keydown') return false;
      if (text) editable.replace(editable.selection, text, 'typing');
      if (text || event.composing) return true;
      const command = COMMANDS.find(([chords]) => chords.some((chord) => matchesChord(event, chord)));
      if (command) return (command[1](editable, view), true);
      if (modifiers.alt || modifiers.meta) return false;
      if (key === 'Backspace' || key === 'Delete')
        return (erase(editable, key === 'Delete' ? 'forward' : 'backward', modifiers.control), true);
      if (key === 'Enter')
        return editable.options.multiline && !modifiers.control && editable.replace(editable.selection, '\n', 'typing');
      const target = targetOf(event, view);
      if (!target) return false;
      editable.select(modifiers.shift ? editable.state.anchor : target.offset, target.offset, target.upstream);
      if (modifiers.shift) copy(editable, view, editable.selection, view.window.primarySelection);
      return true;
    },
  };
}

/** A password is one word, or the caret would tell where its spaces are. */
function wordFrom(editable: Editable, offset: number, direction: Direction): number {
  const { buffer: text } = editable.state;
  return editable.options.secret ? (direction === 'forward' ? text.length : 0) : stepWord(text, offset, direction);
}

function sideways(editable: Editable, { key, modifiers }: KeyEvent): TextPosition {
  const [{ caret }, { start, end }, { layout, position }] = [editable.state, editable.selection, editable];
  const side = key === 'ArrowLeft' ? 'left' : 'right';
  const forward = (side === 'right') === (layout.lineOf(position).direction === 'ltr');
  if (modifiers.control)
    return { offset: wordFrom(editable, caret, forward ? 'forward' : 'backward'), upstream: false };
  if (start < end && !modifiers.shift) return { offset: forward ? end : start, upstream: false };
  const next = layout.step(position, side);
  return { offset: editable.fromShown(next.offset), upstream: next.upstream };
}

function edge(editable: Editable, { key, modifiers }: KeyEvent): TextPosition {
  const { text } = editable.state;
  if (modifiers.control || !editable.options.multiline)
    return { offset: key === 'Home' ? 0 : text.length, upstream: false };
  const line = editable.layout.lineOf(editable.position);
  return key === 'Home' ? { offset: line.start, upstream: false } : { offset: line.end, upstream: line.wrapped };
}

function erase(editable: Editable, direction: Direction, byWord: boolean): void {
  const [{ buffer: text, caret }, selection] = [editable.state, editable.selection];
  if (selection.start < selection.end) return void editable.replace(selection, '');
  const byLetter =
    direction === 'backward' && !editable.options.secret
      ? stepBackspace(text, caret)
      : stepGrapheme(text, caret, direction);
  const other = byWord ? wordFrom(editable, caret, direction) : byLetter;
  editable.replace({ start: Math.min(caret, other), end: Math.max(caret, other) }, '', 'deleting');
}
