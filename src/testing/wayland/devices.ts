import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Connection } from '../../../backends/wayland/connection.js';
import { wl_seat, WlKeyboardKeymapFormat, WlPointerAxis } from '../../../backends/wayland/generated/wayland.js';
import type { KeyboardDevice, KeyboardState, PointerDevice, ScreenSize } from '../display-server.js';
import { virtualKeyboardManager, virtualPointerManager } from './protocols.js';

const X_KEYCODE_OFFSET = 8;
/** On Wayland, Chromium drops a key that it has no name for. It has one for these, and they are on few keyboards. */
const SPARE_KEYCODES = [
  126, 128, 148, 152, 158, 160, 175, 176, 177, 179, 182, 215, 216, 217, 218, 232, 233, 235, 236, 237, 238, 239, 240,
  241, 242, 243,
];
/** From linux/input-event-codes.h. */
const BUTTONS = { primary: 0x110, secondary: 0x111, middle: 0x112, back: 0x113, forward: 0x114 };
const AXES = { x: WlPointerAxis.horizontal_scroll, y: WlPointerAxis.vertical_scroll };
/** What libinput reports for an ordinary wheel. */
const DEGREES_PER_NOTCH = 15;

/** Milliseconds on the compositor's own clock. */
const now = (): number => Number((process.hrtime.bigint() / 1_000_000n) % 2n ** 32n);

/** Plugs a keyboard and a mouse into the seat, which has none. They last as long as the connection. */
export function createWaylandDevices(
  connection: Connection,
  screen: ScreenSize,
  folder: string,
): { keyboard: KeyboardDevice; pointer: PointerDevice } {
  const seat = connection.require(wl_seat);
  const keys = connection.require(virtualKeyboardManager).create_virtual_keyboard(seat);
  const mouse = connection.require(virtualPointerManager).create_virtual_pointer(seat);
  const sendState = ({ depressed, latched, locked, group }: KeyboardState): void =>
    keys.modifiers(depressed, latched, locked, group);

  const keyboard: KeyboardDevice = {
    spareKeycodes: SPARE_KEYCODES,
    setKeymap({ text }) {
      const path = join(folder, 'keymap');
      const bytes = Buffer.from(`${text}\0`);
      writeFileSync(path, bytes);
      const fd = openSync(path, 'r');
      keys.keymap(WlKeyboardKeymapFormat.xkb_v1, fd, bytes.length);
      closeSync(fd);
      return connection.roundtrip();
    },
    setState(state) {
      sendState(state);
      return connection.roundtrip();
    },
    send(transitions) {
      for (const { keycode, down, state } of transitions) {
        keys.key(now(), keycode - X_KEYCODE_OFFSET, Number(down));
        // The compositor passes this on only when it has changed.
        sendState(state);
      }
      return connection.roundtrip();
    },
  };

  const pointer: PointerDevice = {
    move(x, y) {
      // A little inside the pixel, so that rounding in the compositor cannot land in the one before.
      const steps = 1024;
      mouse.motion_absolute(now(), x * steps + 1, y * steps + 1, screen.width * steps, screen.height * steps);
      mouse.frame();
      return connection.roundtrip();
    },
    send(transitions) {
      for (const { button, down } of transitions) {
        mouse.button(now(), BUTTONS[button], Number(down));
        mouse.frame();
      }
      return connection.roundtrip();
    },
    wheel(axis, direction) {
      mouse.axis_discrete(now(), AXES[axis], direction * DEGREES_PER_NOTCH, direction);
      mouse.frame();
      return connection.roundtrip();
    },
  };
  return { keyboard, pointer };
}
