import { defineLibrary, ffi, type Pointer } from './ffi.js';

export const waylandCursor = defineLibrary(
  { soname: 'libwayland-cursor.so.0', debian: 'libwayland-cursor0', fedora: 'libwayland-cursor' },
  ({ func }) => ({
    wl_cursor_theme_load: func<(name: string | null, size: number, shm: Pointer) => Pointer | null>(
      'void *wl_cursor_theme_load(const char *, int, void *)',
    ),
    wl_cursor_theme_destroy: func<(theme: Pointer) => void>('void wl_cursor_theme_destroy(void *)'),
    wl_cursor_theme_get_cursor: func<(theme: Pointer, name: string) => Pointer | null>(
      'void *wl_cursor_theme_get_cursor(void *, const char *)',
    ),
    wl_cursor_image_get_buffer: func<(image: Pointer) => Pointer | null>('void *wl_cursor_image_get_buffer(void *)'),
  }),
);

export interface NativeCursorImage {
  /** A `wl_buffer` that the theme owns. */
  readonly buffer: Pointer;
  readonly width: number;
  readonly height: number;
  readonly hotspotX: number;
  readonly hotspotY: number;
}

/** The first image of a theme's cursor. */
export function findCursorImage(theme: Pointer, name: string): NativeCursorImage | undefined {
  const cursor = waylandCursor().wl_cursor_theme_get_cursor(theme, name);
  if (!cursor) return undefined;
  const koffi = ffi();
  const images = koffi.decode(cursor, koffi.sizeof('void *'), 'void *') as Pointer;
  const image = koffi.decode(images, 'void *') as Pointer;
  const [width = 0, height = 0, hotspotX = 0, hotspotY = 0] = koffi.decode(image, 'uint32_t', 4) as Uint32Array;
  const buffer = waylandCursor().wl_cursor_image_get_buffer(image);
  return buffer ? { buffer, width, height, hotspotX, hotspotY } : undefined;
}
