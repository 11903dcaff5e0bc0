import { batch, untracked } from '@preact/signals-core';
import { ClickCounter, type UncountedButtonEvent } from '../../backends/click-counter.js';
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
import { PressAnchor } from './press-anchor.js';
import type { Stage } from './stage.js';

export type PointerInput = Exclude<InputEvent, KeyEvent>;

export interface PointerHooks {
  setCursor(cursor: Cursor): void;
  /** The views under the pointer, from the innermost. */
  hovering(views: readonly ViewNode[]): void;
  /** A button went down on one of these. Returning true swallows the press. */
  pressing(views: readonly ViewNode[]): boolean;
  /** The wheel turned. Returning true swallows that. */
  wheeling?(): boolean;
}

interface Press {
  readonly button: PointerButton;
  /** What was under the pointer, from the innermost. */
  readonly path: readonly ViewNode[];
  /** The dialog that was open as it began, or else the window's root. */
  readonly top: ViewNode;
  readonly anchor: PressAnchor;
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

/** How far apart the two taps of a double one may land. */
const TAP_REACH = 12;

/** Takes one surface's pointer events to its views: hover, bubbling, and capture for the length of a press. */
export class PointerRouter {
  readonly #stage: Stage;
  readonly #hooks: PointerHooks;
  #hovered: readonly ViewNode[] = [];
  #press: Press | undefined;
  /** The latest press, if it moved the focus. */
  #focusing: Press | undefined;
  #position: LogicalPoint | undefined;
  #cursor: Cursor = 'default';
  #finger: number | undefined;
  #taps = new ClickCounter(TAP_REACH);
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
    if (event.type === 'wheel' && this.#hooks.wheeling?.()) return;
    if (event.type === 'wheel') (this.#press ?? this.#focusing)?.anchor.forget();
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
    // A drag is not the first half of a double tap.
    if (this.#press?.taken) this.#taps = new ClickCounter(TAP_REACH);
    const input = { ...event, type: FROM_TOUCH[event.type], button: 'primary' } as UncountedButtonEvent;
    this.handle(this.#taps.count(input), true);
  }

  /** Views may have moved under a pointer that has not. */
  refresh(): void {
    if (this.#press && untracked(() => this.#isCutOff(this.#press!))) this.#cancel();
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
    const { focus } = this.#stage.window;
    const first = this.#firstOfDouble(event);
    const path = first?.path ?? this.#hovered;
    const anchor = first?.anchor ?? new PressAnchor(event.position, path);
    const focused = focus.current;
    this.#focusing = first;
    const press: Press = { button: event.button!, path, top: focus.top, anchor, holder: undefined };
    this.#press = press;
    if (this.#hooks.pressing(path)) return;
    focus.showsRing.value = false;
    this.#tellObserver(press, event);
    this.#hand(
      press,
      path.findLast((view) => this.#offer(view, 'intercept', event)),
    );
    press.taken = press.holder !== undefined;
    if (press.taken) return;
    const target = path.find((view) => view.spec.focusable || view.spec.keepsFocusAway);
    if (target && !target.spec.keepsFocusAway && !target.disabled) focus.moveTo(target, 'pointer');
    if (focus.current !== focused) this.#focusing = press;
    // Controls say for themselves when they are pressed. A plain view is, for its style's sake.
    for (const view of path) if (event.button === 'primary' && !view.spec.behaviours) view.setFlag('pressed', true);
    this.#hand(press, this.#bubble(path, event));
  }

  /** The press before, if its move of the focus has shifted its view from under the rest of a double click. */
  #firstOfDouble({ clickCount }: ViewPointerEvent): Press | undefined {
    const first = this.#focusing;
    const view = first?.path[0];
    if (clickCount < 2 || !view?.host || first?.top !== this.#stage.window.focus.top) return undefined;
    return first.anchor.lost(view) ? first : undefined;
  }

  #continue(press: Press, event: ViewPointerEvent): void {
    if (event.type === 'pointerup' && event.button !== press.button) return;
    if (event.type !== 'pointerleave') press.anchor.pointerAt(event.position);
    this.#tellObserver(press, event);
    if (event.type === 'pointermove') return press.anchor.dragging(() => this.#drag(press, event));
    press.holder?.offLeave(this.#cancel);
    this.#press = undefined;
    for (const view of press.path) if (!view.spec.behaviours) view.setFlag('pressed', false);
    const { holder, anchor } = press;
    if (!holder) return;
    const type = event.type === 'pointerleave' ? 'pointercancel' : event.type;
    // A view that was disabled meanwhile may take no release, and must still end its drag.
    const wasDisabled = type === 'pointerup' && holder.host && holder.disabled;
    const used = this.#offer(holder, 'pointer', { ...event, type }, anchor);
    if (wasDisabled && !used) this.#offer(holder, 'pointer', { ...event, type: 'pointercancel' }, anchor);
  }

  #drag(press: Press, event: ViewPointerEvent): void {
    const open = !press.taken && !press.holder?.behaviours.some(({ keepsDrag }) => keepsDrag);
    const thief = open
      ? press.path.find((view) => view !== press.holder && this.#offer(view, 'intercept', event))
      : undefined;
    press.taken ||= thief !== undefined;
    if (thief && press.holder) this.#offer(press.holder, 'pointer', { ...event, type: 'pointercancel' });
    if (thief) this.#hand(press, thief);
    if (press.holder) this.#offer(press.holder, 'pointer', event);
  }

  /** Whether a view has taken the press away from those inside it, as a scroll bar does. */
  get intercepted(): boolean {
    return this.#press?.taken === true;
  }

  /** Ends the press, whose release will not come here. */
  abandonPress(): void {
    this.#cancel();
    this.#press = undefined;
  }

  /** A popup that opens during a touch ends it, or lifting the finger would press what is under it. */
  cancelTouch(): void {
    if (this.#finger !== undefined) this.#cancel();
  }

  #hand(press: Press, holder: ViewNode | undefined): void {
    press.holder?.offLeave(this.#cancel);
    press.holder = holder;
    if (holder?.host && press === this.#press) holder.onLeave(this.#cancel);
  }

  /** Whether the view that has the press has since been disabled, or covered by a dialog. */
  #isCutOff({ holder, top }: Press): boolean {
    if (!holder?.host) return false;
    const { focus } = this.#stage.window;
    if (focus.top !== top && !focus.reaches(holder)) return true;
    return holder.disabled && !holder.behaviours.some(({ evenDisabled }) => evenDisabled);
  }

  /** The rest of the press goes to no view. */
  readonly #cancel = (): void => {
    const press = this.#press;
    if (!press) return;
    this.#press = { ...press, path: [], holder: undefined };
    press.holder?.offLeave(this.#cancel);
    if (press.holder) this.#offer(press.holder, 'pointer', { ...LEAVING, type: 'pointercancel' });
    for (const view of press.path) view.setFlag('pressed', false);
  };

  #tellObserver({ path, anchor }: Press, event: ViewPointerEvent): void {
    const view = path.find(({ host, behaviours }) => host && behaviours.some(({ observe }) => observe));
    if (!view || view.disabled) return;
    for (const behaviour of view.behaviours)
      behaviour.observe?.({ ...event, position: anchor.positionIn(view, event.position) }, view);
  }

  #bubble(path: readonly ViewNode[], event: ViewPointerEvent): ViewNode | undefined {
    return path.find((view) => this.#offer(view, 'pointer', event));
  }

  #offer(
    view: ViewNode,
    handler: 'pointer' | 'intercept',
    event: ViewPointerEvent,
    anchor = this.#press?.anchor,
  ): boolean {
    return view.behaviours.some((behaviour) => {
      if (!behaviour[handler] || !view.host) return false;
      if (view.disabled && !behaviour.evenDisabled && event.type !== 'pointercancel') return false;
      const position = anchor?.positionIn(view, event.position, behaviour.clicks) ?? fromSurface(view, event.position);
      return behaviour[handler]({ ...event, position }, view, Boolean(this.#press?.holder));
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
