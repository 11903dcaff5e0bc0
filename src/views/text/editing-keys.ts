import type { KeyEvent } from '../../../core/input.js';
import { paragraphAt, stepBackspace, stepGrapheme, type Direction } from '../../text/boundaries.js';
import type { TextPosition } from '../../text/text-layout.js';
import { matchesChord } from '../base/chords.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour } from '../base/spec.js';
import type { Editable } from './editable.js';
import { copy, cut, paste, selectAll } from './editing-clipboard.js';
import { CaretMoves, wordFrom } from './editing-moves.js';

interface Command {
  readonly chords: readonly string[];
  /** Default: any field. */
  readonly multiline?: boolean;
  run(editable: Editable, view: ViewNode, event: KeyEvent): unknown;
}

/** Where erasing from the caret stops. */
type Reach = (editable: Editable, caret: number, direction: Direction) => number | undefined;

const COMMANDS: readonly Command[] = [
  { chords: ['Control+A'], run: selectAndOffer },
  { chords: ['Control+C', 'Control+Insert'], run: (editable, view) => copy(editable, view) },
  {
    chords: ['Control+X', 'Shift+Delete'],
    run: (editable, view) => (editable.options.readOnly() ? copy : cut)(editable, view),
  },
  { chords: ['Control+V', 'Shift+Insert'], run: (editable, view) => paste(editable, view) },
  { chords: ['Control+Z'], run: (editable) => editable.edit(() => editable.editor.undo()) },
  { chords: ['Control+Shift+Z', 'Control+Y'], run: (editable) => editable.edit(() => editable.editor.redo()) },
  { chords: ['Backspace', 'Shift+Backspace', 'Delete'], run: erasing(byCharacter) },
  { chords: ['Control+Backspace', 'Control+Delete'], run: erasing(wordFrom) },
  { chords: ['Control+Shift+Backspace', 'Control+Shift+Delete'], multiline: true, run: erasing(byParagraph) },
];

/** Apps have uses of their own for these chords, which come first. */
const FALLBACK_COMMANDS: readonly Command[] = [
  { chords: ['Control+/'], run: selectAndOffer },
  { chords: ['Control+\\', 'Control+Shift+A'], run: deselect },
  { chords: ['Insert'], run: ({ overwrites }) => (overwrites.value = !overwrites.value) },
  { chords: ['Control+U'], multiline: false, run: erasing(() => 0) },
  {
    chords: ['Control+PageUp', 'Control+PageDown', 'Control+Shift+PageUp', 'Control+Shift+PageDown'],
    multiline: true,
    run(editable, view, event) {
      const { start, end } = paragraphAt(editable.state.buffer, editable.state.caret);
      moveCaret(editable, view, event, { offset: event.key === 'PageUp' ? start : end, upstream: false });
    },
  },
];

/** The key bindings of GTK's entry and text view. */
export function editingKeys(editable: Editable): Behaviour {
  const moves = new CaretMoves(editable);
  const { multiline } = editable.options;
  const obey = (commands: readonly Command[], event: KeyEvent, view: ViewNode): boolean => {
    const command = commands.find(
      (each) => (each.multiline ?? multiline) === multiline && each.chords.some((chord) => matchesChord(event, chord)),
    );
    command?.run(editable, view, event);
    return command !== undefined;
  };

  return {
    key(event, view) {
      const { key, text, modifiers } = event;
      if (event.type !== 'keydown') return false;
      if (text) editable.enter(text, 'typing');
      if (text || event.composing || obey(COMMANDS, event, view)) return true;
      if (modifiers.alt || modifiers.meta) return false;
      if (key === 'Enter')
        return multiline && !modifiers.control && editable.replace(editable.selection, '\n', 'typing');
      const target = moves.targetOf(event);
      if (target) moveCaret(editable, view, event, target);
      return target !== undefined;
    },
    fallbackKey: (event, view) => obey(FALLBACK_COMMANDS, event, view),
  };
}

function moveCaret(editable: Editable, view: ViewNode, { modifiers }: KeyEvent, target: TextPosition): void {
  editable.select(modifiers.shift ? editable.state.anchor : target.offset, target.offset, target.upstream);
  if (modifiers.shift) copy(editable, view, editable.selection, view.window.primarySelection);
}

function selectAndOffer(editable: Editable, view: ViewNode): void {
  selectAll(editable);
  copy(editable, view, editable.selection, view.window.primarySelection);
}

function deselect(editable: Editable): void {
  const offset = editable.options.multiline ? editable.state.caret : editable.selection.start;
  editable.selectInPlace(offset, offset);
}

function erasing(reach: Reach): Command['run'] {
  return (editable, _view, { key }) => {
    const { selection } = editable;
    if (selection.start < selection.end) return editable.replace(selection, '');
    const caret = selection.start;
    const other = reach(editable, caret, key === 'Delete' ? 'forward' : 'backward') ?? caret;
    return editable.replace({ start: Math.min(caret, other), end: Math.max(caret, other) }, '', 'deleting');
  };
}

function byCharacter({ state, options }: Editable, caret: number, direction: Direction): number {
  if (direction === 'backward' && !options.secret) return stepBackspace(state.buffer, caret);
  return stepGrapheme(state.buffer, caret, direction);
}

/** From a paragraph's edge, the line break goes. */
function byParagraph({ state }: Editable, caret: number, direction: Direction): number {
  const { start, end } = paragraphAt(state.buffer, caret);
  const edge = direction === 'forward' ? end : start;
  return edge === caret ? stepGrapheme(state.buffer, caret, direction) : edge;
}
