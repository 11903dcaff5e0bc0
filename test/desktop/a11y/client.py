"""An independent AT-SPI client. It answers each line of input, a Python expression, with a line of JSON."""
import json
import os
import sys

import pyatspi
from gi.repository import Atspi, Gio, GLib

events = []


def app():
    return next((each for each in pyatspi.Registry.getDesktop(0) if each and each.name == "Form"), None)


def find(name):
    return pyatspi.findDescendant(app(), lambda each: each.name == name and each.getRole() != pyatspi.ROLE_LABEL)


def states(accessible):
    return sorted(Atspi.StateType(state).value_nick for state in accessible.getState().getStates())


def attributes(accessible):
    return dict(each.split(":", 1) for each in accessible.getAttributes())


def relations(accessible):
    return {
        Atspi.RelationType(each.getRelationType()).value_nick: [each.getTarget(at).name for at in range(each.getNTargets())]
        for each in accessible.getRelationSet()
    }


def record(event):
    try:
        source = event.source.name
    except GLib.Error:
        source = None
    data = [event.any_data] if isinstance(event.any_data, str) else []
    events.append([str(event.type), source, event.detail1, *data])


def listen(*types):
    pyatspi.Registry.registerEventListener(record, *types)


def take_events():
    taken = events[:]
    events.clear()
    return taken


def raw(name, path, member, signature, *values):
    """Calls past libatspi, which checks arguments itself. Gives the reply, or the name of the error."""
    address = Gio.bus_get_sync(Gio.BusType.SESSION).call_sync(
        "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress", None, None, 0, -1)[0]
    flags = Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION
    bus = Gio.DBusConnection.new_for_address_sync(address, flags)
    interface, method = member.split(".")
    try:
        arguments = GLib.Variant(f"({signature})", values)
        return bus.call_sync(name, path, f"org.a11y.atspi.{interface}", method, arguments, None, 0, -1).unpack()
    except GLib.Error as error:
        return Gio.DBusError.get_remote_error(error).rsplit(".", 1)[1]
    finally:
        bus.close_sync()


def plain(value):
    return value.name if isinstance(value, Atspi.Accessible) else list(value)


def answer(_source, _condition):
    lines = os.read(0, 65536).decode().splitlines()
    for line in lines:
        try:
            reply = {"value": eval(json.loads(line), globals())}
        except Exception as error:
            reply = {"error": repr(error)}
        print(json.dumps(reply, default=plain), flush=True)
    return bool(lines) or sys.exit()


GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, answer)
pyatspi.Registry.start(gil=False)
