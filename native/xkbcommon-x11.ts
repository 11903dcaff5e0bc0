import { defineLibrary, type Pointer } from './ffi.js';

export const xkbcommonX11 = defineLibrary(
  { soname: 'libxkbcommon-x11.so.0', debian: 'libxkbcommon-x11-0', fedora: 'libxkbcommon-x11' },
  ({ threaded }) => ({
    xkb_x11_keymap_new_from_device: threaded<
      (context: Pointer, connection: Pointer, device: number, flags: 0) => Pointer | null
    >('void *xkb_x11_keymap_new_from_device(void *, void *, int32_t, int)'),
  }),
);
