import type { KeyEvent } from '../../../core/input.js';
import { stepWord } from '../../text/boundaries.js';
import { isPlain, matchesChord } from '../base/chords.js';
import { reveal } from '../base/coordinates.js';
import type { Behaviour } from '../base/spec.js';
import type { Page } from './page.js';
import { compare, placeIn, type Place, type Selection } from './selection.js';

/** The caret keys of a text field, and Tab and Enter for links. */
export function readingKeys(page: Page, selection: Selection, follow: (url: string) => void): Behaviour {
  const { view } = page;
  /** The x that Up and Down aim for, which outlasts a short line on the way. */
  let goal: { readonly x: number; readonly at: Place } | undefined;

  const sideways = ({ key, modifiers }: KeyEvent): Place => {
    const { caret } = selection;
    const [leaf, side] = [selection.leafOf(caret), key === 'ArrowLeft' ? ('left' as const) : ('right' as const)];
    const { layout } = page.leaf(leaf);
    const forward = (side === 'right') === (layout.lineOf(caret).direction === 'ltr');
    if (!selection.empty && !modifiers.shift) return selection.ordered[Number(forward)]!;
    const next = modifiers.control
      ? placeIn(leaf.index, stepWord(leaf.content.text, caret.offset, forward ? 'forward' : 'backward'))
      : { ...layout.step(caret, side), leaf: leaf.index };
    if (next.offset !== caret.offset || (!forward && leaf.index === 0)) return next;
    return selection.within(forward ? placeIn(leaf.index + 1) : placeIn(leaf.index - 1, Infinity));
  };

  const byLine = (step: 1 | -1, x: number): Place => {
    const { caret } = selection;
    const leaf = selection.leafOf(caret);
    const { layout, rect } = page.leaf(leaf);
    const line = layout.lineIndexOf(caret) + step;
    if (line >= 0 && line < layout.lineCount) {
      return { leaf: leaf.index, ...layout.line(line).positionNear(x - rect.x) };
    }
    const { blocks } = page.document.value;
    let block = blocks[leaf.block.index + step];
    while (block?.kind === 'rule') block = blocks[block.index + step];
    if (!block) return selection.within(placeIn(step > 0 ? Infinity : 0));
    const [next, inside] = selection.leafNear({ x, y: 0 }, block);
    return {
      leaf: next.index,
      ...page
        .leaf(next)
        .layout.line(step > 0 ? 0 : Infinity)
        .positionNear(inside.x),
    };
  };

  const byPage = (step: 1 | -1, x: number): Place => {
    const [{ top, bottom }, { y, height }] = [page.sight, selection.rectOf(selection.caret)];
    const distance = step * Math.max(height, bottom - top - 2 * page.flow.typesetter.line);
    const margin = Math.min(12, (bottom - top) / 2);
    reveal(view, { x: 0, y: view.inner.y + top + distance + margin, width: 1, height: bottom - top - 2 * margin });
    return selection.placeNear({
      x,
      y: y + height / 2 + page.sight.top - top + (page.sight.top === top ? distance : 0),
    });
  };

  const targetOf = (event: KeyEvent): Place | undefined => {
    const [{ key, modifiers }, { caret }] = [event, selection];
    if (key === 'ArrowLeft' || key === 'ArrowRight') return sideways(event);
    if (key === 'Home' || key === 'End') {
      if (modifiers.control) return selection.within(placeIn(key === 'Home' ? 0 : Infinity));
      const { start, end, wrapped } = page.leaf(selection.leafOf(caret)).layout.lineOf(caret);
      return key === 'Home' ? placeIn(caret.leaf, start) : { leaf: caret.leaf, offset: end, upstream: wrapped };
    }
    const move = { ArrowUp: byLine, ArrowDown: byLine, PageUp: byPage, PageDown: byPage }[key];
    if (!move || modifiers.control) return undefined;
    const x = goal && compare(goal.at, caret) === 0 ? goal.x : selection.rectOf(caret).x;
    return (goal = { x, at: move(key.endsWith('Down') ? 1 : -1, x) }).at;
  };

  const toLink = (step: 1 | -1): boolean => {
    const [{ leaves }, { caret }] = [page.document.value, selection];
    const isAhead = (place: Place): boolean =>
      compare(place, caret) * step > 0 || (step > 0 && compare(place, caret) === 0 && !selection.onLink.value);
    for (let leaf = leaves[caret.leaf]; leaf; leaf = leaves[leaf.index + step]) {
      const places = leaf.content.links.map(({ start }) => placeIn(leaf.index, start)).filter(isAhead);
      const place = places.at(step > 0 ? 0 : -1);
      if (!place) continue;
      selection.select(place, place, true);
      selection.reveal();
      return true;
    }
    // The next visit starts from the top again.
    if (selection.onLink.value) selection.select(undefined);
    return false;
  };

  return {
    focus(cause) {
      if (cause !== 'pointer' && !selection.placed) selection.select(selection.caret);
    },
    key(event) {
      const { type, key, modifiers } = event;
      if (type !== 'keydown' || modifiers.alt || modifiers.meta || !view.is('focus')) return false;
      if (matchesChord(event, 'Control+A')) return (selection.selectAll(), true);
      if (matchesChord(event, 'Control+C') || matchesChord(event, 'Control+Insert')) return (selection.copy(), true);
      if (key === 'Tab') return isPlain(event) && toLink(modifiers.shift ? -1 : 1);
      const url = key === 'Enter' ? selection.linkAt(selection.caret)?.url : undefined;
      if (url !== undefined) return (follow(url), true);
      const paging = key === ' ' && isPlain(event);
      const target = targetOf(paging ? { ...event, key: modifiers.shift ? 'PageUp' : 'PageDown' } : event);
      if (!target) return false;
      const extend = modifiers.shift && !paging;
      selection.select(extend ? selection.anchor : target, target);
      selection.reveal();
      if (extend) selection.copy(view.window.primarySelection);
      return true;
    },
  };
}
