"""A GTK 3 program that breaks the audit's rules. With the argument "trap", it traps the keyboard too."""
import sys
import gi

gi.require_version("Gdk", "3.0")
gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, Gtk

style = Gtk.CssProvider()
style.load_from_data(b"""
  window { background: white; }
  #faint { color: #999; }
  #enough { color: #767676; }
  #tiny { min-width: 0; min-height: 0; padding: 4px; border-color: black; }
""")
Gtk.StyleContext.add_provider_for_screen(Gdk.Screen.get_default(), style, Gtk.STYLE_PROVIDER_PRIORITY_USER)

tiny = Gtk.Button(name="tiny", halign=Gtk.Align.START)
tiny.get_accessible().set_name("Tiny")
sticky = Gtk.Button(label="Sticky")
if "trap" in sys.argv:
    sticky.connect("key-press-event", lambda *_: True)

box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=6)
for each in (
    Gtk.Button(label="Fine"),
    Gtk.Entry(),
    Gtk.Label(label="Faint text", name="faint"),
    Gtk.Label(label="Grey that is just dark enough", name="enough"),
    tiny,
    Gtk.Button(label="Mouse only", can_focus=False),
    sticky,
):
    box.add(each)
window = Gtk.Window(title="Faulty", border_width=12, child=box)
window.show_all()
Gtk.main()
