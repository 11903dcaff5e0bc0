/** Where the keys that move the caret take it. One line follows GTK's entry, and several follow its text view. */
import type { LogicalPoint } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import { nextWordEdge, paragraphAt, stepWord, type Direction } from '../../text/boundaries.js';
import type { TextPosition } from '../../text/text-layout.js';
import type { Editable } from './editable.js';

/** How much of its height a field scrolls by for a page key. */
const PAGE = 0.9;

const at = (offset: number): TextPosition => ({ offset, upstream: false });

export class CaretMoves {
  readonly #editable: Editable;
  /** The point of the layout that Up, Down and the page keys aim from. It outlasts a short line, but no other action. */
  #goal: (LogicalPoint & { readonly activity: number }) | undefined;

  constructor(editable: Editable) {
    this.#editable = editable;
  }

  /** Undefined for a key that is no move. A page key also scrolls. */
  targetOf(event: KeyEvent): TextPosition | undefined {
    const { key, modifiers } = event;
    const { multiline } = this.#editable.options;
    if (key === 'ArrowLeft' || key === 'ArrowRight') return this.#sideways(event);
    const direction = key === 'Home' || key.endsWith('Up') ? 'backward' : 'forward';
    if (key === 'Home' || key === 'End') {
      return modifiers.control || !multiline ? this.#textEdge(direction) : this.#lineEdge(event, direction);
    }
    if (!multiline) return undefined;
    if (key === 'ArrowUp' || key === 'ArrowDown') {
      const from = this.#from(event, direction);
      return modifiers.control ? at(this.#byParagraph(from.offset, direction)) : this.#byLine(from, direction);
    }
    // Control with a page key changes tabs.
    if ((key === 'PageUp' || key === 'PageDown') && !modifiers.control) return this.#byPage(direction);
    return undefined;
  }

  /** A move that ends a selection starts from the end that lies its way. */
  #from({ modifiers }: KeyEvent, direction: Direction): TextPosition {
    const { selection, state, position } = this.#editable;
    const offset = modifiers.shift ? state.caret : direction === 'forward' ? selection.end : selection.start;
    return { offset, upstream: offset === state.caret && position.upstream };
  }

  #sideways(event: KeyEvent): TextPosition {
    const editable = this.#editable;
    const { layout, position, selection } = editable;
    const { shift, control } = event.modifiers;
    const side = event.key === 'ArrowLeft' ? 'left' : 'right';
    const direction = (side === 'right') === (layout.lineOf(position).direction === 'ltr') ? 'forward' : 'backward';
    const { offset } = this.#from(event, direction);
    const endsSelection = selection.start < selection.end && !shift;
    if (endsSelection && !(control && editable.options.multiline)) return at(offset);
    if (control) return at(wordFrom(editable, offset, direction) ?? this.#paragraphEndAfter(offset));
    const next = layout.step(position, side);
    const line = layout.lineOf(next);
    // Past the last character of a wrapped line is the start of the next.
    const wraps = line.wrapped && next.offset === line.end && !line.step(next, side);
    return { offset: editable.fromShown(next.offset), upstream: next.upstream && !wraps };
  }

  #textEdge(direction: Direction): TextPosition {
    return at(direction === 'forward' ? this.#editable.state.buffer.length : 0);
  }

  #lineEdge(event: KeyEvent, direction: Direction): TextPosition {
    const line = this.#editable.layout.lineOf(this.#from(event, direction));
    return direction === 'forward' ? this.#onLine({ offset: line.end, upstream: line.wrapped }) : at(line.start);
  }

  /** Before the space at which a line wraps, so that what is typed there stays on that line. */
  #onLine(position: TextPosition): TextPosition {
    const line = this.#editable.layout.lineOf(position);
    const afterSpace = line.wrapped && position.offset === line.end && line.inkEnd < line.end;
    return afterSpace ? at(line.end - 1) : position;
  }

  /** To the start of the paragraph before, or to the end of the one after. */
  #byParagraph(offset: number, direction: Direction): number {
    const { buffer } = this.#editable.state;
    const { start, end } = paragraphAt(buffer, offset);
    if (direction === 'backward') return paragraphAt(buffer, Math.max(0, start - 1)).start;
    return this.#paragraphEndAfter(offset < end ? end : Math.min(buffer.length, end + 1));
  }

  #paragraphEndAfter(offset: number): number {
    const { buffer } = this.#editable.state;
    return paragraphAt(buffer, Math.min(buffer.length, offset + 1)).end;
  }

  #byLine(from: TextPosition, direction: Direction): TextPosition {
    const { layout } = this.#editable;
    const { x } = this.#goalFor(from);
    const index = layout.lineIndexOf(from) + (direction === 'forward' ? 1 : -1);
    const line = layout.line(index);
    this.#aim({ x, y: line.top + line.height / 2 });
    return line.index === index ? this.#onLine(line.positionNear(x)) : this.#textEdge(direction);
  }

  /** The text and the caret move together, so the caret keeps its place on the screen. */
  #byPage(direction: Direction): TextPosition {
    const { layout, scroller, position } = this.#editable;
    const distance = (direction === 'forward' ? PAGE : -PAGE) * scroller.extents.viewport().height;
    const { x, y } = this.#goalFor(position);
    if (!scroller.scrollBy({ x: 0, y: distance })) return this.#textEdge(direction);
    const goal = { x, y: y + distance };
    this.#aim(goal);
    return goal.y >= layout.height ? this.#textEdge('forward') : this.#onLine(layout.positionNear(goal));
  }

  #goalFor(from: TextPosition): LogicalPoint {
    const { activity, layout, selection, state } = this.#editable;
    const leavesCaret = selection.start < selection.end && from.offset !== state.caret;
    if (this.#goal?.activity === activity.peek() && !leavesCaret) return this.#goal;
    const { x, y, height } = layout.caretAt(from);
    return { x, y: y + height / 2 };
  }

  #aim(point: LogicalPoint): void {
    this.#goal = { ...point, activity: this.#editable.activity.peek() + 1 };
  }
}

/**
 * The far edge of the next word. Where there is none, that is the text's edge, except forward in several lines.
 * A password is one word, or the caret would tell where its spaces are.
 */
export function wordFrom(editable: Editable, offset: number, direction: Direction): number | undefined {
  const { buffer } = editable.state;
  const { secret, multiline } = editable.options;
  if (secret) return direction === 'forward' ? buffer.length : 0;
  return (multiline && direction === 'forward' ? nextWordEdge : stepWord)(buffer, offset, direction);
}
