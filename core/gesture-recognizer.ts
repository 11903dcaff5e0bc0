/**
 * Turns touches, or drags with the primary button, into gestures.
 *
 * 1. A stroke lasts from the first contact to the last lift. Its fingers act as one point, at their middle.
 * 2. A lone finger that stays near where it came down is a tap when it lifts, or a long press if it waits.
 * 3. Once the middle has moved further, the stroke is a pan. A pan that ends fast is a swipe as well.
 * 4. The two oldest fingers pinch once they have spread, closed or turned. A pan can go on meanwhile.
 */
import type { Dispatcher, Source } from './dispatcher.js';
import type { LogicalPoint } from './geometry.js';
import type { GestureEvent, GesturePhase } from './gestures.js';
import type { InputEvent, TouchEvent } from './input.js';

// Milliseconds, and logical pixels. The first three are GTK's.
const LONG_PRESS_TIME = 500;
const TAP_INTERVAL = 400;
const SLOP = 8;
const TAP_DISTANCE = 32;
const VELOCITY_SPAN = 100;
const SWIPE_DISTANCE = 32;
/** Logical pixels a second. */
const SWIPE_SPEED = 400;

const ZERO: LogicalPoint = { x: 0, y: 0 };

type Contact = Pick<GestureEvent, 'position' | 'modifiers' | 'time'>;

interface Stroke {
  readonly source: 'mouse' | 'touch';
  readonly origin: LogicalPoint;
  readonly fingers: Map<number, LogicalPoint>;
  last: Contact;
  translation: LogicalPoint;
  samples: { readonly time: number; readonly translation: LogicalPoint }[];
  /** The translation last reported. Undefined until the stroke is a pan. */
  panned?: LogicalPoint;
  /** Set for as long as the stroke can still be a tap. */
  longPress?: Source;
  pinch?: { readonly first: LogicalPoint; span: LogicalPoint; rotation: number; started: boolean };
}

export class GestureRecognizer {
  readonly #dispatcher: Dispatcher;
  readonly #emit: (event: GestureEvent) => void;
  #stroke: Stroke | undefined;
  #lastTap: (Contact & { readonly count: number }) | undefined;

  constructor(dispatcher: Dispatcher, onGesture: (event: GestureEvent) => void) {
    this.#dispatcher = dispatcher;
    this.#emit = onGesture;
  }

  /** Whether a stroke is under way. */
  get active(): boolean {
    return this.#stroke !== undefined;
  }

  handle(event: InputEvent | TouchEvent): void {
    if (!('position' in event) || ('button' in event && event.button !== 'primary')) return;
    const { type, position, modifiers, time } = event;
    const contact = { position, modifiers, time };
    const [source, id] = 'id' in event ? (['touch', event.id] as const) : (['mouse', 0] as const);
    if (type === 'touchstart' || type === 'pointerdown') return this.#press(source, id, contact);
    const stroke = this.#stroke;
    if (stroke?.source !== source || !stroke.fingers.has(id)) return;
    if (type === 'touchmove' || type === 'pointermove') this.#move(stroke, id, contact);
    else if (type === 'touchend' || type === 'pointerup') this.#lift(stroke, id, contact);
    else if (type !== 'wheel') this.cancel();
  }

  /** Ends the stroke with no tap and no swipe. */
  cancel(): void {
    const stroke = this.#stroke;
    if (!stroke) return;
    this.#stroke = undefined;
    ruleOutTap(stroke);
    this.#endPinch(stroke, 'cancel');
    if (stroke.panned) this.#pan(stroke, 'cancel');
  }

  #press(source: Stroke['source'], id: number, contact: Contact): void {
    // A finger that is down already has lost its lift somewhere.
    if (this.#stroke && (this.#stroke.source !== source || this.#stroke.fingers.has(id))) this.cancel();
    const { position, time } = contact;
    if (this.#stroke) {
      this.#stroke.fingers.set(id, position);
      ruleOutTap(this.#stroke);
      return aimPinch(this.#stroke);
    }
    const stroke: Stroke = {
      source,
      origin: position,
      fingers: new Map([[id, position]]),
      last: contact,
      translation: ZERO,
      samples: [{ time, translation: ZERO }],
      longPress: this.#dispatcher.addTimeout(LONG_PRESS_TIME, () => {
        stroke.longPress = undefined;
        this.#emit({ type: 'longpress', ...describe(stroke), time: (time + LONG_PRESS_TIME) >>> 0 });
      }),
    };
    this.#stroke = stroke;
  }

  #move(stroke: Stroke, id: number, { position, modifiers, time }: Contact): void {
    const before = middleOf(stroke);
    stroke.fingers.set(id, position);
    stroke.last = { position: middleOf(stroke), modifiers, time };
    const step = minus(stroke.last.position, before);
    const translation = { x: stroke.translation.x + step.x, y: stroke.translation.y + step.y };
    const recent = stroke.samples.filter((sample) => elapsed(sample.time, time) <= VELOCITY_SPAN);
    Object.assign(stroke, { translation, samples: [...recent, { time, translation }] });

    if (stroke.panned ? length(step) > 0 : length(translation) > SLOP) {
      ruleOutTap(stroke);
      this.#pan(stroke, stroke.panned ? 'move' : 'start');
    }
    // A listener may have cancelled the stroke.
    if (this.#stroke === stroke) this.#followPinch(stroke);
  }

  #lift(stroke: Stroke, id: number, contact: Contact): void {
    this.#move(stroke, id, contact);
    if (this.#stroke !== stroke) return;
    const pinched = [...stroke.fingers.keys()].indexOf(id) < 2;
    stroke.fingers.delete(id);
    if (pinched) this.#endPinch(stroke, 'end');
    if (stroke.fingers.size > 0) return aimPinch(stroke);
    if (this.#stroke !== stroke) return;

    this.#stroke = undefined;
    if (stroke.longPress) this.#tap(stroke);
    if (!stroke.panned) return;
    this.#pan(stroke, 'end');
    const velocity = velocityOf(stroke);
    if (length(velocity) < SWIPE_SPEED || length(stroke.translation) < SWIPE_DISTANCE) return;
    const { x, y } = velocity;
    const direction = Math.abs(x) >= Math.abs(y) ? (x > 0 ? 'right' : 'left') : y > 0 ? 'down' : 'up';
    this.#emit({ type: 'swipe', direction, velocity, origin: stroke.origin, ...describe(stroke) });
  }

  #tap(stroke: Stroke): void {
    ruleOutTap(stroke);
    const [previous, { position, time }] = [this.#lastTap, stroke.last];
    const repeats =
      previous &&
      elapsed(previous.time, time) <= TAP_INTERVAL &&
      length(minus(position, previous.position)) <= TAP_DISTANCE;
    const count = repeats ? previous.count + 1 : 1;
    this.#lastTap = { ...stroke.last, count };
    this.#emit({ type: 'tap', count, ...describe(stroke) });
  }

  #pan(stroke: Stroke, phase: GesturePhase): void {
    const { origin, translation, panned = ZERO } = stroke;
    stroke.panned = translation;
    const velocity = phase === 'cancel' ? ZERO : velocityOf(stroke);
    const delta = minus(translation, panned);
    this.#emit({ type: 'pan', phase, origin, translation, delta, velocity, ...describe(stroke) });
  }

  #followPinch(stroke: Stroke): void {
    const { pinch } = stroke;
    const span = spanOf(stroke);
    if (!pinch || !span || length(minus(span, pinch.span)) === 0) return;
    const last = pinch.span;
    // Adding up the small turns lets the rotation pass half a circle.
    const turn = Math.atan2(last.x * span.y - last.y * span.x, last.x * span.x + last.y * span.y);
    pinch.rotation += (turn * 180) / Math.PI;
    pinch.span = span;
    // Fingers report one after the other, so even a pair that only slides seems to wobble.
    if (!pinch.started && length(minus(span, pinch.first)) <= 2 * SLOP) return;
    const phase = pinch.started ? 'move' : 'start';
    pinch.started = true;
    this.#pinch(stroke, pinch, phase);
  }

  #endPinch(stroke: Stroke, phase: GesturePhase): void {
    const { pinch } = stroke;
    stroke.pinch = undefined;
    if (pinch?.started) this.#pinch(stroke, pinch, phase);
  }

  #pinch(stroke: Stroke, { first, span, rotation }: NonNullable<Stroke['pinch']>, phase: GesturePhase): void {
    const scale = Math.max(1, length(span)) / Math.max(1, length(first));
    this.#emit({ type: 'pinch', phase, scale, rotation, ...describe(stroke) });
  }
}

function describe({ last, source }: Stroke): Contact & Pick<Stroke, 'source'> {
  return { ...last, source };
}

function ruleOutTap(stroke: Stroke): void {
  stroke.longPress?.remove();
  stroke.longPress = undefined;
}

function aimPinch(stroke: Stroke): void {
  const span = spanOf(stroke);
  stroke.pinch ??= span && { first: span, span, rotation: 0, started: false };
}

/** From the oldest finger to the next. */
function spanOf({ fingers }: Stroke): LogicalPoint | undefined {
  const [first, second] = fingers.values();
  return first && second && minus(second, first);
}

function middleOf({ fingers }: Stroke): LogicalPoint {
  const mean = (axis: 'x' | 'y'): number =>
    [...fingers.values()].reduce((sum, finger) => sum + finger[axis], 0) / fingers.size;
  return { x: mean('x'), y: mean('y') };
}

function velocityOf({ samples: [oldest], translation, last }: Stroke): LogicalPoint {
  const seconds = oldest ? elapsed(oldest.time, last.time) / 1000 : 0;
  if (!oldest || seconds === 0) return ZERO;
  const { x, y } = minus(translation, oldest.translation);
  return { x: x / seconds, y: y / seconds };
}

/** Server time is 32 bits wide and wraps. */
function elapsed(from: number, to: number): number {
  return (to - from) >>> 0;
}

function minus(a: LogicalPoint, b: LogicalPoint): LogicalPoint {
  return { x: a.x - b.x, y: a.y - b.y };
}

function length({ x, y }: LogicalPoint): number {
  return Math.hypot(x, y);
}
