"""Faults that are scrolled away, in GTK 3 or 4 as the argument says. One pane lies inside another."""
import sys
import gi

VERSION = sys.argv[1]
gi.require_version("Gdk", f"{VERSION}.0")
gi.require_version("Gtk", f"{VERSION}.0")
from gi.repository import GLib, Gtk


def column(*children):
    box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=6)
    for child in children:
        box.add(child) if VERSION == "3" else box.append(child)
    return box


def pane(height, *children):
    return Gtk.ScrolledWindow(child=column(*children), height_request=height, hscrollbar_policy=Gtk.PolicyType.NEVER)


def pale(text):
    return Gtk.Label(label=f'<span color="#bbb">{text}</span>', use_markup=True)


def gap():
    return Gtk.Box(height_request=700)


def labelled(text, field):
    return column(Gtk.Label(label=f"_{text}", use_underline=True, mnemonic_widget=field), field)


Gtk.init()
editor = Gtk.TextView(height_request=40)
editor.get_buffer().set_text("Keep this")
window = Gtk.Window(title="Scrolled", default_width=400)
window.set_property(
    "child",
    pane(
        300,
        Gtk.Box(height_request=60),
        Gtk.Button(label="First"),
        pale("Pale at the top"),
        labelled("City", Gtk.Entry(text="Oslo")),
        labelled("Note", editor),
        gap(),
        Gtk.Button(label="Middle"),
        pane(120, Gtk.Label(label="Top of the box"), gap(), pale("Pale in a box")),
        gap(),
        Gtk.Button(label="Mouse only", can_focus=False),
        pale("Pale at the end"),
    ),
)
window.show_all() if VERSION == "3" else window.present()
GLib.MainLoop().run()
