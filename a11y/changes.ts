/**
 * Turns two generations of snapshots into changes, in the order that a screen reader needs them:
 *
 * 1. The structure, so that everything named later can be found.
 * 2. What each node says, so that it is current by the time the node is read out.
 * 3. Focus leaving, windows losing and gaining the keyboard, focus arriving.
 * 4. The text of the newly focused node. Before the focus, Orca would take a caret move for it and skip the name.
 * 5. New selections. Before the focus, Orca would read the selected item and then the focused one.
 * 6. The nodes that are gone.
 */
import { isDeepStrictEqual } from 'node:util';
import { closest, isWindow, type Entry, type Snapshot } from './entry.js';
import type { Announcement } from './live.js';
import type { TextContent } from './node.js';
import { isChoiceList, isCollection, isComboBox, isLarge, isVirtual } from './roles.js';
import { statesOf, type State } from './states.js';
import { caretOf, readableText, selectedRange } from './text/content.js';
import { findEdit } from './text/edit.js';
import { toCodePoints, type CodePointOffset } from './text/offsets.js';

export type Change = { readonly entry: Entry } & (
  | { readonly type: 'added' | 'removed' | 'parent' | 'name' | 'description' | 'value' }
  /** The role, or anything else that decides what the node is served as. */
  | { readonly type: 'kind' }
  | { readonly type: 'selection' | 'text-selection' | 'text-attributes' | 'sort' }
  /** Another process's tree is now the node's child. */
  | { readonly type: 'embeds' }
  /** A virtual collection has another number of items, or other items in the tree. Its children are not listed. */
  | { readonly type: 'item-count' | 'visible-items' }
  | { readonly type: 'active-item'; readonly item: Entry }
  /** `entry` is the window in front. */
  | ({ readonly type: 'announcement' } & Announcement)
  | { readonly type: 'window-opened' | 'window-closed' | 'window-activated' | 'window-deactivated' }
  /** Applied one after the other, these turn the old list of children into the new one. */
  | { readonly type: 'child-added' | 'child-removed'; readonly child: Entry; readonly index: number }
  | { readonly type: 'state'; readonly state: State; readonly on: boolean }
  | { readonly type: 'text-inserted' | 'text-deleted'; readonly offset: CodePointOffset; readonly text: string }
  | { readonly type: 'caret'; readonly offset: CodePointOffset }
);

export interface Generation {
  /** Parents come before their children. */
  readonly added: readonly Entry[];
  /** With the snapshot that each had before. */
  readonly changed: ReadonlyMap<Entry, Snapshot>;
  readonly removed: readonly Entry[];
}

export function listChanges({ added, changed, removed }: Generation): Change[] {
  const pairs = [...changed];
  const newlyFocused = ([entry, before]: [Entry, Snapshot]): boolean => entry.focused && !before.focused;
  const lost = (test: (snapshot: Snapshot) => unknown): Entry[] => [
    ...pairs.filter(([entry, old]) => test(old) && !test(entry)).map(([entry]) => entry),
    ...removed.filter(test),
  ];
  const gained = (test: (snapshot: Snapshot) => unknown): Entry[] => [
    ...pairs.filter(([entry, old]) => !test(old) && test(entry)).map(([entry]) => entry),
    ...added.filter(test),
  ];
  const isFocused = ({ focused }: Snapshot): boolean => focused;
  const isActive = ({ active }: Snapshot): boolean => active;

  return [
    ...pairs.flatMap(([entry, old]) =>
      isVirtual(entry) ? itemChanges(entry, old) : childChanges(entry, old.children),
    ),
    ...added.map((entry): Change => ({ type: 'added', entry })),
    ...added.filter(isWindow).map((entry): Change => ({ type: 'window-opened', entry })),
    ...pairs.flatMap(([entry, old]) => propertyChanges(entry, old)),
    ...pairs.filter((pair) => !newlyFocused(pair)).flatMap(([entry, old]) => textChanges(entry, old)),
    ...lost(isFocused).map((entry): Change => ({ type: 'state', entry, state: 'focused', on: false })),
    ...lost(isActive).flatMap((entry) => activation(entry, false)),
    ...gained(isActive).flatMap((entry) => activation(entry, true)),
    ...gained(isFocused).flatMap(arrival),
    ...pairs.filter(newlyFocused).flatMap(([entry, old]) => textChanges(entry, old)),
    ...listsWithNewSelection(added, pairs).map((entry): Change => ({ type: 'selection', entry })),
    ...removed.filter(isWindow).map((entry): Change => ({ type: 'window-closed', entry })),
    ...removed.toReversed().map((entry): Change => ({ type: 'removed', entry })),
  ];
}

function activation(entry: Entry, on: boolean): Change[] {
  return [
    { type: on ? 'window-activated' : 'window-deactivated', entry },
    { type: 'state', entry, state: 'active', on },
  ];
}

function arrival(item: Entry): Change[] {
  const focus: Change = { type: 'state', entry: item, state: 'focused', on: true };
  const entry = closest(item.parent, isCollection);
  return entry && isVirtual(entry) ? [{ type: 'active-item', entry, item }, focus] : [focus];
}

function itemChanges(entry: Entry, before: Snapshot): Change[] {
  if (entry.description.itemCount !== before.description.itemCount) {
    const affected =
      isLarge(entry) === isLarge(before) ? [] : before.children.filter((each) => entry.children.includes(each));
    return [{ type: 'item-count', entry }, ...affected.map((each): Change => ({ type: 'kind', entry: each }))];
  }
  return childChanges(entry, before.children).length > 0 ? [{ type: 'visible-items', entry }] : [];
}

function childChanges(entry: Entry, before: readonly Entry[]): Change[] {
  const changes: Change[] = [];
  const current = [...before];
  const remove = (index: number): void =>
    void changes.push({ type: 'child-removed', entry, child: current.splice(index, 1)[0]!, index });

  const staying = new Set(entry.children);
  for (let index = current.length - 1; index >= 0; index--) if (!staying.has(current[index]!)) remove(index);
  entry.children.forEach((child, index) => {
    if (current[index] === child) return;
    const later = current.indexOf(child, index);
    if (later >= 0) remove(later);
    current.splice(index, 0, child);
    changes.push({ type: 'child-added', entry, child, index });
  });
  return changes;
}

function propertyChanges(entry: Entry, before: Snapshot): Change[] {
  const [old, now] = [before.description, entry.description];
  const changes: Change[] = [];
  if (entry.parent !== before.parent) changes.push({ type: 'parent', entry });
  if (kindOf(entry) !== kindOf(before)) changes.push({ type: 'kind', entry });
  if (entry.name !== before.name) changes.push({ type: 'name', entry });
  if (entry.help !== before.help) changes.push({ type: 'description', entry });
  if (now.value && (!Object.is(now.value.current, old.value?.current) || now.value.text !== old.value?.text)) {
    changes.push({ type: 'value', entry });
  }
  if (now.embeds && now.embeds !== old.embeds) changes.push({ type: 'embeds', entry });
  if (now.sort !== old.sort) changes.push({ type: 'sort', entry });

  const [had, has] = [statesOf(before), statesOf(entry)];
  for (const state of new Set([...had, ...has])) {
    const on = has.includes(state);
    if (on === had.includes(state) || state === 'focused' || state === 'active') continue;
    changes.push({ type: 'state', entry, state, on });
  }
  return changes;
}

function kindOf(snapshot: Snapshot): string {
  const { description, name } = snapshot;
  const { role, text, value, activatable, actions, shortcut, pressed, expanded, hasPopup, required, invalid } =
    description;
  const ofText = [text, text?.editable, text?.password, text?.links?.length, text && (required || invalid)];
  const ofActions = [activatable, actions?.length, shortcut, pressed !== undefined, expanded !== undefined, hasPopup];
  return [role, ...[role === 'generic' && name, value, isLarge(snapshot), ...ofText, ...ofActions].map(Boolean)].join();
}

function textChanges(entry: Entry, { description }: Snapshot): Change[] {
  const now = entry.description.text;
  if (!now || !description.text) return [];
  // A field that has just become a password must not send what it showed as deleted text.
  const old: TextContent = now.password
    ? { ...description.text, content: readableText({ ...description.text, password: true }) }
    : description.text;

  const changes: Change[] = [];
  if (now.content !== old.content) {
    const { start, deleted, inserted } = findEdit(old, now);
    const offset = toCodePoints(now.content, start);
    if (deleted) changes.push({ type: 'text-deleted', entry, offset, text: deleted });
    if (inserted) changes.push({ type: 'text-inserted', entry, offset, text: inserted });
  }
  if (now.content === old.content && !isDeepStrictEqual([now.attributes, now.runs], [old.attributes, old.runs])) {
    changes.push({ type: 'text-attributes', entry });
  }
  const offset = caretOf(now);
  if (now.selection && offset !== caretOf(old)) changes.push({ type: 'caret', entry, offset });
  const [was, is] = [selectedRange(old), selectedRange(now)];
  const anySelected = was.start < was.end || is.start < is.end;
  if (anySelected && (was.start !== is.start || was.end !== is.end)) changes.push({ type: 'text-selection', entry });
  return changes;
}

function listsWithNewSelection(added: readonly Entry[], pairs: readonly [Entry, Snapshot][]): Entry[] {
  const isNew = new Set(added);
  const lists = new Set<Entry>();
  const mark = (from: Entry | undefined): void => {
    const nearest = closest(from, isChoiceList);
    for (const list of [nearest, closest(nearest?.parent, isComboBox)]) if (list && !isNew.has(list)) lists.add(list);
  };
  // An item of a virtual collection comes and goes by scrolling, which changes no selection.
  const inVirtual = (entry: Entry | undefined): boolean => closest(entry, isVirtual) !== undefined;
  for (const entry of added) if (entry.selected && !inVirtual(entry.parent)) mark(entry.parent);
  for (const [entry, before] of pairs) {
    if (Boolean(entry.selected) !== Boolean(before.selected)) mark(entry.parent);
    if (!isDeepStrictEqual(entry.description.selectedItems, before.description.selectedItems)) mark(entry);
    if (!inVirtual(entry) && before.children.some((child) => child.selected && !entry.children.includes(child))) {
      mark(entry);
    }
  }
  return [...lists];
}
