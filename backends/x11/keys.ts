import { MullionError } from '../../core/errors.js';
import { xkbcommonX11 } from '../../native/xkbcommon-x11.js';
import { createXkbContext, xkbcommon } from '../../native/xkbcommon.js';
import type { Keyboard } from '../keyboard/keyboard.js';
import type { Connection } from './protocol/connection.js';
import { EventCode } from './protocol/constants.js';
import { findExtension } from './protocol/extension.js';
import { pack, request } from './protocol/wire.js';
import type { SurfaceHost } from './surface.js';
import { movesFocus } from './window-events.js';

// From the XKB protocol.
const USE_EXTENSION = 0;
const SELECT_EVENTS = 1;
const GET_STATE = 4;
const PER_CLIENT_FLAGS = 21;
const CORE_KEYBOARD = 0x100;
const NEW_KEYBOARD_AND_MAP_EVENTS = 0b11;
const ALL_MAP_PARTS = 0xff;
const DETECTABLE_AUTO_REPEAT = 1;

/** Gives `keyboard` the server's keymap, now and after every change. */
export async function followKeymap(connection: Connection, keyboard: Keyboard): Promise<void> {
  const { xkb_x11_keymap_new_from_device } = xkbcommonX11();
  const unusable = new MullionError('unsupported', 'The X server gives no keymap. Turn on its XKEYBOARD extension.');
  const xkb = await findExtension(connection, 'XKEYBOARD');
  if (!xkb) throw unusable;

  const events = NEW_KEYBOARD_AND_MAP_EVENTS;
  const selection = pack('222222', CORE_KEYBOARD, events, 0, events, ALL_MAP_PARTS, ALL_MAP_PARTS);
  // With this flag a held key sends presses only, and no release before each.
  const flags = pack('2244444', CORE_KEYBOARD, 0, DETECTABLE_AUTO_REPEAT, DETECTABLE_AUTO_REPEAT);
  void connection.ask(request(xkb.opcode, USE_EXTENSION, pack('22', 1, 0)));
  connection.send(request(xkb.opcode, SELECT_EVENTS, selection));
  void connection.ask(request(xkb.opcode, PER_CLIENT_FLAGS, flags));
  const device = (await connection.ask(request(xkb.opcode, GET_STATE, pack('22', CORE_KEYBOARD))))?.[1];
  if (device === undefined) throw unusable;

  let fetchedAfter = 0;
  const fetch = (): Promise<boolean | undefined> =>
    connection.lend(async (handle, sequence) => {
      fetchedAfter = sequence;
      const context = createXkbContext();
      const keymap = await xkb_x11_keymap_new_from_device(context, handle, device, 0);
      xkbcommon().xkb_context_unref(context);
      if (connection.closed) xkbcommon().xkb_keymap_unref(keymap);
      else if (keymap) keyboard.adoptKeymap(keymap);
      return keymap !== null;
    });

  // One change brings several events. Those that the server sent before our last fetch reached it are old news.
  connection.on(xkb.firstEvent, (event) => ((event.readUInt32LE(32) - fetchedAfter) | 0) > 0 && fetch());
  if (!(await fetch())) throw unusable;
}

/**
 * Turns key events into input. Each carries the modifiers and the layout, so we do without XKB's state events, which
 * would wake us for every Shift and click in other programs.
 */
export function routeKeyEvents({ connection, surfaces, desktop }: SurfaceHost, keyboard: Keyboard): void {
  const held = new Set<number>();

  const onKey = (event: Buffer, pressed: boolean): void => {
    const keycode = event.readUInt8(1);
    const time = event.readUInt32LE(4);
    const state = event.readUInt16LE(28);
    const repeat = pressed && held.has(keycode);
    if (pressed) held.add(keycode);
    else held.delete(keycode);
    if (pressed) desktop.lastInputTime = time;
    keyboard.updateState({ depressed: state & 0xff, latched: 0, locked: 0, layout: (state >> 13) & 3 });
    surfaces.get(event.readUInt32LE(12))?.owner.notifyInput(keyboard.translate({ keycode, pressed, repeat, time }));
  };

  connection.on(EventCode.keyPress, (event) => onKey(event, true));
  connection.on(EventCode.keyRelease, (event) => onKey(event, false));
  connection.on(EventCode.focusIn, (event) => movesFocus(event) && keyboard.resetCompose());
  // This comes whenever the keyboard returns to us, and tells which keys were released meanwhile.
  connection.on(EventCode.keymap, (event) => {
    for (const keycode of held) if (!(event.readUInt8(keycode >> 3) & (1 << (keycode & 7)))) held.delete(keycode);
  });
}
