import { clamp, type LogicalPoint, type PhysicalSize } from '../../core/geometry.js';
import type { Cursor } from '../../core/input.js';
import type { Pointer } from '../../native/ffi.js';
import { findCursorImage, waylandCursor, type NativeCursorImage } from '../../native/wayland-cursor.js';
import { themeNamesOf } from '../cursor-names.js';
import type { Connection } from './connection.js';
import { wl_buffer, type WlBuffer, type WlShm } from './generated/wayland.js';

const DEFAULT_SIZE = 24;
const MAX_SIZE = 256;

export interface CursorImage {
  readonly buffer: WlBuffer;
  readonly size: PhysicalSize;
  readonly scale: number;
  readonly hotspot: LogicalPoint;
}

/** The user's cursor theme, loaded on first use at each scale. With none installed, libwayland-cursor has its own. */
export class CursorThemes {
  readonly #connection: Connection;
  readonly #shm: WlShm;
  readonly #name: string | null;
  readonly #size: number;
  readonly #themes = new Map<number, Pointer | null>();

  /** Throws now, not when the pointer first enters, if libwayland-cursor is missing. */
  constructor(connection: Connection, shm: WlShm, env: NodeJS.ProcessEnv) {
    waylandCursor();
    const size = Math.round(Number(env.XCURSOR_SIZE));
    this.#connection = connection;
    this.#shm = shm;
    this.#name = env.XCURSOR_THEME || null;
    this.#size = size > 0 ? Math.min(size, MAX_SIZE) : DEFAULT_SIZE;
  }

  /** Falls back to the arrow. Undefined if even that cannot be had now. */
  imageFor(cursor: Exclude<Cursor, 'none'>, scale: number): CursorImage | undefined {
    const image = this.#connection.lend(this.#shm, (shm) => this.#find(shm, cursor, scale));
    if (!image) return undefined;
    const { width, height } = image;
    // A theme gives the nearest size it has, and a buffer's sides must be multiples of its scale.
    let fitting = clamp(Math.round(width / this.#size), 1, scale);
    while (width % fitting !== 0 || height % fitting !== 0) fitting--;
    return {
      buffer: this.#connection.borrow(wl_buffer, image.buffer),
      size: { width, height },
      scale: fitting,
      hotspot: { x: Math.floor(image.hotspotX / fitting), y: Math.floor(image.hotspotY / fitting) },
    };
  }

  /** Call it before closing the connection. */
  close(): void {
    for (const theme of this.#themes.values()) if (theme) waylandCursor().wl_cursor_theme_destroy(theme);
    this.#themes.clear();
  }

  #find(shm: Pointer, cursor: Exclude<Cursor, 'none'>, scale: number): NativeCursorImage | undefined {
    if (!this.#themes.has(scale)) {
      this.#themes.set(scale, waylandCursor().wl_cursor_theme_load(this.#name, this.#size * scale, shm));
    }
    const theme = this.#themes.get(scale);
    if (!theme) return undefined;
    for (const name of [...themeNamesOf(cursor), ...themeNamesOf('default')]) {
      const image = findCursorImage(theme, name);
      if (image) return image;
    }
    return undefined;
  }
}
