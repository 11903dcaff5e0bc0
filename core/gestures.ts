import type { LogicalPoint } from './geometry.js';
import type { Modifiers } from './input.js';

/** Every `start` is followed by an `end`, or by a `cancel` if the display took the pointer or the fingers away. */
export type GesturePhase = 'start' | 'move' | 'end' | 'cancel';

interface GestureBase {
  /** The pointer, or the middle of the fingers. */
  readonly position: LogicalPoint;
  readonly source: 'mouse' | 'touch' | 'touchpad';
  readonly modifiers: Modifiers;
  /** Milliseconds on the display server's clock. */
  readonly time: number;
}

/** A short press that ended near where it began. */
export interface TapEvent extends GestureBase {
  readonly type: 'tap';
  /** 2 for the second of a double tap, and so on. */
  readonly count: number;
}

/** Comes while the finger is still down. No tap follows, but a pan may. */
export interface LongPressEvent extends GestureBase {
  readonly type: 'longpress';
}

/** One step of a drag by fingers or the primary button. */
export interface PanEvent extends GestureBase {
  readonly type: 'pan';
  readonly phase: GesturePhase;
  /** Where the first finger came down. */
  readonly origin: LogicalPoint;
  /** The way since then. It does not jump when a finger joins or lifts. */
  readonly translation: LogicalPoint;
  /** The way since the last `pan`. */
  readonly delta: LogicalPoint;
  /** Logical pixels a second. */
  readonly velocity: LogicalPoint;
}

/** One step of two fingers spreading or turning, on a screen or a touchpad. */
export interface PinchEvent extends GestureBase {
  readonly type: 'pinch';
  readonly phase: GesturePhase;
  /** The distance between the fingers, over what it was at first. */
  readonly scale: number;
  /** Degrees clockwise since the start. */
  readonly rotation: number;
}

/** Follows the end of a pan that was still fast when it was let go. */
export interface SwipeEvent extends GestureBase {
  readonly type: 'swipe';
  readonly direction: 'left' | 'right' | 'up' | 'down';
  readonly origin: LogicalPoint;
  /** Logical pixels a second. */
  readonly velocity: LogicalPoint;
}

/** What is recognised from fingers or the primary button. `type` tells which. */
export type GestureEvent = TapEvent | LongPressEvent | PanEvent | PinchEvent | SwipeEvent;

/** Each gesture under the name of its `type`. */
export type GestureEvents = { [Event in GestureEvent as Event['type']]: Event };

export const GESTURE_NAMES = ['tap', 'longpress', 'pan', 'pinch', 'swipe'] as const;
