import { MullionError, toMullionError } from '../../core/errors.js';
import type { Pointer } from '../../native/ffi.js';
import { gst, GST_RANK_PRIMARY, gstBase, itemsOfGList } from '../../native/gstreamer.js';

/** The newer plug-in, then the one it replaces. */
const VA_API_PLUGINS = ['va', 'vaapi'];

let started: Promise<void> | undefined;

export function missingPlugin(what: string, plugins: 'base' | 'codecs'): MullionError {
  const packages =
    plugins === 'base'
      ? 'gstreamer1.0-plugins-base and gstreamer1.0-plugins-good (Debian, Ubuntu) or gstreamer1-plugins-base and gstreamer1-plugins-good (Fedora)'
      : 'gstreamer1.0-plugins-good, gstreamer1.0-plugins-bad and gstreamer1.0-libav (Debian, Ubuntu) or gstreamer1-plugins-good, gstreamer1-plugins-bad-free and gstreamer1-plugin-libav (Fedora)';
  return new MullionError('missing-library', `GStreamer has no ${what}. Install ${packages}.`);
}

export function startGStreamer(): Promise<void> {
  started ??= start().catch((error: unknown) => {
    started = undefined;
    throw toMullionError(error, 'unavailable');
  });
  return started;
}

async function start(): Promise<void> {
  const { gst_init_check } = gst();
  gstBase();
  if (!(await gst_init_check(null, null, null))) throw new Error('GStreamer did not start. GST_DEBUG=2 shows why.');
  // A user who ranks plug-ins has the last word.
  if (!process.env.GST_PLUGIN_FEATURE_RANK) preferDecodersOf(VA_API_PLUGINS);
}

/**
 * Ranks the video decoders of the first plug-in that has any above the software ones, and says how many there were.
 * A VA-API plug-in offers only what the machine's driver can decode, but some releases rank it too low to be chosen.
 */
export function preferDecodersOf(plugins: readonly string[]): number {
  const api = gst();
  const isVideoDecoder = (feature: Pointer): boolean =>
    api.g_type_check_instance_is_a(feature, api.gst_element_factory_get_type()) !== 0 &&
    /Decoder\/Video/.test(api.gst_element_factory_get_metadata(feature, 'klass') ?? '');
  for (const plugin of plugins) {
    const list = api.gst_registry_get_feature_list_by_plugin(api.gst_registry_get(), plugin);
    const decoders = itemsOfGList(list).filter(isVideoDecoder);
    for (const decoder of decoders) api.gst_plugin_feature_set_rank(decoder, GST_RANK_PRIMARY + 1);
    api.gst_plugin_feature_list_free(list);
    if (decoders.length > 0) return decoders.length;
  }
  return 0;
}
