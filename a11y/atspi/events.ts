import type { BusConnection } from '../../core/dbus/connection.js';
import { variant, type Value, type Variant } from '../../core/dbus/signature.js';
import type { Change } from '../changes.js';
import { descendants, type Entry } from '../entry.js';
import { countIn, itemsOf, selectedRanges } from '../items.js';
import { isVirtual } from '../roles.js';
import { countCodePoints } from '../text/offsets.js';
import { cache, CACHE_ITEM, CACHE_PATH, cacheItem } from './cache.js';
import { indexInParent } from './children.js';
import { adoptPlug, plugOf } from './plugs.js';
import { NULL_REFERENCE, pathOf } from './references.js';
import { type Application, servedRole, type Target } from './target.js';
import { comboBoxAround, ROLE_NUMBERS } from './vocabulary.js';

interface Event {
  /** Default: `Object`. */
  readonly category?: 'Window';
  readonly member: string;
  readonly detail?: string;
  readonly numbers?: readonly [number, number?];
  readonly data?: Variant;
}

const WINDOW_EVENTS = {
  'window-opened': 'Create',
  'window-closed': 'Destroy',
  'window-activated': 'Activate',
  'window-deactivated': 'Deactivate',
} as const;

const CACHE = { path: CACHE_PATH, interface: cache.name };
const POLITENESS = { polite: 1, assertive: 2 } as const;

export function sendChange(connection: BusConnection, app: Application, change: Change): void {
  const { type, entry } = change;
  if (type === 'added' || type === 'embeds') adoptPlug(connection, entry);
  if (type === 'added' || type === 'kind' || type === 'embeds') refreshCache(connection, { app, entry });
  const event = eventFor(app, change);
  const isBlocked = type === 'announcement' && app.isConfined;
  if (event && !isBlocked) sendEvent(connection, app, entry, event);
  if (change.type === 'announcement' && (isBlocked || app.registry.screenReader.missesAnnouncements)) {
    const notice = app.notices.add(entry, change.text);
    sendEvent(connection, app, notice, { member: 'StateChanged', detail: 'showing', numbers: [1] });
  }
  if (type === 'removed') {
    connection.emit({ ...CACHE, member: 'RemoveAccessible', signature: '(so)', body: [app.referenceTo(entry)] });
  }
}

/** Brings every client's copy of an object up to date, with no event that a screen reader would speak. */
export function refreshCache(connection: BusConnection, target: Target): void {
  const body: [Value<typeof CACHE_ITEM>] = [cacheItem(target)];
  connection.emit({ ...CACHE, member: 'AddAccessible', signature: CACHE_ITEM, body });
}

function sendEvent(connection: BusConnection, app: Application, entry: Entry, event: Event): void {
  const { category = 'Object', member, detail = '', numbers: [first, second = 0] = [0], data } = event;
  if (!updatesCache(event) && !app.registry.wants(`${category}:${member}:${detail}`)) return;
  const source = { path: pathOf(entry), interface: `org.a11y.atspi.Event.${category}`, member };
  connection.emit({ ...source, signature: 'siiva{sv}', body: [detail, first, second, data ?? variant('i', 0), {}] });
}

/** Every libatspi client keeps its cache right from these, without registering for them. */
function updatesCache({ member, detail }: Event): boolean {
  if (member === 'PropertyChange') return detail !== 'accessible-value';
  return member === 'ChildrenChanged' || member === 'StateChanged';
}

function eventFor(app: Application, change: Change): Event | undefined {
  const { entry } = change;
  const property = (name: string, data: Variant): Event => ({
    member: 'PropertyChange',
    detail: `accessible-${name}`,
    data,
  });
  switch (change.type) {
    case 'added':
      return undefined;
    case 'removed':
      return { member: 'StateChanged', detail: 'defunct', numbers: [1] };
    case 'state':
      return { member: 'StateChanged', detail: change.state, numbers: [Number(change.on)] };
    case 'child-added':
    case 'child-removed': {
      const detail = change.type === 'child-added' ? 'add' : 'remove';
      const data = variant('(so)', app.referenceTo(change.child));
      return { member: 'ChildrenChanged', detail, numbers: [change.index], data };
    }
    case 'embeds':
      return { member: 'ChildrenChanged', detail: 'add', data: variant('(so)', plugOf(entry) ?? NULL_REFERENCE) };
    case 'parent':
      return property('parent', variant('(so)', app.referenceTo(entry.parent)));
    case 'kind':
      return property('role', variant('u', ROLE_NUMBERS[servedRole({ app, entry })]));
    case 'name':
      return property('name', variant('s', entry.name));
    case 'description':
      return property('description', variant('s', entry.help));
    case 'value':
      return property('value', variant('i', 0));
    case 'selection':
      return app.registry.screenReader.listens && misleadsOrca(entry) ? undefined : { member: 'SelectionChanged' };
    case 'active-item': {
      const data = variant('(so)', app.referenceTo(change.item));
      return { member: 'ActiveDescendantChanged', numbers: [indexInParent(change.item)], data };
    }
    case 'item-count':
      return { member: 'ModelChanged' };
    case 'visible-items':
      return { member: 'VisibleDataChanged' };
    case 'sort':
      return { member: 'AttributesChanged', detail: 'sort', data: variant('s', entry.description.sort ?? 'none') };
    case 'announcement':
      return { member: 'Announcement', numbers: [POLITENESS[change.politeness] ?? 1], data: variant('s', change.text) };
    case 'text-attributes':
      return { member: 'TextAttributesChanged' };
    case 'text-inserted':
    case 'text-deleted': {
      const { offset, text } = change;
      const detail = change.type === 'text-inserted' ? 'insert' : 'delete';
      return { member: 'TextChanged', detail, numbers: [offset, countCodePoints(text)], data: variant('s', text) };
    }
    case 'caret':
      return { member: 'TextCaretMoved', numbers: [change.offset] };
    case 'text-selection':
      return { member: 'TextSelectionChanged' };
    default:
      return { category: 'Window', member: WINDOW_EVENTS[change.type], data: variant('s', entry.name) };
  }
}

/** Orca's default script takes a new selection for a move of the focus to the first selected item. */
function misleadsOrca(list: Entry): boolean {
  if (isVirtual(list)) return false;
  const control = comboBoxAround(list) ?? list;
  if (![control, ...descendants(control)].some(({ focused }) => focused)) return true;
  return list.description.multiselectable === true && countIn(selectedRanges(list)) < itemsOf(list).count;
}
