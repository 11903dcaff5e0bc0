/** How a keyboard can do what a control does, with no visit to it. */
import type { Reference } from '../../../a11y/atspi/references.js';
import { inside, windowOf } from '../locators/driver.js';
import type { BusElement } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';

/** Toolkits also list keys, such as Down, that work only on a control with the focus. */
const WORKS_ANYWHERE = /^F\d+$|(?:Ctrl|Control|Primary|Alt)[+>]./;
const MOST = { depth: 4, items: 200 };

export async function hasShortcut(client: AtspiClient, { reference }: BusElement): Promise<boolean> {
  const [keys] = await optional(client.call(reference, 'Action.GetKeyBinding', 's', 'i', [0]), ['']);
  return WORKS_ANYWHERE.test(keys);
}

/** The names in its window's menu bar. Qt leaves closed menus out of the tree that is read. */
export async function menuNamesOf(client: AtspiClient, element: BusElement): Promise<string[]> {
  const bars = inside(windowOf(element)).filter(({ description, inPage }) => description.role === 'menubar' && !inPage);
  const names = await Promise.all(bars.map((bar) => namesIn(client, (bar as BusElement).reference, MOST.depth)));
  return names.flat();
}

async function namesIn(client: AtspiClient, menu: Reference, depth: number): Promise<string[]> {
  const [children] = await optional(client.call(menu, 'Accessible.GetChildren', 'a(so)'), [[]]);
  const namesOf = async (child: Reference): Promise<string[]> => {
    const name = String(await optional(client.get(child, 'Accessible.Name'), ''));
    return [name, ...(depth > 0 ? await namesIn(client, child, depth - 1) : [])];
  };
  return (await Promise.all(children.slice(0, MOST.items).map(namesOf))).flat();
}
