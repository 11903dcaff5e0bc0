import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { AccessibleNode, AccessibleRequest, Description } from '../../../a11y/node.js';
import { clamp, rectOfSize, type LogicalRect } from '../../../core/geometry.js';
import { NO_MODIFIERS, type KeyEvent } from '../../../core/input.js';
import { columnLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import { matchesChord } from '../base/chords.js';
import { reveal, toWindow } from '../base/coordinates.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { RING_WIDTH } from '../base/picture.js';
import { nameProp, type Prop } from '../base/props.js';
import type { Behaviour, ViewSpec } from '../base/spec.js';
import type { Child, View, ViewProps } from '../base/view.js';
import { arrowStep } from '../behaviours/roving.js';
import { ScrollBars } from '../behaviours/scroll-bars.js';
import type { ScrollProps } from '../behaviours/scroller.js';
import { pointerScrolling } from '../behaviours/scrolling.js';
import { Selection, type SelectionProps } from '../behaviours/selection.js';
import { TypeAhead } from '../behaviours/type-ahead.js';
import { Viewport, type ViewportOptions } from './viewport.js';

/** What lists, grids, tables and trees share. `value` is the keys of the selected items. */
export interface CollectionProps<Item, Key> extends ViewProps, ScrollProps, SelectionProps<Key> {
  /** For screen readers. */
  readonly label: Prop<string>;
  /** A double click or tap, or Enter. */
  readonly onActivate?: (item: Item) => unknown;
  /** Shown while there are no items. */
  readonly placeholder?: View;
}

/** A list, grid, table or tree, which can scroll to an item that has no view yet. */
export interface CollectionView<Key> extends View {
  scrollToItem(key: Key): void;
}

/** What makes a collection a list, a grid, a table or a tree. */
export interface CollectionKind<Item, Key> extends Pick<
  ViewportOptions<Item, Key>,
  'rows' | 'groupOf' | 'cellWidth' | 'contentWidth' | 'inset' | 'gap'
> {
  readonly name: string;
  readonly header?: ViewNode;
  describe(): Description;
  textOf(item: Item): string;
  /** What a row shows. */
  rowParts(
    item: ReadonlySignal<Item>,
    index: ReadonlySignal<number>,
  ): { readonly spec?: ViewSpec; readonly children?: Child };
  /** `view` is undefined for a row that is out of sight. */
  describeRow(item: Item, index: number, view: ViewNode | undefined): Description;
  /** The part of the active row that counts as focused. Default: the row. */
  focusedPart?(row: ViewNode): AccessibleNode | undefined;
  performOnRow?(request: AccessibleRequest, index: number): boolean;
  /** Without it, Enter goes on to the default button. */
  readonly activate: ((item: Item) => unknown) | undefined;
  /** Gets each key first, with the active row. */
  key?(event: KeyEvent, index: number): boolean;
}

const STACK = columnLayout({});

/** The frame, scrolling, selection and keys that every virtual collection has. It is one Tab stop. */
export class Collection<Item, Key> {
  readonly view: ViewNode & CollectionView<Key>;
  readonly selection: Selection<Key>;
  readonly viewport: Viewport<Item, Key>;
  readonly #kind: CollectionKind<Item, Key>;
  readonly #typeAhead = new TypeAhead();

  constructor(props: Omit<CollectionProps<Item, Key>, 'onActivate'>, kind: CollectionKind<Item, Key>) {
    const name = nameProp(props, kind.name);
    const { rows, header } = kind;
    this.#kind = kind;
    const selection = (this.selection = new Selection(props, rows));
    const viewport = (this.viewport = new Viewport({
      ...kind,
      scroll: props,
      kept: () => selection.active,
      makeRow: (item, index, key) => this.#makeRow(item, index, key),
    }));
    const { scroller } = viewport;
    const bars = new ScrollBars(scroller);
    const empty =
      props.placeholder &&
      new ViewNode(
        { visible: () => rows.value.count === 0, alignX: 'center', alignY: 'center' },
        {},
        nodeOf(props.placeholder, 'A placeholder'),
      );
    const keys: Behaviour = {
      key: (event) => event.type === 'keydown' && view.is('focus') && this.#key(event),
      focus: (cause) => cause === 'pointer' || selection.enter(),
    };
    const activeRow = (): ViewNode | undefined =>
      selection.active < 0 ? undefined : viewport.viewOf(rows.value.keyAt(selection.active));

    const view = new ViewNode(
      { ...props, nearby: empty ? { ...props.nearby, inFront: empty } : props.nearby },
      {
        defaults: { padding: 1 },
        stretches: true,
        layout: () => STACK,
        style: ({ theme }) => ({ background: 'field', border: 'border', radius: theme.radius, color: 'text' }),
        paintOver(painter) {
          bars.paint(painter, view);
          if (view.focusVisible && selection.active < 0)
            painter.box(rectOfSize(view.size), {
              border: 'focusRing',
              borderWidth: RING_WIDTH,
              radius: view.style.radius,
            });
        },
        focusable: true,
        ring: 'none',
        behaviours: [bars, pointerScrolling(scroller), keys],
        scrolledDown: () => scroller.y > 0,
        reveal: (rect) => header?.focused || scroller.reveal(rect, view.rtl),
        pointOfInterest: () => (selection.active < 0 ? undefined : this.#rectOf(selection.active)),
        describe: () => {
          const row = activeRow();
          return {
            name: name(),
            multiselectable: selection.mode === 'multiple',
            itemCount: rows.value.count,
            selectedItems: selection.mode === 'none' ? undefined : selection.ranges,
            children: [
              ...(header ? [header] : []),
              ...viewport.rowViews.value,
              ...(empty && rows.value.count === 0 ? [empty] : []),
            ].map((child) => child.accessible),
            activeDescendant: row && (kind.focusedPart?.(row) ?? row.accessible),
            ...kind.describe(),
          };
        },
        itemAt: (index) => (index >= 0 && index < rows.value.count ? this.#standIn(index) : undefined),
        perform(request) {
          if (
            request.type !== 'select-all' ||
            selection.mode === 'none' ||
            (request.selected && selection.mode !== 'multiple')
          )
            return false;
          selection.setAll(request.selected, view);
          return true;
        },
      },
      [header, viewport.view],
    );
    const scrollToItem = (key: Key): void => {
      const index = rows.peek().indexOf(key);
      if (index >= 0) viewport.reveal(index);
    };
    this.view = Object.assign(view, { scrollToItem });
  }

  /** Moves the keyboard to a row, as an arrow key does. */
  goTo(index: number, { shift, control } = NO_MODIFIERS): void {
    if (control && !shift) this.selection.moveTo(index);
    else this.selection.pick(index, { shift, control }, this.view);
    this.viewport.reveal(index);
    this.view.host?.update();
    if (this.view.host && index < this.#kind.rows.value.count) reveal(this.view, this.#rectOf(index));
  }

  performOnRow(request: AccessibleRequest, index: number): boolean {
    const { view, selection } = this;
    if (!view.host || index >= this.#kind.rows.value.count) return false;
    if (request.type === 'scroll-into-view') return (this.viewport.reveal(index), true);
    if (view.disabled || !view.window.focus.reaches(view)) return false;
    if (request.type === 'activate') this.#activate(index);
    else if (request.type === 'select' && selection.mode !== 'none')
      selection.setSelected(index, request.selected, view);
    else if (request.type === 'focus') {
      this.goTo(index, { ...NO_MODIFIERS, control: true });
      view.window.focus.moveTo(view, 'keyboard');
    } else return this.#kind.performOnRow?.(request, index) ?? false;
    return true;
  }

  #rectOf(index: number): LogicalRect {
    const [rect, { x, y }] = [this.viewport.rectOf(index), this.viewport.view.box.frame];
    return { ...rect, x: rect.x + x, y: rect.y + y };
  }

  #describeRow(item: Item, index: number, selected: boolean, view?: ViewNode): Description {
    const { groupOf } = this.#kind;
    return {
      index,
      selected: this.selection.mode === 'none' ? undefined : selected,
      description: groupOf?.(item),
      activatable: true,
      ...this.#kind.describeRow(item, index, view),
    };
  }

  #standIn(index: number): AccessibleNode {
    const rows = this.#kind.rows.peek();
    return {
      describe: () => this.#describeRow(rows.itemAt(index), index, this.selection.has(rows.keyAt(index))),
      bounds: () => toWindow(this.view, this.#rectOf(index)),
      perform: (request) => this.performOnRow(request, index),
    };
  }

  #makeRow(item: ReadonlySignal<Item>, index: ReadonlySignal<number>, key: Key): ViewNode {
    const { selection } = this;
    const { spec, children } = this.#kind.rowParts(item, index);
    const selected = computed(() => selection.has(key));
    const ringed = computed(() => this.view.focusVisible && selection.active === index.value);
    const radius = (view: ViewNode): number => (this.#kind.inset ? Math.max(0, view.theme.radius - 2) : 0);
    const pointing: Behaviour = {
      pointer: ({ type, button, touch, clickCount, modifiers }, view) => {
        // A finger may be starting to scroll, so it selects only as it lifts.
        const picks = touch
          ? type === 'pointerup'
          : type === 'pointerdown' && (button === 'primary' || (button === 'secondary' && !selected.value));
        const at = index.value;
        if (picks)
          selection.pick(
            at,
            touch && selection.mode === 'multiple' ? { shift: false, control: true } : modifiers,
            view,
          );
        if (picks && button === 'primary' && clickCount === 2 && !modifiers.control && !modifiers.shift)
          this.#activate(at);
        return type === 'pointerdown' && button === 'primary' && touch;
      },
    };
    return new ViewNode(
      {},
      {
        layout: () => fillingLayout,
        ...spec,
        paint: (painter, view) => {
          const fill = selected.value ? 'selection' : view.is('hover') && !view.disabled ? 'hover' : undefined;
          painter.box(rectOfSize(view.size), { fill, radius: radius(view) });
          spec?.paint?.(painter, view);
        },
        paintOver: (painter, view) => {
          if (ringed.value)
            painter.box(rectOfSize(view.size), { border: 'focusRing', borderWidth: RING_WIDTH, radius: radius(view) });
        },
        behaviours: [...(spec?.behaviours ?? []), pointing],
        describe: (view) => this.#describeRow(item.value, index.value, selected.value, view),
        perform: (request) => this.performOnRow(request, index.value),
      },
      children,
    );
  }

  #activate(index: number): void {
    this.view.guard(() => this.#kind.activate?.(this.#kind.rows.value.itemAt(index)));
  }

  #key(event: KeyEvent): boolean {
    const { selection, view } = this;
    const { key, modifiers } = event;
    const { count, itemAt } = this.#kind.rows.value;
    if (count === 0 || modifiers.alt || modifiers.meta) return false;
    selection.enter();
    const [from, now] = [selection.active, view.window.dispatcher.now()];
    if (this.#kind.key?.(event, from)) return true;
    const target = this.#targetOf(event, from, count);
    if (target !== undefined) this.goTo(target, modifiers);
    else if (this.#typeAhead.takes(event, now)) {
      this.goTo(this.#typeAhead.find(event, now, from, count, (index) => this.#kind.textOf(itemAt(index))) ?? from);
    } else if (key === ' ')
      selection.pick(
        from,
        { shift: modifiers.shift, control: modifiers.control || selection.mode === 'multiple' },
        view,
      );
    else if (key === 'Enter' && this.#kind.activate) this.#activate(from);
    else if (selection.mode === 'multiple' && matchesChord(event, 'Control+A')) selection.setAll(true, view);
    else return this.#offerToRow(event, from);
    return true;
  }

  /** The focus is not inside the row, so a menu that its content has would never hear the Menu key. */
  #offerToRow(event: KeyEvent, index: number): boolean {
    const content = this.viewport.viewOf(this.#kind.rows.value.keyAt(index))?.shown[0];
    return content?.behaviours.some((behaviour) => behaviour.key?.(event, content)) ?? false;
  }

  #targetOf(event: KeyEvent, from: number, count: number): number | undefined {
    const { viewport } = this;
    const [down, across] = [arrowStep(event, 'vertical', false), arrowStep(event, 'horizontal', this.view.rtl)];
    if (down) return viewport.besideInLine(from, viewport.lines.value.lineOf(from) + down);
    if (across && this.#kind.cellWidth) return clamp(from + across, 0, count - 1);
    if ((event.key === 'PageUp' || event.key === 'PageDown') && !event.modifiers.control)
      return viewport.pageFrom(from, event.key === 'PageUp' ? -1 : 1);
    return { Home: 0, End: count - 1 }[event.key];
  }
}
