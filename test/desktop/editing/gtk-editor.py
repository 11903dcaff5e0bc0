"""An entry and a text view of the GTK named by the argument, 3 or 4, that report what each key did to them.

Each line of input sets one of them up, and is answered with "ready". F12 then prints the state after each key since.
"""
import json
import sys

import gi

FOUR = sys.argv[1] == "4"
gi.require_version("Gtk", f"{sys.argv[1]}.0")
gi.require_version("Gdk", f"{sys.argv[1]}.0")
from gi.repository import Gdk, GLib, Gtk

MODIFIERS = (Gdk.KEY_Shift_L, Gdk.KEY_Control_L)
STYLE = b'* { font-family: "DejaVu Sans Mono"; font-size: 20px; }'

Gtk.init() if FOUR else Gtk.init([])
settings = Gtk.Settings.get_default()
settings.props.gtk_enable_animations = False
settings.props.gtk_cursor_blink = False
settings.props.gtk_error_bell = False
styles = Gtk.CssProvider()
styles.load_from_data(STYLE)
window = Gtk.Window(title="GTK editor", decorated=False)
window.set_default_size(600, 300)
fixed = Gtk.Fixed()
if FOUR:
    Gtk.StyleContext.add_provider_for_display(Gdk.Display.get_default(), styles, 800)
    clipboard = window.get_clipboard()
    window.set_child(fixed)
else:
    Gtk.StyleContext.add_provider_for_screen(Gdk.Screen.get_default(), styles, 800)
    clipboard = Gtk.Clipboard.get(Gdk.SELECTION_CLIPBOARD)
    window.add(fixed)

editor = None
script = None
states = []


def say(word, value=None):
    print(word, json.dumps(value), flush=True)


def size_of(widget, text):
    return widget.create_pango_layout(text).get_pixel_size()


class Entry:
    def __init__(self, text, anchor, caret):
        self.widget = self.outer = Gtk.Entry(text=text, visibility=script["kind"] != "password", width_chars=45)
        self.range = (anchor, caret)

    def select(self):
        self.widget.select_region(*self.range)

    def state(self):
        caret = (self.widget.get_delegate() if FOUR else self.widget).props.cursor_position
        bounds = self.widget.get_selection_bounds()[-2:] or (caret, caret)
        return self.widget.get_text(), sum(bounds) - caret, caret


class TextView:
    def __init__(self, text, anchor, caret):
        self.widget = Gtk.TextView(wrap_mode=Gtk.WrapMode.WORD_CHAR)
        self.buffer = self.widget.get_buffer()
        self.buffer.set_text(text, -1)
        self.range = (caret, anchor)
        self.outer = Gtk.ScrolledWindow()
        self.outer.set_child(self.widget) if FOUR else self.outer.add(self.widget)
        width, height = size_of(window, "0" * 100)
        self.outer.set_size_request(int(width / 100 * (script["columns"] + 0.5)), height * script["rows"])

    def select(self):
        self.buffer.select_range(*map(self.buffer.get_iter_at_offset, self.range))

    def state(self):
        marks = (self.buffer.get_selection_bound(), self.buffer.get_insert())
        return self.buffer.props.text, *(self.buffer.get_iter_at_mark(mark).get_offset() for mark in marks)


def after_frames(count, then):
    def tick(*_):
        nonlocal count
        count -= 1
        if count == 0:
            GLib.idle_add(then, priority=GLib.PRIORITY_LOW)
        return count > 0

    window.add_tick_callback(tick)


def load(*_):
    global editor, script
    line = sys.stdin.readline()
    if not line:
        sys.exit()
    script = json.loads(line)
    states.clear()
    if editor:
        fixed.remove(editor.outer)
    editor = (TextView if script["kind"] == "view" else Entry)(script["text"], script["anchor"], script["caret"])
    editor.widget.set_editable(not script["readOnly"])
    fixed.put(editor.outer, 0, 0)
    if not FOUR:
        fixed.show_all()
    editor.widget.grab_focus()
    editor.select()
    clipboard.set(script["clipboard"]) if FOUR else clipboard.set_text(script["clipboard"], -1)
    after_frames(2, lambda: say("ready", size_of(window, "0" * 100)[0] / 100))
    return True


def report():
    _, anchor, caret = state = editor.state()
    # GTK 4 pastes some time after the key, and the window manager holds clicks back while keys go by.
    if (script["pastes"] and state == states[-1]) or ("doubleClick" in script and anchor == caret):
        return after_frames(1, report)
    states.append(state)
    finish = lambda text: say("states", {"states": states[1:], "clipboard": text})
    if FOUR:
        clipboard.read_text_async(None, lambda _, result: finish(clipboard.read_text_finish(result)))
    else:
        finish(clipboard.wait_for_text())


def before_key(keyval):
    if keyval == Gdk.KEY_F12:
        if not states:
            states.append(editor.state())
        report()
    elif keyval not in MODIFIERS:
        states.append(editor.state())
    return keyval == Gdk.KEY_F12


if FOUR:
    keys = Gtk.EventControllerKey(propagation_phase=Gtk.PropagationPhase.CAPTURE)
    keys.connect("key-pressed", lambda _, keyval, *rest: before_key(keyval))
    window.add_controller(keys)
else:
    window.connect("key-press-event", lambda _, event: before_key(event.keyval))
    fixed.show()
window.connect("notify::is-active", lambda *_: window.is_active() and say("active"))
window.fullscreen()
window.present()
GLib.io_add_watch(sys.stdin, GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, load)
GLib.MainLoop().run()
