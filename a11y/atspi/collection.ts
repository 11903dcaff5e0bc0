import { BusInterface } from '../../core/dbus/interface.js';
import type { Value } from '../../core/dbus/signature.js';
import { standardError } from '../../core/dbus/errors.js';
import { closest, descendants, type Entry } from '../entry.js';
import { attributesOf } from './attributes.js';
import { entryAt, type Reference } from './references.js';
import { itemAt, servedRole, type Target } from './target.js';
import { ROLE_NUMBERS, stateNumbersOf } from './vocabulary.js';

const RULE = '(aiia{ss}iaiiasib)';
type Rule = Value<typeof RULE>;

const Match = { all: 1, any: 2, none: 3, empty: 4 } as const;
const FIRST_REVERSE_ORDER = 4;
const SCOPES = ['children', 'siblings', 'everything'] as const;

/**
 * Searches the objects that exist, which leaves out the unseen items of a virtual collection. The `traverse` flag is
 * ignored: libatspi documents it as unsupported, and its clients pass false and expect every descendant.
 */
export function createCollection(interfaceNames: (entry: Entry) => string[]): BusInterface<Target> {
  const search = ({ app }: Target, entries: Entry[], rule: Rule, order: number, count: number): [Reference[]] => {
    const found = entries.filter((entry) => matches({ app, entry }, rule, interfaceNames));
    const kept = count > 0 ? found.slice(0, count) : found;
    return [(order >= FIRST_REVERSE_ORDER ? kept.reverse() : kept).map((entry) => app.referenceTo(entry))];
  };
  return new BusInterface<Target>('org.a11y.atspi.Collection')
    .method('GetMatches', `${RULE}uib`, 'a(so)', (target, [rule, order, count]) =>
      search(target, descendants(target.entry), rule, order, count),
    )
    .method('GetMatchesFrom', `o${RULE}uuib`, 'a(so)', (target, [path, rule, order, scope, count]) => {
      const current = currentAt(target, path);
      const all = scopeOf(target, current, scope);
      return search(target, all.slice(all.indexOf(current) + 1), rule, order, count);
    })
    .method('GetMatchesTo', `o${RULE}uubib`, 'a(so)', (target, [path, rule, order, scope, inParent, count]) => {
      const current = currentAt(target, path);
      const all = inParent && current.parent ? descendants(current.parent) : scopeOf(target, current, scope);
      // The nearest comes first, so that a count of one gives the previous match.
      return search(target, all.slice(0, Math.max(0, all.indexOf(current))).reverse(), rule, order, count);
    })
    .method('GetActiveDescendant', '', '(so)', ({ app, entry }) => [
      app.referenceTo(descendants(entry).find(({ focused }) => focused)),
    ]);
}

function currentAt({ app, entry }: Target, path: string): Entry {
  const current = entryAt(app.tree, path);
  if (current && closest(current, (each) => each === entry)) return current;
  throw standardError('InvalidArgs', `${path} is not in this collection.`);
}

function scopeOf({ entry }: Target, current: Entry, scope: number): Entry[] {
  const kind = itemAt(SCOPES, scope, 'traversal type');
  return descendants(kind === 'children' ? current : kind === 'siblings' ? (current.parent ?? entry) : entry);
}

function matches(target: Target, rule: Rule, interfaceNames: (entry: Entry) => string[]): boolean {
  const [states, stateMatch, attributes, attributeMatch, roles, roleMatch, interfaces, interfaceMatch, invert] = rule;
  const { entry } = target;
  const shortName = (name: string): string => name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  const wantedAttributes = Object.entries(attributes).flatMap(([name, values]) =>
    // A colon separates the values that one name may have, and a backslash escapes it.
    values.split(/(?<!\\):/).map((value) => `${name}=${value.replace(/\\(.)/g, '$1')}`),
  );
  const fits =
    holds(roleMatch, bitsIn(roles), () => [ROLE_NUMBERS[servedRole(target)]]) &&
    holds(stateMatch, bitsIn(states), () => stateNumbersOf(entry, target.app.registry.screenReader)) &&
    holds(interfaceMatch, interfaces.map(shortName), () => interfaceNames(entry).map(shortName)) &&
    holds(attributeMatch, wantedAttributes, () => Object.entries(attributesOf(target)).map((pair) => pair.join('=')));
  return fits !== invert;
}

function holds<Item>(type: number, wanted: readonly Item[], read: () => readonly Item[]): boolean {
  if (wanted.length === 0) return type !== Match.empty || read().length === 0;
  const present = read();
  const isPresent = (item: Item): boolean => present.includes(item);
  if (type === Match.any) return wanted.some(isPresent);
  return type === Match.none ? !wanted.some(isPresent) : wanted.every(isPresent);
}

function bitsIn(words: readonly number[]): number[] {
  // No role or state has a number as high as 256.
  const bits = Array.from({ length: Math.min(words.length, 8) * 32 }, (_, bit) => bit);
  return bits.filter((bit) => (words[bit >> 5]! >>> (bit & 31)) & 1);
}
