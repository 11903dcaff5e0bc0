import { distanceBetween, type LogicalPoint } from '../../../core/geometry.js';
import { paragraphAt, wordAt } from '../../text/boundaries.js';
import type { Behaviour, ViewPointerEvent } from '../base/spec.js';
import { scrollStep, SelectionScroll } from '../behaviours/auto-scroll.js';
import { TOUCH_SLOP } from '../behaviours/scrolling.js';
import { offersMenu } from '../navigation/context-menu.js';
import type { MenuItems } from '../navigation/menu-model.js';
import type { Page } from './page.js';
import { compare, placeIn, type Place, type Selection } from './selection.js';

interface Drag {
  readonly origin: readonly [Place, Place];
  readonly clicks: number;
  readonly from: LogicalPoint;
  /** The link that it began on, for as long as it may still be a click. */
  url: string | undefined;
}

/** A click follows a link. Any other press selects by letter, word or paragraph, as in a text field. */
export function readingPointer(page: Page, selection: Selection, follow: (url: string) => void): Behaviour[] {
  const { view } = page;
  let drag: Drag | undefined;
  let menuAt: LogicalPoint | undefined;

  const unitAt = (place: Place, clicks: number): [Place, Place] => {
    if (clicks === 1) return [place, place];
    const { start, end } = (clicks === 2 ? wordAt : paragraphAt)(selection.leafOf(place).content.text, place.offset);
    return [placeIn(place.leaf, start), placeIn(place.leaf, end)];
  };
  const extendTo = (point: LogicalPoint): void => {
    if (!drag || !view.host) return;
    const [[start, end], unit] = [drag.origin, unitAt(selection.placeNear(point), drag.clicks)];
    if (compare(unit[0], start) < 0) selection.select(end, unit[0]);
    else selection.select(start, compare(unit[1], end) > 0 ? unit[1] : end);
  };
  /** A table that is wider than the page scrolls sideways by itself. */
  const shiftRow = ({ x, y }: LogicalPoint): boolean => {
    const { inner } = view;
    const block = page.flow.blockAt(y - inner.y);
    const past = Math.min(0, x - inner.x) || Math.max(0, x - inner.x - inner.width);
    return block.kind === 'row' && page.shift(block, scrollStep(past));
  };
  const scrolling = new SelectionScroll(extendTo, shiftRow);
  const wheel = ({ position, deltaX, deltaY, modifiers }: ViewPointerEvent): boolean => {
    const block = page.flow.blockAt(position.y - view.inner.y);
    const distance = modifiers.shift ? deltaX || deltaY : Math.abs(deltaX) > Math.abs(deltaY) ? deltaX : 0;
    return block.kind === 'row' && page.shift(block, distance);
  };

  const items = (): MenuItems => {
    const url = (menuAt ? selection.linkUnder(menuAt) : selection.linkAt(selection.caret))?.url;
    const copyLink = {
      label: 'Copy Link Address',
      mnemonic: 'L',
      onPress: () => view.window.clipboard.writeText(url!),
    };
    return [
      {
        label: 'Copy',
        mnemonic: 'C',
        shortcut: 'Control+C',
        disabled: selection.empty,
        onPress: () => selection.copy(),
      },
      ...(url === undefined ? [] : [copyLink]),
      'separator',
      { label: 'Select All', mnemonic: 'A', shortcut: 'Control+A', onPress: () => selection.selectAll() },
    ];
  };

  const selecting: Behaviour = {
    key: () => ((menuAt = undefined), false),
    pointer(event) {
      const { type, button, position, clickCount, modifiers, touch } = event;
      if (type === 'wheel') return wheel(event);
      if (type === 'pointerdown') menuAt = position;
      if (type === 'pointerdown' && button === 'primary') {
        const clicks = ((Math.max(1, clickCount) - 1) % 3) + 1;
        const origin = unitAt(modifiers.shift ? selection.anchor : selection.placeNear(position), clicks);
        const url = clicks === 1 && !modifiers.shift ? selection.linkUnder(position)?.url : undefined;
        drag = { origin, clicks, from: position, url };
        extendTo(position);
        scrolling.follow(view, position);
        return true;
      }
      if (!drag) return false;
      if (type === 'pointermove') {
        if (distanceBetween(position, drag.from) > TOUCH_SLOP / 2) drag.url = undefined;
        if (drag.url !== undefined || touch) return true;
        extendTo(position);
        scrolling.follow(view, position);
        return true;
      }
      const { url } = drag;
      drag = undefined;
      scrolling.stop();
      if (type === 'pointerup' && url !== undefined) follow(url);
      else if (type === 'pointerup') selection.copy(view.window.primarySelection);
      return true;
    },
  };
  return [selecting, offersMenu(items)];
}
