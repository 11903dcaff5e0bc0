import { containsPoint, rectOfSize, type LogicalPoint } from '../../core/geometry.js';
import { WHEEL_NOTCH, type Modifiers, type PointerButton } from '../../core/input.js';
import { modifiersOfMask } from '../keyboard/keyboard.js';
import { EventCode, NotifyMode } from './protocol/constants.js';
import type { SurfaceHost, X11Surface } from './surface.js';

const BUTTONS: Partial<Record<number, PointerButton>> = {
  1: 'primary',
  2: 'middle',
  3: 'secondary',
  8: 'back',
  9: 'forward',
};
const WHEEL: Partial<Record<number, { deltaX: number; deltaY: number }>> = {
  4: { deltaX: 0, deltaY: -WHEEL_NOTCH },
  5: { deltaX: 0, deltaY: WHEEL_NOTCH },
  6: { deltaX: -WHEEL_NOTCH, deltaY: 0 },
  7: { deltaX: WHEEL_NOTCH, deltaY: 0 },
};
// An event's state has a bit for each of buttons 1 to 5.
const BIT_BEFORE_BUTTON_1 = 7;
const MAIN_BUTTONS_HELD = 0x700;
const ANY_BUTTON_HELD = 0x1f00;

/** Turns core pointer events into input. */
export function routePointerEvents(display: SurfaceHost): void {
  const { connection } = display;
  const pointer = new PointerTracker(display);
  connection.on(EventCode.motion, (event) => pointer.onMotion(event));
  connection.on(EventCode.enter, (event) => pointer.onEnter(event));
  connection.on(EventCode.leave, (event) => pointer.onLeave(event));
  connection.on(EventCode.buttonPress, (event) => pointer.onPress(event));
  connection.on(EventCode.buttonRelease, (event) => pointer.onRelease(event));
}

class PointerTracker {
  readonly #display: SurfaceHost;
  #hovered: X11Surface | undefined;
  /** Where the drag began. The server keeps track of that too, but not during a popup's grab. */
  #captor: X11Surface | undefined;

  constructor(display: SurfaceHost) {
    this.#display = display;
  }

  onMotion(event: Buffer): void {
    const target = this.#retarget(event);
    target?.owner.notifyInput({ type: 'pointermove', ...this.#describe(event, target) });
  }

  onEnter(event: Buffer): void {
    const surface = this.#reporter(event);
    surface?.notifyEntered();
    // A grab that begins or ends reports a crossing, though the pointer has not moved.
    if (event[30] !== NotifyMode.grab && surface !== this.#hovered) this.onMotion(event);
  }

  onLeave(event: Buffer): void {
    const state = event.readUInt16LE(28);
    // Window managers grab for a moment at each click.
    const briefGrab = event[30] === NotifyMode.grab && (state & ANY_BUTTON_HELD || this.#display.popupGrab.active);
    const dragging = this.#captor && state & MAIN_BUTTONS_HELD;
    if (!briefGrab && !dragging && this.#reporter(event) === this.#hovered) this.#hover(undefined, event);
  }

  onPress(event: Buffer): void {
    const button = BUTTONS[event.readUInt8(1)];
    const wheel = WHEEL[event.readUInt8(1)];
    const target = this.#retarget(event);
    if (wheel) target?.owner.notifyInput({ type: 'wheel', ...wheel, ...this.#describe(event, target) });
    if (!button) return;
    this.#display.desktop.lastInputTime = event.readUInt32LE(4);
    if (!target) return this.#display.popupGrab.dismissAll();
    this.#captor = target;
    target.window.notifyClicked();
    target.owner.notifyInput({ type: 'pointerdown', button, ...this.#describe(event, target) });
  }

  onRelease(event: Buffer): void {
    const number = event.readUInt8(1);
    const button = BUTTONS[number];
    if (!button) return;
    const target = this.#captor;
    target?.owner.notifyInput({ type: 'pointerup', button, ...this.#describe(event, target) });
    if (event.readUInt16LE(28) & MAIN_BUTTONS_HELD & ~(1 << (BIT_BEFORE_BUTTON_1 + number))) return;
    this.#captor = undefined;
    this.#hover(this.#under(event), event);
  }

  /** The surface that should get the event, which from now on counts as hovered. */
  #retarget(event: Buffer): X11Surface | undefined {
    const dragging = event.readUInt16LE(28) & MAIN_BUTTONS_HELD && this.#captor?.owner.visible;
    this.#hover(dragging ? this.#captor : this.#under(event), event);
    return this.#hovered;
  }

  #hover(surface: X11Surface | undefined, event: Buffer): void {
    const left = this.#hovered;
    this.#hovered = surface;
    if (left !== surface) left?.owner.notifyInput({ type: 'pointerleave', ...this.#describe(event, left) });
  }

  #reporter(event: Buffer): X11Surface | undefined {
    return this.#display.surfaces.get(event.readUInt32LE(12));
  }

  /** During a grab, a window also reports what happens outside it. */
  #under(event: Buffer): X11Surface | undefined {
    const surface = this.#reporter(event);
    const inside = surface && containsPoint(rectOfSize(surface.owner.size), this.#describe(event, surface).position);
    return inside ? surface : undefined;
  }

  #describe(event: Buffer, surface: X11Surface): { position: LogicalPoint; modifiers: Modifiers; time: number } {
    const { origin, owner } = surface;
    const [x, y] =
      this.#reporter(event) === surface
        ? [event.readInt16LE(24), event.readInt16LE(26)]
        : [event.readInt16LE(20) - origin.x, event.readInt16LE(22) - origin.y];
    return {
      position: { x: x / owner.scale, y: y / owner.scale },
      modifiers: modifiersOfMask(event.readUInt16LE(28)),
      time: event.readUInt32LE(4),
    };
  }
}
