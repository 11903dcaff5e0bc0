import { computed, signal } from '@preact/signals-core';
import type { AccessibleRequest } from '../../../a11y/node.js';
import { clamp } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import { rowLayout } from '../../layout/linear.js';
import { AccessiblePart } from '../base/accessible.js';
import { anchorAround, toWindow } from '../base/coordinates.js';
import type { Closable } from '../base/host.js';
import { ViewNode } from '../base/node.js';
import { press } from '../behaviours/press.js';
import { indexAfterKey } from '../behaviours/roving.js';
import { TypeAhead } from '../behaviours/type-ahead.js';
import { icon } from '../media/icon.js';
import { silentLabel } from '../text/label.js';
import type { Choice } from './choices.js';
import type { Field } from './field.js';
import { ItemList } from './item-list.js';
import { buttonFace, FIELD_PADDING, linePadding } from './metrics.js';

export interface DropDownModel<T> extends Choice<T> {
  placeholder(): string;
}

const FACE = rowLayout({ spacing: 8 });
const PAGE = 10;

/** A button that opens a list of options. The focus stays on the button. */
export class DropDown<T> {
  readonly view: ViewNode;
  readonly #model: DropDownModel<T>;
  readonly #active = signal(-1);
  readonly #popup = signal<Closable | undefined>(undefined);
  readonly #typeAhead = new TypeAhead();
  readonly #list: ItemList;
  #parts = new Map<T, AccessiblePart>();

  constructor(field: Field, model: DropDownModel<T>) {
    this.#model = model;
    const items = computed(() =>
      model.options().map((option) => ({ ...option, checked: model.isChosen(option.value) })),
    );
    this.#list = new ItemList({
      items: () => items.value,
      active: this.#active,
      choose: (index) => this.#choose(index),
    });
    const summary = (): string => items.value.flatMap(({ checked, label }) => (checked ? label : [])).join(', ');
    const toggle = (): void => this.#setOpen(!this.#popup.peek());

    this.view = new ViewNode(
      field.props,
      {
        defaults: { padding: () => ({ ...linePadding(this.view), start: FIELD_PADDING + 2, end: FIELD_PADDING }) },
        stretches: true,
        focusable: true,
        layout: () => FACE,
        style: (view) => [
          buttonFace(view),
          this.#popup.value && { background: 'controlHover' },
          field.invalid() && { border: 'danger' },
        ],
        behaviours: [
          { key: (event) => event.type === 'keydown' && this.#key(event), blur: () => this.#setOpen(false) },
          press(toggle, { onDown: true }),
        ],
        describe: () => ({
          role: 'combobox',
          ...field.describe(),
          // Orca reads only the first of several chosen options by itself.
          description: model.multiple ? summary() : undefined,
          activatable: true,
          hasPopup: 'listbox',
          expanded: Boolean(this.#popup.value),
          activeDescendant: this.#popup.value && this.#partsNow()[this.#active.value],
          children: [listbox],
        }),
        perform: (request) => {
          if (request.type === 'activate') toggle();
          if (request.type === 'set-expanded') this.#setOpen(request.expanded);
          return request.type === 'activate' || request.type === 'set-expanded';
        },
      },
      [
        silentLabel({
          text: () => summary() || model.placeholder(),
          width: 'fill',
          minWidth: () => this.#faceWidth(),
          maxLines: 1,
          style: () => !summary() && { color: 'textMuted' },
        }),
        icon({ icon: 'chevron-down' }),
      ],
    );
    const listbox: AccessiblePart = new AccessiblePart(this.view, {
      describe: () => ({
        role: 'listbox',
        hidden: !this.#popup.value,
        multiselectable: model.multiple,
        children: this.#partsNow(),
      }),
      bounds: () => toWindow(this.#list.view.host ? this.#list.view : this.view),
    });
  }

  /** Wide enough for most options, so that choosing one does not move its neighbours. */
  #faceWidth(): number {
    const longest = this.#model.options().reduce((best, { label }) => (label.length > best.length ? label : best), '');
    return Math.min(this.view.layOutText(longest).width + 4, this.view.scaled(160));
  }

  #partsNow(): AccessiblePart[] {
    const old = this.#parts;
    this.#parts = new Map(this.#model.options().map(({ value }) => [value, old.get(value) ?? this.#partFor(value)]));
    for (const [value, part] of old) if (!this.#parts.has(value)) part.forget();
    return [...this.#parts.values()];
  }

  #partFor(value: T): AccessiblePart {
    const { options, isChosen, multiple } = this.#model;
    const index = (): number => options().findIndex((option) => option.value === value);
    const perform = (request: AccessibleRequest): boolean => {
      const changes =
        request.type === 'activate' ||
        (request.type === 'select' && request.selected !== isChosen(value) && (multiple || request.selected));
      if (request.type === 'scroll-into-view' && this.#popup.peek()) this.#list.activate(index());
      else if (changes && !options()[index()]?.disabled) this.#choose(index());
      else return request.type === 'select' && request.selected === isChosen(value);
      return true;
    };
    return new AccessiblePart(this.view, {
      describe: () => {
        const option = options()[index()];
        return {
          role: 'option',
          name: option?.label,
          selected: isChosen(value),
          disabled: option?.disabled,
          activatable: true,
        };
      },
      bounds: () => this.#list.boundsOf(index()) ?? toWindow(this.view),
      perform,
    });
  }

  #chosenIndex(): number {
    return this.#model.options().findIndex(({ value }) => this.#model.isChosen(value));
  }

  #setOpen(open: boolean): void {
    const { view } = this;
    if (!open || this.#popup.peek()) return open ? undefined : this.#popup.peek()?.close();
    view.window.focus.moveTo(view, 'program');
    this.#popup.value = view.window.openPopup({
      owner: view,
      content: this.#list.view,
      anchor: anchorAround(view),
      minWidth: view.size.width,
      takesDrag: true,
      onClose: () => (this.#popup.value = undefined),
    });
    const chosen = this.#chosenIndex();
    this.#list.activate(chosen >= 0 ? chosen : this.#model.options().findIndex(({ disabled }) => !disabled));
  }

  #choose(index: number): void {
    const option = this.#model.options()[index];
    if (option) this.#model.choose(option.value, this.view);
    if (!this.#model.multiple) this.#setOpen(false);
  }

  #key(event: KeyEvent): boolean {
    const { key, modifiers } = event;
    const [open, { multiple }] = [Boolean(this.#popup.peek()), this.#model];
    if (key === 'F4' || (modifiers.alt && (key === 'ArrowDown' || key === 'ArrowUp')))
      return (this.#setOpen(!open), true);
    if (modifiers.control || modifiers.alt || modifiers.meta) return false;
    const target = this.#targetOf(event, open ? this.#active.peek() : this.#chosenIndex());
    if (target !== undefined) {
      if (multiple && !open) this.#setOpen(true);
      else if (open) this.#list.activate(target);
      else this.#choose(target);
      return true;
    }
    if (!open) return false;
    if (key === 'Escape' || (multiple && (key === 'Enter' || key === 'Tab'))) this.#setOpen(false);
    else if ([' ', 'Enter', 'Tab'].includes(key) && !event.repeat) this.#choose(this.#active.peek());
    return key !== 'Tab';
  }

  #targetOf(event: KeyEvent, from: number): number | undefined {
    const options = this.#model.options();
    const usable = (index: number): boolean => !options[index]!.disabled;
    const now = this.view.window.dispatcher.now();
    if (this.#typeAhead.takes(event, now)) {
      return (
        this.#typeAhead.find(event, now, from, options.length, (index) =>
          usable(index) ? options[index]!.label : undefined,
        ) ?? from
      );
    }
    if (event.key === 'PageUp' || event.key === 'PageDown') {
      const target = clamp(from + (event.key === 'PageUp' ? -PAGE : PAGE), 0, options.length - 1);
      return options[target] && usable(target) ? target : from;
    }
    return indexAfterKey(event, { axis: 'vertical', rtl: false, wraps: false }, from, options.length, usable);
  }
}
