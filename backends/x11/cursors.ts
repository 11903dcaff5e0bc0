import { messageOf } from '../../core/errors.js';
import type { Cursor } from '../../core/input.js';
import { debugLog } from '../../core/log.js';
import type { Pointer } from '../../native/ffi.js';
import { xcbCursor } from '../../native/xcb-cursor.js';
import { xcb } from '../../native/xcb.js';
import { themeNamesOf } from '../cursor-names.js';
import type { Connection } from './protocol/connection.js';
import { NONE } from './protocol/constants.js';
import { closeFont, createGlyphCursor, freeCursor, openFont } from './protocol/requests.js';
import type { Screen } from './protocol/setup.js';

// Each shape's place in the server's cursor font.
const GLYPHS: Record<Exclude<Cursor, 'none'>, number> = {
  default: 68,
  text: 152,
  pointer: 60,
  crosshair: 34,
  move: 52,
  grab: 58,
  grabbing: 52,
  'not-allowed': 24,
  wait: 150,
  progress: 150,
  help: 92,
  copy: 90,
  'col-resize': 108,
  'row-resize': 116,
  'ew-resize': 108,
  'ns-resize': 116,
  'n-resize': 138,
  'e-resize': 96,
  's-resize': 16,
  'w-resize': 70,
  'ne-resize': 136,
  'nw-resize': 134,
  'se-resize': 14,
  'sw-resize': 12,
};
const SPACE = 32;

const log = debugLog('x11');

/** Pointer shapes from the user's theme, or from the server's font where there is no theme or no libxcb-cursor. */
export class Cursors {
  readonly #connection: Connection;
  readonly #screen: Screen;
  readonly #loaded = new Map<Cursor, Promise<number>>();

  constructor(connection: Connection, screen: Screen) {
    this.#connection = connection;
    this.#screen = screen;
  }

  get(cursor: Cursor): Promise<number> {
    const loading = this.#loaded.get(cursor) ?? this.#load(cursor);
    this.#loaded.set(cursor, loading);
    return loading;
  }

  /** Their size follows the desktop's DPI. A window keeps its old cursor alive until it sets another. */
  reload(): void {
    for (const loading of this.#loaded.values()) void loading.then((id) => this.#connection.send(freeCursor(id)));
    this.#loaded.clear();
  }

  async #load(cursor: Cursor): Promise<number> {
    if (cursor === 'none') return this.#fromFont('fixed', SPACE, SPACE);
    const known = Object.hasOwn(GLYPHS, cursor) ? cursor : 'default';
    const glyph = GLYPHS[known];
    const themed = await this.#connection
      .lend((handle) => this.#fromTheme(handle, themeNamesOf(known)))
      .catch((error: unknown) => log(messageOf(error)));
    return themed || this.#fromFont('cursor', glyph, glyph + 1);
  }

  async #fromTheme(handle: Pointer, names: readonly string[]): Promise<number> {
    const { xcb_cursor_context_new, xcb_cursor_load_cursor: load, xcb_cursor_context_free } = xcbCursor();
    const created: [Pointer | null] = [null];
    const status = await xcb_cursor_context_new(
      handle,
      xcb().xcb_get_setup(handle) + BigInt(this.#screen.offset),
      created,
    );
    const [context] = created;
    if (status < 0 || !context) return NONE;
    let id = NONE;
    // A hang-up can leave the context without its picture format, and libxcb-cursor then crashes as it loads.
    if (!xcb().xcb_connection_has_error(handle)) for (const name of names) id ||= await load(context, name);
    await xcb_cursor_context_free(context);
    return id;
  }

  #fromFont(name: string, glyph: number, mask: number): number {
    const font = this.#connection.newId();
    const id = this.#connection.newId();
    this.#connection.send(openFont(font, name));
    this.#connection.send(createGlyphCursor(id, font, glyph, mask));
    this.#connection.send(closeFont(font));
    return id;
  }
}
