import { MullionError, toMullionError } from '../../../core/errors.js';
import type { Pointer } from '../../../native/ffi.js';
import { watchSockets } from '../../../native/gtk/atk.js';
import { connect, glib } from '../../../native/gtk/glib.js';
import { NEVER_ACCELERATE, webkit } from '../../../native/gtk/webkit.js';

/** The first with `call_async_javascript_function`. */
const OLDEST_MINOR_VERSION = 40;
/** A real-time signal. WebKit would take SIGUSR1, which starts Node's inspector. */
const SIGNAL_FOR_WEBKIT = 40;

/** Each hears where the tree of one view's page is, by the view's `AtkObject`. */
export const plugListeners = new Map<Pointer, (plug: string) => void>();

/** The views of a process share cookies and storage, which are kept in memory only. */
let context: Pointer | undefined;

/** Gives a `WebKitWebView`, and a reference to it. */
export function createWebKitView(): Pointer {
  try {
    context ??= createContext();
  } catch (error) {
    throw toMullionError(error, 'unavailable');
  }
  const view = glib().g_object_ref_sink(webkit().webkit_web_view_new_with_context(context));
  const settings = webkit().webkit_web_view_get_settings(view);
  // With OpenGL, GTK would draw all of the window that way, our pixels too.
  webkit().webkit_settings_set_hardware_acceleration_policy(settings, NEVER_ACCELERATE);
  // A page that came back from the cache would bring its old messages along.
  webkit().webkit_settings_set_enable_page_cache(settings, false);
  return view;
}

function createContext(): Pointer {
  if (webkit().webkit_get_minor_version() < OLDEST_MINOR_VERSION) {
    throw new MullionError('unsupported', `A web view needs WebKitGTK 2.${OLDEST_MINOR_VERSION} or later. Update it.`);
  }
  if (!process.env.JSC_SIGNAL_FOR_GC) webkit().JSConfigureSignalForGC(SIGNAL_FOR_WEBKIT);
  watchSockets((socket, plug) => plugListeners.get(socket)?.(plug));
  const made = webkit().webkit_web_context_new_ephemeral();
  // WebKit would save the file in the user's folder without a word.
  connect(made, 'download-started', ['ptr'], (download) => webkit().webkit_download_cancel(download));
  return made;
}
