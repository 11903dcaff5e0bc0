import { computed, signal, type ReadonlySignal, type Signal } from '@preact/signals-core';
import type { AccessibleNode, AccessibleRequest, Description } from '../../../a11y/node.js';
import { watchingCallbacks } from '../../../core/callbacks.js';
import { clamp, rectOfSize } from '../../../core/geometry.js';
import { overlayLayout } from '../../layout/overlay.js';
import { toWindow } from '../base/coordinates.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { demand, read, stateProp } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import { arrowStep } from '../behaviours/roving.js';
import { labelNode } from '../text/label.js';
import { Collection, type CollectionProps, type CollectionView } from './collection.js';
import { rowsOf } from './rows.js';
import { ColumnWidths, idOf, sortedOrder, type TableColumn, type TableSort } from './table-columns.js';
import { tableHeader } from './table-header.js';
import { ROW_PADDING, type ItemsProps } from './virtual-list.js';

/** For `dataTable`: the items, the columns that show them, and their order. */
export interface DataTableProps<Item, Key = number> extends CollectionProps<Item, Key>, ItemsProps<Item, Key> {
  readonly columns: readonly TableColumn<Item>[];
  /** A signal binds both ways, and a plain value is where it starts. */
  readonly sort?: TableSort | Signal<TableSort | undefined>;
  /** The app puts `items` in the order that `sort` asks for, as a database would. The table only shows the arrow. */
  readonly presorted?: boolean;
}

/** A virtual list in columns, which the user can sort and resize. */
export function dataTable<Item, Key = number>(props: DataTableProps<Item, Key>): CollectionView<Key> {
  const columns = props?.columns?.map?.((column) => watchingCallbacks(column, 'text', 'sortBy'));
  const sort = stateProp<TableSort | undefined>(props?.sort, 'sort');
  const widths = new ColumnWidths(columns, () => collection.viewport.view.liveSize.width);
  const activeColumn = signal(0);
  const rows = computed(() => {
    const [items, wanted] = [read(props.items), props.presorted ? undefined : sort.value];
    if (!wanted) return rowsOf(items, props.key);
    const column = columns.find((candidate) => idOf(candidate) === wanted.column);
    demand(column, `A table can be sorted by ${columns.map(idOf).join(', ')}`, wanted.column);
    const locale = collection.view.host?.window.formats.sorting ?? 'en';
    return rowsOf(items, props.key, sortedOrder(items, column.sortBy || column.text, wanted.direction, locale));
  });
  const revealColumn = (index: number): void => {
    const { scroller, view } = collection.viewport;
    const [start, end] = [widths.startOf(index), widths.startOf(index + 1)];
    scroller.scrollTo('x', Math.min(start, Math.max(scroller.x, end - view.size.width)));
  };

  const describeCell = (column: TableColumn<Item>, item: Item): Description => {
    const content = String(column.text(item));
    return { role: 'gridcell', name: content, text: { content }, activatable: true };
  };
  const performOnCell = (request: AccessibleRequest, row: number, column: number): boolean => {
    if (request.type === 'focus') activeColumn.value = column;
    if (request.type === 'scroll-into-view') revealColumn(column);
    return collection.performOnRow(request, row);
  };
  const cellView = (
    column: TableColumn<Item>,
    at: number,
    item: ReadonlySignal<Item>,
    index: ReadonlySignal<number>,
  ): ViewNode => {
    const active = computed(
      () => collection.view.focusVisible && collection.selection.active === index.value && activeColumn.value === at,
    );
    const spec: ViewSpec = {
      describe: () => describeCell(column, item.value),
      perform: (request) => performOnCell(request, index.value, at),
      paintOver: (painter, { size }) =>
        active.value && columns.length > 1 && painter.box(rectOfSize(size), { fill: 'hover' }),
    };
    if (!column.render)
      return labelNode(
        { text: () => column.text(item.value), align: column.align, maxLines: 1, padding: ROW_PADDING },
        spec,
      );
    const content = nodeOf(column.render(item), 'What render makes');
    const layout = overlayLayout(column.align, 'center');
    return new ViewNode(
      { padding: { horizontal: ROW_PADDING.horizontal, vertical: 2 } },
      { ...spec, layout: () => layout },
      content,
    );
  };
  const standInCell = (item: Item, row: number, at: number): AccessibleNode => ({
    describe: () => describeCell(columns[at]!, item),
    bounds() {
      const { viewport } = collection;
      const [start, width] = [widths.startOf(at) - viewport.scroller.x, widths.widthOf(at)];
      return toWindow(viewport.view, {
        ...viewport.rectOf(row),
        x: viewport.view.rtl ? viewport.view.size.width - start - width : start,
        width,
      });
    },
    perform: (request) => performOnCell(request, row, at),
  });

  const collection: Collection<Item, Key> = new Collection(props, {
    name: 'table',
    rows,
    contentWidth: () => widths.total,
    header: tableHeader({
      columns,
      widths,
      sort: () => sort.value,
      sortBy: (column) =>
        (sort.value = {
          column,
          direction: sort.value?.column === column && sort.value.direction === 'ascending' ? 'descending' : 'ascending',
        }),
      scrollX: () => collection.viewport.scroller.x,
      reveal: revealColumn,
    }),
    textOf: (item) => String(columns[activeColumn.peek()]!.text(item)),
    describe: () => ({ role: 'grid' }),
    rowParts: (item, index) => ({
      spec: { layout: () => widths.layout },
      children: columns.map((column, at) => cellView(column, at, item, index)),
    }),
    describeRow: (item, index, view) => ({
      role: 'row',
      children: view ? undefined : columns.map((_, at) => standInCell(item, index, at)),
    }),
    focusedPart: (row) => row.shown[activeColumn.value]?.accessible,
    activate: props.onActivate,
    key(event) {
      const step = arrowStep(event, 'horizontal', collection.view.rtl);
      if (step) revealColumn((activeColumn.value = clamp(activeColumn.value + step, 0, columns.length - 1)));
      return step !== 0;
    },
  });
  return collection.view;
}
