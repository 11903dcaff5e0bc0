import type { Source } from '../../../core/dispatcher.js';
import { distanceBetween, rectOfSize, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import { matchesChord } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import type { Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { wrapping } from '../base/wrapping.js';
import { TOUCH_SLOP } from '../behaviours/scrolling.js';
import { checkMenu, itemForShortcut, pressItem, type MenuItems } from './menu-model.js';
import { Menu } from './menu.js';

/** For `contextMenu`: what a secondary click, Menu or Shift+F10 offers. */
export interface ContextMenuProps extends ViewProps {
  /** Their shortcuts work while the focus is inside the content. */
  readonly items: Prop<MenuItems>;
}

const LONG_PRESS = 600;

/** Gives its content a menu, on the secondary button, a long touch, the Menu key and Shift+F10. */
export function contextMenu(props: ContextMenuProps, content: View): View {
  checkMenu(props?.items);
  const shortcuts: Behaviour = {
    key(event, view) {
      const item = event.type === 'keydown' ? itemForShortcut(props.items, event) : undefined;
      if (item) pressItem(item, view);
      return item !== undefined;
    },
  };
  return new ViewNode(
    props,
    { ...wrapping(content, "A context menu's content"), behaviours: [offersMenu(props.items), shortcuts] },
    content,
  );
}

export function offersMenu(items: Prop<MenuItems>): Behaviour {
  const open = (owner: ViewNode, anchor: LogicalRect, byKey: boolean): boolean =>
    Boolean(new Menu({ owner, items, anchor, byKey, standalone: true }));
  const openAt = (view: ViewNode, point: LogicalPoint): boolean => open(view, { ...point, width: 1, height: 1 }, false);
  let held: { readonly at: LogicalPoint; readonly timer: Source } | undefined;

  return {
    pointer: ({ type, button, position }, view) =>
      type === 'pointerdown' && button === 'secondary' && openAt(view, position),
    observe({ type, touch, position }, view) {
      if (type === 'pointermove' && held && distanceBetween(position, held.at) <= TOUCH_SLOP) return;
      held?.timer.remove();
      held = undefined;
      if (type !== 'pointerdown' || !touch) return;
      const timer = view.window.dispatcher.addTimeout(LONG_PRESS, () => view.host && openAt(view, position));
      held = { at: position, timer };
    },
    key(event, view) {
      if (event.type !== 'keydown' || (event.key !== 'ContextMenu' && !matchesChord(event, 'Shift+F10'))) return false;
      const focused = view.window.focus.current ?? view;
      return open(focused, focused.spec.pointOfInterest?.(focused) ?? rectOfSize(focused.size), true);
    },
  };
}
