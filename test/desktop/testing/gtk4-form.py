"""A GTK 4 window with the layouts whose places GTK misreports. Each control prints what happens to it."""
import gi

gi.require_versions({"Gdk": "4.0", "Gtk": "4.0"})
from gi.repository import Gdk, Gio, GLib, Gtk

CSS = b".padded { padding: 40px; } .lopsided { padding: 50px 0 0 200px; }"


def say(text):
    print(text, flush=True)


def button(label, **properties):
    widget = Gtk.Button(label=label, **properties)
    widget.connect("clicked", lambda _button: say(f"pressed {label}"))
    return widget


def box(*children, **properties):
    widget = Gtk.Box(**properties)
    for child in children:
        widget.append(child)
    return widget


def named(widget, name):
    widget.update_property([Gtk.AccessibleProperty.LABEL], [name])
    return widget


Gtk.init()
style = Gtk.CssProvider()
try:
    style.load_from_data(CSS)
except TypeError:
    style.load_from_string(CSS.decode())
Gtk.StyleContext.add_provider_for_display(Gdk.Display.get_default(), style, 800)

VERTICAL = Gtk.Orientation.VERTICAL
keys = [button(f"Key {n}", focus_on_click=False, hexpand=True) for n in (1, 2)]
stack = Gtk.Stack()
stack.add_titled(box(*keys, margin_top=30, margin_start=30), "first", "First")
stack.add_titled(button("Behind"), "second", "Second")

items = box(*(button(f"Item {n}") for n in range(1, 31)), orientation=VERTICAL)
menu = Gio.Menu()
for name in ("Cut", "Copy", "Paste"):
    menu.append(name, f"win.{name}")
actions = Gio.SimpleActionGroup()
for name in ("Cut", "Copy", "Paste"):
    action = Gio.SimpleAction(name=name)
    action.connect("activate", lambda action, _value: say(f"chose {action.get_name()}"))
    actions.add_action(action)

country = named(Gtk.DropDown.new_from_strings(["Chile", "Kenya", "Nepal"]), "Country")
country.connect("notify::selected", lambda *_: say(f"country {country.get_selected()}"))

ask = Gtk.Button(label="Ask")
ask.connect("clicked", lambda _button: Gtk.Window(title="Sure?", modal=True, transient_for=window).present())

content = box(
    box(named(Gtk.Entry(), "Name"), Gtk.CheckButton(label="Subscribe"), country, Gtk.MenuButton(label="Edit", menu_model=menu)),
    box(box(button("Off"), sensitive=False), ask),
    box(button("Padded"), css_classes=["padded"]),
    box(button("Lopsided"), button("Beside"), css_classes=["lopsided"]),
    Gtk.StackSwitcher(stack=stack),
    stack,
    Gtk.Revealer(child=Gtk.Label(label="Folded away")),
    Gtk.ScrolledWindow(child=items, vexpand=True, min_content_height=100),
    orientation=VERTICAL,
)
window = Gtk.Window(title="Order", child=content, titlebar=Gtk.HeaderBar(), default_width=600)
window.insert_action_group("win", actions)
window.present()
GLib.MainLoop().run()
