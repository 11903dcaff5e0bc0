import type { AccessibleNode, AccessibleRequest, Description, TextGeometry } from '../../../a11y/node.js';
import type { LogicalPoint, LogicalRect, LogicalSize } from '../../../core/geometry.js';
import type { TextTarget } from '../../../core/text-input.js';
import type { Cursor, KeyEvent, Modifiers, PointerButton, TouchEvent } from '../../../core/input.js';
import type { PinchEvent } from '../../../core/gestures.js';
import type { DropTarget } from '../../../backends/transfer/contract.js';
import type { Layout } from '../../layout/layout.js';
import type { Painter } from '../../render/painter.js';
import type { Scroller } from '../behaviours/scroller.js';
import type { ViewNode } from './node.js';
import type { Styles } from './style.js';
import type { ViewProps } from './view.js';

/** A press, move, release or scroll, as a custom view's `onPointer` gets it. */
export interface ViewPointerEvent {
  /** `pointercancel` ends a press whose release will not come to this view. */
  readonly type: 'pointerdown' | 'pointermove' | 'pointerup' | 'pointercancel' | 'pointerleave' | 'wheel';
  /** In the view's own coordinates. */
  readonly position: LogicalPoint;
  /** The button that went down or up, or that is held. */
  readonly button: PointerButton | undefined;
  readonly clickCount: number;
  /** For `wheel`: logical pixels to the right and down. */
  readonly deltaX: number;
  readonly deltaY: number;
  /** For `wheel`: it came from a touchpad. */
  readonly precise: boolean;
  readonly touch: boolean;
  readonly modifiers: Modifiers;
  readonly time: number;
}

export type FocusCause = 'keyboard' | 'pointer' | 'program';

/** A handler that returns true has used the event, which then goes no further out. */
export interface Behaviour {
  /** The view that uses a `pointerdown` gets the rest of that press, wherever the pointer goes. */
  pointer?(event: ViewPointerEvent, view: ViewNode): boolean;
  /** Sees the presses and drags meant for views inside this one. True takes the press over, even if `captured`. */
  intercept?(event: ViewPointerEvent, view: ViewNode, captured: boolean): boolean;
  /** Every finger that lands in the view, in its coordinates, in place of pointer events. */
  touch?(event: TouchEvent, view: ViewNode): void;
  touchpadPinch?(event: PinchEvent, view: ViewNode): void;
  /** Takes drops, with positions in the view's coordinates. The view must also call `acceptDrops`. */
  readonly drop?: DropTarget;
  /** Sees all of a press that began in this view or inside it, whoever uses it. Only the innermost observer does. */
  observe?(event: ViewPointerEvent, view: ViewNode): void;
  key?(event: KeyEvent, view: ViewNode): boolean;
  /** A key that the focused view had no use for, from anywhere in the window or the open dialog. */
  shortcut?(event: KeyEvent, view: ViewNode): boolean;
  /** Whether one of its shortcuts has this chord, even a disabled one. Then no fallback binding gets the key. */
  reserves?(event: KeyEvent): boolean;
  /** A key of the focused view that no control, shortcut or handler of the app had a use for. */
  fallbackKey?(event: KeyEvent, view: ViewNode): boolean;
  /** Whether the focused view takes this key as part of a character, so that it counts as `composing`. */
  composes?(event: KeyEvent): boolean;
  focus?(cause: FocusCause, view: ViewNode): void;
  blur?(view: ViewNode): void;
  /** What it returns is called when the view leaves the window. */
  mount?(view: ViewNode): (() => void) | void;
  /** No other view can take over a press that this one has. */
  readonly keepsDrag?: boolean;
  /** It acts on a release, which counts where the view was when it was pressed as well as where it is now. */
  readonly clicks?: boolean;
  /** What a drag near the view's edge scrolls. */
  readonly scroller?: Scroller;
  /** Pointer events come while the view is disabled too. */
  readonly evenDisabled?: boolean;
}

export interface ContentSize extends LogicalSize {
  /** How far the height can give way. Default: not at all. */
  readonly minHeight?: number;
}

export interface PlacedView {
  readonly view: ViewNode;
  readonly rect: LogicalRect;
}

/** What makes one kind of view. Each function is run again when a signal that it read changes. */
export interface ViewSpec {
  readonly defaults?: ViewProps;
  /** See `Placement.stretches`. */
  readonly stretches?: boolean;
  /** Default: the children lie over one another. */
  readonly layout?: (view: ViewNode) => Layout;
  /** The content's size, in place of the layout's. */
  readonly measure?: (maxWidth: number, view: ViewNode) => ContentSize;
  /** In place of the layout, for a view that makes its children as it places them. It must `adopt` them. */
  readonly populate?: (size: LogicalSize, view: ViewNode) => readonly PlacedView[];
  /** Under the app's own style. */
  readonly style?: (view: ViewNode) => Styles;
  readonly paint?: (painter: Painter, view: ViewNode) => void;
  readonly paintOver?: (painter: Painter, view: ViewNode) => void;
  readonly cursor?: (position: LogicalPoint, view: ViewNode) => Cursor | undefined;
  readonly behaviours?: readonly Behaviour[];

  readonly focusable?: boolean;
  /** Whether Tab stops here. Default: true. */
  readonly tabStop?: () => boolean;
  /** Whether a click leaves the focus where it is. */
  readonly keepsFocusAway?: boolean;
  /** Default: `outside`. */
  readonly ring?: 'outside' | 'inside' | 'none';
  /** Tab goes round inside it. */
  readonly trapsFocus?: boolean;
  /** Its keys are a password's. */
  readonly secret?: boolean;
  /** What an input method types into while the view has the keyboard. It must be the same object each time. */
  readonly textTarget?: () => TextTarget | undefined;
  /** Where the keyboard is within the view, such as the caret. A menu opens there. */
  readonly pointOfInterest?: (view: ViewNode) => LogicalRect | undefined;
  /** Whether it has content above what is in sight. */
  readonly scrolledDown?: () => boolean;
  /** Scrolls so that a rectangle, in the view's own coordinates, is in sight. */
  readonly reveal?: (rect: LogicalRect, view: ViewNode) => void;

  readonly describe?: (view: ViewNode) => Description;
  readonly perform?: (request: AccessibleRequest, view: ViewNode) => boolean;
  readonly textGeometry?: (view: ViewNode) => TextGeometry;
  readonly itemAt?: (index: number, view: ViewNode) => AccessibleNode | undefined;
}
