import { readSync } from 'node:fs';
import type { Modifiers } from '../../core/input.js';
import { closeDescriptor } from '../../native/libc.js';
import { Keyboard, type RawKey } from '../keyboard/keyboard.js';
import { WlKeyboardKeymapFormat, WlKeyboardKeyState, type WlKeyboard, type WlSurface } from './generated/wayland.js';
import { KeyRepeat } from './key-repeat.js';
import type { Seat } from './seat.js';
import type { WaylandSurface } from './surface.js';
import type { WaylandWindow } from './window.js';

const EVDEV_TO_X_KEYCODE = 8;

/** A seat's `wl_keyboard`. */
export class SeatKeyboard {
  /** Where keys go. A popup with a grab has the keyboard on its window's behalf. */
  focus: WaylandWindow | undefined;
  readonly #seat: Seat;
  readonly #object: WlKeyboard;
  readonly #keyboard: Keyboard;
  readonly #repeat: KeyRepeat;
  #entered: { readonly serial: number; readonly surface: WlSurface } | undefined;
  #keymap = '';
  #lastPressed: number | undefined;

  constructor(seat: Seat) {
    const { connection, context } = seat.display;
    this.#seat = seat;
    this.#keyboard = new Keyboard(context.env);
    this.#repeat = new KeyRepeat(context.dispatcher, connection);
    this.#object = seat.object.get_keyboard().listen({
      keymap: (format, fd, size) => this.#loadKeymap(format, fd, size),
      enter: (serial, surface) => this.#enter(serial, surface),
      leave: () => this.#leave(),
      key: (serial, time, key, state) =>
        this.#key(serial, {
          keycode: key + EVDEV_TO_X_KEYCODE,
          pressed: state === WlKeyboardKeyState.pressed,
          repeat: false,
          time,
        }),
      modifiers: (_serial, depressed, latched, locked, layout) =>
        this.#keyboard.updateState({ depressed, latched, locked, layout }),
      repeat_info: (rate, delay) => this.#repeat.configure(rate, delay),
    });
  }

  get modifiers(): Modifiers {
    return this.#keyboard.modifiers;
  }

  /** The surface that has this keyboard, and the serial of the event that said so. */
  get proofOfFocus(): { readonly serial: number; readonly surface: WlSurface } | undefined {
    return this.#entered?.surface.destroyed ? undefined : this.#entered;
  }

  forget(surface: WaylandSurface): void {
    if (surface !== this.focus) return;
    this.focus = undefined;
    this.#dropHeldKeys();
  }

  destroy(): void {
    this.#repeat.stop();
    this.#object.destroy();
    this.#keyboard.close();
  }

  #loadKeymap(format: number, fd: number, size: number): void {
    try {
      if (format !== WlKeyboardKeymapFormat.xkb_v1) return;
      const bytes = Buffer.alloc(size);
      // Other clients may share this file's offset, so the read names its position.
      readSync(fd, bytes, 0, size, 0);
      const [text = ''] = bytes.toString().split('\0', 1);
      // wlroots sends the keymap again whenever another physical keyboard is used.
      if (text !== this.#keymap) this.#keyboard.setKeymapText(text);
      this.#keymap = text;
    } finally {
      closeDescriptor(fd);
    }
  }

  #enter(serial: number, surface: WlSurface | null): void {
    const { display } = this.#seat;
    // A popup that closed just now is no news: the keyboard is about to return to its window.
    if (!surface) return;
    this.#entered = { serial, surface };
    this.focus = display.surfaces.get(surface)?.window;
    for (const window of display.windows) window.lentKeyboard = false;
    display.updateFocus();
  }

  #leave(): void {
    const { display } = this.#seat;
    this.#entered = undefined;
    this.#dropHeldKeys();
    // Between a window and its popup the keyboard leaves and enters at once, and that is no loss of focus.
    display.connection.sync(() => {
      if (this.#entered) return;
      this.focus = undefined;
      display.updateFocus();
    });
  }

  /** Their releases will go to someone else. */
  #dropHeldKeys(): void {
    this.#repeat.stop();
    this.#keyboard.resetCompose();
    this.#keyboard.updateState({ depressed: 0, latched: 0, locked: 0, layout: 0 });
  }

  #key(serial: number, key: RawKey): void {
    const { keycode, pressed, time } = key;
    if (pressed) this.#lastPressed = keycode;
    // For a grab, weston wants the newest key event, and mutter takes a release if it ends the last press.
    if (keycode === this.#lastPressed) this.#seat.notePress(serial);
    // Before the event, whose listener may stop the repeat by closing the window.
    if (pressed && this.focus && this.#keyboard.repeats(keycode)) {
      this.#repeat.start(keycode, (elapsed) => this.#send({ ...key, repeat: true, time: (time + elapsed) >>> 0 }));
    } else if (keycode === this.#repeat.keycode) {
      this.#repeat.stop();
    }
    this.#send(key);
  }

  #send(key: RawKey): void {
    this.focus?.owner.notifyInput(this.#keyboard.translate(key));
  }
}
