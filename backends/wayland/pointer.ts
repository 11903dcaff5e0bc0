import type { LogicalPoint } from '../../core/geometry.js';
import { NO_MODIFIERS, WHEEL_NOTCH, type PointerButton, type PointerMoveEvent } from '../../core/input.js';
import { TouchpadPinch } from '../touchpad-pinch.js';
import type { ZwpPointerGesturePinchV1 } from './generated/pointer-gestures.js';
import {
  WlPointerAxis,
  WlPointerAxisSource,
  WlPointerButtonState,
  type WlPointer,
  type WlSurface,
} from './generated/wayland.js';
import type { Seat } from './seat.js';
import type { WaylandSurface } from './surface.js';

/** By evdev code. Mice report their thumb buttons as either side and extra, or back and forward. */
const BUTTONS: Partial<Record<number, PointerButton>> = {
  0x110: 'primary',
  0x111: 'secondary',
  0x112: 'middle',
  0x113: 'back',
  0x114: 'forward',
  0x115: 'forward',
  0x116: 'back',
};

const FIRST_VERSION_WITH_FRAMES = 5;

/** What one frame said about one axis. A wheel gives both, and then only the notches count. */
interface Scroll {
  pixels: number;
  notches: number;
}

/** A seat's `wl_pointer`. */
export class SeatPointer {
  focus: WaylandSurface | undefined;
  /** Of the last button press, which a key pressed since does not replace. */
  pressSerial = 0;
  readonly #seat: Seat;
  readonly #object: WlPointer;
  readonly #pinch: ZwpPointerGesturePinchV1 | undefined;
  readonly #scrolls = new Map<number, Scroll>();
  #cursorSurface: WlSurface | undefined;
  #source: number | undefined;
  readonly #held = new Set<number>();
  #enterSerial = 0;
  #position: LogicalPoint = { x: 0, y: 0 };
  /** Entering and leaving come without a time, so they repeat the last one. */
  #time = 0;

  constructor(seat: Seat) {
    this.#seat = seat;
    this.#object = seat.object.get_pointer().listen({
      enter: (serial, surface, x, y) => {
        this.#enterSerial = serial;
        this.focus = seat.display.surfaces.get(surface);
        this.#move(this.#time, x, y);
        this.showCursor();
      },
      leave: () => this.#leave(),
      motion: (time, x, y) => this.#move(time, x, y),
      button: (serial, time, code, state) => this.#button(serial, time, code, state === WlPointerButtonState.pressed),
      axis: (time, axis, pixels) => {
        this.#time = time;
        this.#scroll(axis).pixels += pixels;
        if (this.#object.version < FIRST_VERSION_WITH_FRAMES) this.#sendWheel();
      },
      axis_discrete: (axis, notches) => (this.#scroll(axis).notches += notches),
      axis_value120: (axis, value) => (this.#scroll(axis).notches += value / 120),
      axis_source: (source) => (this.#source = source),
      frame: () => {
        this.#sendWheel();
        this.#source = undefined;
      },
    });
    const pinch = new TouchpadPinch();
    const at = (time: number): Omit<PointerMoveEvent, 'type'> => ({ ...this.#details(), time });
    this.#pinch = seat.display.gestures?.get_pinch_gesture(this.#object).listen({
      begin: (_serial, time, surface) => pinch.begin(seat.display.surfaces.get(surface)?.owner, at(time)),
      update: (time, _dx, _dy, scale, turn) => pinch.update(scale, turn, at(time)),
      end: (_serial, time, cancelled) => pinch.end(cancelled !== 0, at(time)),
    });
  }

  /** Shows the cursor of the surface under the pointer. */
  showCursor(): void {
    if (!this.focus) return;
    const { cursor, owner } = this.focus;
    if (cursor === 'none') return this.#object.set_cursor(this.#enterSerial, null, 0, 0);
    const { cursors, compositor } = this.#seat.display;
    const image = cursors.imageFor(cursor, Math.ceil(owner.scale));
    if (!image) return;
    const surface = (this.#cursorSurface ??= compositor.create_surface());
    this.#object.set_cursor(this.#enterSerial, surface, image.hotspot.x, image.hotspot.y);
    surface.set_buffer_scale(image.scale);
    surface.attach(image.buffer, 0, 0);
    surface.damage_buffer(0, 0, image.size.width, image.size.height);
    surface.commit();
  }

  /** The compositor has taken over the drag, and keeps the release to itself. */
  abandonPress(): void {
    if (this.#held.size > 0) this.focus?.owner.notifyPointerTaken();
    this.#held.clear();
  }

  forget(surface: WaylandSurface): void {
    if (surface === this.focus) this.#leave();
  }

  destroy(): void {
    this.#pinch?.destroy();
    this.#object.destroy();
    this.#cursorSurface?.destroy();
    this.#leave();
  }

  #details(): Omit<PointerMoveEvent, 'type'> {
    return { position: this.#position, time: this.#time, modifiers: this.#seat.keyboard?.modifiers ?? NO_MODIFIERS };
  }

  #move(time: number, x: number, y: number): void {
    this.#time = time;
    this.#position = { x, y };
    this.focus?.owner.notifyInput({ type: 'pointermove', ...this.#details() });
  }

  #leave(): void {
    const left = this.focus;
    this.focus = undefined;
    this.#held.clear();
    left?.owner.notifyInput({ type: 'pointerleave', ...this.#details() });
  }

  #button(serial: number, time: number, code: number, pressed: boolean): void {
    this.#time = time;
    if (pressed) this.#seat.notePress((this.pressSerial = serial));
    if (pressed) this.#held.add(code);
    else this.#held.delete(code);
    const button = BUTTONS[code];
    const type = pressed ? 'pointerdown' : 'pointerup';
    if (button) this.focus?.owner.notifyInput({ type, button, ...this.#details() });
  }

  #scroll(axis: number): Scroll {
    const scroll = this.#scrolls.get(axis) ?? { pixels: 0, notches: 0 };
    this.#scrolls.set(axis, scroll);
    return scroll;
  }

  #sendWheel(): void {
    if (this.#scrolls.size === 0) return;
    const precise = this.#source === WlPointerAxisSource.finger || this.#source === WlPointerAxisSource.continuous;
    const distance = ({ notches, pixels }: Scroll): number => notches * WHEEL_NOTCH || pixels;
    const deltaX = distance(this.#scroll(WlPointerAxis.horizontal_scroll));
    const deltaY = distance(this.#scroll(WlPointerAxis.vertical_scroll));
    this.#scrolls.clear();
    if (deltaX || deltaY) this.focus?.owner.notifyInput({ type: 'wheel', deltaX, deltaY, precise, ...this.#details() });
  }
}
