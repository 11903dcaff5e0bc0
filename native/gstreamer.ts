import { defineLibrary, ffi, type Pointer } from './ffi.js';

export const GstState = { null: 1, paused: 3, playing: 4 } as const;
export const GstStateChange = { failure: 0, async: 2, noPreroll: 3 } as const;
export const GstMessage = { eos: 1, error: 2, buffering: 1 << 5, clockLost: 1 << 10, element: 1 << 15 } as const;
export const GST_FORMAT_TIME = 3;
export const GST_SEEK_FLUSH_ACCURATE = 3;
export const GST_RANK_PRIMARY = 256;
export const G_CONNECT_SWAPPED = 2;

type Out<T> = [T];
type Nullable = Pointer | null;

/** GLib's functions are found through GStreamer, which links to it. */
export const gst = defineLibrary(
  {
    soname: 'libgstreamer-1.0.so.0',
    debian: 'gstreamer1.0-plugins-base and gstreamer1.0-plugins-good',
    fedora: 'gstreamer1-plugins-base and gstreamer1-plugins-good',
  },
  ({ func, threaded }) => ({
    // These four can scan plug-ins, open devices or wait for streaming threads.
    gst_init_check: threaded<(argc: null, argv: null, error: null) => number>(
      'int gst_init_check(void *, void *, void *)',
    ),
    gst_element_factory_make: threaded<(factory: string, name: null) => Nullable>(
      'void *gst_element_factory_make(const char *, const char *)',
    ),
    gst_element_set_state: threaded<(element: Pointer, state: number) => number>(
      'int gst_element_set_state(void *, int)',
    ),
    gst_element_seek_simple: threaded<(element: Pointer, format: number, flags: number, to: number) => number>(
      'int gst_element_seek_simple(void *, int, int, int64_t)',
    ),
    gst_element_get_state: func<(element: Pointer, state: null, pending: null, timeout: 0) => number>(
      'int gst_element_get_state(void *, void *, void *, uint64_t)',
    ),
    gst_element_query_position: func<(element: Pointer, format: number, out: Out<number | bigint>) => number>(
      'int gst_element_query_position(void *, int, _Out_ int64_t *)',
    ),
    gst_element_query_duration: func<(element: Pointer, format: number, out: Out<number | bigint>) => number>(
      'int gst_element_query_duration(void *, int, _Out_ int64_t *)',
    ),
    gst_element_get_bus: func<(element: Pointer) => Pointer>('void *gst_element_get_bus(void *)'),
    gst_bus_get_pollfd: func<(bus: Pointer, pollfd: Int32Array) => void>('void gst_bus_get_pollfd(void *, void *)'),
    gst_bus_pop: func<(bus: Pointer) => Nullable>('void *gst_bus_pop(void *)'),
    gst_util_seqnum_next: func<() => number>('uint32_t gst_util_seqnum_next()'),
    gst_message_get_seqnum: func<(message: Pointer) => number>('uint32_t gst_message_get_seqnum(void *)'),
    gst_message_get_structure: func<(message: Pointer) => Nullable>('void *gst_message_get_structure(void *)'),
    gst_message_parse_error: func<(message: Pointer, error: Out<Nullable>, debug: null) => void>(
      'void gst_message_parse_error(void *, _Out_ void **, void *)',
    ),
    gst_message_parse_buffering: func<(message: Pointer, percent: Out<number>) => void>(
      'void gst_message_parse_buffering(void *, _Out_ int *)',
    ),
    gst_structure_get_name: func<(structure: Pointer) => string>('const char *gst_structure_get_name(void *)'),
    gst_structure_get_string: func<(structure: Pointer, field: string) => string | null>(
      'const char *gst_structure_get_string(void *, const char *)',
    ),
    gst_structure_get_int: func<(structure: Pointer, field: string, out: Out<number>) => number>(
      'int gst_structure_get_int(void *, const char *, _Out_ int *)',
    ),
    gst_sample_get_caps: func<(sample: Pointer) => Pointer>('void *gst_sample_get_caps(void *)'),
    gst_sample_get_buffer: func<(sample: Pointer) => Pointer>('void *gst_sample_get_buffer(void *)'),
    gst_caps_get_structure: func<(caps: Pointer, index: number) => Pointer>(
      'void *gst_caps_get_structure(void *, unsigned int)',
    ),
    gst_buffer_extract: func<(buffer: Pointer, offset: number, to: Uint8Array, length: number) => number>(
      'size_t gst_buffer_extract(void *, size_t, void *, size_t)',
    ),
    gst_util_set_object_arg: func<(object: Pointer, property: string, value: string) => void>(
      'void gst_util_set_object_arg(void *, const char *, const char *)',
    ),
    gst_registry_get: func<() => Pointer>('void *gst_registry_get()'),
    gst_registry_get_feature_list_by_plugin: func<(registry: Pointer, plugin: string) => Nullable>(
      'void *gst_registry_get_feature_list_by_plugin(void *, const char *)',
    ),
    gst_plugin_feature_list_free: func<(list: Nullable) => void>('void gst_plugin_feature_list_free(void *)'),
    gst_plugin_feature_set_rank: func<(feature: Pointer, rank: number) => void>(
      'void gst_plugin_feature_set_rank(void *, unsigned int)',
    ),
    gst_element_factory_get_type: func<() => number | bigint>('size_t gst_element_factory_get_type()'),
    gst_element_factory_get_metadata: func<(factory: Pointer, key: string) => string | null>(
      'const char *gst_element_factory_get_metadata(void *, const char *)',
    ),
    gst_object_ref_sink: func<(object: Pointer) => Pointer>('void *gst_object_ref_sink(void *)'),
    gst_object_unref: func<(object: Pointer) => void>('void gst_object_unref(void *)'),
    gst_mini_object_unref: func<(object: Pointer) => void>('void gst_mini_object_unref(void *)'),
    g_type_check_instance_is_a: func<(instance: Pointer, type: number | bigint) => number>(
      'int g_type_check_instance_is_a(void *, size_t)',
    ),
    g_object_set: func<
      (object: Pointer, property: string, type: 'void *', value: Pointer, endType: 'void *', end: null) => void
    >('void g_object_set(void *, const char *, ...)'),
    g_signal_connect_data: func<
      (instance: Pointer, signal: string, handler: Pointer, data: number, destroy: null, flags: number) => number
    >('unsigned long g_signal_connect_data(void *, const char *, void *, intptr_t, void *, int)'),
    g_quark_to_string: func<(quark: number) => string>('const char *g_quark_to_string(uint32_t)'),
    g_error_free: func<(error: Pointer) => void>('void g_error_free(void *)'),
  }),
);

export const gstBase = defineLibrary(
  { soname: 'libgstbase-1.0.so.0', debian: 'libgstreamer1.0-0', fedora: 'gstreamer1' },
  ({ func }) => ({
    gst_base_sink_get_last_sample: func<(sink: Pointer) => Nullable>('void *gst_base_sink_get_last_sample(void *)'),
  }),
);

/** A `GstMessage` has its type after a `GstMiniObject`, which is 64 bytes. */
export function messageType(message: Pointer): number {
  return ffi().decode(message, 64, 'uint32_t') as number;
}

export function readGError(error: Pointer): { domain: string; code: number; message: string } {
  const { decode } = ffi();
  return {
    domain: gst().g_quark_to_string(decode(error, 'uint32_t') as number),
    code: decode(error, 4, 'int') as number,
    message: decode(error, 8, 'const char *') as string,
  };
}

export function itemsOfGList(list: Nullable): Pointer[] {
  const { decode } = ffi();
  const items: Pointer[] = [];
  for (let link = list; link; link = decode(link, 8, 'void *') as Nullable)
    items.push(decode(link, 'void *') as Pointer);
  return items;
}
