"""Reads every program's whole tree over and over, and looks at the source of each event, as a screen reader might."""
import pyatspi
from gi.repository import GLib

count = 0


def look(node):
    global count
    node.name, node.description, node.getRoleName(), node.getState(), node.getAttributes(), node.getIndexInParent()
    node.getRelationSet()
    interfaces = node.get_interfaces()
    if 'Component' in interfaces:
        node.queryComponent().getExtents(pyatspi.DESKTOP_COORDS)
    if 'Text' in interfaces:
        text = node.queryText()
        text.getStringAtOffset(max(0, text.caretOffset), pyatspi.TEXT_GRANULARITY_LINE)
        text.getCharacterExtents(0, pyatspi.WINDOW_COORDS)
    if 'Value' in interfaces:
        node.queryValue().currentValue
    if 'Selection' in interfaces:
        node.querySelection().nSelectedChildren
    if 'Table' in interfaces:
        node.queryTable().getAccessibleAt(node.queryTable().nRows // 2, 0)
    count += 1
    if count % 50 == 0:
        print('read', count, flush=True)


def attempt(action):
    try:
        return action()
    except (GLib.Error, NotImplementedError, LookupError):
        # The object went between two calls. A fault in the program shows in that program's own output.
        return None


pending = []


def step():
    if not pending:
        pending.extend(pyatspi.Registry.getDesktop(0))
    node = pending.pop() if pending else None
    if node is not None:
        attempt(lambda: look(node))
        pending.extend(attempt(lambda: [node.getChildAtIndex(at) for at in range(min(node.childCount, 25))]) or [])
    return True


pyatspi.Registry.registerEventListener(lambda event: attempt(lambda: event.source.name), 'object', 'window')
GLib.timeout_add(5, step, priority=GLib.PRIORITY_DEFAULT)
pyatspi.Registry.start()
