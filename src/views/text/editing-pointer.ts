import type { TextRange } from '../../../a11y/node.js';
import type { LogicalPoint } from '../../../core/geometry.js';
import { paragraphAt, wordAt } from '../../text/boundaries.js';
import type { Behaviour } from '../base/spec.js';
import { SelectionScroll } from '../behaviours/auto-scroll.js';
import type { Editable } from './editable.js';
import { copy, paste } from './editing-clipboard.js';

/** A click places the caret, a double click selects a word and a triple one a paragraph. A drag extends by that unit. */
export function editingPointer(editable: Editable): Behaviour {
  let drag: { readonly origin: TextRange; readonly clicks: number } | undefined;
  const scrolling = new SelectionScroll((point) => extendTo(point));

  const unitAt = (offset: number, clicks: number): TextRange => {
    const { text } = editable.state;
    if (clicks === 1) return { start: offset, end: offset };
    if (editable.options.secret) return { start: 0, end: text.length };
    return clicks === 2 ? wordAt(text, offset) : paragraphAt(text, offset);
  };
  /** A caret goes between two letters, but a word is that of the letter under the pointer. */
  const offsetAt = (point: LogicalPoint, clicks: number): number =>
    clicks === 2 ? editable.offsetUnder(point) : editable.positionAt(point).offset;
  const extendTo = (point: LogicalPoint): void => {
    const { origin, clicks } = drag!;
    const { upstream } = editable.positionAt(point);
    const unit = unitAt(offsetAt(point, clicks), clicks);
    // GTK's text view has the caret before the word that was clicked, and its entry after it.
    const backward = unit.start < origin.start || (editable.options.multiline && unit.start === origin.start);
    if (backward) editable.selectInPlace(origin.end, unit.start, upstream);
    else editable.selectInPlace(origin.start, Math.max(unit.end, clicks > 1 ? origin.end : 0), upstream);
  };
  const stop = (): void => {
    drag = undefined;
    scrolling.stop();
  };

  return {
    scroller: editable.scroller,
    mount: () => stop,
    pointer({ type, button, position, clickCount, modifiers }, view) {
      // The window has done so already, unless the field is in a popup.
      if (type === 'pointerdown') view.window.finishComposition();
      if (type === 'pointerdown' && button === 'middle') {
        return paste(editable, view, view.window.primarySelection, editable.positionAt(position).offset);
      }
      if (type === 'pointerdown' && button === 'primary') {
        const clicks = ((Math.max(1, clickCount) - 1) % 3) + 1;
        drag = {
          origin: unitAt(modifiers.shift ? editable.state.anchor : offsetAt(position, clicks), clicks),
          clicks,
        };
      }
      if (!drag || type === 'wheel') return false;
      if (type === 'pointerdown' || type === 'pointermove') {
        extendTo(position);
        scrolling.follow(view, position);
        return true;
      }
      const { clicks } = drag;
      stop();
      if (type !== 'pointerup') return true;
      if (clicks === 1) editable.revealCaret();
      copy(editable, view, editable.selection, view.window.primarySelection);
      return true;
    },
  };
}
