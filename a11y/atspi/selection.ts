import { BusInterface } from '../../core/dbus/interface.js';
import type { Entry } from '../entry.js';
import { cellsOf } from '../grid.js';
import { countIn, itemsOf, listOf, nthIn, selectedRanges } from '../items.js';
import { isComboBox, isLarge } from '../roles.js';
import { childrenOf } from './children.js';
import { noSuch, perform, type Target } from './target.js';

/** Indices count children. In a combo box, as in GTK, and in a large collection, they count the items instead. */
export const selection = new BusInterface<Target>('org.a11y.atspi.Selection')
  .property('NSelectedChildren', 'i', ({ entry }) => countIn(selectedRanges(entry)) || selectedCells(entry).length)
  // Clients ask for the first selected child without counting, and expect the null reference if there is none.
  .method('GetSelectedChild', 'i', '(so)', ({ app, entry }, [index]) => [app.referenceTo(selectedAt(entry, index))])
  .method('IsChildSelected', 'i', 'b', (target, [index]) => [childAt(target, index).selected === true])
  .method('SelectChild', 'i', 'b', (target, [index]) => [selectItem(target, childAt(target, index), true)])
  .method('DeselectChild', 'i', 'b', (target, [index]) => [selectItem(target, childAt(target, index), false)])
  .method('DeselectSelectedChild', 'i', 'b', (target, [index]) => [
    selectItem(target, selectedAt(target.entry, index) ?? noSuch('selected child', index), false),
  ])
  .method('SelectAll', '', 'b', (target) => [selectAll(target, true)])
  .method('ClearSelection', '', 'b', (target) => {
    const first = selectedAt(target.entry, 0);
    return [!first || selectAll(target, false) || selectItem(target, first, false)];
  });

export function selectItem({ app, entry: list }: Target, entry: Entry, selected: boolean): boolean {
  const { disabled, readOnly } = list.description;
  return !disabled && !readOnly && perform({ app, entry }, { type: 'select', selected });
}

function selectAll(target: Target, selected: boolean): boolean {
  return target.entry.description.multiselectable === true && perform(target, { type: 'select-all', selected });
}

function selectedAt(list: Entry, position: number): Entry | undefined {
  const index = nthIn(selectedRanges(list), position);
  return index === undefined ? selectedCells(list)[position] : itemsOf(list).at(index);
}

/** For a grid such as a calendar, where cells are selected and rows are not. */
function selectedCells(list: Entry): Entry[] {
  const rows = [...itemsOf(list).existing.keys()].filter((item) => !item.selected);
  return rows.flatMap(cellsOf).filter((cell) => cell.selected);
}

function childAt({ entry }: Target, index: number): Entry {
  const byItem = isComboBox(entry) || isLarge(listOf(entry));
  return (byItem ? itemsOf(entry) : childrenOf(entry)).at(index) ?? noSuch('child', index);
}
