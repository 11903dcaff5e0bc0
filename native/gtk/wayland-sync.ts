import { defineLibrary, type Pointer } from '../ffi.js';
import { createDispatcher, waylandClient } from '../wayland-client.js';
import { gdk } from './gdk.js';

const SYNC = 0;

const wayland = defineLibrary(
  { soname: 'libwayland-client.so.0', debian: 'libwayland-client0', fedora: 'libwayland-client' },
  ({ symbol }) => ({ callbackTable: symbol('wl_callback_interface') }),
);

/** Calls `onDone`, inside C, once the compositor has handled all that GDK has sent. GDK's own way blocks. */
export function syncWayland(gdkDisplay: Pointer, onDone: () => void): void {
  const display = gdk().gdk_wayland_display_get_wl_display(gdkDisplay);
  const callback = gdk().wl_proxy_marshal_array_constructor(
    display,
    SYNC,
    new BigUint64Array(1),
    wayland().callbackTable,
  );
  if (!callback) return;
  const dispatcher = createDispatcher(() => {
    waylandClient().wl_proxy_destroy(callback);
    setImmediate(dispatcher.release);
    onDone();
  });
  waylandClient().wl_proxy_add_dispatcher(callback, dispatcher.address, null, null);
}
