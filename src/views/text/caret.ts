import { effect, signal } from '@preact/signals-core';
import { translate, type LogicalRect } from '../../../core/geometry.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour } from '../base/spec.js';
import type { Editable } from './editable.js';

const HALF_CYCLE = 600;
/** As in GTK, it then stays lit, so that an idle window never wakes. */
const BLINKS_FOR = 10_000;

/** Whether the caret is lit. It stays so while the user types. */
export class Caret implements Behaviour {
  readonly #lit = signal(false);
  readonly #activity: () => unknown;

  constructor(activity: () => unknown) {
    this.#activity = activity;
  }

  get lit(): boolean {
    return this.#lit.value;
  }

  mount(view: ViewNode): () => void {
    const { dispatcher, active, clock } = view.window;
    return effect(() => {
      const hasKeyboard = view.is('focus') && active.value;
      this.#lit.value = hasKeyboard;
      if (!hasKeyboard || clock.reducedMotion.value) return undefined;
      this.#activity();
      let changes = 0;
      const blink = (): void => {
        const lit = ++changes % 2 === 0;
        this.#lit.value = lit;
        if (lit && (changes + 2) * HALF_CYCLE > BLINKS_FOR) timer.remove();
      };
      const timer = dispatcher.addTimeout(HALF_CYCLE, blink, { repeat: true, keepAlive: false });
      return () => timer.remove();
    });
  }
}

/** The block that stands behind the caret while typing overwrites. */
export function overwriteBlock(editable: Editable): LogicalRect | undefined {
  const { selection, preedit } = editable;
  if (!editable.overwrites.value || editable.options.readOnly() || preedit.text || selection.start < selection.end) {
    return undefined;
  }
  const { typedOver, layout, origin, caretRect } = editable;
  const range = { start: editable.toShown(typedOver.start), end: editable.toShown(typedOver.end) };
  const [covered] = range.start < range.end ? layout.rectsOf(range) : [];
  if (covered) return translate(covered, origin.x, origin.y);
  const width = Math.round(layout.metrics.fontSize / 2);
  const rtl = layout.lineOf(editable.position).direction === 'rtl';
  return { ...caretRect, x: caretRect.x - (rtl ? width : 0), width };
}
