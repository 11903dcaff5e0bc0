"""An IBus engine that prints what the real daemon tells it. F1 deletes surrounding text, and F2 forwards keys."""
import json

import gi

gi.require_version("IBus", "1.0")
from gi.repository import GLib, IBus


def report(*values):
    print(json.dumps(values, ensure_ascii=False), flush=True)


class Probe(IBus.Engine):
    __gtype_name__ = "Probe"

    def do_enable(self):
        self.get_surrounding_text()

    def do_set_cursor_location(self, *rect):
        report("caret", *rect)

    def do_set_content_type(self, purpose, _hints):
        report("purpose", IBus.InputPurpose(purpose).value_nick)

    def do_set_surrounding_text(self, text, caret, anchor):
        report("surrounding", text.get_text(), caret, anchor)

    def do_process_key_event(self, keysym, _code, state):
        if state & IBus.ModifierType.RELEASE_MASK:
            return False
        report("key", IBus.keyval_name(keysym))
        if keysym == IBus.KEY_F1:
            self.delete_surrounding_text(-2, 3)
        elif keysym == IBus.KEY_F2:
            self.forward_key_event(IBus.KEY_BackSpace, 14, 0)
            self.forward_key_event(IBus.KEY_x, 45, 0)
        return keysym in (IBus.KEY_F1, IBus.KEY_F2)


bus = IBus.Bus()
factory = IBus.Factory.new(bus.get_connection())
factory.add_engine("probe", Probe)
component = IBus.Component(name="org.example.Probe")
component.add_engine(IBus.EngineDesc(name="probe", layout="default"))
bus.register_component(component)
bus.set_global_engine_async("probe", -1, None, lambda *_: report("ready"))
GLib.MainLoop().run()
