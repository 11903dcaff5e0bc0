"""A GTK 3 window that prints the input it gets: a text field, a check box, and a two-colour pad below them."""
import json

import gi

gi.require_version("Gdk", "3.0")
gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, GLib, Gtk

GLib.set_prgname("probe")


def report(*words):
    print(*words, flush=True)


def coloured(css_colour):
    box = Gtk.Box(hexpand=True, vexpand=True)
    style = Gtk.CssProvider()
    style.load_from_data(f"* {{ background: {css_colour}; }}".encode())
    box.get_style_context().add_provider(style, Gtk.STYLE_PROVIDER_PRIORITY_USER)
    return box


def on_key(_window, event):
    action = "keydown" if event.type == Gdk.EventType.KEY_PRESS else "keyup"
    report(action, Gdk.keyval_name(event.keyval), f"keycode={event.hardware_keycode}", f"mask={event.state & 0xFF}")


def on_button(_pad, event):
    action = {4: "press", 5: "double", 6: "triple", 7: "release"}[int(event.type)]
    x, y = pad.translate_coordinates(window, int(event.x), int(event.y))
    report(action, event.button, f"at {x},{y}")


def on_scroll(_pad, event):
    # On Wayland GTK 3 swaps left and right in its discrete events, so there the smooth ones are read.
    is_smooth, dx, dy = event.get_scroll_deltas()
    smooth = "left" if dx < 0 else "right" if dx > 0 else "up" if dy < 0 else "down"
    report("scroll", smooth if is_smooth else event.direction.value_nick)


entry = Gtk.Entry()
entry.get_accessible().set_name("Message")
entry.connect("activate", lambda _: (report("text", json.dumps(entry.get_text(), ensure_ascii=False)), entry.set_text("")))
check = Gtk.CheckButton(label="Urgent")
colours = Gtk.Box(homogeneous=True)
colours.add(coloured("rgb(200, 30, 10)"))
colours.add(coloured("rgb(10, 60, 220)"))
pad = Gtk.EventBox(child=colours)
pad.add_events(Gdk.EventMask.SCROLL_MASK | Gdk.EventMask.SMOOTH_SCROLL_MASK)
pad.connect("button-press-event", on_button)
pad.connect("button-release-event", on_button)
pad.connect("scroll-event", on_scroll)

column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
for child in (entry, check, pad):
    column.add(child)
window = Gtk.Window(title="Probe", child=column)
window.connect("key-press-event", on_key)
window.connect("key-release-event", on_key)
window.connect("focus-in-event", lambda *_: report("focused"))
window.connect("size-allocate", lambda _, box: report("size", f"{box.width}x{box.height}"))
screen = Gdk.Screen.get_default()
report("dpi", round(screen.get_resolution()))
window.fullscreen()
window.show_all()
Gtk.main()
