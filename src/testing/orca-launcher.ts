/**
 * Starts the installed Orca with a speech server that prints each utterance as a line of JSON.
 *
 * Orca's own launcher names its process `orca`, and refuses to run beside, or kills, others of that name. This process
 * keeps Python's name, so neither it nor the user's screen reader notices the other.
 */
export const ORCA_LAUNCHER = `
import json, os, sys

# Only utterances go to standard output.
transcript = os.fdopen(os.dup(1), "w", buffering=1)
os.dup2(2, 1)
wanted = json.loads(sys.argv.pop())
sys.argv[0] = "orca"  # Its name on the accessibility bus.

import pyatspi
import gi
gi.require_version("Gdk", "3.0")
from gi.repository import Atspi, Gdk, GLib
from orca import event_manager, orca, orca_state, settings, speech, speechserver


def record(text):
    if text:
        print(json.dumps(text), file=transcript)


class Recorder(speechserver.SpeechServer):
    def speak(self, text=None, acss=None, interrupt=True):
        record(" ".join((text or "").splitlines()).strip())

    def speakCharacter(self, character, acss=None):
        record(character)

    def speakKeyEvent(self, event, acss=None):
        self.speak(f"{event.getKeyName()} {event.getLockingStateString()}")

    def sayAll(self, utterances, progressCallback):
        for context, _voice in utterances:
            self.speak(context.utterance)

    def getInfo(self):
        return ["Recorder", "recorder"]

    def getVoiceFamilies(self):
        return []


def use_recorder():
    speech._speechserver = Recorder()


def answer_when_idle(_source, _condition):
    """Runs at a low priority, and so only once Orca has worked off its queue of events."""
    asked = os.read(0, 4096)
    last_key = getattr(orca_state.lastInputEvent, "time", 0)
    print(f"Caught up with {last_key}\\n" * len(asked), end="", file=sys.stderr, flush=True)
    return bool(asked)


GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, answer_when_idle)
speech.init = use_recorder
# Orca kills itself when a step takes ten seconds, which its start can on a loaded machine.
settings.timeoutTime = 60
# For the same reason: libatspi takes a program for hung after 800 ms, and Orca then leaves out what it would have said.
Atspi.set_timeout(10000, 30000)
# The registry finds clicks by polling the X server, so it reports one now and then, and none on Wayland. If such a
# report overtakes the program's focus event, Orca moves to the control in silence.
event_manager.getManager().ignoreEventTypes(["mouse:button"])

manager = orca.getSettingsManager()
for name in wanted:
    if not hasattr(settings, name):
        sys.exit(f"Orca has no setting {name}. Its settings are listed in orca/settings.py.")
manager.activate(None, {"enableBraille": False, "enableSound": False, **wanted})
sys.path.insert(0, manager.getPrefsDir())
GLib.idle_add(lambda: print("Main loop running", file=sys.stderr, flush=True))
sys.exit(orca.main())
`;
