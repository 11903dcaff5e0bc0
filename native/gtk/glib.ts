import type { Pointer } from '../ffi.js';
import {
  createCallback,
  defineStruct,
  defineTable,
  readString,
  type PointerSlot,
  type TypeName,
  type Values,
} from './binder.js';

/** GIO, through which GObject and GLib are found too. */
export const glib = defineTable(
  { soname: 'libgio-2.0.so.0', debian: 'libglib2.0-0', fedora: 'glib2' },
  {
    g_main_context_default: ['ptr'],
    g_main_context_acquire: ['bool', 'ptr'],
    g_main_context_release: ['void', 'ptr'],
    g_main_context_prepare: ['bool', 'ptr', 'mem'],
    g_main_context_query: ['int', 'ptr', 'int', 'mem', 'mem', 'int'],
    g_main_context_check: ['bool', 'ptr', 'int', 'mem', 'int'],
    g_main_context_dispatch: ['void', 'ptr'],
    g_poll: ['int', 'mem', 'uint', 'int'],
    g_signal_connect_data: ['long', 'ptr', 'str', 'ptr', 'ptr', 'ptr?', 'int'],
    g_signal_handler_disconnect: ['void', 'ptr', 'long'],
    g_signal_handler_is_connected: ['bool', 'ptr', 'long'],
    g_object_ref: ['ptr', 'ptr'],
    g_object_ref_sink: ['ptr', 'ptr'],
    g_object_unref: ['void', 'ptr'],
    g_object_set_property: ['void', 'ptr', 'str', 'mem'],
    g_value_init: ['void', 'mem', 'long'],
    g_value_set_int: ['void', 'mem', 'int'],
    g_set_prgname: ['void', 'str'],
    g_strdup: ['ptr', 'str'],
    g_free: ['void', 'ptr?'],
    g_error_free: ['void', 'ptr'],
    g_quark_to_string: ['str', 'uint'],
    g_list_prepend: ['ptr', 'ptr?', 'ptr'],
    g_list_length: ['uint', 'ptr?'],
    g_list_nth_data: ['ptr', 'ptr?', 'uint'],
    g_list_free: ['void', 'ptr?'],
    g_bus_get: ['void', 'int', 'ptr?', 'ptr', 'ptr'],
    g_bus_get_finish: ['ptr?', 'ptr', 'mem'],
    g_dbus_connection_set_exit_on_close: ['void', 'ptr', 'bool'],
    g_cancellable_new: ['ptr'],
    g_cancellable_cancel: ['void', 'ptr'],
    g_app_info_create_from_commandline: ['ptr', 'str', 'str', 'int', 'mem'],
    g_app_launch_context_get_startup_notify_id: ['ptr?', 'ptr', 'ptr', 'ptr?'],
    setlocale: ['str?', 'int', 'str'],
  },
);

/**
 * `parameters` are those after the instance. `handler` runs inside C, and returns true to stop the signal.
 * Gives a function that disconnects, to call once. Until then `instance` is kept, though GTK may destroy it.
 */
export function connect<const Names extends readonly TypeName[]>(
  instance: Pointer,
  signal: string,
  parameters: Names,
  handler: (...args: Values<Names>) => unknown,
): () => void {
  const callback = createCallback(['ptr', ...parameters] as TypeName[], (_, ...args) =>
    handler(...(args as Values<Names>)),
  );
  const id = glib().g_signal_connect_data(instance, signal, callback.address, callback.data, null, 0);
  glib().g_object_ref(instance);
  return () => {
    callback.release();
    if (glib().g_signal_handler_is_connected(instance, id)) glib().g_signal_handler_disconnect(instance, id);
    glib().g_object_unref(instance);
  };
}

export const ObjectStruct = defineStruct<{ type: Pointer; references: number }>({ type: 'void *', references: 'uint' });

const TYPE_INT = 6 << 2;

/** Sets a property that is a number, an enum or flags. */
export function setIntProperty(object: Pointer, name: string, number: number): void {
  const value = new BigUint64Array(3);
  glib().g_value_init(value, TYPE_INT);
  glib().g_value_set_int(value, number);
  glib().g_object_set_property(object, name, value);
}

/** Reads a string that is ours to free. */
export function takeString(address: Pointer | null): string {
  const text = address ? readString(address) : '';
  glib().g_free(address);
  return text;
}

export function listItems(list: Pointer | null): Pointer[] {
  return Array.from({ length: glib().g_list_length(list) }, (_, index) => glib().g_list_nth_data(list, index));
}

export interface GlibError {
  readonly domain: string;
  readonly code: number;
  readonly message: string;
}

const GError = defineStruct<{ domain: number; code: number; message: string }>({
  domain: 'uint32_t',
  code: 'int',
  message: 'const char *',
});

export function readError(address: Pointer): GlibError {
  const { domain, code, message } = GError.read(address);
  return { domain: glib().g_quark_to_string(domain), code, message };
}

export function takeError({ value }: PointerSlot): GlibError | undefined {
  if (!value) return undefined;
  const error = readError(value);
  glib().g_error_free(value);
  return error;
}
