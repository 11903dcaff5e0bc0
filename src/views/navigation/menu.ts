import { computed, signal } from '@preact/signals-core';
import type { Description } from '../../../a11y/node.js';
import type { Source } from '../../../core/dispatcher.js';
import { inflate } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import { AccessiblePart } from '../base/accessible.js';
import { chordLabel } from '../base/chords.js';
import { toWindow } from '../base/coordinates.js';
import type { Closable, PopupRequest } from '../base/host.js';
import { read, type Prop } from '../base/props.js';
import { arrowStep, indexAfterKey } from '../behaviours/roving.js';
import { TypeAhead } from '../behaviours/type-ahead.js';
import { ItemList, type ListItem } from '../controls/item-list.js';
import { entriesOf, isUsable, matchesMnemonic, pressItem, type MenuEntry, type MenuItems } from './menu-model.js';

export interface MenuRequest extends Omit<PopupRequest, 'content' | 'dismissable'> {
  readonly items: Prop<MenuItems>;
  /** Left out when the owner is a menu item, which is itself the menu for a screen reader. */
  readonly label?: string;
  /** Opened by the keyboard, so its first item is highlighted. */
  readonly byKey?: boolean;
  /** Left or Right had no use in the menu. A menu bar moves on to the next one. */
  readonly onSideways?: (step: number) => void;
}

const SUBMENU_DELAY = 200;
const TALLEST = 2000;

/** An open menu. It takes the focus, and gives it back when it closes. */
export class Menu implements Closable {
  readonly #request: MenuRequest;
  readonly #parent: Menu | undefined;
  readonly #entries = computed(() => entriesOf(this.#request.items));
  readonly #active = signal(-1);
  readonly #expanded = signal(-1);
  readonly #list: ItemList;
  readonly #popup: Closable;
  readonly #typeAhead = new TypeAhead();
  readonly #parts: AccessiblePart[] = [];
  #child: Menu | undefined;
  #timer: Source | undefined;

  constructor(request: MenuRequest, parent?: Menu) {
    const { window } = request.owner;
    const before = window.focus.current;
    this.#request = request;
    this.#parent = parent;
    const items = computed(() => this.#entries.value.map(listItemOf));
    this.#list = new ItemList(
      {
        items: () => items.value,
        active: this.#active,
        choose: (index) => this.#choose(index, false),
        hover: (index) => this.#hover(index),
        spec: {
          focusable: true,
          behaviours: [{ key: (event) => (event.type === 'keydown' && this.#key(event), true) }],
          describe: () => ({
            role: request.label === undefined && !request.standalone ? 'generic' : 'menu',
            name: request.label,
            children: this.#entries.value.map((_, index) => this.#partAt(index)),
            activeDescendant: this.#active.value < 0 ? undefined : this.#partAt(this.#active.value),
          }),
        },
      },
      TALLEST,
    );
    if (request.byKey) this.#active.value = this.#entries.value.findIndex(isUsable);
    this.#popup = window.openPopup({
      minWidth: 160,
      ...request,
      takesDrag: true,
      content: this.#list.view,
      onClose: () => {
        this.#timer?.remove();
        if (before?.host && !window.focus.current?.host) window.focus.moveTo(before, 'program');
        request.onClose?.();
      },
    });
    if (this.#list.rows.host && (request.byKey || !parent)) window.focus.moveTo(this.#list.rows, 'program');
  }

  close(): void {
    this.#popup.close();
  }

  get #root(): Menu {
    return this.#parent ? this.#parent.#root : this;
  }

  #partAt(index: number): AccessiblePart {
    const { rows } = this.#list;
    return (this.#parts[index] ??= new AccessiblePart(rows, {
      describe: () => {
        const expanded = this.#expanded.value === index;
        const submenu = expanded && this.#child ? [this.#child.#list.rows.accessible] : [];
        return { ...describeEntry(this.#entries.value[index] ?? 'separator', expanded), children: submenu };
      },
      bounds: () => this.#list.boundsOf(index) ?? toWindow(this.#request.owner),
      perform: ({ type }) => {
        if (!isUsable(this.#entries.value[index])) return false;
        if (type === 'activate') this.#choose(index, true);
        else if (type === 'focus' || type === 'select' || type === 'scroll-into-view') this.#list.activate(index);
        else return false;
        return true;
      },
    }));
  }

  #hover(index: number): void {
    const { rows } = this.#list;
    if (this.#parent) this.#parent.#holdOpen();
    rows.window.focus.moveTo(rows, 'pointer');
    this.#timer?.remove();
    // The pointer may be crossing other items on its way to the open submenu.
    this.#timer = rows.window.dispatcher.addTimeout(SUBMENU_DELAY, () => this.#expand(index, false));
  }

  #holdOpen(): void {
    this.#timer?.remove();
    this.#active.value = this.#expanded.peek();
  }

  #expand(index: number, byKey: boolean): void {
    const entry = this.#entries.value[index];
    if (this.#expanded.peek() === index && !byKey) return;
    this.#child?.close();
    if (!isUsable(entry) || !entry.items) return;
    const { rows } = this.#list;
    const onClose = (): void => {
      this.#child = undefined;
      this.#expanded.value = -1;
    };
    const [anchor, side] = [inflate(this.#list.rectOf(index), 5), rows.rtl ? 'left' : 'right'] as const;
    this.#child = new Menu({ owner: rows, anchor, side, items: entry.items, byKey, onClose }, this);
    this.#expanded.value = index;
  }

  #choose(index: number, byKey: boolean): void {
    const entry = this.#entries.value[index];
    if (!isUsable(entry)) return;
    this.#active.value = index;
    if (entry.items) return this.#expand(index, byKey);
    const { dispatcher } = this.#list.rows.window;
    this.#root.close();
    pressItem(entry, dispatcher);
  }

  #key(event: KeyEvent): void {
    const { rows } = this.#list;
    const [entries, active, sideways] = [
      this.#entries.value,
      this.#active.peek(),
      arrowStep(event, 'horizontal', rows.rtl),
    ];
    const current = entries[active];
    const usable = (index: number): boolean => isUsable(entries[index]);
    const moved = indexAfterKey(event, { axis: 'vertical', rtl: false, wraps: true }, active, entries.length, usable);
    const picked = entries.findIndex((entry) => isUsable(entry) && matchesMnemonic(entry, event));
    this.#timer?.remove();

    if (moved !== undefined) {
      this.#child?.close();
      this.#list.activate(moved);
    } else if (event.key === 'Escape' || (sideways < 0 && this.#parent)) this.close();
    else if (event.key === 'Tab' || event.key === 'F10') this.#root.close();
    else if (sideways > 0 && isUsable(current) && current.items) this.#expand(active, true);
    else if (sideways) this.#root.#request.onSideways?.(sideways);
    else if (event.repeat) return;
    else if (event.key === 'Enter' || event.key === ' ') this.#choose(active, true);
    else if (picked >= 0) this.#choose(picked, true);
    else if (event.text) {
      const textOf = (index: number): string | undefined =>
        isUsable(entries[index]) ? read(entries[index].label) : undefined;
      this.#list.activate(
        this.#typeAhead.find(event, rows.window.dispatcher.now(), active, entries.length, textOf) ?? active,
      );
    }
  }
}

function listItemOf(entry: MenuEntry): ListItem {
  if (entry === 'separator') return { label: '', separator: true };
  const { icon, mnemonic, shortcut, items } = entry;
  const [label, disabled, checked] = [read(entry.label), read(entry.disabled), read(entry.checked)];
  return {
    label,
    disabled,
    checked,
    icon,
    mnemonic,
    detail: shortcut && chordLabel(shortcut),
    opens: items !== undefined,
  };
}

function describeEntry(entry: MenuEntry, expanded: boolean): Description {
  if (entry === 'separator') return { role: 'separator' };
  const checked = read(entry.checked);
  return {
    role: checked === undefined ? 'menuitem' : entry.radio ? 'menuitemradio' : 'menuitemcheckbox',
    name: read(entry.label),
    checked,
    disabled: read(entry.disabled),
    shortcut: entry.shortcut,
    mnemonic: entry.mnemonic,
    activatable: true,
    ...(entry.items && { hasPopup: 'menu', expanded }),
  };
}
