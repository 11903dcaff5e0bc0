import { signal } from '@preact/signals-core';
import { rowLayout } from '../../layout/linear.js';
import { matchesChord } from '../base/chords.js';
import { anchorAround } from '../base/coordinates.js';
import { ViewNode } from '../base/node.js';
import { demand, read, type Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { Child, View, ViewProps } from '../base/view.js';
import { press } from '../behaviours/press.js';
import { buttonNode, type ButtonFaceProps } from '../controls/button.js';
import { flatFace } from '../controls/metrics.js';
import {
  checkMenu,
  isUsable,
  hasShortcut,
  itemForShortcut,
  pressItem,
  matchesMnemonic,
  type MenuItem,
  type MenuItems,
} from './menu-model.js';
import { Menu } from './menu.js';

/** For `menuBar`: its menus, in reading order. */
export interface MenuBarProps extends ViewProps {
  /** Each has `items`. */
  readonly menus: readonly MenuItem[];
}

/** For `menuButton`: what the button shows, and the menu that it opens. */
export interface MenuButtonProps extends ButtonFaceProps {
  /** Their shortcuts work from anywhere in the window. */
  readonly items: Prop<MenuItems>;
}

const BAR = rowLayout({ spacing: 2 });

/** F10 opens its first menu, and Alt with a mnemonic any other. Its items' shortcuts work from anywhere in the window. */
export function menuBar(props: MenuBarProps): View {
  const { menus } = { ...props };
  demand(
    Array.isArray(menus) && menus.every((menu) => menu?.items),
    "A menu bar's menus must be a list of items that have items",
    menus,
  );
  checkMenu(menus);
  const opened = signal<{ readonly index: number; readonly menu: Menu } | undefined>(undefined);

  const open = (index: number, byKey: boolean): void => {
    const entry: MenuItem = menus[index]!;
    opened.peek()?.menu.close();
    const menu = new Menu({
      owner: titles[index]!,
      items: entry.items!,
      byKey,
      spares: bar,
      onSideways: (step) => open(nextUsable(index, step), true),
      onClose: () => (opened.value = undefined),
    });
    opened.value = { index, menu };
  };
  const nextUsable = (from: number, step: number): number => {
    const order = menus.map((_, offset) => (from + step * (offset + 1) + menus.length * 2) % menus.length);
    return order.find((index) => isUsable(menus[index])) ?? from;
  };

  const titles = menus.map((entry: MenuItem, index) => {
    const isOpen = (): boolean => opened.value?.index === index;
    const toggle = (byKey: boolean): void => (isOpen() ? opened.peek()!.menu.close() : open(index, byKey));
    const sliding: Behaviour = {
      pointer({ type }) {
        if (type === 'pointermove' && opened.peek() && !isOpen()) open(index, false);
        return false;
      },
    };
    return new ViewNode(
      { padding: { horizontal: 10, vertical: 5 }, disabled: entry.disabled },
      {
        keepsFocusAway: true,
        measure: (_, view) => view.layOutText(read(entry.label)),
        style: (view) => [flatFace(view), isOpen() && { background: 'pressed', hover: { background: 'pressed' } }],
        paint(painter, view) {
          const text = read(entry.label);
          const start =
            entry.mnemonic && view.window.focus.showsRing.value
              ? text.toLowerCase().indexOf(entry.mnemonic.toLowerCase())
              : -1;
          painter.text(
            view.layOutText(text),
            view.inner,
            view.color,
            start < 0 ? [] : [{ start, end: start + 1, underline: true }],
          );
        },
        behaviours: [sliding, press(() => toggle(false), { onDown: true })],
        describe: () => ({
          role: 'menuitem',
          name: read(entry.label),
          mnemonic: entry.mnemonic,
          hasPopup: 'menu',
          expanded: isOpen(),
          activatable: true,
        }),
        perform: ({ type }) => type === 'activate' && (toggle(true), true),
      },
    );
  });

  const opening: Behaviour = {
    shortcut(event) {
      const { alt, control } = event.modifiers;
      const index = menus.findIndex(
        (menu) => isUsable(menu) && (matchesChord(event, 'F10') || (alt && !control && matchesMnemonic(menu, event))),
      );
      if (index >= 0) open(index, true);
      return index >= 0;
    },
  };
  const bar: ViewNode = new ViewNode(
    props,
    {
      defaults: { padding: 4 },
      stretches: true,
      layout: () => BAR,
      behaviours: [opening, accelerators(menus)],
      describe: () => ({ role: 'menubar' }),
    },
    titles,
  );
  return bar;
}

/** A button that opens a menu, for a press or the Down arrow. */
export function menuButton(props: MenuButtonProps, children?: Child): View {
  checkMenu(props?.items);
  const open = (): void => {
    if (view.is('opener')) return;
    const anchor = anchorAround(view);
    void new Menu({
      owner: view,
      anchor,
      items: props.items,
      label: read(props.label),
      byKey: view.window.focus.showsRing.value,
    });
  };
  const arrow: Behaviour = { key: ({ type, key }) => type === 'keydown' && key === 'ArrowDown' && (open(), true) };
  const view: ViewNode = buttonNode(
    { ...props, onPress: open },
    {
      press: { onDown: true },
      behaviours: [arrow, accelerators(props.items)],
      trailingIcon: props.labelHidden ? undefined : 'chevron-down',
      describe: () => ({ hasPopup: 'menu', expanded: view.is('opener') }),
    },
    children,
  );
  return view;
}

function accelerators(items: Prop<MenuItems>): Behaviour {
  return {
    reserves: (event) => hasShortcut(items, event),
    shortcut(event, view) {
      const item = itemForShortcut(items, event);
      if (item) pressItem(item, view);
      return item !== undefined;
    },
  };
}
