"""A GTK 3 program for the locators. It prints what was filled in."""
import json
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk

window = Gtk.Window(title="Order", border_width=12)
box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=6)
window.add(box)


def labelled(text, widget):
    row = Gtk.Box(spacing=6)
    row.add(Gtk.Label(label=text, mnemonic_widget=widget))
    row.pack_start(widget, True, True, 0)
    box.add(row)
    return widget


name = labelled("Name", Gtk.Entry(text="old"))
name.get_accessible().set_accessible_id("customer")
password = labelled("Password", Gtk.Entry(visibility=False))
subscribe = Gtk.CheckButton(label="Subscribe")
free = Gtk.RadioButton(label="Free")
pro = Gtk.RadioButton(label="Pro", group=free)
for each in subscribe, free, pro:
    box.add(each)
volume = labelled("Volume", Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 100, 1))
volume.set_draw_value(False)
volume.set_round_digits(0)
volume.set_value(50)
country = labelled("Country", Gtk.ComboBoxText())
for each in "Chile", "Japan", "Kenya":
    country.append_text(each)
country.set_active(0)

items = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
for number in range(1, 31):
    item = Gtk.Button(label=f"Item {number}")
    item.connect("clicked", lambda button: print(button.get_label(), flush=True))
    items.add(item)
scroller = Gtk.ScrolledWindow(min_content_height=100)
scroller.add(items)
box.add(scroller)


def submit(_button):
    values = {
        "name": name.get_text(),
        "password": password.get_text(),
        "subscribe": subscribe.get_active(),
        "pro": pro.get_active(),
        "volume": round(volume.get_value()),
        "country": country.get_active_text(),
    }
    print(json.dumps(values), flush=True)
    dialog = Gtk.Dialog(title="Thanks", transient_for=window, modal=True)
    dialog.get_content_area().add(Gtk.Label(label="Your order is on its way."))
    dialog.add_button("Close", 0)
    dialog.connect("response", lambda *_: dialog.destroy())
    dialog.show_all()


button = Gtk.Button(label="Submit")
button.connect("clicked", submit)
box.add(button)
box.add(Gtk.Button(label="Refund", sensitive=False))
window.set_default_size(360, -1)
window.show_all()
Gtk.main()
