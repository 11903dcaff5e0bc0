import { closest, isWindow, type Entry } from './entry.js';
import type { Politeness, Role } from './node.js';

export interface Announcement {
  readonly text: string;
  readonly politeness: Politeness;
}

const IMPLIED: Partial<Record<Role, Politeness>> = { alert: 'assertive', status: 'polite', log: 'polite' };

/** Remembers what each live region showed, to say what is new. */
export class LiveRegions {
  #shown = new Map<Entry, readonly Piece[]>();

  /** `added` holds the entries that are new to the tree. */
  update(entries: Iterable<Entry>, added: ReadonlySet<Entry>): Announcement[] {
    const before = this.#shown;
    this.#shown = new Map();
    const announcements: Announcement[] = [];
    for (const region of entries) {
      const politeness = liveOf(region);
      if (!politeness || politeness === 'off' || region.hidden) continue;
      const earlier = before.get(region);
      // What changes while a region is busy is said when it no longer is.
      const pieces = region.description.busy ? (earlier ?? []) : piecesOf(region);
      this.#shown.set(region, pieces);
      const appears = region.description.role === 'alert' && !added.has(closest(region, isWindow)!);
      // A screen reader follows the focused node by itself.
      if ((!earlier && !appears) || region.focused) continue;
      const text = whatIsNew(region, earlier ?? [], pieces);
      if (text) announcements.push({ text, politeness });
    }
    return announcements;
  }
}

interface Piece {
  readonly entry: Entry;
  readonly text: string;
}

function liveOf({ description }: Entry): Politeness | 'off' | undefined {
  return description.live ?? IMPLIED[description.role];
}

function piecesOf(entry: Entry): Piece[] {
  const { text, value } = entry.description;
  const inner = text ? [] : entry.children.filter((child) => !child.hidden && !liveOf(child)).flatMap(piecesOf);
  const own = text?.content ?? [entry.name, value && (value.text ?? String(value.current))].filter(Boolean).join(' ');
  return inner.length > 0 || !own.trim() ? inner : [{ entry, text: own }];
}

/** A log says what was added to it. Any other region says all that it shows. */
function whatIsNew(region: Entry, before: readonly Piece[], now: readonly Piece[]): string {
  const join = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text.trim()).join(' ');
  if (region.description.role !== 'log') return join(now) === join(before) ? '' : join(now);
  const known = new Map(before.map(({ entry, text }) => [entry, text]));
  const additions = now.map(({ entry, text }) => {
    const old = known.get(entry) ?? '';
    return { entry, text: text.startsWith(old) ? text.slice(old.length) : text };
  });
  return join(additions.filter(({ text }) => text.trim()));
}
