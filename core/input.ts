import type { LogicalPoint } from './geometry.js';

/** The modifier keys that were held, and the locks that were on, at an event. */
export interface Modifiers {
  readonly shift: boolean;
  readonly control: boolean;
  readonly alt: boolean;
  /** The Super or Windows key. */
  readonly meta: boolean;
  readonly altGraph: boolean;
  readonly capsLock: boolean;
  readonly numLock: boolean;
}

export const NO_MODIFIERS: Modifiers = {
  shift: false,
  control: false,
  alt: false,
  meta: false,
  altGraph: false,
  capsLock: false,
  numLock: false,
};

interface InputBase {
  /** The modifiers in effect just before the event. */
  readonly modifiers: Modifiers;
  /** Milliseconds on the display server's clock. */
  readonly time: number;
}

/** A key going down or up, as a bare window gets it. */
export interface KeyEvent extends InputBase {
  readonly type: 'keydown' | 'keyup';
  /** What the key means under the current layout, as on the web: `a`, `Ф`, ` `, `Enter`, `ArrowLeft`, `Dead`. */
  readonly key: string;
  /** Which physical key it is, as on the web: `KeyA`, `Numpad4`. */
  readonly code: string;
  /** What to match shortcuts against: `key` with letters in lower case, and the key's Latin letter under a non-Latin layout. */
  readonly shortcutKey: string;
  /** The text to insert, after dead keys and Compose. Empty for releases, shortcuts and control keys such as Enter. */
  readonly text: string;
  /** A dead-key or Compose sequence took the key, so it must do nothing but insert `text`. */
  readonly composing: boolean;
  readonly repeat: boolean;
  /** The X keysym. This and the next two are what screen readers and input methods ask for. */
  readonly keysym: number;
  /** The X keycode, which is the evdev code plus 8. */
  readonly keycode: number;
  /** `modifiers` as an X core state mask. */
  readonly modifierMask: number;
}

/** Named by role: `primary` is the left button for a right-handed user. */
export type PointerButton = 'primary' | 'middle' | 'secondary' | 'back' | 'forward';

interface PointerBase extends InputBase {
  /** Relative to the window's content. Outside it while a button that was pressed inside is held. */
  readonly position: LogicalPoint;
}

/** A `pointerleave` while a button is held means that the display took the pointer away: no `pointerup` follows. */
export interface PointerMoveEvent extends PointerBase {
  readonly type: 'pointermove' | 'pointerleave';
}

/** A button going down or up, at a point of the surface. */
export interface PointerButtonEvent extends PointerBase {
  readonly type: 'pointerdown' | 'pointerup';
  readonly button: PointerButton;
  /** 1 for a single click, 2 for the second of a double click, and so on. */
  readonly clickCount: number;
}

/** How far one notch of a mouse wheel scrolls, in logical pixels. */
export const WHEEL_NOTCH = 48;

/** Scrolling, by a wheel or a touchpad. */
export interface WheelEvent extends PointerBase {
  readonly type: 'wheel';
  /** Logical pixels; positive is rightward. */
  readonly deltaX: number;
  /** Logical pixels; positive is downward. */
  readonly deltaY: number;
  /** True when fingers on a touchpad gave the distance, and not the notches of a wheel. */
  readonly precise?: boolean;
}

/** Any key, pointer or wheel event. Touches come apart from these. */
export type InputEvent = KeyEvent | PointerMoveEvent | PointerButtonEvent | WheelEvent;

/** One finger on a touch screen. `touchcancel` means that the display took it for a gesture of its own. */
export interface TouchEvent extends PointerBase {
  readonly type: 'touchstart' | 'touchmove' | 'touchend' | 'touchcancel';
  /** Tells apart the fingers that are down together. */
  readonly id: number;
}

/** Each raw event under the name of its `type`. */
export type RawEvents = { [Event in InputEvent | TouchEvent as Event['type']]: Event };

/** Pointer shapes, by their CSS names. */
export type Cursor =
  | 'default'
  | 'none'
  | 'text'
  | 'pointer'
  | 'crosshair'
  | 'move'
  | 'grab'
  | 'grabbing'
  | 'not-allowed'
  | 'wait'
  | 'progress'
  | 'help'
  | 'copy'
  | 'col-resize'
  | 'row-resize'
  | `${'n' | 'e' | 's' | 'w' | 'ne' | 'nw' | 'se' | 'sw' | 'ew' | 'ns'}-resize`;
