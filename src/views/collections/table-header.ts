import { signal } from '@preact/signals-core';
import { rowLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import { ViewNode } from '../base/node.js';
import type { Behaviour } from '../base/spec.js';
import { pressable } from '../behaviours/press.js';
import { arrowStep, roving } from '../behaviours/roving.js';
import { icon } from '../media/icon.js';
import { silentLabel } from '../text/label.js';
import { idOf, type ColumnWidths, type TableColumn, type TableSort } from './table-columns.js';
import { ROW_PADDING } from './virtual-list.js';

export interface HeaderModel {
  readonly columns: readonly TableColumn<never>[];
  readonly widths: ColumnWidths;
  sort(): TableSort | undefined;
  sortBy(id: string): void;
  scrollX(): number;
  reveal(column: number): void;
}

const GRIP = 6;
const KEY_STEP = 16;

/** One Tab stop. Enter sorts by a column, and Shift with an arrow resizes it. */
export function tableHeader(model: HeaderModel): ViewNode {
  const { columns, widths } = model;
  const stop = signal(0);
  const cells = columns.map((column, index) => {
    const direction = (): TableSort['direction'] | undefined =>
      model.sort()?.column === idOf(column) ? model.sort()!.direction : undefined;
    const layout = rowLayout({ spacing: 4, justify: column.align });
    const keys: Behaviour = {
      focus(cause) {
        stop.value = index;
        if (cause !== 'pointer') model.reveal(index);
      },
      key(event, view) {
        const step = event.type === 'keydown' && event.modifiers.shift ? arrowStep(event, 'horizontal', view.rtl) : 0;
        if (step) widths.resize(index, widths.widthOf(index) + step * KEY_STEP);
        return step !== 0;
      },
    };
    return new ViewNode(
      { padding: ROW_PADDING },
      {
        ...pressable(() => column.sortBy !== false && model.sortBy(idOf(column)), {}, keys),
        tabStop: () => stop.value === index,
        keepsFocusAway: true,
        ring: 'inside',
        layout: () => layout,
        style: ({ theme }) => ({
          color: direction() ? 'text' : 'textMuted',
          fontWeight: 700,
          fontSize: theme.fontSize * 0.92,
          hover: column.sortBy === false ? undefined : { background: 'hover' },
        }),
        paintOver(painter, { size, rtl }) {
          if (index < columns.length - 1)
            painter.box({ x: rtl ? 0 : size.width - 1, y: 6, width: 1, height: size.height - 12 }, { fill: 'border' });
        },
        describe: () => ({
          role: 'columnheader',
          name: column.label,
          sort: direction(),
          activatable: column.sortBy !== false,
          children: [],
        }),
      },
      [
        silentLabel({ text: column.label, maxLines: 1 }),
        icon({
          icon: () => (direction() === 'ascending' ? 'chevron-up' : 'chevron-down'),
          size: 14,
          visible: () => Boolean(direction()),
        }),
      ],
    );
  });

  const sheet = new ViewNode(
    {},
    { layout: () => widths.layout, style: () => ({ translateX: -model.scrollX() }) },
    cells,
  );
  const along = (x: number, view: ViewNode): number => (view.rtl ? view.size.width - x : x) + model.scrollX();
  const edgeAt = (x: number, view: ViewNode): number =>
    columns.findIndex((_, index) => Math.abs(along(x, view) - widths.startOf(index + 1)) <= GRIP);
  let dragged = -1;
  const resizing: Behaviour = {
    intercept: ({ type, button, position }, view) =>
      type === 'pointerdown' && button === 'primary' && (dragged = edgeAt(position.x, view)) >= 0,
    pointer({ type, position }, view) {
      if (dragged < 0 || type === 'wheel') return false;
      if (type === 'pointermove') widths.resize(dragged, along(position.x, view) - widths.startOf(dragged));
      else dragged = -1;
      return true;
    },
  };
  return new ViewNode(
    {},
    {
      stretches: true,
      layout: () => fillingLayout,
      style: () => ({ clip: true }),
      paintOver: (painter, { size }) =>
        painter.box({ x: 0, y: size.height - 1, width: size.width, height: 1 }, { fill: 'border' }),
      cursor: ({ x }, view) => (dragged >= 0 || edgeAt(x, view) >= 0 ? 'col-resize' : undefined),
      behaviours: [resizing, roving('horizontal')],
      describe: () => ({ role: 'row', children: cells.map((cell) => cell.accessible) }),
    },
    sheet,
  );
}
