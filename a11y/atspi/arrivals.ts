/** Follows the focus, so that the user hears where it has arrived once: nothing left out, and nothing repeated. */
import type { Change } from '../changes.js';
import { isWindow, type Entry } from '../entry.js';
import { columnCountOf } from '../grid.js';
import { itemsOf } from '../items.js';
import { hasRole } from '../roles.js';
import type { ScreenReader } from './screen-reader.js';
import { isServedAsTable } from './table.js';
import { roleOf } from './vocabulary.js';

export interface Arrival {
  readonly entry: Entry;
  /** The entries around it that the focus was not in before, from the outermost. */
  readonly entered: readonly Entry[];
  /** The dialog or menu that has just gone, if the focus is back where it was before that. */
  readonly backFrom: Entry | undefined;
}

export class Arrivals {
  #focus: Entry | undefined;
  /** For each entry that has held the focus: what had it just before. */
  readonly #origins = new WeakMap<Entry, WeakRef<Entry>>();

  /** Undefined unless the changes move the focus. */
  follow(changes: readonly Change[]): Arrival | undefined {
    if (changes.some(({ type, entry }) => type === 'window-deactivated' && isWindow(entry))) this.#focus = undefined;
    const entry = changes.find((change) => change.type === 'state' && change.state === 'focused' && change.on)?.entry;
    if (!entry) return undefined;

    const before = this.#focus;
    this.#focus = entry;
    const left = lineOf(before);
    const entered = lineOf(entry).filter((each) => !left.includes(each));
    const removed = new Set(changes.flatMap((change) => (change.type === 'removed' ? change.entry : [])));
    const gone = left.find((each) => removed.has(each));
    const origin = gone && this.#origins.get(gone)?.deref();
    if (origin === entry) return { entry, entered: [], backFrom: gone };

    // A dialog that a menu opens gives the focus back to where the menu took it from.
    const from = origin ?? before;
    for (const each of entered) {
      if (from) this.#origins.set(each, new WeakRef(from));
    }
    return { entry, entered: entered.filter((each) => each !== entry), backFrom: undefined };
  }
}

/** What the screen reader will not say of the places that the focus has entered. */
export function omittedAt({ entry, entered }: Arrival, reader: ScreenReader): string[] {
  const isCell = roleOf(entry, reader) === 'table cell';
  const words = entered.map((around) => {
    if (isTree(around)) return reader.omitsTrees ? `${around.name} tree` : '';
    if (isServedAsTable(around)) return reader.omitsTables && isCell ? describeTable(around) : '';
    const { role, invalid } = around.description;
    const omitsHelp = role === 'radiogroup' ? reader.listens : role === 'group' && invalid && reader.omitsGroupErrors;
    return omitsHelp ? around.help : '';
  });
  return words.map((each) => each.trim()).filter(Boolean);
}

const isTree = hasRole('tree', 'treegrid');

/** In the words of the releases that do say it. */
function describeTable(table: Entry): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const size = `table with ${counted(itemsOf(table).count, 'row')} ${counted(columnCountOf(table), 'column')}`;
  return table.name ? `${table.name}, ${size}` : size;
}

/** The entry and its ancestors, from the root. */
function lineOf(entry: Entry | undefined): Entry[] {
  return entry ? [...lineOf(entry.parent), entry] : [];
}
