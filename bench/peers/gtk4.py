"""The sign-up form in GTK 4."""
import gi

gi.require_version("Gtk", "4.0")
from gi.repository import GLib, Gtk

box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=8, margin_top=24, margin_start=24, margin_end=24)
plans = Gtk.Box(spacing=20)
free = Gtk.CheckButton(label="Free", active=True)
plans.append(free)
plans.append(Gtk.CheckButton(label="Pro", group=free))
volume = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 100, 1)
volume.set_value(50)
rows = [("Name", Gtk.Entry()), ("Password", Gtk.PasswordEntry()), (None, Gtk.CheckButton(label="Subscribe")),
        ("Plan", plans), ("Volume", volume), ("Country", Gtk.DropDown.new_from_strings(["Chile", "Japan", "Kenya"])),
        ("Notes", Gtk.TextView(height_request=74)), (None, Gtk.Button(label="Submit", halign=Gtk.Align.END))]
for name, control in rows:
    if name:
        box.append(Gtk.Label(label=name, xalign=0))
    box.append(control)
Gtk.Window(title="Peer", child=box, default_width=400, default_height=582).present()
GLib.MainLoop().run()
