/** The module `mullion_keys`: counts the keys that Orca hears of, and hands it keys that no program gets. */
export const KEYS = `
import functools, sys, time, types
from gi.repository import Atspi, GLib, GObject

MODIFIERS = {"Shift": 1, "Control": 4, "Alt": 8}
INSERT_KEYSYMS = (0xFF63, 0xFF9E)
LOCKS = 0x12

heard = 0
waiting = []
newest_device = None
grabs = {}
withheld = {}


def count_key(*_event):
    global heard
    heard += 1


def last_key():
    if newest_device:
        return heard
    return getattr(sys.modules["orca.orca_state"].lastInputEvent, "time", 0)


def deliver_later(deliver):
    if not waiting:
        GLib.timeout_add(5, deliver_next)
    waiting.append(deliver)


def deliver_next():
    deliver = waiting.pop(0)
    if waiting:
        GLib.timeout_add(5, deliver_next)
    deliver()


def delay_releases(device):
    """Orca runs a command a millisecond after its key goes down. If the key is up by then, which no hand can do, flat
    review on 51 starts again from the focus."""
    connect = device.connect

    def connect_in_turn(signal, callback, *data):
        def receive(*event):
            if signal == "key-pressed" and not waiting:
                return callback(*event)
            deliver_later(lambda: callback(*event))

        return connect(signal, receive if signal in ("key-pressed", "key-released") else callback, *data)

    device.connect = connect_in_turn


def watch_grabs():
    add = Atspi.Device.add_key_grab
    remove = Atspi.Device.remove_key_grab

    def add_and_note(device, key, *rest):
        grab = add(device, key, *rest)
        grabs[grab] = types.SimpleNamespace(keycode=key.keycode, keysym=key.keysym, modifiers=key.modifiers)
        return grab

    def remove_and_forget(device, grab):
        grabs.pop(grab, None)
        return remove(device, grab)

    Atspi.Device.add_key_grab = add_and_note
    Atspi.Device.remove_key_grab = remove_and_forget


def watch_devices():
    def counting(create):
        def create_and_count(*arguments):
            global newest_device
            device = create(*arguments)
            if GObject.signal_lookup("key-pressed", Atspi.Device):
                device.connect("key-pressed", count_key)
                device.connect("key-released", count_key)
                delay_releases(device)
            else:
                device.add_key_watcher(count_key)
            newest_device = device.weak_ref()
            return device
        return staticmethod(create_and_count)

    for name in ("new", "new_full"):
        if hasattr(Atspi.Device, name):
            setattr(Atspi.Device, name, counting(getattr(Atspi.Device, name)))


def notify(is_down, keycode, keysym, modifiers):
    """Up to 45, it gives whether Orca takes the key for itself."""
    from gi.repository import Gdk
    character = chr(Gdk.keyval_to_unicode(keysym))
    text = character if character.isprintable() else ""
    if newest_device:
        newest_device().notify_key(is_down, keycode, keysym, modifiers, text)
        return False
    kind = Atspi.EventType.KEY_PRESSED_EVENT if is_down else Atspi.EventType.KEY_RELEASED_EVENT
    event = types.SimpleNamespace(
        type=kind, id=keysym, hw_code=keycode, modifiers=modifiers, event_string=text, timestamp=time.monotonic_ns()
    )
    return sys.modules["orca.event_manager"].getManager()._processKeyboardEvent(event)


def press(names):
    """Takes modifiers and the names of keysyms. Gives false if the layout lacks a key."""
    from gi.repository import Gdk
    modifiers = sum(MODIFIERS.get(name, 0) for name in names)
    keys = []
    for keysym in [Gdk.keyval_from_name(name) for name in names if name not in MODIFIERS]:
        _found, entries = Gdk.Keymap.get_default().get_entries_for_keyval(keysym)
        if not entries:
            return False
        keys.append((min(entries, key=lambda entry: entry.group).keycode, keysym))
    for key in keys:
        deliver_later(functools.partial(notify, True, *key, modifiers))
    for key in reversed(keys):
        deliver_later(functools.partial(notify, False, *key, modifiers))
    return True


def is_grabbed(keycode, keysym, modifiers):
    if any(held in INSERT_KEYSYMS for held in withheld.values()):
        return True
    return any(
        (grab.keycode == keycode or grab.keysym == keysym) and grab.modifiers == modifiers & ~LOCKS
        for grab in grabs.values()
    )


def relay(is_in_browser, is_unreported, is_down, keycode, modifiers, group):
    """Does for a browser what a compositor's keyboard monitor would. Gives whether the key is Orca's alone."""
    from gi.repository import Gdk
    depends_on_reports = not newest_device or newest_device().__gtype__.name == "AtspiDeviceLegacy"
    if keycode not in withheld and not (is_in_browser and depends_on_reports):
        return False
    keysym = Gdk.Keymap.get_default().translate_keyboard_state(keycode, Gdk.ModifierType(modifiers), group)[1]
    if is_down:
        is_orcas = bool(newest_device) and is_grabbed(keycode, keysym, modifiers)
    else:
        is_orcas = withheld.pop(keycode, None) is not None
    is_consumed = (is_orcas or is_unreported) and notify(is_down, keycode, keysym, modifiers)
    if is_down and (is_orcas or is_consumed):
        withheld[keycode] = keysym
        return True
    return is_orcas
`;
