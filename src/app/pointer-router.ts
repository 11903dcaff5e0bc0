import { batch, untracked } from '@preact/signals-core';
import type { LogicalPoint } from '../../core/geometry.js';
import {
  NO_MODIFIERS,
  type Cursor,
  type InputEvent,
  type KeyEvent,
  type PointerButton,
  type TouchEvent,
} from '../../core/input.js';
import type { PinchEvent } from '../../core/gestures.js';
import { fromSurface, viewAt, visualParent } from '../views/base/coordinates.js';
import type { ViewNode } from '../views/base/node.js';
import type { ViewPointerEvent } from '../views/base/spec.js';
import type { Stage } from './stage.js';

export type PointerInput = Exclude<InputEvent, KeyEvent>;

export interface PointerHooks {
  setCursor(cursor: Cursor): void;
  /** The views under the pointer, from the innermost. */
  hovering(views: readonly ViewNode[]): void;
  /** A button went down on one of these. Returning true swallows the press. */
  pressing(views: readonly ViewNode[]): boolean;
}

interface Press {
  readonly button: PointerButton;
  /** What was under the pointer, from the innermost. */
  readonly path: readonly ViewNode[];
  holder: ViewNode | undefined;
  /** A press is taken over at most once. */
  taken?: boolean;
}

const FROM_TOUCH = {
  touchstart: 'pointerdown',
  touchmove: 'pointermove',
  touchend: 'pointerup',
  touchcancel: 'pointerleave',
} as const;

/** Takes one surface's pointer events to its views: hover, bubbling, and capture for the length of a press. */
export class PointerRouter {
  readonly #stage: Stage;
  readonly #hooks: PointerHooks;
  #hovered: readonly ViewNode[] = [];
  #press: Press | undefined;
  #position: LogicalPoint | undefined;
  #cursor: Cursor = 'default';
  #finger: number | undefined;
  readonly #touched = new Map<number, ViewNode>();

  constructor(stage: Stage, hooks: PointerHooks) {
    this.#stage = stage;
    this.#hooks = hooks;
  }

  handle(input: PointerInput, touch = false): void {
    this.#stage.update();
    if (!this.#stage.root.host) return;
    const event: ViewPointerEvent = {
      button: this.#press?.button,
      clickCount: 0,
      deltaX: 0,
      deltaY: 0,
      precise: false,
      touch,
      ...input,
    };
    this.#position = event.type === 'pointerleave' ? undefined : event.position;
    this.refresh();
    if (event.type === 'pointerdown') this.#begin(event);
    else if (event.type === 'wheel' || !this.#press) this.#bubble(this.#pathAt(this.#position), event);
    else this.#continue(this.#press, event);
    if (event.type === 'pointermove' && !this.#press) this.#hooks.hovering(this.#hovered);
    if (event.type === 'pointerleave') this.#hooks.hovering([]);
    if (touch && !this.#press) this.#position = undefined;
    this.refresh();
  }

  pinch(event: PinchEvent): void {
    const view = this.#pathAt(event.position).find(({ behaviours }) => behaviours.some((one) => one.touchpadPinch));
    if (!view || view.disabled) return;
    for (const one of view.behaviours)
      one.touchpadPinch?.({ ...event, position: fromSurface(view, event.position) }, view);
  }

  /** The first finger is a pointer that does not hover, except in a view that follows every finger itself. */
  touch(event: TouchEvent): void {
    if (this.#forwardTouch(event)) return;
    if (event.type === 'touchstart') this.#finger ??= event.id;
    if (event.id !== this.#finger) return;
    if (event.type === 'touchend' || event.type === 'touchcancel') this.#finger = undefined;
    this.handle({ ...event, type: FROM_TOUCH[event.type], button: 'primary', clickCount: 1 } as PointerInput, true);
  }

  /** Views may have moved under a pointer that has not. */
  refresh(): void {
    if (!this.#stage.root.host || (!this.#position && this.#hovered.length === 0)) return;
    const press = this.#press;
    const under = this.#pathAt(this.#position);
    const [old, now] = [this.#hovered, press ? under.filter((view) => press.path.includes(view)) : under];
    this.#hovered = now;
    batch(() => {
      for (const view of old) if (!now.includes(view)) this.#leave(view);
      for (const view of now) view.setFlag('hover', true);
    });
    const cursor = untracked(() => this.#cursorOver(press?.holder?.host ? [press.holder] : now));
    if (cursor !== this.#cursor) this.#hooks.setCursor((this.#cursor = cursor));
  }

  #forwardTouch(event: TouchEvent): boolean {
    if (event.type === 'touchstart' && this.#stage.root.host) {
      const path = this.#pathAt(event.position);
      const taker = path.find(({ behaviours }) => behaviours.some((one) => one.touch ?? one.pointer));
      if (taker?.behaviours.some((one) => one.touch) && !taker.disabled && !this.#hooks.pressing(path))
        this.#touched.set(event.id, taker);
    }
    const view = this.#touched.get(event.id);
    if (event.type === 'touchend' || event.type === 'touchcancel') this.#touched.delete(event.id);
    if (view?.host)
      for (const one of view.behaviours) one.touch?.({ ...event, position: fromSurface(view, event.position) }, view);
    return view !== undefined;
  }

  #leave(view: ViewNode): void {
    view.setFlag('hover', false);
    if (view.host && !this.#press && view.behaviours.length > 0) this.#offer(view, 'pointer', LEAVING);
  }

  #begin(event: ViewPointerEvent): void {
    if (this.#press) return;
    const path = this.#hovered;
    const press: Press = { button: event.button!, path, holder: undefined };
    this.#press = press;
    if (this.#hooks.pressing(path)) return;
    const { focus } = this.#stage.window;
    focus.showsRing.value = false;
    this.#tellObserver(press, event);
    press.holder = path.findLast((view) => this.#offer(view, 'intercept', event));
    press.taken = press.holder !== undefined;
    if (press.taken) return;
    const target = path.find((view) => view.spec.focusable || view.spec.keepsFocusAway);
    if (target && !target.spec.keepsFocusAway && !target.disabled) focus.moveTo(target, 'pointer');
    // Controls say for themselves when they are pressed. A plain view is, for its style's sake.
    for (const view of path) if (event.button === 'primary' && !view.spec.behaviours) view.setFlag('pressed', true);
    press.holder = this.#bubble(path, event);
  }

  #continue(press: Press, event: ViewPointerEvent): void {
    if (event.type === 'pointerup' && event.button !== press.button) return;
    this.#tellObserver(press, event);
    if (event.type === 'pointermove') {
      const open = !press.taken && !press.holder?.behaviours.some(({ keepsDrag }) => keepsDrag);
      const thief = open
        ? press.path.find((view) => view !== press.holder && this.#offer(view, 'intercept', event))
        : undefined;
      press.taken ||= thief !== undefined;
      if (thief && press.holder) this.#offer(press.holder, 'pointer', { ...event, type: 'pointercancel' });
      press.holder = thief ?? press.holder;
    } else {
      this.#press = undefined;
      for (const view of press.path) if (!view.spec.behaviours) view.setFlag('pressed', false);
    }
    const type = event.type === 'pointerleave' ? 'pointercancel' : event.type;
    if (press.holder) this.#offer(press.holder, 'pointer', { ...event, type });
  }

  /** A popup that opens during a touch ends it, or lifting the finger would press what is under it. */
  cancelTouch(): void {
    const press = this.#press;
    if (!press || this.#finger === undefined) return;
    if (press.holder) this.#offer(press.holder, 'pointer', { ...LEAVING, type: 'pointercancel' });
    this.#press = { ...press, path: [], holder: undefined };
    for (const view of press.path) view.setFlag('pressed', false);
  }

  #tellObserver({ path }: Press, event: ViewPointerEvent): void {
    const view = path.find(({ host, behaviours }) => host && behaviours.some(({ observe }) => observe));
    if (!view || view.disabled) return;
    for (const behaviour of view.behaviours)
      behaviour.observe?.({ ...event, position: fromSurface(view, event.position) }, view);
  }

  #bubble(path: readonly ViewNode[], event: ViewPointerEvent): ViewNode | undefined {
    return path.find((view) => this.#offer(view, 'pointer', event));
  }

  #offer(view: ViewNode, handler: 'pointer' | 'intercept', event: ViewPointerEvent): boolean {
    return view.behaviours.some((behaviour) => {
      if (!behaviour[handler] || !view.host) return false;
      if (view.disabled && !behaviour.evenDisabled && event.type !== 'pointercancel') return false;
      return behaviour[handler](
        { ...event, position: fromSurface(view, event.position) },
        view,
        Boolean(this.#press?.holder),
      );
    });
  }

  #pathAt(position: LogicalPoint | undefined): ViewNode[] {
    const path: ViewNode[] = [];
    for (let view = position && viewAt(this.#stage.root, position); view; view = visualParent(view)) path.push(view);
    return path;
  }

  #cursorOver(views: readonly ViewNode[]): Cursor {
    for (const view of this.#position ? views : []) {
      if (view.disabled) continue;
      const cursor = view.spec.cursor?.(fromSurface(view, this.#position!), view) ?? view.picture.cursor;
      if (cursor) return cursor;
    }
    return 'default';
  }
}

const LEAVING: ViewPointerEvent = {
  type: 'pointerleave',
  position: { x: -1, y: -1 },
  button: undefined,
  clickCount: 0,
  deltaX: 0,
  deltaY: 0,
  precise: false,
  touch: false,
  modifiers: NO_MODIFIERS,
  time: 0,
};
