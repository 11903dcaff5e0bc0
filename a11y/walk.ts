/** Turns nodes into entries, and settles what no one node knows: names, inherited states and where the focus shows. */
import { closest, isRoot, type Entry } from './entry.js';
import type { AccessibleNode, Description } from './node.js';
import { isCell, isCollection, isDialog, NAMED_BY_CONTENT } from './roles.js';
import { readableText } from './text/content.js';

type Draft = { -readonly [Key in keyof Entry]: Entry[Key] };
type Describe = (node: AccessibleNode) => Description;

export interface WalkOptions {
  /** May be called many times for one node. */
  readonly describe: Describe;
  /** The object to fill in for a node. Parents are asked for before their children. */
  readonly entryFor: (node: AccessibleNode) => Pick<Entry, 'id' | 'node'>;
  readonly focus?: AccessibleNode;
  /** For a stand-in: what it stands inside. */
  readonly host?: Entry;
}

/** Gives the entries of `top` and everything in it, parents first. */
export function walk(
  top: AccessibleNode,
  { describe, entryFor, focus, host }: WalkOptions,
): Map<AccessibleNode, Entry> {
  const entries = new Map<AccessibleNode, Draft>();
  const seen = new Set<AccessibleNode>();

  const visit = (node: AccessibleNode, parent: Entry | undefined, siblings: Entry[], inHidden: boolean): void => {
    // A node that is listed twice, or inside itself, counts where it comes first.
    if (seen.has(node)) return;
    seen.add(node);
    const description = describe(node);
    const hidden = inHidden || Boolean(description.hidden);
    if (node === top || node === focus || !isLayoutOnly(description, parent!)) {
      const children: Entry[] = [];
      const entry: Draft = Object.assign(entryFor(node), {
        description,
        name: nameOf(description, describe),
        help: helpOf(description, describe),
        parent,
        children,
        hidden,
        selected: description.selected ?? (isCell({ description }) ? parent?.selected : undefined),
        focused: false,
        active: description.active === true,
        standIn: host !== undefined,
      });
      entries.set(node, entry);
      siblings.push(entry);
      [parent, siblings] = [entry, children];
    }
    for (const child of description.children ?? []) visit(child, parent, siblings, hidden);
  };
  visit(top, host, [], host?.hidden ?? false);

  const focused: Draft | undefined = focus && shownFocus(entries, entries.get(focus));
  if (focused) focused.focused = true;
  const dialog: Draft | undefined = closest(focused, isDialog);
  if (dialog) dialog.active = true;
  return entries;
}

/** Reads a tree once, apart from any that is being served. */
export function readOnce(top: AccessibleNode, options: Partial<Omit<WalkOptions, 'describe'>> = {}): Entry {
  const descriptions = new Map<AccessibleNode, Description>();
  const describe: Describe = (node) => {
    if (!descriptions.has(node)) descriptions.set(node, safeCopy(node.describe()));
    return descriptions.get(node)!;
  };
  let count = 0;
  return walk(top, { entryFor: (node) => ({ id: String(count++), node }), ...options, describe }).get(top)!;
}

/** A copy that the node cannot change and that holds no password. */
export function safeCopy(description: Description): Description {
  const { text, children } = description;
  return {
    ...description,
    children: children?.filter(Boolean),
    text: text && { ...text, content: readableText(text) },
  };
}

/** Clients look for items directly inside their collection, and every object costs them calls. */
function isLayoutOnly(description: Description, parent: Entry): boolean {
  const { role } = description;
  if (role !== 'generic' && role !== 'rowgroup' && !(role === 'scrollpane' && isCollection(parent))) return false;
  if (isRoot(parent) && parent.description.role === 'generic') return false;
  return Object.entries(description).every(
    ([key, value]) => ['role', 'children', 'hidden'].includes(key) || (!value && value !== 0),
  );
}

function shownFocus(entries: ReadonlyMap<AccessibleNode, Entry>, holder: Entry | undefined): Entry | undefined {
  if (!holder || closest(holder, ({ description }) => description.active === false)) return undefined;
  const { activeDescendant } = holder.description;
  const item = (activeDescendant && entries.get(activeDescendant)) ?? holder;
  // From a cell, Orca reads the whole row with its headers. From the row it reads neither.
  return (item.description.role === 'row' ? item.children.find(isCell) : undefined) ?? item;
}

function nameOf(description: Description, describe: Describe): string {
  const { name, labelledBy, role } = description;
  if (name !== undefined) return name;
  if (labelledBy) return wordsOf(describe(labelledBy), describe);
  return NAMED_BY_CONTENT.has(role) ? wordsOf(description, describe) : '';
}

function helpOf({ invalid, errorMessage, description, describedBy }: Description, describe: Describe): string {
  const words = (source: AccessibleNode | string | undefined): string | undefined =>
    typeof source === 'object' ? wordsOf(describe(source), describe) : source;
  // Orca 43 follows the error-message relation on web pages only, but always speaks the description.
  const parts = [invalid && words(errorMessage), words(description ?? describedBy)].filter(Boolean);
  return [...new Set(parts)].join(' ');
}

/** What a node shows: its name, its text, or else the words of what is inside it. */
function wordsOf(description: Description, describe: Describe, seen = new Set<Description>()): string {
  const own = description.name ?? description.text?.content;
  if (own !== undefined || seen.has(description)) return own ?? '';
  seen.add(description);
  return (description.children ?? [])
    .map(describe)
    .filter((child) => !child.hidden && child.role !== 'treeitem' && !isCollection({ description: child }))
    .map((child) => wordsOf(child, describe, seen))
    .filter(Boolean)
    .join(' ');
}
