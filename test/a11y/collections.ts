import type { Description } from '../../a11y/index.js';
import type { Control, Form } from './form.js';

const SHOWN = 5;

/** A virtual list or table with five items in the tree, which Down and End move through. */
export function createVirtual(form: Form, role: 'listbox' | 'grid', itemCount: number) {
  const { node } = form;
  const placed = (control: Control, line: number, column?: number) =>
    Object.assign(control, {
      rect: { x: (column ?? 0) * 100, y: line * 20, width: column === undefined ? 200 : 100, height: 20 },
    });
  const rowOf = (cellRole: Description['role'], names: string[], line: number, more = {}) =>
    placed(
      node({
        role: 'row',
        ...more,
        children: names.map((name, at) => placed(node({ role: cellRole, name, text: { content: name } }), line, at)),
      }),
      line,
    );
  const header = role === 'grid' ? [rowOf('columnheader', ['File', 'Size'], 0)] : [];
  let [current, made] = [0, 0];
  const create = (index: number) => {
    made++;
    const state = { index, selected: index === current };
    const line = (index % SHOWN) + header.length;
    return role === 'grid'
      ? rowOf('gridcell', [`file ${index + 1}`, `${index * 2} kB`], line, state)
      : placed(node({ role: 'option', name: `file ${index + 1}`, ...state }), line);
  };
  const collection = Object.assign(node({ role, name: 'Files', focusable: true, itemCount }), { itemAt: create });
  collection.rect = { x: 0, y: 0, width: 200, height: 20 * (SHOWN + header.length) };
  let shown = new Map<number, Control>();
  const moveTo = (index: number) => {
    current = index;
    const indices = Array.from({ length: SHOWN }, (_, at) => index - (index % SHOWN) + at).filter(
      (at) => at < itemCount,
    );
    shown = new Map(indices.map((at) => [at, shown.get(at) ?? create(at)]));
    for (const [at, item] of shown) item.set({ selected: at === index });
    const selectedItems = [{ start: index, end: index + 1 }];
    collection.set({ children: [...header, ...shown.values()], activeDescendant: shown.get(index), selectedItems });
  };
  collection.onKey = ({ key }) =>
    ['ArrowDown', 'End'].includes(key) && moveTo(key === 'End' ? itemCount - 1 : current + 1);
  moveTo(0);
  return { collection, moveTo, itemsMade: () => made };
}
