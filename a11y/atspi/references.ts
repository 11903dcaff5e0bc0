import { isRoot, type Entry } from '../entry.js';
import type { Tree } from '../tree.js';

/** How AT-SPI names an object. */
export type Reference = [busName: string, path: string];

export const ACCESSIBLE_PATH = '/org/a11y/atspi/accessible';
export const ROOT_PATH = `${ACCESSIBLE_PATH}/root`;
export const NULL_REFERENCE: Reference = ['', '/org/a11y/atspi/null'];
/** libatspi keeps links and accessibles in one table by path, so a link in a text needs a second one. */
export const LINK_SUFFIX = '/link';

export function pathOf(entry: Entry): string {
  return isRoot(entry) ? ROOT_PATH : `${ACCESSIBLE_PATH}/${entry.id}`;
}

export function idAt(path: string): string {
  return path.slice(ACCESSIBLE_PATH.length + 1);
}

export function entryAt(tree: Tree, path: string): Entry | undefined {
  if (path === ROOT_PATH) return tree.root;
  const entry = /^\d+(_\d+)*$/.test(idAt(path)) ? tree.withId(idAt(path)) : undefined;
  return entry && !isRoot(entry) ? entry : undefined;
}
