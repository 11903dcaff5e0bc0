"""Sends input to mutter. Each line of standard input is a method of its RemoteDesktop session, in JSON."""
import json
import sys

from gi.repository import Gio, GLib

bus = Gio.bus_get_sync(Gio.BusType.SESSION)
REMOTE, CAST = "org.gnome.Mutter.RemoteDesktop", "org.gnome.Mutter.ScreenCast"


def call(name, path, interface, method, signature="", *values):
    arguments = GLib.Variant(f"({signature})", values)
    return bus.call_sync(name, path, interface, method, arguments, None, 0, -1, None).unpack()


(session,) = call(REMOTE, "/org/gnome/Mutter/RemoteDesktop", REMOTE, "CreateSession")
(session_id,) = call(REMOTE, session, "org.freedesktop.DBus.Properties", "Get", "ss", f"{REMOTE}.Session", "SessionId")
link = {"remote-desktop-session-id": GLib.Variant("s", session_id)}
(cast,) = call(CAST, "/org/gnome/Mutter/ScreenCast", CAST, "CreateSession", "a{sv}", link)
call(REMOTE, session, f"{REMOTE}.Session", "Start")
# Positions are given within a stream. One that is added after the start stays idle, and needs no PipeWire.
(stream,) = call(CAST, cast, f"{CAST}.Session", "RecordMonitor", "sa{sv}", "", {})
print("ready", flush=True)

for line in sys.stdin:
    method, signature, *values = json.loads(line)
    call(REMOTE, session, f"{REMOTE}.Session", method, signature, *([stream] if signature[0] == "s" else []), *values)
    print("sent", flush=True)
