import { signal, type ReadonlySignal } from '@preact/signals-core';
import type { TextRange } from '../../a11y/node.js';
import { clamp } from '../../core/geometry.js';
import { graphemeAt } from './boundaries.js';
import { History, type Edit, type Selection } from './history.js';
import { TextBuffer, type Sliceable } from './text-buffer.js';

export interface EditorState extends Selection {
  readonly text: string;
  /** The same text. Looking into a long `text` after an edit copies it, and looking into this does not. */
  readonly buffer: TextBuffer;
  /** See `TextPosition`. Undefined after an edit, when it depends on where lines wrap. */
  readonly upstream: boolean | undefined;
}

export interface EditorOptions {
  readonly multiline: boolean;
  /** Keeps no history, so an erased password cannot be brought back. */
  readonly secret: boolean;
  /** What a line break becomes in one line. Default: a space. */
  readonly lineBreak?: string;
}

export function rangeOf({ anchor, caret }: Selection): TextRange {
  return { start: Math.min(anchor, caret), end: Math.max(anchor, caret) };
}

/** Text, a selection that always lies on grapheme boundaries, and undo. It knows nothing of lines or keys. */
export class Editor {
  readonly #state = signal<EditorState>(stateOf(TextBuffer.of(''), 0, 0));
  readonly #history = new History();
  readonly #options: EditorOptions;

  constructor(options: EditorOptions) {
    this.#options = options;
  }

  get state(): ReadonlySignal<EditorState> {
    return this.#state;
  }

  /** Takes text from the program rather than the user. What was done to the old text can no longer be undone. */
  load(text: string): void {
    const old = this.#state.peek();
    if (text === old.text) return;
    this.#history.clear();
    // A handler that rewrites what is typed, say to capitals, must not throw the caret to the end.
    const fromEnd = old.text.length - old.caret;
    const caret = snap(text, text.length - fromEnd);
    this.#state.value = stateOf(TextBuffer.of(text), caret, caret);
  }

  select(anchor: number, caret: number, upstream = false): void {
    const { buffer } = this.#state.peek();
    this.#history.seal();
    this.#state.value = stateOf(buffer, snap(buffer, anchor), snap(buffer, caret), upstream);
  }

  replace(range: TextRange, replacement: string, kind: Edit['kind'] = 'other'): void {
    const { buffer, anchor, caret } = this.#state.peek();
    const start = clamp(range.start, 0, buffer.length);
    const removed = buffer.slice(start, Math.max(start, range.end));
    const { multiline, lineBreak = ' ' } = this.#options;
    const inserted = replacement.replace(/\r\n?|\n/g, multiline ? '\n' : lineBreak).replaceAll('\0', '');
    if (!removed && !inserted) return;
    const edit = { start, removed, inserted, kind, selectionBefore: { anchor, caret } };
    if (!this.#options.secret) this.#history.record(edit);
    this.#apply(edit);
  }

  undo(): void {
    const edit = this.#history.undo();
    if (!edit) return;
    const { start, inserted, removed, selectionBefore } = edit;
    const buffer = this.#state.peek().buffer.replace(start, start + inserted.length, removed);
    this.#state.value = stateOf(buffer, selectionBefore.anchor, selectionBefore.caret);
  }

  redo(): void {
    const edit = this.#history.redo();
    if (edit) this.#apply(edit);
  }

  #apply({ start, removed, inserted }: Edit): void {
    const old = this.#state.peek();
    const buffer = old.buffer.replace(start, start + removed.length, inserted);
    const end = start + inserted.length;
    // The new text may have fused with what follows, as a letter does with a combining mark.
    const caret = end === 0 ? 0 : graphemeAt(buffer, end - 1).end;
    this.#state.value = { ...stateOf(buffer, caret, caret), upstream: caret === old.caret ? old.upstream : undefined };
  }
}

function stateOf(buffer: TextBuffer, anchor: number, caret: number, upstream = false): EditorState {
  return { text: buffer.string, buffer, anchor, caret, upstream };
}

function snap(text: Sliceable, offset: number): number {
  return offset >= text.length ? text.length : offset > 0 ? graphemeAt(text, Math.floor(offset)).start : 0;
}
