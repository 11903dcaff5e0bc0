import { containsPoint, distanceBetween, rectOfSize, type LogicalPoint } from '../../core/geometry.js';
import {
  WHEEL_NOTCH,
  type PointerButton,
  type PointerMoveEvent,
  type TouchEvent,
  type WheelEvent,
} from '../../core/input.js';
import type { Pointer } from '../../native/ffi.js';
import { ButtonEvent, CROSSING_GRAB, CrossingEvent, EventType, gdk, SOURCE_TOUCHPAD } from '../../native/gtk/gdk.js';
import { modifiersOfMask } from '../keyboard/keyboard.js';
import type { Display } from './display.js';
import type { GtkSurface } from './surface.js';

type Details = Omit<PointerMoveEvent, 'type'>;

/** An event, copied out of C. The position is in `surface`. */
interface Report extends Details {
  readonly surface: GtkSurface;
  /** The mask of the main buttons that were down before it. */
  readonly held: number;
}

const BUTTONS: Partial<Record<number, PointerButton>> = {
  1: 'primary',
  2: 'middle',
  3: 'secondary',
  8: 'back',
  9: 'forward',
};
const TOUCHES: Partial<Record<number, TouchEvent['type']>> = {
  [EventType.touchBegin]: 'touchstart',
  [EventType.touchUpdate]: 'touchmove',
  [EventType.touchEnd]: 'touchend',
  [EventType.touchCancel]: 'touchcancel',
};
/** In the order of `GdkScrollDirection`. */
const DIRECTIONS = [
  [0, -1],
  [0, 1],
  [-1, 0],
  [1, 0],
] as const;
const MAIN_BUTTONS_HELD = 0x700;
const BIT_BEFORE_BUTTON_1 = 7;
/** GDK divides the compositor's distances by this. */
const WAYLAND_SCROLL_UNIT = 10;

/** Turns GDK's pointer and touch events into input. */
export class PointerInput {
  readonly #display: Display;
  #hovered: GtkSurface | undefined;
  /** Where the press began. The display keeps track of that too, but not during a popup's grab. */
  #captor: GtkSurface | undefined;
  #lastMove: Report | undefined;

  constructor(display: Display) {
    this.#display = display;
  }

  /** Runs inside C. Returns whether the event was one of the pointer's. */
  take(type: number, event: Pointer, surface: GtkSurface): boolean {
    const later = (handle: (report: Report) => void): true => {
      const report = readReport(event, surface);
      surface.later(() => handle(report));
      return true;
    };
    if (type === EventType.press || type === EventType.touchBegin) this.#display.notePress(event);
    const touch = TOUCHES[type];
    if (touch) {
      const id = Number(gdk().gdk_event_get_event_sequence(event));
      return later((report) => {
        if (touch === 'touchstart' && !under(report)) return this.#dismissPopups();
        surface.owner.notifyTouch({ type: touch, id, ...detailsIn(surface, report) });
      });
    }
    if (type === EventType.press || type === EventType.release) {
      const { button } = ButtonEvent.read(event);
      return later((report) =>
        type === EventType.press ? this.#press(report, button) : this.#release(report, button),
      );
    }
    if (type === EventType.scroll) {
      const scroll = this.#readScroll(event);
      if (!scroll.deltaX && !scroll.deltaY) return true;
      return later((report) => {
        const target = this.#retarget(report);
        target?.owner.notifyInput({ type: 'wheel', ...scroll, ...detailsIn(target, report) });
      });
    }
    if (type === EventType.motion) return later((report) => this.#move(report));
    if (type !== EventType.enter && type !== EventType.leave)
      return type === EventType.doublePress || type === EventType.triplePress;
    // A grab reports a crossing though the pointer has not moved, and window managers grab at each click.
    if (CrossingEvent.read(event).mode === CROSSING_GRAB) return true;
    return later((report) => (type === EventType.leave ? this.#leave(report) : this.#enter(report)));
  }

  #enter(report: Report): void {
    // On Wayland, GDK makes up an entry into a popup that grabs, at the position that the pointer has in its own surface.
    const last = this.#lastMove;
    const madeUp = last && last.surface !== report.surface && distanceBetween(last.position, report.position) === 0;
    if (report.surface !== this.#hovered && (this.#display.isX11 || !madeUp)) this.#move(report);
  }

  #move(report: Report): void {
    this.#lastMove = report;
    const target = this.#retarget(report);
    target?.owner.notifyInput({ type: 'pointermove', ...detailsIn(target, report) });
  }

  #leave(report: Report): void {
    if (report.surface === this.#hovered && !(this.#captor && report.held)) this.#hover(undefined, report);
  }

  #press(report: Report, number: number): void {
    const [button, target] = [BUTTONS[number], this.#retarget(report)];
    if (!target) return this.#dismissPopups();
    if (!button) return;
    this.#captor = target;
    target.window.notifyClicked();
    target.owner.notifyInput({ type: 'pointerdown', button, ...detailsIn(target, report) });
  }

  #release(report: Report, number: number): void {
    const button = BUTTONS[number];
    if (!button) return;
    const target = this.#captor?.owner.closed ? popupUnder(report) : this.#captor;
    target?.owner.notifyInput({ type: 'pointerup', button, ...detailsIn(target, report) });
    if (report.held & ~(1 << (BIT_BEFORE_BUTTON_1 + number))) return;
    this.#captor = undefined;
    this.#hover(under(report), report);
  }

  #dismissPopups(): void {
    for (const popup of this.#display.grabs.toReversed()) popup.owner.close();
  }

  /** The surface that should get the event, which from now on counts as hovered. */
  #retarget(report: Report): GtkSurface | undefined {
    this.#hover(report.held && this.#captor?.owner.visible ? this.#captor : under(report), report);
    return this.#hovered;
  }

  #hover(surface: GtkSurface | undefined, report: Report): void {
    const left = this.#hovered;
    this.#hovered = surface;
    if (left !== surface) left?.owner.notifyInput({ type: 'pointerleave', ...detailsIn(left, report) });
  }

  #readScroll(event: Pointer): Pick<WheelEvent, 'deltaX' | 'deltaY' | 'precise'> {
    const [x, y, direction] = [new Float64Array(1), new Float64Array(1), new Int32Array(1)];
    const smooth = gdk().gdk_event_get_scroll_deltas(event, x, y);
    if (!smooth) gdk().gdk_event_get_scroll_direction(event, direction);
    const device = gdk().gdk_event_get_source_device(event);
    const precise = device !== null && gdk().gdk_device_get_source(device) === SOURCE_TOUCHPAD;
    const distance = (amount: number): number => {
      if (this.#display.isX11 || !smooth) return amount * WHEEL_NOTCH;
      // GDK keeps the count of notches from us, and one notch is 1 on some compositors and 1.5 on others.
      return precise ? amount * WAYLAND_SCROLL_UNIT : (amount % 1.5 === 0 ? amount / 1.5 : amount) * WHEEL_NOTCH;
    };
    const [amountX, amountY] = smooth ? [x[0]!, y[0]!] : DIRECTIONS[direction[0]!]!;
    return { deltaX: distance(amountX), deltaY: distance(amountY), precise };
  }
}

function readReport(event: Pointer, surface: GtkSurface): Report {
  const [x, y, state] = [new Float64Array(1), new Float64Array(1), new Uint32Array(1)];
  gdk().gdk_event_get_coords(event, x, y);
  gdk().gdk_event_get_state(event, state);
  return {
    surface,
    position: { x: x[0]! / surface.zoom, y: y[0]! / surface.zoom },
    modifiers: modifiersOfMask(state[0]!),
    time: gdk().gdk_event_get_time(event),
    held: state[0]! & MAIN_BUTTONS_HELD,
  };
}

/** During a grab, a window also reports what happens outside it. */
function under({ surface, position }: Report): GtkSurface | undefined {
  return containsPoint(rectOfSize(surface.owner.size), position) ? surface : undefined;
}

/** A press that began in a submenu may outlast it, and end in another menu. */
function popupUnder(report: Report): GtkSurface | undefined {
  const surface = under(report);
  return surface === surface?.window ? undefined : surface;
}

function detailsIn(target: GtkSurface, { surface, position, modifiers, time }: Report): Details {
  const shift = (axis: keyof LogicalPoint & ('x' | 'y')): number =>
    position[axis] + surface.offset[axis] - target.offset[axis];
  return { position: { x: shift('x'), y: shift('y') }, modifiers, time };
}
