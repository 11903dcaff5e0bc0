import type { KeyboardDevice, PointerDevice } from '../display-server.js';
import { withKeys } from '../input/keymap.js';
import type { Session } from '../processes/session.js';
import type { XConnection } from './connection.js';

const GRAB_SERVER = 36;
const UNGRAB_SERVER = 37;
const XTEST_FAKE_INPUT = 2;
const XKB_USE_EXTENSION = 0;
const XKB_LATCH_LOCK_STATE = 5;
const XKB_CORE_KEYBOARD = 0x100;
const EVENTS = { keyDown: 2, keyUp: 3, buttonDown: 4, buttonUp: 5, motion: 6 };
const BUTTONS = { primary: 1, middle: 2, secondary: 3, back: 8, forward: 9 };
const WHEEL_BUTTONS = { y: { [-1]: 4, 1: 5 }, x: { [-1]: 6, 1: 7 } };

/** Input through XTEST. xdotool would not do: it resets the layout group around every key that it sends. */
export async function createXDevices(
  session: Session,
  connection: XConnection,
): Promise<{ keyboard: KeyboardDevice; pointer: PointerDevice }> {
  const xtest = await connection.extension('XTEST');
  const xkb = await connection.extension('XKEYBOARD');
  await connection.ask(xkb, XKB_USE_EXTENSION, [
    [2, 1],
    [2, 0],
  ]);

  const fake = (type: number, detail: number, x = 0, y = 0): void =>
    // prettier-ignore
    connection.send(xtest, XTEST_FAKE_INPUT, [
      [1, type], [1, detail], [2, 0], [4, 0 /* no delay */], [4, connection.root], [4, 0], [4, 0],
      [2, x], [2, y], [4, 0], [4, 0],
    ]);

  // The server announces a new keyboard at the first key from XTEST. Have that over with, on a key with no symbol.
  fake(EVENTS.keyDown, 8);
  fake(EVENTS.keyUp, 8);
  await connection.sync();

  const keyboard: KeyboardDevice = {
    async setKeymap({ names, addedKeys }) {
      const cleared = ['-rules', 'evdev', '-model', 'pc105', '-variant', '', '-option', ''];
      const layout = [...cleared, '-layout', names.layout, '-option', names.options];
      if (!addedKeys) {
        await session.run('setxkbmap', layout);
        return;
      }
      // Not libxkbcommon's text. A newer one leaves out unused key types, which the server's keys still refer to.
      const includes = await session.run('setxkbmap', [...layout, '-print']);
      const input = withKeys(includes.replace(/^\s*xkb_geometry.*$/m, ''), addedKeys);
      await session.run('xkbcomp', ['-w0', '-', session.env.DISPLAY ?? ''], { input });
    },
    setState({ locked, group }) {
      // prettier-ignore
      connection.send(xkb, XKB_LATCH_LOCK_STATE, [
        [2, XKB_CORE_KEYBOARD], [1, 0xff], [1, locked & 0xff], [1, 1], [1, group], [4, 0], [2, 0] /* no latches */,
      ]);
      return connection.sync();
    },
    send(transitions) {
      for (const { keycode, down } of transitions) fake(down ? EVENTS.keyDown : EVENTS.keyUp, keycode);
      return connection.sync();
    },
  };

  const pointer: PointerDevice = {
    move(x, y) {
      fake(EVENTS.motion, 0, x, y);
      return connection.sync();
    },
    send(transitions) {
      // openbox freezes the pointer at a press. If it lets go while a later one is down, X drops the release between.
      connection.send(GRAB_SERVER, 0, []);
      for (const { button, down } of transitions) fake(down ? EVENTS.buttonDown : EVENTS.buttonUp, BUTTONS[button]);
      connection.send(UNGRAB_SERVER, 0, []);
      return connection.sync();
    },
    wheel(axis, direction) {
      fake(EVENTS.buttonDown, WHEEL_BUTTONS[axis][direction]);
      fake(EVENTS.buttonUp, WHEEL_BUTTONS[axis][direction]);
      return connection.sync();
    },
  };
  return { keyboard, pointer };
}
