import type { Pointer } from '../ffi.js';
import { defineStruct, defineTable } from './binder.js';

export const EventType = {
  motion: 3,
  press: 4,
  doublePress: 5,
  triplePress: 6,
  release: 7,
  keyPress: 8,
  keyRelease: 9,
  enter: 10,
  leave: 11,
  selectionRequest: 18,
  client: 28,
  scroll: 31,
  touchBegin: 37,
  touchUpdate: 38,
  touchEnd: 39,
  touchCancel: 40,
} as const;
/** Motion, buttons, crossings, scrolling by steps and smoothly, and touch. */
export const POINTER_EVENTS = 0x4 | 0x300 | 0x3000 | 0xa00000 | 0x400000;
export const WindowFlag = {
  iconified: 2,
  maximized: 4,
  fullscreen: 16,
  focused: 128,
  tiled: 256,
} as const;
export const TypeHint = { dialog: 1, popupMenu: 9, tooltip: 10 } as const;
export const Gravity = { northWest: 1, northEast: 3, southWest: 7, static: 10 } as const;
export const AnchorHint = { flipX: 1, flipY: 2, slide: 12 } as const;
export const DragAction = { copy: 2, move: 4 } as const;
export const NEW_OWNER = 0;
export const CROSSING_GRAB = 1;
export const ALL_POINTING_DEVICES = 7;
export const SOURCE_TOUCHPAD = 6;
export const HINT_MAX_SIZE = 4;
/** A `GdkWindowAttr` for an input-only child of one pixel. */
export const UNSEEN_CHILD = Int32Array.of(0, 0, 0, 0, 0, 1, 1, 1, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0);

const HEADER = { type: 'int', window: 'void *', sent: 'int8_t' };
type Fields<Pointers extends string, Numbers extends string> = Record<'window' | Pointers, Pointer | null> &
  Record<'type' | 'sent' | Numbers, number>;

export const AnyEvent = defineStruct<Fields<never, never>>(HEADER);
export const KeyEventStruct = defineStruct<
  Fields<'string', 'time' | 'state' | 'keyval' | 'length' | 'keycode' | 'group'>
>({
  ...HEADER,
  time: 'uint32_t',
  state: 'uint32_t',
  keyval: 'uint32_t',
  length: 'int',
  string: 'void *',
  keycode: 'uint16_t',
  group: 'uint8_t',
});
export const ButtonEvent = defineStruct<
  Fields<'axes' | 'device', 'time' | 'x' | 'y' | 'state' | 'button' | 'rootX' | 'rootY'>
>({
  ...HEADER,
  time: 'uint32_t',
  x: 'double',
  y: 'double',
  axes: 'void *',
  state: 'uint32_t',
  button: 'uint32_t',
  device: 'void *',
  rootX: 'double',
  rootY: 'double',
});
export const CrossingEvent = defineStruct<Fields<'subwindow', 'time' | 'x' | 'y' | 'rootX' | 'rootY' | 'mode'>>({
  ...HEADER,
  subwindow: 'void *',
  time: 'uint32_t',
  x: 'double',
  y: 'double',
  rootX: 'double',
  rootY: 'double',
  mode: 'int',
});
export const SelectionEvent = defineStruct<Record<'selection' | 'target', Pointer> & Fields<never, never>>({
  ...HEADER,
  selection: 'void *',
  target: 'void *',
});
export const OwnerChangeEvent = defineStruct<Fields<'owner', 'reason'>>({ ...HEADER, owner: 'void *', reason: 'int' });
/** As far as an `XGenericEventCookie` goes. Every `XEvent` is at least as long. */
export const XEvent = defineStruct<
  Record<'type' | 'serial' | 'sent' | 'display' | 'extension' | 'extensionType', number>
>({ type: 'int', serial: 'unsigned long', sent: 'int', display: 'uintptr_t', extension: 'int', extensionType: 'int' });
export const Rectangle = defineStruct<Record<'x' | 'y' | 'width' | 'height', number>>({
  x: 'int',
  y: 'int',
  width: 'int',
  height: 'int',
});

export const gdk = defineTable(
  { soname: 'libgdk-3.so.0', debian: 'libgtk-3-0', fedora: 'gtk3' },
  {
    gdk_set_program_class: ['void', 'str'],
    gdk_atom_intern: ['ptr', 'str', 'bool'],
    gdk_atom_name: ['ptr?', 'ptr'],

    gdk_display_get_default: ['ptr'],
    gdk_display_get_default_screen: ['ptr', 'ptr'],
    gdk_display_get_default_seat: ['ptr?', 'ptr'],
    gdk_display_get_n_monitors: ['int', 'ptr'],
    gdk_display_get_monitor: ['ptr', 'ptr', 'int'],
    gdk_display_get_app_launch_context: ['ptr', 'ptr'],
    gdk_display_flush: ['void', 'ptr'],
    gdk_display_sync: ['void', 'ptr'],
    gdk_screen_get_resolution: ['double', 'ptr'],
    gdk_screen_get_rgba_visual: ['ptr?', 'ptr'],
    gdk_screen_is_composited: ['bool', 'ptr'],
    gdk_monitor_get_geometry: ['void', 'ptr', 'mem'],
    gdk_monitor_get_model: ['str?', 'ptr'],
    gdk_monitor_get_scale_factor: ['int', 'ptr'],
    gdk_monitor_is_primary: ['bool', 'ptr'],
    gdk_seat_get_pointer: ['ptr?', 'ptr'],
    gdk_seat_get_keyboard: ['ptr?', 'ptr'],
    gdk_seat_grab: ['int', 'ptr', 'ptr', 'int', 'bool', 'ptr?', 'ptr?', 'ptr?', 'ptr?'],
    gdk_seat_ungrab: ['void', 'ptr'],
    gdk_device_get_source: ['int', 'ptr'],
    gdk_keymap_get_for_display: ['ptr', 'ptr'],
    gdk_keymap_translate_keyboard_state: ['bool', 'ptr', 'uint', 'int', 'int', 'mem', 'mem', 'mem', 'mem'],
    gdk_cursor_new_from_name: ['ptr?', 'ptr', 'str'],
    gdk_pixbuf_get_from_surface: ['ptr', 'ptr', 'int', 'int', 'int', 'int'],

    gdk_window_new: ['ptr', 'ptr', 'mem', 'int'],
    gdk_window_destroy: ['void', 'ptr'],
    gdk_window_get_state: ['int', 'ptr'],
    gdk_window_get_origin: ['void', 'ptr', 'mem', 'mem'],
    gdk_window_get_frame_clock: ['ptr', 'ptr'],
    gdk_window_is_visible: ['bool', 'ptr'],
    gdk_window_move: ['void', 'ptr', 'int', 'int'],
    gdk_window_add_filter: ['void', 'ptr?', 'ptr', 'ptr'],
    gdk_window_remove_filter: ['void', 'ptr?', 'ptr', 'ptr'],
    gdk_window_focus: ['void', 'ptr', 'uint'],
    gdk_window_set_modal_hint: ['void', 'ptr', 'bool'],
    gdk_window_set_cursor: ['void', 'ptr', 'ptr?'],
    gdk_window_set_event_compression: ['void', 'ptr', 'bool'],
    gdk_window_move_to_rect: ['void', 'ptr', 'mem', 'int', 'int', 'int', 'int', 'int'],
    gdk_window_show_window_menu: ['bool', 'ptr', 'ptr'],
    gdk_frame_clock_request_phase: ['void', 'ptr', 'int'],

    gdk_event_handler_set: ['void', 'ptr', 'ptr', 'ptr?'],
    gdk_event_new: ['ptr', 'int'],
    gdk_event_put: ['void', 'ptr'],
    gdk_event_copy: ['ptr', 'ptr'],
    gdk_event_free: ['void', 'ptr'],
    gdk_event_set_device: ['void', 'ptr', 'ptr?'],
    gdk_event_get_source_device: ['ptr?', 'ptr'],
    gdk_event_get_time: ['uint', 'ptr'],
    gdk_event_get_state: ['bool', 'ptr', 'mem'],
    gdk_event_get_coords: ['bool', 'ptr', 'mem', 'mem'],
    gdk_event_get_scroll_deltas: ['bool', 'ptr', 'mem', 'mem'],
    gdk_event_get_scroll_direction: ['bool', 'ptr', 'mem'],
    gdk_event_get_event_sequence: ['ptr?', 'ptr'],

    gdk_drag_context_list_targets: ['ptr?', 'ptr'],
    gdk_drag_context_get_actions: ['int', 'ptr'],
    gdk_drag_context_get_suggested_action: ['int', 'ptr'],
    gdk_drag_context_get_selected_action: ['int', 'ptr'],
    gdk_drag_get_selection: ['ptr', 'ptr'],
    gdk_drag_status: ['void', 'ptr', 'int', 'uint'],

    gdk_x11_display_get_xdisplay: ['ptr', 'ptr'],
    gdk_x11_display_get_user_time: ['uint', 'ptr'],
    gdk_x11_screen_supports_net_wm_hint: ['bool', 'ptr', 'ptr'],
    gdk_x11_window_lookup_for_display: ['ptr?', 'ptr', 'long'],
    gdk_x11_window_get_xid: ['long', 'ptr'],
    gdk_wayland_display_get_wl_display: ['ptr', 'ptr'],
    gdk_wayland_display_query_registry: ['bool', 'ptr', 'str'],
    gdk_wayland_display_set_startup_notification_id: ['void', 'ptr', 'str'],
    gdk_wayland_window_export_handle: ['bool', 'ptr', 'ptr', 'ptr', 'ptr?'],
    gdk_wayland_window_unexport_handle: ['void', 'ptr'],

    // GDK links these from Xlib and libwayland.
    XConnectionNumber: ['int', 'ptr'],
    XGetInputFocus: ['void', 'ptr', 'mem', 'mem'],
    XSetIOErrorHandler: ['void', 'ptr'],
    XSetIOErrorExitHandler: ['void', 'ptr', 'ptr', 'ptr'],
    wl_proxy_marshal_array_constructor: ['ptr?', 'ptr', 'uint', 'mem', 'ptr'],
    wl_display_get_fd: ['int', 'ptr'],
  },
);
