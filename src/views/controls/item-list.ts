import { computed, type Signal } from '@preact/signals-core';
import { inflate, type LogicalRect } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import { lastIndexWhere } from '../../text/search.js';
import { reveal, toWindow } from '../base/coordinates.js';
import { ViewNode } from '../base/node.js';
import type { Behaviour, ViewSpec } from '../base/spec.js';
import { scrollNode } from '../collections/scroll-view.js';
import { iconPath, type Icon } from '../media/icon.js';

export interface ListItem {
  readonly label: string;
  readonly separator?: boolean;
  readonly disabled?: boolean;
  /** Absent for an item that is never marked. */
  readonly checked?: boolean;
  readonly icon?: Icon;
  readonly mnemonic?: string;
  /** Shown at the end, as a shortcut is. */
  readonly detail?: string;
  readonly opens?: boolean;
}

export interface ItemListOptions {
  items(): readonly ListItem[];
  /** The highlighted item, or -1. */
  readonly active: Signal<number>;
  choose(index: number): void;
  /** The pointer moved onto an item. */
  hover?(index: number): void;
  readonly spec?: ViewSpec;
}

const [ROW, SEPARATOR, MARGIN, INDENT, ICON, GAP] = [30, 11, 5, 10, 16, 8];
const TALLEST = 420;
/** Measuring more labels than this would hold up the opening of a long list, so only the longest are. */
const MEASURED = 200;

/** The rows of a menu or of a combo box's list. It draws only those in sight, and has no view for any. */
export class ItemList {
  /** What goes in the popup. */
  readonly view: ViewNode;
  /** The rows, which scroll inside `view`. */
  readonly rows: ViewNode;
  readonly #options: ItemListOptions;
  readonly #tops = computed(() => {
    const tops = [MARGIN];
    for (const { separator } of this.#options.items())
      tops.push(tops.at(-1)! + (separator ? SEPARATOR : this.rows.scaled(ROW)));
    return tops;
  });
  readonly #hasMarks = computed(() =>
    this.#options.items().some((item) => item.icon !== undefined || item.checked !== undefined),
  );

  constructor(options: ItemListOptions, tallest = TALLEST) {
    this.#options = options;
    this.rows = new ViewNode(
      {},
      {
        ring: 'none',
        ...options.spec,
        measure: () => ({ width: this.#width(), height: this.#tops.value.at(-1)! + MARGIN }),
        paint: (painter) => this.#paint(painter, scroller.y, this.view.liveSize.height),
        behaviours: [this.#pointing(), ...(options.spec?.behaviours ?? [])],
      },
    );
    const { view, scroller } = scrollNode({ maxHeight: tallest }, this.rows, { focusable: false, describe: undefined });
    this.view = view;
  }

  rectOf(index: number): LogicalRect {
    const [top = 0, bottom = top] = this.#tops.value.slice(index, index + 2);
    return { x: MARGIN, y: top, width: this.rows.size.width - 2 * MARGIN, height: bottom - top };
  }

  /** Relative to the window, or undefined while the list is closed. */
  boundsOf(index: number): LogicalRect | undefined {
    return this.rows.host && toWindow(this.rows, this.rectOf(index));
  }

  /** Highlights an item and brings it into sight. */
  activate(index: number): void {
    this.#options.active.value = index;
    if (index >= 0 && this.rows.host) reveal(this.rows, this.rectOf(index));
  }

  #indexAt(y: number): number {
    const tops = this.#tops.value;
    return lastIndexWhere(tops.length - 1, (index) => tops[index]! <= y);
  }

  #pointing(): Behaviour {
    const { items, active, choose, hover } = this.#options;
    return {
      pointer: ({ type, position: { x, y } }, { size }) => {
        if (type === 'wheel' || type === 'pointercancel') return false;
        const inside = x >= 0 && x < size.width && y >= MARGIN && y < size.height - MARGIN;
        const index = this.#indexAt(y);
        const item = inside ? items()[index] : undefined;
        if (!item || item.separator || item.disabled) return type === 'pointerdown';
        if (active.peek() !== index) {
          active.value = index;
          hover?.(index);
        }
        if (type === 'pointerup') choose(index);
        return type !== 'pointermove';
      },
    };
  }

  #width(): number {
    const { rows } = this;
    const items = this.#options.items();
    const widest = (texts: string[]): number =>
      Math.max(
        0,
        ...texts
          .sort((a, b) => b.length - a.length)
          .slice(0, MEASURED)
          .map((text) => rows.layOutText(text, 480, { maxLines: 1 }).width),
      );
    const details = Math.max(
      widest(items.flatMap(({ detail }) => detail ?? [])),
      items.some(({ opens }) => opens) ? rows.scaled(ICON) : 0,
    );
    return (
      this.#textStart() +
      widest(items.map(({ label }) => label)) +
      (details && details + 3 * GAP) +
      2 * MARGIN +
      INDENT +
      GAP
    );
  }

  #textStart(): number {
    return INDENT + (this.#hasMarks.value ? this.rows.scaled(ICON) + GAP : 0);
  }

  #paint(painter: Painter, top: number, height: number): void {
    const items = this.#options.items();
    const last = Math.min(items.length - 1, this.#indexAt(top + height));
    for (let index = this.#indexAt(top); index <= last; index++) {
      const [item, rect] = [items[index]!, this.rectOf(index)];
      if (item.separator)
        painter.box({ ...inflate(rect, MARGIN), y: rect.y + (SEPARATOR - 1) / 2, height: 1 }, { fill: 'border' });
      else this.#paintItem(painter, item, rect, index === this.#options.active.value);
    }
  }

  #paintItem(painter: Painter, item: ListItem, rect: LogicalRect, active: boolean): void {
    const { rows } = this;
    const color = item.disabled ? 'textDisabled' : active ? 'onAccent' : 'text';
    const at = (start: number, width: number, height: number): LogicalRect => ({
      x: rect.x + (rows.rtl ? rect.width - start - width : start),
      y: rect.y + Math.floor((rect.height - height) / 2),
      width,
      height,
    });
    if (active) painter.box(rect, { radius: Math.max(0, rows.theme.radius - 2), fill: 'accent' });
    const [size, mark] = [rows.scaled(ICON), item.checked ? 'check' : item.icon];
    if (mark) painter.icon(iconPath(mark, rows.rtl), at(INDENT, size, size), color);
    if (item.opens) painter.icon(iconPath('forward', rows.rtl), at(rect.width - size - GAP, size, size), color);

    const text = rows.layOutText(item.label, rect.width - this.#textStart() - INDENT, { maxLines: 1 });
    const start = item.mnemonic ? item.label.toLowerCase().indexOf(item.mnemonic.toLowerCase()) : -1;
    const underlined = start >= 0 && rows.window.focus.showsRing.value;
    painter.text(
      text,
      at(this.#textStart(), text.width, text.height),
      color,
      underlined ? [{ start, end: start + 1, underline: true }] : [],
    );
    if (!item.detail) return;
    const detail = rows.layOutText(item.detail);
    painter.text(
      detail,
      at(rect.width - INDENT - detail.width, detail.width, detail.height),
      color === 'text' ? 'textMuted' : color,
    );
  }
}
