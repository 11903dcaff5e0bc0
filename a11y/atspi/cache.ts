import { BusInterface } from '../../core/dbus/interface.js';
import type { Value } from '../../core/dbus/signature.js';
import { isVirtual } from '../roles.js';
import { interfaceNamesOf, parentOf } from './accessible.js';
import { type Application, servedRole, type Target } from './target.js';
import { ROLE_NUMBERS, stateWords } from './vocabulary.js';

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
    // -1 tells a client to ask each time.
    entry.parent && !isVirtual(entry.parent) ? entry.parent.children.indexOf(entry) : -1,
    isVirtual(entry) || entry.description.embeds ? -1 : entry.children.length,
    interfaceNamesOf(entry),
    entry.name,
    ROLE_NUMBERS[servedRole(target)],
    entry.help,
    stateWords(entry, app.registry.screenReader),
  ];
}
