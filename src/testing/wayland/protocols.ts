// The wlroots protocols for fake input, whose XML Debian does not ship.
import type { WlSeat } from '../../../backends/wayland/generated/wayland.js';
import type { Interface, WaylandObject } from '../../../backends/wayland/interface.js';

export interface VirtualKeyboard extends WaylandObject {
  keymap(format: number, fd: number, size: number): void;
  key(time: number, key: number, state: number): void;
  modifiers(depressed: number, latched: number, locked: number, group: number): void;
}

const virtualKeyboard: Interface<VirtualKeyboard> = {
  name: 'zwp_virtual_keyboard_v1',
  version: 1,
  requests: { keymap: 'uhu', key: 'uuu', modifiers: 'uuuu', destroy: '' },
};

export const virtualKeyboardManager: Interface<
  WaylandObject & { create_virtual_keyboard(seat: WlSeat): VirtualKeyboard }
> = {
  name: 'zwp_virtual_keyboard_manager_v1',
  version: 1,
  requests: { create_virtual_keyboard: ['on', () => virtualKeyboard] },
};

export interface VirtualPointer extends WaylandObject {
  motion_absolute(time: number, x: number, y: number, width: number, height: number): void;
  button(time: number, button: number, state: number): void;
  frame(): void;
  axis_discrete(time: number, axis: number, value: number, discrete: number): void;
}

const virtualPointer: Interface<VirtualPointer> = {
  name: 'zwlr_virtual_pointer_v1',
  version: 1,
  requests: {
    motion: 'uff',
    motion_absolute: 'uuuuu',
    button: 'uuu',
    axis: 'uuf',
    frame: '',
    axis_source: 'u',
    axis_stop: 'uu',
    axis_discrete: 'uufi',
    destroy: '',
  },
};

export const virtualPointerManager: Interface<
  WaylandObject & { create_virtual_pointer(seat: WlSeat): VirtualPointer }
> = {
  name: 'zwlr_virtual_pointer_manager_v1',
  version: 1,
  requests: { create_virtual_pointer: ['?on', () => virtualPointer], destroy: '' },
};
