import { standardError } from '../../core/dbus/errors.js';
import type { Entry } from '../entry.js';
import type { AccessibleRequest } from '../node.js';
import type { Tree } from '../tree.js';
import type { Departures } from './departures.js';
import type { Notices } from './notices.js';
import type { Reference } from './references.js';
import type { Registry } from './registry.js';
import { type AtspiRole, roleOf } from './vocabulary.js';

/** What the objects of one application share. */
export interface Application {
  readonly tree: Tree;
  readonly registry: Registry;
  readonly notices: Notices;
  readonly departures: Departures;
  /** In a strict Snap, which may not send the announcement event. */
  readonly isConfined: boolean;
  referenceTo(entry: Entry | undefined): Reference;
}

/** The object that a call is for. */
export interface Target {
  readonly app: Application;
  readonly entry: Entry;
}

export function servedRole({ app, entry }: Target): AtspiRole {
  return roleOf(entry, app.registry.screenReader);
}

const EDITS: readonly AccessibleRequest['type'][] = ['set-value', 'replace-text', 'cut', 'paste'];

/** Passes a request on, unless a user could not make it either. Its events go out before the reply. */
export function perform({ app, entry }: Target, request: AccessibleRequest): boolean {
  const { disabled, readOnly } = entry.description;
  const refused = request.type !== 'scroll-into-view' && (disabled || (readOnly && EDITS.includes(request.type)));
  const accepted = !refused && entry.node.perform?.(request) === true;
  app.tree.flush();
  return accepted;
}

export function itemAt<Item>(items: readonly Item[], index: number, what: string): Item {
  return items[index] ?? noSuch(what, index);
}

export function noSuch(what: string, index: number): never {
  throw standardError('InvalidArgs', `There is no ${what} ${index}.`);
}
