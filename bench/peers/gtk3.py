"""The benchmark's screens in GTK 3: form, table ROWS, or controls COUNT."""
import sys
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk

CITIES = ["Accra", "Bergen", "Cusco", "Dhaka", "Essen", "Fukuoka", "Graz"]


def form():
    box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=8, margin=24)
    plans = Gtk.Box(spacing=20)
    free = Gtk.RadioButton(label="Free")
    plans.add(free)
    plans.add(Gtk.RadioButton(label="Pro", group=free))
    volume = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 100, 1)
    volume.set_value(50)
    country = Gtk.ComboBoxText()
    for name in ("Chile", "Japan", "Kenya"):
        country.append_text(name)
    country.set_active(0)
    rows = [("Name", Gtk.Entry()), ("Password", Gtk.Entry(visibility=False)), (None, Gtk.CheckButton(label="Subscribe")),
            ("Plan", plans), ("Volume", volume), ("Country", country), ("Notes", Gtk.TextView(height_request=74)),
            (None, Gtk.Button(label="Submit", halign=Gtk.Align.END))]
    for name, control in rows:
        if name:
            box.add(Gtk.Label(label=name, xalign=0))
        box.add(control)
    return box, (400, 582)


def table(count):
    store = Gtk.ListStore(str, str, int)
    for index in range(count):
        store.append([f"Row {index + 1}", CITIES[index % len(CITIES)], index * 7919 % 10000])
    view = Gtk.TreeView(model=store)
    for column, name in enumerate(("Name", "City", "Amount")):
        view.append_column(Gtk.TreeViewColumn(name, Gtk.CellRendererText(), text=column))
        view.get_column(column).set_expand(column < 2)
    return Gtk.ScrolledWindow(child=view), (1280, 800)


def controls(count):
    box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
    for index in range(count):
        box.add((Gtk.CheckButton if index % 2 else Gtk.Button)(label=f"Control {index}"))
    return Gtk.ScrolledWindow(child=box), (400, 582)


content, size = globals()[sys.argv[1]](*map(int, sys.argv[2:]))
window = Gtk.Window(title="Peer", child=content)
window.set_default_size(*size)
window.show_all()
Gtk.main()
