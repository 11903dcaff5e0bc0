import type { AccessibleRequest, Description } from '../../../a11y/node.js';
import { isThenable, watched } from '../../../core/callbacks.js';
import type { LogicalPoint, LogicalRect, LogicalSize } from '../../../core/geometry.js';
import type { Cursor } from '../../../core/input.js';
import type { BoxStyle, Painter } from '../../render/painter.js';
import { drawWithFonts } from '../../render/canvas-text.js';
import type { Context } from '../../render/skia.js';
import type { Color, Theme } from '../../theme/theme.js';
import { viewKeyEvent } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import type { Behaviour, ViewPointerEvent } from '../base/spec.js';
import type { Child, View, ViewKeyEvent, ViewProps } from '../base/view.js';
import { iconPath, type Icon } from '../media/icon.js';

/** What a custom view can ask about itself. A function that reads any of it runs again when that changes. */
export interface ViewState {
  readonly size: LogicalSize;
  readonly theme: Theme;
  readonly rightToLeft: boolean;
  readonly disabled: boolean;
  readonly hovered: boolean;
  readonly focused: boolean;
  /** In the view's font. */
  measureText(text: string, maxWidth?: number): LogicalSize;
}

/** Records a view's picture, in the view's own coordinates. Only the shapes that differ from last time are redrawn. */
export interface Drawing {
  box(rect: LogicalRect, style: BoxStyle): void;
  /** `position` is the top left corner. The colour is by default that of the text around the view. */
  text(text: string, position: LogicalPoint, options?: { readonly color?: Color; readonly maxWidth?: number }): void;
  icon(icon: Icon, rect: LogicalRect, color?: Color): void;
  /** Anything else, on a 2D canvas whose origin is the corner of `rect`. It is drawn anew only when `key` changes. */
  canvas(rect: LogicalRect, key: string | number, draw: (context: Context) => void): void;
  /** The CSS colour that a theme token stands for. */
  color(color: Color): string;
}

/** How a control of your own works. `measure`, `paint` and `describe` run again when a signal that they read changes. */
export interface CustomViewDefinition {
  /** The size of the content. Default: that of the children, which lie over one another. */
  readonly measure?: (maxWidth: number, state: ViewState) => LogicalSize;
  readonly paint?: (drawing: Drawing, state: ViewState) => void;
  /** What a screen reader finds. Events come from comparing one description with the last. */
  readonly describe: (state: ViewState) => Description;
  /** Does what a screen reader asks, and says whether it could. */
  readonly perform?: (request: AccessibleRequest, state: ViewState) => boolean;
  /** Makes it a Tab stop, with the theme's focus ring. */
  readonly focusable?: boolean;
  /** Return true to use the event. The view that uses a `pointerdown` gets the rest of that press. */
  readonly onPointer?: (event: ViewPointerEvent, state: ViewState) => boolean;
  /** Return true to use the key. */
  readonly onKey?: (event: Omit<ViewKeyEvent, 'preventDefault'>, state: ViewState) => boolean;
  readonly cursor?: (position: LogicalPoint, state: ViewState) => Cursor | undefined;
}

/** A view that measures, paints and describes itself, and takes input, by the functions of its definition. */
export function customView(props: ViewProps, definition: CustomViewDefinition, children?: Child): View {
  const { measure, paint, describe, perform, focusable, onPointer, onKey, cursor } = { ...definition };
  demand(typeof describe === 'function', 'A custom view needs a describe function, for screen readers', describe);
  const guarded = <T>(call: () => T): T | undefined => {
    let result: T | undefined;
    view.guard(() => (result = call()));
    return result;
  };
  const input: Behaviour = {
    pointer: (event) => guarded(() => onPointer?.(event, state)) === true,
    key: (event) => event.type === 'keydown' && guarded(() => onKey?.(viewKeyEvent(event), state)) === true,
  };
  const measureChecked = (maxWidth: number): LogicalSize => {
    const size = measure!(maxWidth, state);
    demand(
      [size?.width, size?.height].every((length) => length >= 0 && length < Infinity),
      "A custom view's measure must give a finite size",
      size,
    );
    return size;
  };
  const view: ViewNode = new ViewNode(
    props,
    {
      focusable,
      measure: measure && measureChecked,
      paint: paint && ((painter): void => watched(paint(drawingOn(painter, view), state))),
      describe: () => notAsync(describe(state), 'describe'),
      perform: (request) => guarded(() => perform?.(request, state)) === true,
      cursor: (position) =>
        view.attempt(
          'cursor',
          () => notAsync(cursor?.(position, state), 'cursor'),
          () => undefined,
        ),
      behaviours: (onPointer ?? onKey) ? [input] : undefined,
    },
    children,
  );
  const state = stateOf(view);
  return view;
}

function notAsync<T>(result: T, name: string): T {
  demand(!isThenable(result), `A custom view's ${name} must give its answer at once`, result);
  return result;
}

export function stateOf(view: ViewNode): ViewState {
  return {
    get size() {
      return { width: view.liveSize.width, height: view.liveSize.height };
    },
    get theme() {
      return view.theme;
    },
    get rightToLeft() {
      return view.rtl;
    },
    get disabled() {
      return view.disabled;
    },
    get hovered() {
      return view.is('hover');
    },
    get focused() {
      return view.is('focus');
    },
    measureText(text, maxWidth) {
      const { width, height } = view.layOutText(text, maxWidth);
      return { width, height };
    },
  };
}

function drawingOn(painter: Painter, view: ViewNode): Drawing {
  const { text: engine } = view.window;
  let canvases = 0;
  const finite = <T extends LogicalPoint>(place: T): T => {
    const { x, y, width = 0, height = 0 } = { ...place } as Partial<LogicalRect>;
    demand([x, y, width, height].every(Number.isFinite), 'A custom view must draw at finite coordinates', place);
    return place;
  };
  return {
    box: (rect, style) => painter.box(finite(rect), style),
    text: (text, position, { color = view.color, maxWidth } = {}) =>
      painter.text(view.layOutText(text, maxWidth), finite(position), color),
    icon: (name, rect, color = view.color) => painter.icon(iconPath(name, view.rtl), finite(rect), color),
    canvas(rect, key, draw) {
      const phase = `canvas ${canvases++}`;
      const drawOn = (context: Context): void => drawWithFonts(context, engine, () => watched(draw(context)));
      painter.picture(finite(rect), key, (context) =>
        view.attempt(
          phase,
          () => drawOn(context),
          () => {},
        ),
      );
    },
    color: (color) => painter.color(color),
  };
}
