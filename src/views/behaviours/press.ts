import type { AccessibleRequest } from '../../../a11y/node.js';
import { containsPoint, rectOfSize } from '../../../core/geometry.js';
import type { Source } from '../../../core/dispatcher.js';
import { isPlain } from '../base/chords.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour, ViewSpec } from '../base/spec.js';

export interface PressOptions {
  /** Default: Space and Enter. */
  readonly keys?: readonly string[];
  /** Acts as the button goes down, as something that opens a menu does. */
  readonly onDown?: boolean;
  /** Acts as the button goes down, and again and again while it is held. */
  readonly repeats?: boolean;
}

const [REPEAT_DELAY, REPEAT_INTERVAL] = [400, 60];

/** A click, a tap or a key. It keeps the view's `pressed` flag. */
export function press(
  act: (view: ViewNode) => unknown,
  { keys = [' ', 'Enter'], onDown, repeats }: PressOptions = {},
): Behaviour {
  let held = false;
  let timer: Source | undefined;
  const release = (view: ViewNode): void => {
    held = false;
    timer?.remove();
    view.setFlag('pressed', false);
  };
  const repeatAfter = (delay: number, view: ViewNode): void => {
    timer = view.window.dispatcher.addTimeout(delay, () => {
      if (view.disabled) return release(view);
      repeatAfter(REPEAT_INTERVAL, view);
      return view.is('pressed') ? act(view) : undefined;
    });
  };

  return {
    clicks: true,
    pointer({ type, button, position }, view) {
      const inside = containsPoint(rectOfSize(view.size), position);
      if (type === 'pointerdown' && button === 'primary') {
        held = true;
        view.setFlag('pressed', true);
        if (repeats) repeatAfter(REPEAT_DELAY, view);
        if (onDown || repeats) view.guard(() => act(view));
        return true;
      }
      if (!held || type === 'wheel') return false;
      if (type === 'pointermove') view.setFlag('pressed', inside);
      else release(view);
      if (type === 'pointerup' && inside && !onDown && !repeats) view.guard(() => act(view));
      return true;
    },
    key(event, view) {
      if (!keys.includes(event.key) || !view.is('focus')) return false;
      if (event.type === 'keyup') view.setFlag('pressed', false);
      else if (!isPlain(event)) return false;
      else if (!event.repeat || repeats) {
        view.setFlag('pressed', true);
        view.guard(() => act(view));
      }
      return true;
    },
    blur: (view) => held || release(view),
    mount: (view) => () => release(view),
  };
}

/** The parts of a spec that make a view pressable by pointer, keyboard and screen reader. */
export function pressable(act: (view: ViewNode) => unknown, options?: PressOptions, ...more: Behaviour[]): ViewSpec {
  return {
    focusable: true,
    behaviours: [press(act, options), ...more],
    perform(request: AccessibleRequest, view) {
      if (request.type === 'activate') view.guard(() => act(view));
      return request.type === 'activate';
    },
  };
}
