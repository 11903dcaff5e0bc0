import { BusInterface } from '../../core/dbus/interface.js';
import { choicesOf, type Entry } from '../entry.js';
import { itemAt, perform, type Target } from './target.js';

/** A combo box's indices count the options in its list, as in GTK. */
export const selection = new BusInterface<Target>('org.a11y.atspi.Selection')
  .property('NSelectedChildren', 'i', (target) => selectedIn(target).length)
  // Clients ask for the first selected child without counting, and expect the null reference if there is none.
  .method('GetSelectedChild', 'i', '(so)', (target, [index]) => [target.app.referenceTo(selectedIn(target)[index])])
  .method('IsChildSelected', 'i', 'b', (target, [index]) => [childAt(target, index).description.selected === true])
  .method('SelectChild', 'i', 'b', (target, [index]) => [select(target, childAt(target, index), true)])
  .method('DeselectChild', 'i', 'b', (target, [index]) => [select(target, childAt(target, index), false)])
  .method('DeselectSelectedChild', 'i', 'b', (target, [index]) => [
    select(target, itemAt(selectedIn(target), index, 'selected child'), false),
  ])
  .method('ClearSelection', '', 'b', (target) => [selectedIn(target).every((each) => select(target, each, false))])
  // Every list holds one choice at a time.
  .method('SelectAll', '', 'b', () => [false]);

function selectedIn({ entry }: Target): Entry[] {
  return choicesOf(entry).filter(({ description }) => description.selected);
}

function childAt({ entry }: Target, index: number): Entry {
  return itemAt(entry.description.role === 'combobox' ? choicesOf(entry) : entry.children, index, 'child');
}

function select({ app, entry: list }: Target, entry: Entry, selected: boolean): boolean {
  return !list.description.disabled && perform({ app, entry }, { type: 'select', selected });
}
