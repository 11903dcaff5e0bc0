import type { BusConnection } from '../../core/dbus/connection.js';
import { variant, type Variant } from '../../core/dbus/signature.js';
import type { Change } from '../changes.js';
import { descendants, type Entry } from '../entry.js';
import { countCodePoints } from '../text/offsets.js';
import { cache, CACHE_ITEM, CACHE_PATH, cacheItem } from './cache.js';
import { pathOf } from './references.js';
import type { Application } from './target.js';
import { comboBoxAround, ROLE_NUMBERS, roleOf } from './vocabulary.js';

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

export function sendChange(connection: BusConnection, app: Application, change: Change): void {
  const { type, entry } = change;
  const cacheSignal = { path: CACHE_PATH, interface: cache.name };
  if (type === 'added' || type === 'kind') {
    connection.emit({
      ...cacheSignal,
      member: 'AddAccessible',
      signature: CACHE_ITEM,
      body: [cacheItem({ app, entry })],
    });
  }
  const event = eventFor(app, change);
  if (event) {
    const {
      category = 'Object',
      member,
      detail = '',
      numbers: [first, second = 0] = [0],
      data = variant('i', 0),
    } = event;
    if (updatesCache(event) || app.registry.wants(`${category}:${member}:${detail}`)) {
      const source = { path: pathOf(entry), interface: `org.a11y.atspi.Event.${category}`, member };
      connection.emit({ ...source, signature: 'siiva{sv}', body: [detail, first, second, data, {}] });
    }
  }
  if (type === 'removed') {
    connection.emit({ ...cacheSignal, member: 'RemoveAccessible', signature: '(so)', body: [app.referenceTo(entry)] });
  }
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
    case 'parent':
      return property('parent', variant('(so)', app.referenceTo(entry.parent)));
    case 'kind':
      return property('role', variant('u', ROLE_NUMBERS[roleOf(entry)]));
    case 'name':
      return property('name', variant('s', entry.name));
    case 'description':
      return property('description', variant('s', entry.description.description ?? ''));
    case 'value':
      return property('value', variant('i', 0));
    case 'selection':
      return isUnattendedComboBox(entry) ? undefined : { member: 'SelectionChanged' };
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

// Orca's default script takes any new selection for a move of the focus, and leaves the field being typed in.
function isUnattendedComboBox(list: Entry): boolean {
  const comboBox = comboBoxAround(list);
  return comboBox !== undefined && ![comboBox, ...descendants(comboBox)].some(({ focused }) => focused);
}
