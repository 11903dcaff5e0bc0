/**
 * Views for only the rows in sight.
 *
 * 1. Lines that were never seen count as tall as the first one. Each that comes into sight is made and measured.
 * 2. A measurement, or a change to the items, can move the rows on screen. One of them is the anchor, and the scroll
 *    position is corrected so that it stays where it was.
 * 3. The active row and the row with the focus keep their views out of sight, for the keyboard and screen readers.
 */
import { computed, signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { clamp, rectOfSize, type LogicalRect } from '../../../core/geometry.js';
import { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import type { PlacedView } from '../base/spec.js';
import { Scroller, type ScrollProps } from '../behaviours/scroller.js';
import { heading } from '../text/label.js';
import { Heights } from './heights.js';
import { linesOf, type Lines } from './lines.js';
import type { Rows } from './rows.js';

export interface ViewportOptions<Item, Key> {
  readonly scroll: ScrollProps;
  readonly rows: ReadonlySignal<Rows<Item, Key>>;
  makeRow(item: ReadonlySignal<Item>, index: ReadonlySignal<number>, key: Key): ViewNode;
  /** The row that must keep its view, or -1. */
  kept(): number;
  readonly groupOf?: (item: Item) => string;
  /** For a grid: the least width of a cell. */
  readonly cellWidth?: () => number;
  /** For a table: the width that its columns need. */
  readonly contentWidth?: () => number;
  /** Around the rows and between them. */
  readonly inset?: number;
  readonly gap?: number;
}

interface Slot<Item> {
  readonly item: Signal<Item>;
  readonly index: Signal<number>;
  readonly view: ViewNode;
  header?: ViewNode;
  /** Where its line began when it was last placed in sight. */
  top?: number;
}

const ENDLESS = 2 ** 40;
const FIRST_GUESS = 32;
const MOST_CORRECTIONS = 8;

export class Viewport<Item, Key> {
  /** Shows the rows, and cuts them off at its edges. */
  readonly view: ViewNode;
  readonly scroller: Scroller;
  /** The rows that have views, in order. */
  readonly rowViews = signal<readonly ViewNode[]>([]);
  readonly lines: ReadonlySignal<Lines>;
  readonly #options: ViewportOptions<Item, Key>;
  readonly #sheet: ViewNode;
  readonly #total = signal(0);
  readonly #width = computed(() => Math.max(this.view.liveSize.width, this.#options.contentWidth?.() ?? 0));
  #slots = new Map<Key, Slot<Item>>();
  #heights = new Heights(0, FIRST_GUESS);
  #measuredFor: Lines | undefined;
  #estimated = false;
  #wanted: number | undefined;

  constructor(options: ViewportOptions<Item, Key>) {
    const { rows, cellWidth, groupOf, inset = 0, gap = 0 } = options;
    this.#options = options;
    const columns = computed(() =>
      cellWidth ? Math.max(1, Math.floor((this.#width.value - 2 * inset + gap) / (cellWidth() + gap))) : 1,
    );
    this.lines = computed(() =>
      linesOf(rows.value.count, columns.value, groupOf && ((index): boolean => this.startsGroup(index))),
    );
    this.scroller = new Scroller(options.scroll, {
      content: () => ({ width: this.#width.value, height: this.#total.value }),
      viewport: () => ({ ...rectOfSize(this.view.liveSize), y: this.view.box.frame.y }),
    });
    this.#sheet = new ViewNode(
      {},
      {
        populate: () => this.#populate(),
        style: () => ({ translateX: -this.scroller.x, translateY: -this.scroller.y }),
      },
    );
    this.view = new ViewNode(
      { height: 'fill' },
      {
        stretches: true,
        style: () => ({ clip: true }),
        measure: (maxWidth) => ({ width: Math.min(maxWidth, 280), height: 240, minHeight: 48 }),
        populate: () => {
          this.view.adopt([this.#sheet]);
          return [{ view: this.#sheet, rect: { x: 0, y: 0, width: this.#width.value, height: ENDLESS } }];
        },
      },
    );
  }

  startsGroup(index: number): boolean {
    const [{ groupOf }, rows] = [this.#options, this.#options.rows.value];
    return groupOf !== undefined && (index === 0 || groupOf(rows.itemAt(index)) !== groupOf(rows.itemAt(index - 1)));
  }

  viewOf(key: Key): ViewNode | undefined {
    void this.rowViews.value;
    return this.#slots.get(key)?.view;
  }

  /** Where a row is, or is thought to be, relative to `view`. */
  rectOf(index: number): LogicalRect {
    const line = this.lines.value.lineOf(index);
    return {
      x: 0,
      y: this.#heights.topOf(line) - this.scroller.y,
      width: this.view.size.width,
      height: this.#heights.heightOf(line),
    };
  }

  /** The item that is a screenful of lines up or down. */
  pageFrom(index: number, direction: number): number {
    const lines = this.lines.value;
    const line = lines.lineOf(index);
    const target = this.#heights.lineAt(
      this.#heights.topOf(line) +
        direction * Math.max(this.#heights.estimate, this.view.size.height - this.#heights.estimate),
    );
    return this.besideInLine(index, target === line ? line + direction : target);
  }

  /** The item of another line that is in the same column, or nearest to it. */
  besideInLine(index: number, wanted: number): number {
    const lines = this.lines.value;
    const line = clamp(wanted, 0, lines.count - 1);
    return Math.min(lines.startOf(line) + index - lines.startOf(lines.lineOf(index)), lines.startOf(line + 1) - 1);
  }

  reveal(index: number): void {
    this.#wanted = index;
    this.#sheet.box.rearrange();
  }

  #populate(): PlacedView[] {
    const { rows: source, inset = 0, gap = 0 } = this.#options;
    const [rows, lines, { height }] = [source.value, this.lines.value, this.view.liveSize];
    const cell = (this.#width.value - 2 * inset + gap) / lines.columns;
    if (lines !== this.#measuredFor) this.#heights = new Heights(lines.count, this.#heights.estimate);
    const old = this.#slots;
    const slots = new Map<Key, Slot<Item>>();
    const lineViews = new Map<number, Slot<Item>[]>();
    const measureLine = (line: number): void => {
      if (lineViews.has(line)) return;
      const made: Slot<Item>[] = [];
      for (let index = lines.startOf(line); index < lines.startOf(line + 1); index++)
        made.push(this.#slotFor(rows, index, old, slots));
      lineViews.set(line, made);
      const tallest = Math.max(1, ...made.map(({ view }) => view.box.measure(Math.floor(cell - gap)).height)) + gap;
      if (!this.#estimated) this.#heights = new Heights(lines.count, tallest);
      this.#estimated = true;
      this.#heights.set(line, tallest + this.#headerHeight(made[0]!));
    };

    const y = this.#settle(rows, lines, height, measureLine);
    const [first, last] = [this.#heights.lineAt(y - inset), this.#heights.lineAt(y + height - inset)];
    const focused = [...old].find(([, { view }]) => untracked(() => view.focused));
    const kept = [this.#options.kept(), focused ? rows.indexOf(focused[0]) : -1]
      .filter((index) => index >= 0)
      .map(lines.lineOf);
    for (const line of kept) measureLine(line);

    const placed: PlacedView[] = [];
    const shown: ViewNode[] = [];
    this.#slots = new Map();
    for (const line of [...lineViews.keys()].sort((a, b) => a - b)) {
      const inSight = line >= first && line <= last;
      if (!inSight && !kept.includes(line)) continue;
      const made = lineViews.get(line)!;
      const [top, above] = [this.#heights.topOf(line), this.#headerHeight(made[0]!)];
      if (made[0]!.header)
        placed.push({
          view: made[0]!.header,
          rect: { x: inset, y: top + inset, width: this.#width.value - 2 * inset, height: above },
        });
      made.forEach((slot, column) => {
        const [left, right] = [Math.round(column * cell), Math.round((column + 1) * cell) - gap];
        const rect = {
          x: inset + left,
          y: top + inset + above,
          width: right - left,
          height: this.#heights.heightOf(line) - above - gap,
        };
        placed.push({ view: slot.view, rect });
        shown.push(slot.view);
        slot.top = inSight ? top : undefined;
        this.#slots.set(rows.keyAt(lines.startOf(line) + column), slot);
      });
    }
    this.#sheet.adopt(placed.map(({ view }) => view));
    this.#measuredFor = lines;
    const before = this.rowViews.peek();
    if (before.length !== shown.length || before.some((view, index) => view !== shown[index]))
      this.rowViews.value = shown;
    return placed;
  }

  /** Measures the lines in sight, and gives the scroll position at which they are. */
  #settle(rows: Rows<Item, Key>, lines: Lines, height: number, measureLine: (line: number) => void): number {
    const { inset = 0, gap = 0 } = this.#options;
    const [start, wanted] = [this.scroller.y, this.#wanted];
    const atEnd =
      start > 0 && start >= this.scroller.limit('y') && (lines === this.#measuredFor || this.#options.scroll.pinToEnd);
    const anchor = start > 0 ? this.#anchor(rows, lines, start, height) : undefined;
    const total = (): number => (lines.count > 0 ? this.#heights.total + 2 * inset - gap : 0);
    const position = (): number => {
      const end = Math.max(0, total() - height);
      let y = atEnd ? end : anchor ? start + this.#heights.topOf(anchor.line) - anchor.top : start;
      if (wanted !== undefined && wanted < rows.count) {
        const line = lines.lineOf(wanted);
        y = Math.min(Math.max(y, this.#heights.topOf(line + 1) + 2 * inset - gap - height), this.#heights.topOf(line));
      }
      return clamp(y, 0, end);
    };
    let y = position();
    for (let round = 0; round < MOST_CORRECTIONS && lines.count > 0; round++) {
      let line = this.#heights.lineAt(y - inset);
      do measureLine(line++);
      while (line < lines.count && this.#heights.topOf(line) <= y + height - inset);
      const corrected = position();
      if (corrected === y || round === MOST_CORRECTIONS - 1) break;
      y = corrected;
    }
    this.#wanted = undefined;
    this.#total.value = total();
    if (y !== start) this.scroller.scrollTo('y', y);
    return y;
  }

  #anchor(rows: Rows<Item, Key>, lines: Lines, y: number, height: number): { line: number; top: number } | undefined {
    for (const [key, { top, index }] of this.#slots) {
      if (top === undefined || top < y || top >= y + height) continue;
      const now = index.peek() < rows.count && rows.keyAt(index.peek()) === key ? index.peek() : rows.indexOf(key);
      // A row that a sort has sent far away would drag the view along with it.
      const stays = now >= 0 && (rows.count !== this.#lastCount || now === index.peek());
      if (stays) return { line: lines.lineOf(now), top };
    }
    return undefined;
  }

  get #lastCount(): number {
    return this.#measuredFor?.startOf(this.#measuredFor.count) ?? 0;
  }

  #slotFor(rows: Rows<Item, Key>, at: number, old: Map<Key, Slot<Item>>, slots: Map<Key, Slot<Item>>): Slot<Item> {
    const { makeRow, groupOf } = this.#options;
    const [key, value] = [rows.keyAt(at), rows.itemAt(at)];
    demand(!slots.has(key), 'Each row of a collection needs a key of its own', key);
    let slot = old.get(key);
    if (!slot) {
      const [item, index] = [signal(value), signal(at)];
      slot = { item, index, view: untracked(() => makeRow(item, index, key)) };
    } else if (this.lines.peek() !== this.#measuredFor) [slot.item.value, slot.index.value] = [value, at];
    const { item } = slot;
    slot.header = this.startsGroup(at) ? (slot.header ?? groupHeader(() => groupOf!(item.value))) : undefined;
    slots.set(key, slot);
    for (const view of [slot.view, slot.header]) if (view && view.parent !== this.#sheet) this.#sheet.borrow(view);
    return slot;
  }

  #headerHeight({ header }: Slot<Item>): number {
    return header?.box.measure(this.#width.value).height ?? 0;
  }
}

function groupHeader(text: () => string): ViewNode {
  return heading({
    text,
    level: 4,
    maxLines: 1,
    padding: { top: 10, bottom: 4, horizontal: 10 },
    style: { color: 'textMuted' },
  }) as ViewNode;
}
