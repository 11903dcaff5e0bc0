import { computed, effect, signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { watched } from '../../../core/callbacks.js';
import { MullionError } from '../../../core/errors.js';
import type { LogicalRect, LogicalSize } from '../../../core/geometry.js';
import type { TextBuffer } from '../../text/text-buffer.js';
import type { Font, LayoutOptions } from '../../text/text-engine.js';
import type { TextLayout } from '../../text/text-layout.js';
import { resolveColor, type Color, type Theme } from '../../theme/theme.js';
import { lightTheme } from '../../theme/themes.js';
import { AccessibleView } from './accessible.js';
import { Box } from './box.js';
import { reveal, toWindow } from './coordinates.js';
import { Failures } from './failures.js';
import type { Host, WindowHost } from './host.js';
import { naming } from './naming.js';
import { checkNesting, insideItself, placedTwice } from './nesting.js';
import { Picture } from './picture.js';
import { checkPlainProps } from './placement.js';
import { demand, isReactive, read } from './props.js';
import { innerScope, type Scope } from './scope.js';
import type { Behaviour, ViewSpec } from './spec.js';
import { mergeStyles, NO_STYLE, Transitions, type BaseStyle, type Variant } from './style.js';
import { track, type Tracked } from './tracker.js';
import type { Child, Fragment, Nearby, View, ViewProps } from './view.js';

/** `opener` holds while a menu or list that the view opened is showing. */
type Flag = 'hover' | 'pressed' | 'focus' | 'focusWithin' | 'opener';
type Entry = ViewNode | Fragment;
type NearbyEntry = readonly [side: keyof Nearby, view: ViewNode];

const NONE: readonly never[] = [];

export function nodeOf(view: unknown, what = 'A child'): ViewNode {
  demand(view instanceof ViewNode, `${what} must be a view, such as label({ text })`, view);
  return view;
}

/** Every view is one of these. Its spec says what kind. */
export class ViewNode implements View {
  readonly props: ViewProps;
  readonly spec: ViewSpec;
  readonly box: Box = new Box(this);
  readonly picture: Picture = new Picture(this);
  parent: ViewNode | undefined;
  /** For a standalone popup's content: the view that opened it. */
  opener: ViewNode | undefined;
  host: Host | undefined;
  /** The children that are shown: all of them, those in the layout, those beside it, and all from back to front. */
  shown: readonly ViewNode[] = NONE;
  flow: readonly ViewNode[] = NONE;
  nearby: readonly NearbyEntry[] = NONE;
  stacked: readonly ViewNode[] = NONE;
  /** The contents of its open popups. */
  popups: readonly ViewNode[] = NONE;

  #entries: readonly Entry[] = NONE;
  /** The view that was given this one as a child, whether or not they are in a window. */
  #owner: ViewNode | undefined;
  #wantsFocus: boolean;
  #scope: Scope | undefined;
  #style: ReadonlySignal<BaseStyle> | undefined;
  #structure: Tracked<unknown> | undefined;
  #accessible: AccessibleView | undefined;
  #flags: Partial<Record<Flag, Signal<boolean>>> | undefined;
  #size: Signal<LogicalSize> | undefined;
  #failures: Failures | undefined;
  #cleanups: Set<() => unknown> | undefined;

  constructor(props: ViewProps, spec: ViewSpec, children: Child = NONE) {
    const isRecord = typeof props === 'object' && props && !Array.isArray(props) && !(props instanceof ViewNode);
    demand(isRecord, 'A view takes its props first, as an object', props);
    try {
      checkPlainProps(props);
    } catch (error) {
      throw naming({ props, entries: ([children] as unknown[]).flat(Infinity) }, error);
    }
    if (props.style && !isReactive(props.style)) mergeStyles(read(props.style), () => true);
    this.props = spec.defaults ? withDefaults(props, spec.defaults) : props;
    this.spec = spec;
    this.#wantsFocus = props.autofocus ?? false;
    if (children !== NONE)
      this.spliceEntries(0, 0, ([children] as unknown[]).flat(Infinity).filter(Boolean) as Entry[]);
    for (const view of Object.values(props.nearby ?? {})) if (view) nodeOf(view, 'Nearby content').#claim(this);
  }

  get bounds(): LogicalRect | undefined {
    this.host?.update();
    return this.host && toWindow(this);
  }

  get focused(): boolean {
    return this.is('focusWithin');
  }

  focus(): void {
    this.host?.update();
    if (!this.host) this.#wantsFocus = true;
    else if (this.box.placed) this.window.focus.moveTo(this, 'program');
    else this.window.focus.request(this);
  }

  scrollIntoView(): void {
    reveal(this);
  }

  get window(): WindowHost {
    if (!this.host) throw new MullionError('invalid-state', 'This view is not in a window.');
    return this.host.window;
  }

  get scope(): Scope {
    if (!this.#scope) throw new MullionError('invalid-state', 'This view has never been in a window.');
    return this.#scope;
  }

  get theme(): Theme {
    return this.scope.theme.value;
  }

  get font(): Font {
    return this.scope.font.value;
  }

  get rtl(): boolean {
    return this.scope.rtl.value;
  }

  get disabled(): boolean {
    return this.scope.disabled.value;
  }

  /** The colour of text and icons here. */
  get color(): Color {
    return this.disabled ? 'textDisabled' : this.scope.color.value;
  }

  get style(): BaseStyle {
    return this.#style?.value ?? NO_STYLE;
  }

  get size(): LogicalSize {
    return this.box.frame;
  }

  /** The size as a signal. What reads it in layout causes another pass, so it must not feed back into the size. */
  get liveSize(): LogicalSize {
    return (this.#size ??= signal(this.size)).value;
  }

  /** The part inside the padding. */
  get inner(): LogicalRect {
    const [{ width, height }, { top, bottom, start, end }] = [this.size, this.box.insets];
    const x = start !== end && this.rtl ? end : start;
    return { x, y: top, width: Math.max(0, width - start - end), height: Math.max(0, height - top - bottom) };
  }

  get focusVisible(): boolean {
    return this.is('focus') && this.window.focus.showsRing.value && this.window.active.value;
  }

  get behaviours(): readonly Behaviour[] {
    return this.spec.behaviours ?? NONE;
  }

  get accessible(): AccessibleView {
    return (this.#accessible ??= new AccessibleView(this));
  }

  get entries(): readonly Entry[] {
    return this.#entries;
  }

  is(flag: Flag): boolean {
    return ((this.#flags ??= {})[flag] ??= signal(false)).value;
  }

  setFlag(flag: Flag, value: boolean): void {
    ((this.#flags ??= {})[flag] ??= signal(value)).value = value;
  }

  /** A length designed for the standard text size, grown or shrunk to go with the text here. */
  scaled(length: number): number {
    return Math.round((length * this.font.size) / lightTheme.fontSize);
  }

  resolveColor(color: Color): string {
    return resolveColor(this.theme, color);
  }

  layOutText(text: string | TextBuffer, maxWidth?: number, options?: LayoutOptions, font = this.font): TextLayout {
    return this.window.text.layout(text, font, maxWidth, options);
  }

  /** Calls the app's code, and sends what it throws to the error sink. */
  guard(callback: () => unknown): void {
    if (this.host) this.host.window.dispatcher.guard(callback);
    else watched(callback());
  }

  /** For the app's code that is run again and again. A `phase` that goes on failing is reported only at first. */
  attempt<T>(phase: string, compute: () => T, recover: (error: unknown) => T): T {
    if (this.host) this.#failures ??= new Failures(this, this.host.window.dispatcher);
    if (this.#failures) return this.#failures.attempt(phase, compute, recover);
    try {
      return compute();
    } catch (error) {
      return recover(error);
    }
  }

  /** An error goes to the sink, and the result is then `fallback`. The signals that were read before it still count. */
  track<T>(compute: () => T, onStale: () => void, fallback: T, phase = 'other'): Tracked<T> {
    return track(() => this.attempt(phase, compute, () => fallback), onStale);
  }

  /** An effect that reads the app's props. What they throw goes to the sink, and not to whoever set a signal. */
  effect(phase: string, run: () => (() => void) | void): () => void {
    return effect(() => this.attempt(phase, run, () => undefined));
  }

  /** This view, its parent, and so on. */
  ancestry(): ViewNode[] {
    const views: ViewNode[] = [this];
    for (let view = this.parent; view; view = view.parent) views.push(view);
    return views;
  }

  isInside(outer: ViewNode): boolean {
    return this === outer || (this.parent?.isInside(outer) ?? false);
  }

  onLeave(cleanup: () => unknown): void {
    (this.#cleanups ??= new Set()).add(cleanup);
  }

  offLeave(cleanup: () => unknown): void {
    this.#cleanups?.delete(cleanup);
  }

  repaint(): void {
    this.picture.invalidate();
  }

  redescribe(): void {
    this.#accessible?.invalidate();
  }

  /** Layout gave it a new frame. */
  moved(resized: boolean): void {
    this.picture.position();
    if (!resized) return;
    if (this.#size) this.#size.value = this.size;
    this.repaint();
  }

  spliceEntries(index: number, count: number, entries: readonly (View | Fragment)[]): void {
    const added = entries.map((entry) => (isFragment(entry) ? entry : nodeOf(entry)));
    const views = added.filter((entry) => entry instanceof ViewNode);
    const outer = views.find((view) => this.#isOwnedBy(view));
    if (outer) throw naming(outer, insideItself());
    const placed = views.find((view) => view.#owner);
    if (placed) throw naming(placed, placedTwice());
    if (views.length > 1 && new Set(views).size < views.length)
      throw naming({ props: this.props, entries: views }, placedTwice());
    for (const entry of this.#entries.slice(index, index + count))
      if (entry instanceof ViewNode) entry.#owner = undefined;
    for (const view of views) view.#owner = this;
    this.#entries = this.#entries.slice(0, index).concat(added, this.#entries.slice(index + count));
    this.#restructure();
  }

  attach(parent: ViewNode | undefined, host: Host, outer: Scope): void {
    if (this.host) this.detach();
    const { props, spec } = this;
    [this.parent, this.host] = [parent, host];
    if (props.style !== undefined || spec.style) this.#style = this.#followStyle();
    // A style that fails is reported when it is painted, and must not also break the layout of everything inside.
    const inheritable = (): BaseStyle => {
      try {
        return this.style;
      } catch {
        return NO_STYLE;
      }
    };
    this.#scope = innerScope(outer, this, this.#style && inheritable);
    if (this.#wantsFocus) host.window.focus.request(this);
    this.#wantsFocus = false;
    this.syncChildren();
    if (spec.behaviours || props.onMount) untracked(() => this.#mount());
  }

  detach(): void {
    const { window } = this;
    for (const cleanup of this.#cleanups ?? NONE) window.dispatcher.guard(cleanup);
    this.#cleanups = undefined;
    for (const child of this.shown) if (child.parent === this) child.detach();
    this.shown = this.flow = this.stacked = this.nearby = NONE;
    this.picture.layer.setChildren(NONE);
    this.#structure?.release();
    this.#structure = undefined;
    this.box.reset();
    this.picture.forget();
    this.#accessible?.forget();
    this.#failures?.close();
    this.#failures = undefined;
    window.shortcutViews.delete(this);
    window.focus.forget(this);
    if (this.#flags) for (const flag of ['hover', 'pressed'] as const) this.setFlag(flag, false);
    this.parent = this.host = undefined;
  }

  /** Works out which children are shown, if that may have changed. */
  syncChildren(): void {
    if (this.#structure || !this.host || this.spec.populate) return;
    if (this.#entries.length === 0 && this.shown.length === 0 && !this.props.nearby) return;
    const tracked = this.track(
      () => this.#resolveChildren(),
      () => this.#restructure(),
      undefined,
      'structure',
    );
    this.#structure = tracked;
    if (!tracked.value) return;
    const { flow, nearby, stacked } = tracked.value;
    if (this.#show(flow, nearby, stacked) && this.box.placed) this.box.invalidate();
  }

  /** For `populate`: these are the children now. */
  adopt(children: readonly ViewNode[]): void {
    untracked(() => this.#show(children, NONE, children));
  }

  /** For `populate`: lets a view be measured. The next `adopt` keeps it or drops it. */
  borrow(child: ViewNode): void {
    this.shown = [...this.shown, child];
    untracked(() => child.attach(this, this.host!, this.scope));
  }

  #claim(owner: ViewNode): void {
    if (this.#owner) throw placedTwice();
    this.#owner = owner;
  }

  #isOwnedBy(view: ViewNode): boolean {
    let outer = this.#owner ?? this.parent;
    while (outer && outer !== view) outer = outer.#owner ?? outer.parent;
    return this === view || outer !== undefined;
  }

  #restructure(): void {
    this.#structure?.release();
    this.#structure = undefined;
    this.host?.schedule('structure', this);
  }

  #resolveChildren(): { flow: ViewNode[]; nearby: NearbyEntry[]; stacked: readonly ViewNode[] } {
    const isShown = (view: ViewNode | undefined): boolean => Boolean(view && (read(view.props.visible) ?? true));
    const all = this.#entries.flatMap((entry) =>
      entry instanceof ViewNode ? entry : entry.resolve().map((view) => nodeOf(view)),
    );
    const flow = all.filter(isShown);
    checkNesting(this.ancestry(), flow);
    if (new Set(flow).size < flow.length) throw placedTwice();
    const nearby = (Object.entries(this.props.nearby ?? {}) as unknown as NearbyEntry[]).filter(([, view]) =>
      isShown(view),
    );
    // A view with content beside it lies over its siblings, or the next one would cover that content.
    const depths = [
      ...flow.map((view) => ({ view, depth: read(view.props.zIndex) ?? (view.props.nearby ? 0.5 : 0) })),
      ...nearby.map(([side, view]) => ({ view, depth: side === 'behind' ? -Number.MAX_VALUE : Number.MAX_VALUE })),
    ];
    const layered = depths.some(({ depth }) => depth !== 0);
    return { flow, nearby, stacked: layered ? depths.sort((a, b) => a.depth - b.depth).map(({ view }) => view) : flow };
  }

  /** Says whether anything changed. */
  #show(flow: readonly ViewNode[], nearby: readonly NearbyEntry[], stacked: readonly ViewNode[]): boolean {
    const children = nearby.length > 0 ? [...flow, ...nearby.map(([, view]) => view)] : flow;
    const before = this.shown;
    const same = before.length === children.length && before.every((child, index) => child === children[index]);
    [this.shown, this.flow, this.nearby, this.stacked] = [children, flow, nearby, stacked];
    if (!same && before.length > 0) {
      const kept = new Set(children);
      for (const child of before) if (!kept.has(child) && child.parent === this) child.detach();
    }
    for (const child of children) {
      if (child.parent === this) continue;
      if (child.parent) child.parent.#release(child);
      child.attach(this, this.host!, this.scope);
    }
    this.picture.layer.setChildren(stacked.map((child) => child.picture.layer));
    if (!same) this.redescribe();
    return !same;
  }

  /** Another parent has taken the child. */
  #release(child: ViewNode): void {
    const without = (views: readonly ViewNode[]): ViewNode[] => views.filter((view) => view !== child);
    this.#show(
      without(this.flow),
      this.nearby.filter(([, view]) => view !== child),
      without(this.stacked),
    );
    this.box.invalidate();
  }

  #mount(): void {
    for (const behaviour of this.behaviours) {
      if (behaviour.shortcut) this.window.shortcutViews.add(this);
      const cleanup = behaviour.mount?.(this);
      if (cleanup) this.onLeave(cleanup);
    }
    this.guard(() => {
      const result = this.props.onMount?.(this);
      if (typeof result === 'function') this.onLeave(result as () => unknown);
      return result;
    });
  }

  #followStyle(): ReadonlySignal<BaseStyle> {
    const { clock } = this.window;
    const applies = (variant: Variant): boolean =>
      variant === 'disabled' ? this.disabled : this.is(variant === 'focus' ? 'focusWithin' : variant) && !this.disabled;
    let transitions: Transitions | undefined;
    return computed(() => {
      const style = mergeStyles([this.spec.style?.(this), read(this.props.style)], applies);
      if (style.transition === undefined && !transitions) return style;
      transitions ??= new Transitions();
      return transitions.apply(style, style.transition ?? 0, clock, (color) => this.resolveColor(color));
    });
  }
}

function isFragment(entry: unknown): entry is Fragment {
  return (entry as Fragment | undefined)?.kind === 'fragment';
}

function withDefaults(props: ViewProps, defaults: ViewProps): ViewProps {
  const merged: Record<string, unknown> = { ...defaults };
  for (const [key, value] of Object.entries(props)) if (value !== undefined) merged[key] = value;
  return merged;
}
