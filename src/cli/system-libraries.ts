import type { Library } from '../../native/ffi.js';
import { fontconfig } from '../../native/fontconfig.js';
import { gst } from '../../native/gstreamer.js';
import { gtk } from '../../native/gtk/gtk.js';
import { webkit } from '../../native/gtk/webkit.js';
import { waylandClient } from '../../native/wayland-client.js';
import { waylandCursor } from '../../native/wayland-cursor.js';
import { xcbCursor } from '../../native/xcb-cursor.js';
import { xcb } from '../../native/xcb.js';
import { xkbcommonX11 } from '../../native/xkbcommon-x11.js';
import { xkbcommon } from '../../native/xkbcommon.js';

export interface SystemLibrary {
  readonly load: Library<unknown>;
  readonly purpose: string;
  /** Packages depend on all but the optional ones. No window opens without an essential one. */
  readonly need: 'essential' | 'usual' | 'optional';
  /** Its package on Arch Linux. */
  readonly arch: string;
}

/** What Mullion loads, less the C library and those that come with one of these. */
export const SYSTEM_LIBRARIES: readonly SystemLibrary[] = [
  { load: fontconfig, purpose: 'fonts', need: 'essential', arch: 'fontconfig' },
  { load: xkbcommon, purpose: 'the keyboard', need: 'essential', arch: 'libxkbcommon' },
  { load: xcb, purpose: 'windows on X11', need: 'usual', arch: 'libxcb' },
  { load: xkbcommonX11, purpose: 'the keyboard on X11', need: 'usual', arch: 'libxkbcommon-x11' },
  { load: xcbCursor, purpose: 'themed cursors on X11', need: 'usual', arch: 'xcb-util-cursor' },
  { load: waylandClient, purpose: 'windows on Wayland', need: 'usual', arch: 'wayland' },
  { load: waylandCursor, purpose: 'cursors on Wayland', need: 'usual', arch: 'wayland' },
  { load: gtk, purpose: 'the GTK backend', need: 'optional', arch: 'gtk3' },
  { load: webkit, purpose: 'the web view', need: 'optional', arch: 'webkit2gtk-4.1' },
  { load: gst, purpose: 'video', need: 'optional', arch: 'gstreamer' },
];
