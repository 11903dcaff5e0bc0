import { cellPlaceOf, columnCountOf } from '../grid.js';
import { isRoot, type Entry } from '../entry.js';
import { countIn, itemsOf, placeOf, selectedRanges } from '../items.js';
import { isTreeItem, levelOf, outlineChildren, outlineParent } from '../outline.js';
import { hasRole, isComboBox, isMenuItem } from '../roles.js';
import { TOOLKIT_NAME } from './application.js';
import { groupAround } from './relations.js';
import { isServedAsCell } from './table-cell.js';
import type { Target } from './target.js';

/**
 * The object attributes, by the names that browsers use. `live` is left out: live regions are announced from here, and
 * a screen reader that followed the attribute too would say everything twice.
 */
export function attributesOf(target: Target): Record<string, string> {
  const { entry } = target;
  if (isRoot(entry)) return { toolkit: TOOLKIT_NAME };
  const { description } = entry;
  const [position, size] = positionOf(target);
  const attributes = {
    toolkit: TOOLKIT_NAME,
    'xml-roles': description.role,
    // Orca passes over a group that lacks this.
    'explicit-name': description.role === 'group' && entry.name !== '',
    id: description.automationId,
    roledescription: description.roleDescription,
    level: isTreeItem(entry) ? levelOf(entry) : description.level,
    posinset: description.positionInSet ?? position,
    setsize: description.setSize ?? size ?? description.itemCount,
    'table-cell-index': cellIndexOf(entry),
    sort: description.sort,
    current: description.current,
    haspopup: description.hasPopup,
    keyshortcuts: description.shortcut,
    valuetext: description.value?.text,
    'placeholder-text': description.text?.placeholder,
    placeholder: description.text?.placeholder,
  };
  const given = Object.entries(attributes).filter(([, value]) => value || value === 0);
  if (hasNoSingleChoice(entry)) given.push(['valuetext', '']);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}

/** For the value of such a combo box, Orca would say its name again, or what its description lists. */
function hasNoSingleChoice(entry: Entry): boolean {
  const { text, value } = entry.description;
  const list = isComboBox(entry) && !text && !value ? entry.children.find(hasRole('listbox')) : undefined;
  if (!list) return false;
  const isListed = list.description.multiselectable === true && entry.help !== '';
  return isListed || countIn(selectedRanges(list)) !== 1;
}

function positionOf({ app, entry }: Target): [position?: number, size?: number] {
  if (entry.description.positionInSet !== undefined && entry.description.setSize !== undefined) return [];
  if (isTreeItem(entry) || entry.description.memberOf) {
    const parent = isTreeItem(entry) && outlineParent(entry);
    const set = (parent ? outlineChildren(parent) : groupAround(app.tree, entry)) ?? [];
    const index = set.findIndex(({ id }) => id === entry.id);
    return index < 0 ? [] : [index + 1, set.length];
  }
  // As in GTK, the item that opens a menu may hold that menu's items.
  if (isMenuItem(entry) && entry.parent?.description.role === 'menuitem') {
    const set = entry.parent.children.filter(isMenuItem);
    return [set.indexOf(entry) + 1, set.length];
  }
  const place = placeOf(entry);
  return place ? [place.index + 1, itemsOf(place.collection).count] : [];
}

/** What the Table interface's index methods take, since cells are not the table's children. */
function cellIndexOf(entry: Entry): number | undefined {
  const place = isServedAsCell(entry) ? cellPlaceOf(entry) : undefined;
  return place && place.row >= 0 ? place.row * columnCountOf(place.table) + place.column : undefined;
}
