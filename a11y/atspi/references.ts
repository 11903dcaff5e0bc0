import { isRoot, type Entry } from '../entry.js';
import type { Tree } from '../tree.js';

/** How AT-SPI names an object. */
export type Reference = [busName: string, path: string];

export const ACCESSIBLE_PATH = '/org/a11y/atspi/accessible';
export const ROOT_PATH = `${ACCESSIBLE_PATH}/root`;
export const NULL_REFERENCE: Reference = ['', '/org/a11y/atspi/null'];

export function pathOf(entry: Entry): string {
  return isRoot(entry) ? ROOT_PATH : `${ACCESSIBLE_PATH}/${entry.id}`;
}

export function entryAt(tree: Tree, path: string): Entry | undefined {
  const entry = path === ROOT_PATH ? tree.root : tree.withId(Number(path.slice(ACCESSIBLE_PATH.length + 1)));
  return entry && pathOf(entry) === path ? entry : undefined;
}
