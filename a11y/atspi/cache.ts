import { BusInterface } from '../../core/dbus/interface.js';
import type { Value } from '../../core/dbus/signature.js';
import { indexInParent } from '../entry.js';
import { interfacesOf, parentOf } from './accessible.js';
import type { Application, Target } from './target.js';
import { ROLE_NUMBERS, roleOf, stateWords } from './vocabulary.js';

export const CACHE_PATH = '/org/a11y/atspi/cache';
export const CACHE_ITEM = '((so)(so)(so)iiassusau)';

export const cache = new BusInterface<Application>('org.a11y.atspi.Cache')
  .method('GetItems', '', `a${CACHE_ITEM}`, (app) => [app.tree.entries.map((entry) => cacheItem({ app, entry }))])
  .signal('AddAccessible', CACHE_ITEM)
  .signal('RemoveAccessible', '(so)');

export function cacheItem(target: Target): Value<typeof CACHE_ITEM> {
  const { app, entry } = target;
  return [
    app.referenceTo(entry),
    app.referenceTo(app.tree.root),
    parentOf(target),
    indexInParent(entry),
    entry.children.length,
    interfacesOf(entry).map(({ name }) => name),
    entry.name,
    ROLE_NUMBERS[roleOf(entry)],
    entry.description.description ?? '',
    stateWords(entry),
  ];
}
