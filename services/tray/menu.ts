import { isDeepStrictEqual } from 'node:util';
import { standardError } from '../../core/dbus/errors.js';
import { BusInterface } from '../../core/dbus/interface.js';
import { type Value, variant } from '../../core/dbus/signature.js';
import { escapeMnemonics } from '../escape.js';
import { demandIcon, encodePng } from '../image.js';
import { dictionary, type Dictionary } from '../portal/request.js';
import { demand, demandHandler, demandName, isRecord } from '../validate.js';
import type { TrayMenu, TrayMenuItem } from './contract.js';
import { read } from './live.js';

const ROOT = 0;
const MAX_DEPTH = 8;
const SUBMENU = variant('s', 'submenu');

interface MenuNode {
  readonly properties: Dictionary;
  readonly children: readonly number[];
  /** Only an item that can be pressed. */
  readonly item?: TrayMenuItem;
}

export interface MenuChanges {
  readonly layout: boolean;
  readonly properties: [number, Dictionary][];
}

/**
 * A menu as `com.canonical.dbusmenu` numbers it. An id stands for the labels that lead to an item and is never given
 * to another, so a press in a menu that has just changed reaches the item that the user saw, or none.
 */
export class Menu {
  revision = 1;
  readonly #onPress: (item: TrayMenuItem) => void;
  #nodes = new Map<number, MenuNode>([[ROOT, { properties: {}, children: [] }]]);
  #ids = new Map<string, number>();
  #lastId = ROOT;

  constructor(onPress: (item: TrayMenuItem) => void) {
    this.#onPress = onPress;
  }

  /** Throws for a menu that is not valid, and keeps the last one. */
  update(menu: TrayMenu): MenuChanges {
    const [nodes, ids] = [new Map<number, MenuNode>(), new Map<string, number>()];
    const add = (live: TrayMenu, parent: number, depth: number): number[] => {
      const entries = read(live);
      demand(Array.isArray(entries), 'A menu is an array of items.');
      demand(depth < MAX_DEPTH, `Menus nest at most ${MAX_DEPTH} deep.`);
      return entries.map((entry: TrayMenuItem | 'separator') => {
        const properties = entry === 'separator' ? { type: variant('s', 'separator') } : describe(entry);
        // With the names of its properties, so that an item never has one taken away.
        let key = JSON.stringify([parent, properties.label?.value, Object.keys(properties)]);
        while (ids.has(key)) key += '+';
        const id = this.#ids.get(key) ?? ++this.#lastId;
        ids.set(key, id);
        const item = entry === 'separator' ? undefined : entry;
        const children = item?.items ? add(item.items, id, depth + 1) : [];
        nodes.set(id, { properties, children, item: properties.enabled?.value && !item?.items ? item : undefined });
        return id;
      });
    };
    nodes.set(ROOT, { properties: { 'children-display': SUBMENU }, children: add(menu, ROOT, 0) });

    const old = this.#nodes;
    const differing = (part: keyof MenuNode): [number, MenuNode][] =>
      [...nodes].filter(([id, node]) => old.has(id) && !isDeepStrictEqual(node[part], old.get(id)![part]));
    const layout = differing('children').length > 0;
    [this.#nodes, this.#ids] = [nodes, ids];
    if (layout) this.revision++;
    return { layout, properties: differing('properties').map(([id, { properties }]) => [id, properties]) };
  }

  get isEmpty(): boolean {
    return this.#nodes.size === 1;
  }

  /** Those of `ids` that exist. No ids means all. */
  existing(ids: readonly number[]): number[] {
    return ids.length > 0 ? ids.filter((id) => this.#nodes.has(id)) : [...this.#nodes.keys()];
  }

  /** No names means all. */
  propertiesOf(id: number, names: readonly string[]): Dictionary {
    const all = Object.entries(this.#node(id).properties);
    return Object.fromEntries(all.filter(([name]) => names.length === 0 || names.includes(name)));
  }

  /** A negative depth has no limit. */
  layoutOf(id: number, depth: number, names: readonly string[]): Value<'(ia{sv}av)'> {
    const children = depth === 0 ? [] : this.#node(id).children;
    const below = children.map((child) => variant('(ia{sv}av)', this.layoutOf(child, depth - 1, names)));
    return [id, this.propertiesOf(id, names), below];
  }

  /** Whether there is such an item. */
  handle(id: number, event: string): boolean {
    const node = this.#nodes.get(id);
    if (node?.item && event === 'clicked') this.#onPress(node.item);
    return node !== undefined;
  }

  #node(id: number): MenuNode {
    return this.#nodes.get(id) ?? unknownItem(id);
  }
}

function describe(item: TrayMenuItem): Dictionary {
  demand(isRecord(item as unknown), 'A menu holds items, such as { label: "Quit", onPress }, and "separator".');
  const [label, icon, checked] = [read(item.label), read(item.icon), read(item.checked)];
  demandName(label, "A menu item's label");
  demandIcon(icon, `The icon of "${label}"`);
  demandHandler(item.onPress, `"onPress" of "${label}"`);
  return dictionary({
    label: variant('s', escapeMnemonics(label)),
    enabled: variant('b', !read(item.disabled)),
    'icon-name': typeof icon === 'string' && variant('s', icon),
    'icon-data': typeof icon === 'object' && variant('ay', encodePng(icon)),
    'toggle-type': checked !== undefined && variant('s', 'checkmark'),
    'toggle-state': checked !== undefined && variant('i', checked ? 1 : 0),
    'children-display': item.items && SUBMENU,
  });
}

function unknownItem(id: number): never {
  throw standardError('InvalidArgs', `The menu has no item ${id}.`);
}

export const menuInterface = new BusInterface<Menu>('com.canonical.dbusmenu')
  .property('Version', 'u', () => 3)
  .property('TextDirection', 's', () => 'ltr')
  .property('Status', 's', () => 'normal')
  .property('IconThemePath', 'as', () => [])
  .method('GetLayout', 'iias', 'u(ia{sv}av)', (menu, [id, depth, names]) => [
    menu.revision,
    menu.layoutOf(id, depth, names),
  ])
  .method('GetGroupProperties', 'aias', 'a(ia{sv})', (menu, [ids, names]) => [
    menu.existing(ids).map((id): [number, Dictionary] => [id, menu.propertiesOf(id, names)]),
  ])
  .method('GetProperty', 'is', 'v', (menu, [id, name]) => {
    const [value] = Object.values(menu.propertiesOf(id, [name]));
    if (!value) throw standardError('InvalidArgs', `Item ${id} has no property ${name}.`);
    return [value];
  })
  .method('Event', 'isvu', '', (menu, [id, event]) => (menu.handle(id, event) ? [] : unknownItem(id)))
  .method('EventGroup', 'a(isvu)', 'ai', (menu, [events]) => [
    events.filter(([id, event]) => !menu.handle(id, event)).map(([id]) => id),
  ])
  .method('AboutToShow', 'i', 'b', () => [false])
  .method('AboutToShowGroup', 'ai', 'aiai', () => [[], []])
  .signal('ItemsPropertiesUpdated', 'a(ia{sv})a(ias)')
  .signal('LayoutUpdated', 'ui');
