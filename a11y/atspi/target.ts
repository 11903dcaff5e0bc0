import { standardError } from '../../core/dbus/errors.js';
import type { Entry } from '../entry.js';
import type { AccessibleRequest } from '../node.js';
import type { Tree } from '../tree.js';
import type { Reference } from './references.js';
import type { Registry } from './registry.js';

/** What the objects of one application share. */
export interface Application {
  readonly tree: Tree;
  readonly registry: Registry;
  referenceTo(entry: Entry | undefined): Reference;
}

/** The object that a call is for. */
export interface Target {
  readonly app: Application;
  readonly entry: Entry;
}

/** Passes a request on, unless a user could not make it either. Its events go out before the reply. */
export function perform({ app, entry }: Target, request: AccessibleRequest): boolean {
  const accepted = !entry.description.disabled && entry.node.perform?.(request) === true;
  app.tree.flush();
  return accepted;
}

export function itemAt<Item>(items: readonly Item[], index: number, what: string): Item {
  const item = items[index];
  if (item === undefined) throw standardError('InvalidArgs', `There is no ${what} ${index}.`);
  return item;
}
