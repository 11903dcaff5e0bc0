import { defineLibrary, type Pointer } from './ffi.js';

export const xcbCursor = defineLibrary(
  { soname: 'libxcb-cursor.so.0', debian: 'libxcb-cursor0', fedora: 'xcb-util-cursor' },
  ({ threaded }) => ({
    xcb_cursor_context_new: threaded<(connection: Pointer, screen: Pointer, context: [Pointer | null]) => number>(
      'int xcb_cursor_context_new(void *, void *, _Out_ void **)',
    ),
    xcb_cursor_load_cursor: threaded<(context: Pointer, name: string) => number>(
      'uint32_t xcb_cursor_load_cursor(void *, const char *)',
    ),
    xcb_cursor_context_free: threaded<(context: Pointer) => void>('void xcb_cursor_context_free(void *)'),
  }),
);
