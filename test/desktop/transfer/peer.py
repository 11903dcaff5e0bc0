"""A GTK 3 window to drag from and drop on. Usage: peer.py TYPE PAYLOAD. It prints what happens, a line each."""
import json
import os
import sys

import gi

gi.require_version('Gtk', '3.0')
gi.require_version('Gdk', '3.0')
from gi.repository import Gdk, Gtk

target, payload = sys.argv[1:]
ACTIONS = Gdk.DragAction.COPY | Gdk.DragAction.MOVE


def say(*words):
    print(*words, flush=True)


def action_of(context):
    return {Gdk.DragAction.COPY: 'copy', Gdk.DragAction.MOVE: 'move'}.get(context.get_selected_action(), 'none')


def on_received(_widget, context, _x, _y, data, _info, _time):
    say('received', action_of(context), json.dumps(data.get_data().decode(), ensure_ascii=False))


def on_motion(_widget, context, *_):
    say('over', action_of(context))
    return False


def on_failed(_widget, _context, reason):
    say('failed', reason.value_nick)
    return True


area = Gtk.EventBox()
style = Gtk.CssProvider()
style.load_from_data(b'* { background: rgb(20, 180, 60) }')
area.get_style_context().add_provider(style, Gtk.STYLE_PROVIDER_PRIORITY_USER)
targets = [Gtk.TargetEntry.new(target, 0, 0)]
area.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, targets, ACTIONS)
area.drag_dest_set(Gtk.DestDefaults.ALL, targets, ACTIONS)
area.connect('button-press-event', lambda *_: say('pressed'))
area.connect('drag-begin', lambda *_: say('began'))
area.connect('drag-data-get', lambda _w, _c, data, *_: data.set(data.get_target(), 8, payload.encode()))
area.connect('drag-data-delete', lambda *_: say('deleted'))
area.connect('drag-failed', on_failed)
area.connect('drag-end', lambda *_: say('ended'))
area.connect('drag-motion', on_motion)
area.connect('drag-leave', lambda *_: say('left'))
area.connect('drag-data-received', on_received)

window = Gtk.Window(title=f'Peer {os.getpid()}', decorated=False)
window.set_default_size(500, 500)
window.add(area)
window.connect('configure-event', lambda _w, event: say('at', event.x))
window.connect('focus-in-event', lambda *_: say('ready'))
window.show_all()
Gtk.main()
