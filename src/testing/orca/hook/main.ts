/**
 * Python that runs inside Orca. To hear and pace a release that may still change, it uses only GLib, libatspi and the
 * settings. What it must ask Orca itself about a web page is all in `page.ts`.
 */
import { KEYS } from './keys.js';
import { PAGE } from './page.js';

/**
 * A `sitecustomize.py`. Orca names its process `orca`, and refuses to run beside, or kills, others of that name. With
 * this it keeps the name that it was started by, so the user's screen reader never notices it.
 */
const KEEP_PROCESS_NAME = `
import sys, types
sys.argv[0] = "orca"  # Its name on the accessibility bus.
sys.modules["setproctitle"] = types.SimpleNamespace(setproctitle=lambda name: None)
`;

/** What the kit adds to `orca-customizations.py`, Orca's hook for a user's own code. */
export const LOAD_HOOK = '\nimport mullion_hook\n';

/** The module `mullion_hook`. It reads its plan from `plan.json` beside it. */
const HOOK = `
import importlib, json, os, sys, traceback
from xml.sax.saxutils import escape
import gi
gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, Gio, GLib
import mullion_keys, mullion_page

unread = b""


def tell(line):
    print(line, file=sys.stderr, flush=True)


def answer(request):
    handlers = {
        "catch-up": mullion_keys.last_key,
        "press": mullion_keys.press,
        "relay": mullion_page.relay,
        "place": mullion_page.place,
        "arrive": mullion_page.arrive,
        "step-before-page": mullion_page.step_before_page,
        "forget-navigation": mullion_page.forget_navigation,
        "fix-setting": fix_setting,
    }
    try:
        return {"value": handlers[request["name"]](*request["arguments"])}
    except Exception:
        return {"error": traceback.format_exc()}


def answer_when_idle(_source, _condition):
    """Runs at a low priority, and so only once Orca has worked off its queue of events."""
    global unread
    if mullion_keys.waiting:
        return True
    received = os.read(0, 4096)
    *lines, unread = (unread + received).split(b"\\n")
    for line in lines:
        tell(f"Answer {json.dumps(answer(json.loads(line)))}")
    return bool(received)


def ignore_mouse_buttons():
    """The registry finds clicks by polling the X server, so it reports one now and then, and none on Wayland. If such
    a report overtakes the program's focus event, Orca moves to the control in silence."""
    def but_for_buttons(method):
        return lambda listener, event: event.startswith("mouse:button") or method(listener, event)

    for name in ("register", "deregister"):
        setattr(Atspi.EventListener, name, but_for_buttons(getattr(Atspi.EventListener, name)))


def keep_objects_alive():
    """Orca caches what it knows of an object by the object's address. When a new object gets the address of one that
    has gone, Orca may give it the other's label, or pass over it."""
    kept = {}
    address_of = Atspi.Accessible.__hash__

    def keep(accessible):
        address = address_of(accessible)
        kept[address] = accessible
        return address

    Atspi.Accessible.__hash__ = keep


def set_in_module(name, value, _places):
    settings = importlib.import_module("orca.settings")
    if not hasattr(settings, name):
        return False
    setattr(settings, name, value)
    return True


def set_in_gsettings(name, value, places):
    for place in places:
        schema = Gio.SettingsSchemaSource.get_default().lookup(place["schema"], True)
        if not schema or not schema.has_key(place["key"]):
            continue
        key = schema.get_key(place["key"])
        wanted = place["value"]
        try:
            variant = GLib.Variant(key.get_value_type().dup_string(), wanted)
        except (TypeError, OverflowError):
            variant = None
        if variant is None or not key.range_check(variant):
            raise ValueError(f"The setting {name} cannot be {json.dumps(value)}.")
        Gio.Settings.new_full(schema, None, place["path"]).set_value(place["key"], variant)
        return True
    return False


def apply_settings(plan):
    put = set_in_gsettings if plan["usesGSettings"] else set_in_module
    for setting in plan["settings"]:
        if put(setting["name"], setting["value"], setting["places"]):
            continue
        if not setting["isKnown"]:
            raise ValueError(f"Orca has no setting {setting['name']}. Its settings are listed in orca/settings.py.")
        tell(f"Dropped setting {setting['name']}")


def fix_setting(setting, uses_gsettings):
    """Changes a setting of a running Orca. Up to 49, Orca resets the module's values at each change of program."""
    if uses_gsettings:
        set_in_gsettings(setting["name"], setting["value"], setting["places"])
        return
    settings = importlib.import_module("orca.settings")
    fixed = property(lambda _module: setting["value"], lambda _module, _value: None)
    settings.__class__ = type("Settings", (type(settings),), {setting["name"]: fixed})


def adapt_to_old_release():
    """Up to 45, Orca respells text on its way to speech-dispatcher: a bullet becomes "bullet". Tests written for these
    releases expect the text itself, and all of a Say All at once."""
    from orca.speechdispatcherfactory import SpeechServer

    def speak(server, text=None, acss=None, interrupt=True):
        server._client.speak(f"<speak>{escape(text or '')}</speak>")

    def speak_character(server, character, acss=None):
        server._client.char(character)

    def speak_key(server, event, acss=None):
        speak(server, f"{event.getKeyName()} {event.getLockingStateString()}")

    def say_all(server, utterances, _progress):
        for context, _voice in utterances:
            speak(server, context.utterance)

    SpeechServer.speak = speak
    SpeechServer.speakCharacter = speak_character
    SpeechServer.speakKeyEvent = speak_key
    SpeechServer.sayAll = say_all


def install():
    with open(os.path.join(os.path.dirname(__file__), "plan.json"), encoding="utf-8") as file:
        plan = json.load(file)
    apply_settings(plan)
    # libatspi takes a program for hung after 800 ms, and Orca then leaves out what it would have said.
    Atspi.set_timeout(10000, 30000)
    ignore_mouse_buttons()
    if plan["respellsText"]:
        adapt_to_old_release()
    else:
        mullion_keys.watch_devices()
        mullion_keys.watch_grabs()
        keep_objects_alive()
    GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, answer_when_idle)
    tell("Hook installed")


# Orca would go on without a word.
try:
    install()
except Exception as error:
    tell(error if isinstance(error, ValueError) else traceback.format_exc())
    os._exit(1)
`;

/** By their names, for a folder on Orca's `PYTHONPATH`. */
export const HOOK_FILES: Readonly<Record<string, string>> = {
  'sitecustomize.py': KEEP_PROCESS_NAME,
  'mullion_hook.py': HOOK,
  'mullion_keys.py': KEYS,
  'mullion_page.py': PAGE,
};
