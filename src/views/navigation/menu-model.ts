import type { KeyEvent } from '../../../core/input.js';
import { matchesChord, parseChord } from '../base/chords.js';
import { bind, demand, isReactive, read, type Guard, type Prop } from '../base/props.js';
import type { Icon } from '../media/icon.js';

/** One line of a menu: a command, a check item or a submenu. */
export interface MenuItem {
  readonly label: Prop<string>;
  readonly onPress?: () => unknown;
  /** Makes it a submenu. */
  readonly items?: Prop<MenuItems>;
  /** A letter of the label that picks the item while its menu is open, or with Alt in a menu bar. */
  readonly mnemonic?: string;
  /** Presses it while its menu is closed: `Control+S`. */
  readonly shortcut?: string;
  readonly icon?: Icon;
  readonly disabled?: Prop<boolean>;
  /** Makes it a check item. A press flips a writable signal, and then calls `onPress`. */
  readonly checked?: Prop<boolean>;
  /** With `checked`: it is one of a set that exclude each other. A press only ever turns it on. */
  readonly radio?: boolean;
}

/** False and undefined are left out. */
export type MenuItems = readonly (MenuItem | 'separator' | false | undefined)[];
export type MenuEntry = MenuItem | 'separator';

export function entriesOf(items: Prop<MenuItems>): MenuEntry[] {
  const list = read(items);
  demand(Array.isArray(list), "A menu's items must be a list", list);
  const entries = (list as MenuItems).filter(Boolean) as MenuEntry[];
  for (const entry of entries) {
    if (entry === 'separator') continue;
    demand(
      isReactive(entry.label) || typeof entry.label === 'string',
      'A menu item must be "separator" or have a label',
      entry,
    );
    if (entry.shortcut !== undefined) parseChord(entry.shortcut);
  }
  return entries;
}

/** Throws for what is wrong in the parts that do not change. */
export function checkMenu(items: Prop<MenuItems>): void {
  if (isReactive(items)) return;
  for (const entry of entriesOf(items)) if (entry !== 'separator' && entry.items) checkMenu(entry.items);
}

export function isUsable(entry: MenuEntry | undefined): entry is MenuItem {
  return entry !== undefined && entry !== 'separator' && !read(entry.disabled);
}

export function pressItem({ checked, radio, onPress }: MenuItem, guard: Guard): void {
  const state = bind({ value: checked }, false);
  guard.guard(() => state.set(radio === true || !state.get(), guard));
  guard.guard(() => onPress?.());
}

export function itemForShortcut(items: Prop<MenuItems>, event: KeyEvent): MenuItem | undefined {
  for (const item of entriesOf(items).filter(isUsable)) {
    const found = item.items
      ? itemForShortcut(item.items, event)
      : item.shortcut && matchesChord(event, item.shortcut) && item;
    if (found) return found;
  }
  return undefined;
}

/** Disabled items count too. */
export function hasShortcut(items: Prop<MenuItems>, event: KeyEvent): boolean {
  return entriesOf(items).some((item) => {
    if (typeof item !== 'object') return false;
    return item.items ? hasShortcut(item.items, event) : Boolean(item.shortcut && matchesChord(event, item.shortcut));
  });
}

export function matchesMnemonic({ mnemonic }: MenuItem, { key, shortcutKey }: KeyEvent): boolean {
  return mnemonic !== undefined && [key.toLowerCase(), shortcutKey].includes(mnemonic.toLowerCase());
}
