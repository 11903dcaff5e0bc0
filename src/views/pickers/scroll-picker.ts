import { clamp, inflate, rectOfSize } from '../../../core/geometry.js';
import { WHEEL_NOTCH } from '../../../core/input.js';
import type { Painter } from '../../render/painter.js';
import { isPlain } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import { bind, type Binding, type Guard, type ValueProps } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import { Fling } from '../behaviours/fling.js';
import { Glide } from '../behaviours/glide.js';
import { indexAfterKey } from '../behaviours/roving.js';
import { TOUCH_SLOP } from '../behaviours/scrolling.js';
import { TypeAhead } from '../behaviours/type-ahead.js';
import { optionsOf, type LabelledOption, type OptionsProps } from '../controls/choices.js';
import { validatedField, type Field, type FieldProps } from '../controls/field.js';
import type { FieldView } from '../controls/validation.js';

/** For `scrollPicker`. `value` is that of the chosen option. */
export interface ScrollPickerProps<T> extends FieldProps, OptionsProps<T>, ValueProps<T> {}

const ROW = 30;
/** Rows above the chosen one, and below it. */
const REACH = 2;

/** A wheel of options that snaps to one. Without a value it starts on the first. */
export function scrollPicker<T>(props: ScrollPickerProps<T>): FieldView {
  const options = optionsOf(props);
  const value = bind(props, undefined as T);
  // The user sees the first option chosen, so a form must give that.
  const finish = (guard: Guard): void => {
    const [first] = options();
    if (first && !options().some((option) => option.value === value.get())) value.set(first.value, guard);
  };
  const control = (field: Field): ViewNode => wheel(options, value, field);
  return validatedField(props, 'scroll picker', control, { stretches: false, rules: { finish } });
}

function wheel<T>(options: () => readonly LabelledOption<T>[], value: Binding<T>, field: Field): ViewNode {
  const chosen = (): number =>
    Math.max(
      0,
      options().findIndex((option) => option.value === value.get()),
    );
  const [glide, fling, typeAhead] = [new Glide(chosen), new Fling(), new TypeAhead()];
  const usable = (index: number): boolean => !options()[index]!.disabled;

  /** Settles on the usable option that is nearest. */
  const choose = (position: number): void => {
    const candidates = [...options().keys()].filter(usable);
    const nearest = candidates.sort((a, b) => Math.abs(a - position) - Math.abs(b - position))[0];
    if (nearest !== undefined) value.set(options()[nearest]!.value, view);
    glide.held.value = undefined;
  };
  const turn = (pixels: number): boolean => {
    const from = glide.held.peek() ?? glide.value;
    return from !== (glide.held.value = clamp(from + pixels / view.scaled(ROW), 0, options().length - 1));
  };

  let drag: { last: number; readonly start: number } | undefined;
  let wheeled = 0;
  const behaviour: Behaviour = {
    keepsDrag: true,
    mount: () => () => (fling.stop(), (glide.held.value = undefined)),
    pointer({ type, button, position: { y }, deltaY, time }) {
      if (type === 'wheel') {
        const rows = Math.trunc((wheeled += deltaY) / WHEEL_NOTCH);
        wheeled -= rows * WHEEL_NOTCH;
        if (rows) choose(chosen() + rows * 1.01);
        return true;
      }
      if (type === 'pointerdown' && button === 'primary') drag = { last: y, start: y };
      if (!drag) return false;
      if (type === 'pointerdown' || type === 'pointermove') {
        fling.follow({ x: 0, y: drag.last - y }, time);
        turn(drag.last - y);
        drag.last = y;
        return true;
      }
      const tapped = type === 'pointerup' && Math.abs(y - drag.start) < TOUCH_SLOP;
      drag = undefined;
      if (tapped) choose(glide.value + (y - view.size.height / 2) / view.scaled(ROW));
      else
        fling.release(
          view,
          time,
          (delta) => turn(delta.y),
          () => choose(glide.value),
        );
      return true;
    },
    key(event) {
      if (event.type !== 'keydown' || !isPlain(event)) return false;
      const [count, now] = [options().length, view.window.dispatcher.now()];
      const page = { PageUp: -5, PageDown: 5 }[event.key];
      const target = typeAhead.takes(event, now)
        ? typeAhead.find(event, now, chosen(), count, (index) => options()[index]!.label)
        : page
          ? chosen() + page
          : indexAfterKey(event, { axis: 'vertical', rtl: false, wraps: false }, chosen(), count, usable);
      fling.stop();
      if (target !== undefined) choose(target);
      return target !== undefined;
    },
  };

  const paint = (painter: Painter): void => {
    const [{ width, height }, row, position] = [view.size, view.scaled(ROW), glide.value];
    const middle = Math.floor((height - row) / 2);
    painter.box(
      { x: 0, y: middle, width, height: row },
      { radius: view.theme.radius, fill: 'control', border: field.invalid() ? 'danger' : 'controlBorder' },
    );
    painter.clipped(inflate(rectOfSize(view.size), -1), () => {
      for (
        let index = Math.max(0, Math.floor(position - REACH - 1));
        index <= position + REACH + 1 && index < options().length;
        index++
      ) {
        const text = view.layOutText(options()[index]!.label, width, { maxLines: 1 });
        const color =
          view.disabled || !usable(index) ? 'textDisabled' : index === Math.round(position) ? 'text' : 'textMuted';
        painter.text(
          text,
          {
            x: Math.round((width - text.width) / 2),
            y: Math.round(middle + (index - position) * row + (row - text.height) / 2),
          },
          color,
        );
      }
    });
  };

  const view: ViewNode = new ViewNode(field.props, {
    focusable: true,
    ring: 'inside',
    style: ({ theme }) => ({ radius: theme.radius }),
    measure() {
      const longest = options().reduce((best, { label }) => (label.length > best.length ? label : best), '');
      return {
        width: Math.min(view.layOutText(longest).width, 280) + view.scaled(36),
        height: view.scaled(ROW) * (2 * REACH + 1),
      };
    },
    paint,
    behaviours: [behaviour],
    describe() {
      const text = options()[chosen()]?.label ?? '';
      return {
        role: 'spinbutton',
        ...field.describe(),
        text: { content: text },
        value: { current: chosen(), min: 0, max: Math.max(0, options().length - 1), step: 1, text },
      };
    },
    perform: (request) => request.type === 'set-value' && (choose(request.value), true),
  });
  return view;
}
