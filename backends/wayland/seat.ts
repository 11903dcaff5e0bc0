import type { Display } from './display.js';
import { WlSeatCapability, type WlSeat } from './generated/wayland.js';
import { SeatKeyboard } from './keyboard.js';
import { SeatPointer } from './pointer.js';
import type { WaylandSurface } from './surface.js';
import { SeatTouch } from './touch.js';
import { SeatTransfers } from './transfer/transfers.js';

/** One user's keyboard, pointer and touch screen, each of which may come and go. */
export class Seat {
  readonly object: WlSeat;
  readonly display: Display;
  readonly transfers: SeatTransfers;
  keyboard: SeatKeyboard | undefined;
  pointer: SeatPointer | undefined;
  touch: SeatTouch | undefined;
  /** Proves to the compositor that the user asked for something. It is 0 before the first press. */
  pressSerial = 0;

  constructor(object: WlSeat, display: Display) {
    this.display = display;
    this.object = object.listen({
      capabilities: (capabilities) => {
        this.#setDevices(capabilities);
        display.updateFocus();
      },
    });
    this.transfers = new SeatTransfers(this);
  }

  notePress(serial: number): void {
    this.pressSerial = serial;
    this.display.activeSeat = this;
  }

  /** `surface` is going off screen, so nothing more may be sent to it. */
  forget(surface: WaylandSurface): void {
    this.keyboard?.forget(surface);
    this.pointer?.forget(surface);
    this.touch?.forget(surface);
  }

  destroy(): void {
    this.#setDevices(0);
    this.transfers.destroy();
    this.object.destroy();
  }

  #setDevices(capabilities: number): void {
    const { keyboard, pointer, touch } = this;
    this.keyboard = capabilities & WlSeatCapability.keyboard ? (keyboard ?? new SeatKeyboard(this)) : undefined;
    this.pointer = capabilities & WlSeatCapability.pointer ? (pointer ?? new SeatPointer(this)) : undefined;
    this.touch = capabilities & WlSeatCapability.touch ? (touch ?? new SeatTouch(this)) : undefined;
    if (!this.touch) touch?.destroy();
    if (!this.keyboard) keyboard?.destroy();
    if (!this.pointer) pointer?.destroy();
  }
}
