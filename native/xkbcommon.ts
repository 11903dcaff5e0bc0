import { defineLibrary, ffi, type Pointer } from './ffi.js';

export const XKB_CONTEXT_NO_DEFAULT_INCLUDES = 1;
export const XKB_LOG_LEVEL_CRITICAL = 10;
export const XKB_FORMAT_TEXT_V1 = 1;
export const XKB_STATE_MODS_DEPRESSED = 1;
export const XKB_STATE_MODS_LATCHED = 2;
export const XKB_STATE_MODS_LOCKED = 4;
export const XKB_STATE_MODS_EFFECTIVE = 8;
export const XKB_STATE_LAYOUT_EFFECTIVE = 128;
export const XKB_COMPOSE_FEED_IGNORED = 0;
export const XKB_COMPOSE_COMPOSING = 1;
export const XKB_COMPOSE_COMPOSED = 2;
export const XKB_COMPOSE_CANCELLED = 3;

type RuleNames = [rules: string, model: string, layout: string, variant: string, options: string];
type Unref = (object: Pointer | null) => void;

export const xkbcommon = defineLibrary(
  { soname: 'libxkbcommon.so.0', debian: 'libxkbcommon0', fedora: 'libxkbcommon' },
  ({ func }) => ({
    xkb_context_new: func<(flags: number) => Pointer>('void *xkb_context_new(int)'),
    xkb_context_include_path_append_default: func<(context: Pointer) => number>(
      'int xkb_context_include_path_append_default(void *)',
    ),
    xkb_context_set_log_level: func<(context: Pointer, level: number) => void>(
      'void xkb_context_set_log_level(void *, int)',
    ),
    xkb_context_unref: func<Unref>('void xkb_context_unref(void *)'),

    xkb_keymap_new_from_string: func<(context: Pointer, text: string, format: number, flags: 0) => Pointer | null>(
      'void *xkb_keymap_new_from_string(void *, const char *, int, int)',
    ),
    xkb_keymap_new_from_names: func<(context: Pointer, names: RuleNames, flags: 0) => Pointer | null>(
      'void *xkb_keymap_new_from_names(void *, const char **, int)',
    ),
    xkb_keymap_get_as_string: func<(keymap: Pointer, format: number) => string>(
      'const char *! xkb_keymap_get_as_string(void *, int)',
    ),
    xkb_keymap_key_get_name: func<(keymap: Pointer, keycode: number) => string | null>(
      'const char *xkb_keymap_key_get_name(void *, uint32_t)',
    ),
    xkb_keymap_num_layouts: func<(keymap: Pointer) => number>('uint32_t xkb_keymap_num_layouts(void *)'),
    xkb_keymap_key_get_syms_by_level: func<
      (keymap: Pointer, keycode: number, layout: number, level: number, keysyms: [Pointer | null]) => number
    >('int xkb_keymap_key_get_syms_by_level(void *, uint32_t, uint32_t, uint32_t, _Out_ void **)'),
    xkb_keymap_key_repeats: func<(keymap: Pointer, keycode: number) => number>(
      'int xkb_keymap_key_repeats(void *, uint32_t)',
    ),
    xkb_keymap_unref: func<Unref>('void xkb_keymap_unref(void *)'),

    xkb_state_new: func<(keymap: Pointer) => Pointer>('void *xkb_state_new(void *)'),
    xkb_state_update_mask: func<
      (state: Pointer, depressed: number, latched: number, locked: number, a: 0, b: 0, layout: number) => number
    >('int xkb_state_update_mask(void *, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t)'),
    xkb_state_update_key: func<(state: Pointer, keycode: number, down: 0 | 1) => number>(
      'int xkb_state_update_key(void *, uint32_t, int)',
    ),
    xkb_state_serialize_layout: func<(state: Pointer, components: number) => number>(
      'uint32_t xkb_state_serialize_layout(void *, int)',
    ),
    xkb_state_serialize_mods: func<(state: Pointer, components: number) => number>(
      'uint32_t xkb_state_serialize_mods(void *, int)',
    ),
    xkb_state_key_get_one_sym: func<(state: Pointer, keycode: number) => number>(
      'uint32_t xkb_state_key_get_one_sym(void *, uint32_t)',
    ),
    xkb_state_key_get_layout: func<(state: Pointer, keycode: number) => number>(
      'uint32_t xkb_state_key_get_layout(void *, uint32_t)',
    ),
    xkb_state_unref: func<Unref>('void xkb_state_unref(void *)'),

    xkb_keysym_get_name: func<(keysym: number, buffer: Uint8Array, size: number) => number>(
      'int xkb_keysym_get_name(uint32_t, void *, size_t)',
    ),
    xkb_utf32_to_keysym: func<(codePoint: number) => number>('uint32_t xkb_utf32_to_keysym(uint32_t)'),
    xkb_keysym_to_utf32: func<(keysym: number) => number>('uint32_t xkb_keysym_to_utf32(uint32_t)'),

    xkb_compose_table_new_from_buffer: func<
      (context: Pointer, text: Uint8Array, length: number, locale: string, format: number, flags: 0) => Pointer | null
    >('void *xkb_compose_table_new_from_buffer(void *, const void *, size_t, const char *, int, int)'),
    xkb_compose_table_unref: func<Unref>('void xkb_compose_table_unref(void *)'),
    xkb_compose_state_new: func<(table: Pointer, flags: 0) => Pointer>('void *xkb_compose_state_new(void *, int)'),
    xkb_compose_state_feed: func<(state: Pointer, keysym: number) => number>(
      'int xkb_compose_state_feed(void *, uint32_t)',
    ),
    xkb_compose_state_get_status: func<(state: Pointer) => number>('int xkb_compose_state_get_status(void *)'),
    xkb_compose_state_get_utf8: func<(state: Pointer, buffer: Uint8Array, size: number) => number>(
      'int xkb_compose_state_get_utf8(void *, void *, size_t)',
    ),
    xkb_compose_state_reset: func<(state: Pointer) => void>('void xkb_compose_state_reset(void *)'),
    xkb_compose_state_unref: func<Unref>('void xkb_compose_state_unref(void *)'),
  }),
);

/** A context that prints nothing and, unlike the default one, also works where no layout files are installed. */
export function createXkbContext(): Pointer {
  const context = xkbcommon().xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES);
  xkbcommon().xkb_context_set_log_level(context, XKB_LOG_LEVEL_CRITICAL);
  xkbcommon().xkb_context_include_path_append_default(context);
  return context;
}

/** The key's keysym in one layout and level, or 0 unless it has exactly one. */
export function keysymAt(keymap: Pointer, keycode: number, layout: number, level: number): number {
  const keysyms: [Pointer | null] = [null];
  const count = xkbcommon().xkb_keymap_key_get_syms_by_level(keymap, keycode, layout, level, keysyms);
  return count === 1 ? (ffi().decode(keysyms[0], 'uint32_t') as number) : 0;
}

// The longest text of a Compose sequence is 255 bytes.
const scratch = Buffer.alloc(256);

/** Reads the string from a call that works like `snprintf`. */
export function readXkbString(write: (buffer: Uint8Array, size: number) => number): string {
  return scratch.toString('utf8', 0, Math.max(0, Math.min(write(scratch, scratch.length), scratch.length - 1)));
}
