import type { Pointer } from '../../native/ffi.js';
import { createCallback } from '../../native/gtk/binder.js';
import { gdk, XEvent } from '../../native/gtk/gdk.js';
import type { Display } from './display.js';

/** FocusIn and FocusOut, which have the same numbers in XInput 2. */
const FOCUS_EVENTS: readonly number[] = [9, 10];
const GENERIC_EVENT = 35;

/**
 * Reports the `GdkWindow` that has the keyboard, whenever that may have changed. GDK's own focus events will not do:
 * they count any grab, such as a window manager's while it moves a window, as a loss. Gives a function that stops it.
 */
export function followX11Focus({ toolkit, loop }: Display, onFocus: (window: Pointer | null) => void): () => void {
  const read = (): void => {
    const focus = new BigUint64Array(1);
    gdk().XGetInputFocus(gdk().gdk_x11_display_get_xdisplay(toolkit.display), focus, new Int32Array(1));
    onFocus(gdk().gdk_x11_window_lookup_for_display(toolkit.display, Number(focus[0])));
  };
  const filter = createCallback(['ptr', 'ptr'], (event) => {
    const { type, extensionType } = XEvent.read(event);
    if (FOCUS_EVENTS.includes(type === GENERIC_EVENT ? extensionType : type)) loop.later(read);
  });
  gdk().gdk_window_add_filter(null, filter.address, filter.data);
  return () => {
    filter.release();
    gdk().gdk_window_remove_filter(null, filter.address, filter.data);
  };
}
