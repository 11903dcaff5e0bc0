import { batch, signal, untracked } from '@preact/signals-core';
import { reveal } from './coordinates.js';
import type { ViewNode } from './node.js';
import type { FocusCause } from './spec.js';
import type { Tracked } from './tracker.js';

/** A focused view and its ancestors, each with its index among its siblings, which outlasts the view. */
type Place = readonly { readonly view: ViewNode; readonly index: number }[];

/** Which view of a window has the keyboard. */
export class FocusManager {
  /** The user is on the keyboard, so the focus is drawn. */
  readonly showsRing = signal(false);
  readonly #root: () => ViewNode;
  readonly #onChange: (view: ViewNode | undefined) => void;
  /** The focused view, and then its ancestors as they were when it got the focus. */
  #path: readonly ViewNode[] = [];
  #wanted: ViewNode | undefined;
  #enabled: Tracked<boolean> | undefined;
  #place: Place = [];
  /** Where a dialog that has just closed took the focus from. */
  #returning: Place | undefined;
  readonly #modals: { readonly view: ViewNode; readonly dismiss?: () => boolean; before: Place }[] = [];

  constructor(root: () => ViewNode, onChange: (view: ViewNode | undefined) => void) {
    this.#root = root;
    this.#onChange = onChange;
  }

  get current(): ViewNode | undefined {
    return this.#path[0];
  }

  /** The open dialog, or else the window's root. */
  get top(): ViewNode {
    return this.#modals.at(-1)?.view ?? this.#root();
  }

  /** Whether no dialog is in the way. */
  reaches(view: ViewNode): boolean {
    const modal = this.#modals.at(-1)?.view;
    for (let outer: ViewNode | undefined = view; modal && outer !== modal; outer = outer.opener ?? outer.parent) {
      if (!outer) return false;
    }
    return true;
  }

  /** Keeps the focus inside `view`. The function that it returns gives the focus back. */
  confine(view: ViewNode, dismiss?: () => boolean): () => void {
    const modal = { view, dismiss, before: this.#returning ?? this.#place };
    this.#returning = undefined;
    this.#modals.push(modal);
    if (!this.#wanted?.isInside(view)) this.#wanted = view;
    return () => {
      const index = this.#modals.indexOf(modal);
      this.#modals.splice(index, 1);
      const above = this.#modals[index];
      if (above) above.before = modal.before;
      else this.#returning = modal.before;
    };
  }

  /** A press outside what confines the focus may dismiss that. Says whether it did. */
  dismissFor(pressed: ViewNode | undefined): boolean {
    return !(pressed && this.reaches(pressed)) && (this.#modals.at(-1)?.dismiss?.() ?? false);
  }

  /** Takes effect once the views that are appearing have been laid out. */
  request(view: ViewNode): void {
    this.#wanted = view;
  }

  /** Focuses the view or its first control, and says whether there was one. */
  moveTo(view: ViewNode, cause: FocusCause): boolean {
    const target = untracked(() => targetIn(view, cause));
    if (!target || !this.reaches(target)) return false;
    if (cause !== 'program') this.showsRing.value = cause === 'keyboard';
    this.#set(target, cause);
    if (cause !== 'pointer') reveal(target);
    return true;
  }

  /** Tab, or Shift+Tab. */
  step(direction: 1 | -1): void {
    const current = this.current;
    const trap = this.#path.find((view) => view.spec.trapsFocus) ?? this.top;
    const stops = tabStopsIn(trap, current);
    const index = current ? stops.indexOf(current) : -1;
    const next = stops.at(index < 0 ? Math.min(direction, 0) : (index + direction) % stops.length);
    if (next) this.moveTo(next, 'keyboard');
  }

  /** Meets requests, and moves the focus off a view that has gone or is disabled. It follows each update. */
  settle(): void {
    const [wanted, returning] = [this.#wanted, this.#returning];
    this.#wanted = this.#returning = undefined;
    if (wanted?.host && this.moveTo(wanted, 'program')) return;
    if (returning && this.#moveNear(returning)) return;
    const current = this.current;
    if (!current) return;
    if (untracked(() => canFocus(current)) && this.reaches(current)) {
      if (this.#enabled) this.#place = placeOf(this.#path);
      else this.#set(current, 'program');
    } else if (!this.#moveNear(this.#place) && !this.moveTo(this.top, 'program')) this.#set(undefined, 'program');
  }

  close(): void {
    this.#enabled?.release();
    this.current?.setFlag('focus', false);
    for (const view of this.#path) view.setFlag('focusWithin', false);
    this.#path = this.#place = [];
  }

  /** A view left the window. It may be back, somewhere else, before the update ends. */
  forget(view: ViewNode): void {
    if (view !== this.current) return;
    this.#enabled?.release();
    this.#enabled = undefined;
  }

  /** Focuses the view that was at a place, or else the control nearest to it. */
  #moveNear(place: Place): boolean {
    for (const [depth, { view }] of place.entries()) {
      const target = view.host && untracked(() => nearestIn(view, place[depth - 1]));
      if (!target || !this.reaches(target)) continue;
      this.#set(target, 'program');
      // Someone who uses the pointer did not ask for this move, so nothing scrolls under them.
      if (this.showsRing.peek()) reveal(target);
      return true;
    }
    return false;
  }

  #set(view: ViewNode | undefined, cause: FocusCause): void {
    const [old, path] = [this.#path, view?.ancestry() ?? []];
    this.#enabled?.release();
    const recheck = (): void => {
      this.#enabled = undefined;
      this.#root().repaint();
    };
    this.#enabled = view?.track(() => !view.disabled, recheck, true);
    this.#path = path;
    this.#place = placeOf(path);
    const [left, entered] = [
      old.filter((outer) => !path.includes(outer)),
      path.filter((outer) => !old.includes(outer)),
    ];
    batch(() => {
      old[0]?.setFlag('focus', false);
      view?.setFlag('focus', true);
      for (const outer of left) outer.setFlag('focusWithin', false);
      for (const outer of entered) outer.setFlag('focusWithin', true);
    });
    if (view === old[0]) return;
    const { dispatcher } = this.#root().window;
    if (old[0]?.host) for (const behaviour of old[0].behaviours) dispatcher.guard(() => behaviour.blur?.(old[0]!));
    for (const behaviour of view?.behaviours ?? []) dispatcher.guard(() => behaviour.focus?.(cause, view!));
    this.#onChange(this.current);
    for (const outer of left) dispatcher.guard(() => outer.props.onFocusChange?.(false));
    for (const outer of entered) dispatcher.guard(() => outer.props.onFocusChange?.(true));
  }
}

function placeOf(path: readonly ViewNode[]): Place {
  return path.map((view) => ({ view, index: view.parent?.shown.indexOf(view) ?? -1 }));
}

function targetIn(view: ViewNode, cause: FocusCause): ViewNode | undefined {
  const yields = cause === 'program' && view.spec.keepsFocusAway;
  return canFocus(view) && !yields ? view : tabStopsIn(view)[0];
}

/** The first control from where `child` was, or else the last before it. */
function nearestIn(view: ViewNode, child: Place[number] | undefined): ViewNode | undefined {
  if (!child || child.index < 0 || isTabStop(view)) return targetIn(view, 'program');
  const index = child.view.parent === view ? view.shown.indexOf(child.view) : child.index;
  const after = view.shown.slice(index).find(hasTabStops);
  const before = after ? undefined : view.shown.slice(0, index).findLast(hasTabStops);
  return after ? tabStopsIn(after)[0] : before && tabStopsIn(before).at(-1);
}

function canFocus(view: ViewNode): boolean {
  return Boolean(view.host && view.spec.focusable) && !view.disabled;
}

export function hasTabStops(view: ViewNode): boolean {
  return isTabStop(view) || view.shown.some(hasTabStops);
}

function isTabStop(view: ViewNode): boolean {
  const { tabStop } = view.spec;
  return canFocus(view) && (!tabStop || view.attempt('tab stop', tabStop, () => false));
}

function tabStopsIn(view: ViewNode, current?: ViewNode, stops: ViewNode[] = []): ViewNode[] {
  if (view === current || isTabStop(view)) stops.push(view);
  for (const child of view.shown) tabStopsIn(child, current, stops);
  return stops;
}
