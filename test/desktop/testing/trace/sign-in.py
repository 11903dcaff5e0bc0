"""A GTK 3 form that is careless with its password: it shows it on request, and prints it with its arguments."""
import os
import sys
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk

print(*sys.argv[1:], os.environ.get("DATABASE", ""), file=sys.stderr, flush=True)
window = Gtk.Window(title="Sign in", border_width=12, default_width=400)
box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=6)
window.add(box)


def labelled(text, widget):
    box.add(Gtk.Label(label=text, mnemonic_widget=widget, xalign=0))
    box.add(widget)
    return widget


labelled("Name", Gtk.Entry())
# Only its role says that this holds a password.
word = labelled("Watchword", Gtk.Entry(visibility=False))
word.connect("activate", lambda _: print("Sent", word.get_text(), file=sys.stderr, flush=True))
show = Gtk.CheckButton(label="Show it")
show.connect("toggled", lambda _: word.set_visibility(show.get_active()))
box.add(show)
box.add(Gtk.Button(label="</pre><script>alert(1)</script><img src=x>"))

# It takes keys, and nothing tells what for.
prompt = Gtk.DrawingArea(can_focus=True, height_request=20)
box.add(prompt)
pad = Gtk.Button(label="Pad")
pad.connect("event", lambda _, event: event.type.value_nick == "2button-press" and bool(print("Double", flush=True)))
box.add(pad)
window.show_all()
print("Ready", flush=True)
Gtk.main()
