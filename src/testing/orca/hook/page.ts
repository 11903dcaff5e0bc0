/** The module `mullion_page`: where Orca is on a web page. Orca has no interface for that which all releases share. */
export const PAGE = `
import re, sys
from gi.repository import Atspi
import mullion_keys

arrival = None
last_document = None


def member(owner, name):
    """Between 46 and 49, Orca renamed its methods from camel case, a few at a time."""
    camel_case = re.sub("_(.)", lambda match: match[1].upper(), name)
    return getattr(owner, name if hasattr(owner, name) else camel_case)


def manager(module):
    return member(sys.modules[f"orca.{module}"], "get_manager")()


def active_script():
    state = sys.modules.get("orca.orca_state")
    if hasattr(state, "activeScript"):
        return state.activeScript
    return member(manager("script_manager"), "get_active_script")()


def derives_from(script, module):
    return any(kind.__module__ == f"orca.scripts.{module}.script" for kind in type(script).__mro__)


def mode_of(script):
    if not derives_from(script, "web") or not member(script.utilities, "in_document_content")():
        return None
    presenter = sys.modules.get("orca.document_presenter")
    if presenter:
        is_in_focus_mode = presenter.get_presenter().in_focus_mode(script.app)
    else:
        is_in_focus_mode = member(script, "in_focus_mode")()
    return "focus" if is_in_focus_mode else "browse"


def can_browse(script):
    if derives_from(script, "web"):
        return mode_of(script) == "browse"
    # Up to 45, WebKitGTK has a script of its own, with structural commands and no modes.
    return derives_from(script, "toolkits.WebKitGtk") and getattr(script, "useStructuralNavigationModel", bool)()


def browser_of(script):
    return next((name for name in ("Gecko", "Chromium") if derives_from(script, f"toolkits.{name}")), None)


def place():
    script = active_script()
    return {"mode": mode_of(script), "canBrowse": bool(can_browse(script)), "isInBrowser": bool(browser_of(script))}


def relay(*key):
    browser = browser_of(active_script())
    return mullion_keys.relay(browser is not None, browser == "Chromium", *key)


def forget_navigation():
    """After a browse command, Orca takes each move of the focus for its own until it hears of another key or a click."""
    script = active_script()
    if not derives_from(script, "web"):
        return
    for flag in ("_lastCommandWasCaretNav", "_lastCommandWasStructNav"):
        if hasattr(script, flag):
            setattr(script, flag, False)
    names = ("caretNavigation", "structuralNavigation", "caret_navigation", "structural_navigation")
    modules = [sys.modules.get(f"orca.{kind}_navigator") for kind in ("caret", "structural", "table")]
    navigators = [getattr(script, name, None) for name in names]
    navigators += [member(module, "get_navigator")() for module in modules if module]
    for navigator in navigators:
        if hasattr(navigator, "_last_input_event"):
            navigator._last_input_event = None


def wake_browser_script():
    """Orca 48 starts on the focus that it finds, and then goes back to its default script."""
    if "orca.focus_manager" not in sys.modules or browser_of(active_script()):
        return
    focus = member(manager("focus_manager"), "get_locus_of_focus")()
    scripts = manager("script_manager")
    script = focus and member(scripts, "get_script")(focus.get_application(), focus)
    if browser_of(script):
        member(scripts, "set_active_script")(script, "The focus is in a browser.")


def move_focus_in_silence(accessible):
    if "orca.focus_manager" in sys.modules:
        member(manager("focus_manager"), "set_locus_of_focus")(None, accessible, False)
    else:
        sys.modules["orca.orca"].setLocusOfFocus(None, accessible, False)


def caret_and_key():
    caret = member(active_script().utilities, "get_caret_context")()
    return tuple(caret), mullion_keys.last_key()


def arrive():
    """Tells of the loaded page that Orca is on, if it is on one, and notes where."""
    global arrival, last_document
    wake_browser_script()
    script = active_script()
    document = mode_of(script) and member(script.utilities, "active_document")()
    if not document or document.get_state_set().contains(Atspi.StateType.BUSY):
        return None
    arrival = caret_and_key() if is_at_start(document) else None
    is_new = document != last_document
    last_document = document
    return {"pid": script.app.get_process_id(), "hasStrayed": is_new and is_on_selection(document)}


def is_on_selection(document):
    """Chromium may report what a page has selected from the start as a change, and Orca then goes there."""
    accessible, _offset = member(active_script().utilities, "get_caret_context")()
    while accessible and accessible != document:
        states = accessible.get_state_set()
        if states.contains(Atspi.StateType.FOCUSED):
            return False
        if states.contains(Atspi.StateType.SELECTED):
            return document.get_state_set().contains(Atspi.StateType.FOCUSED)
        accessible = accessible.get_parent()
    return False


def is_at_start(document):
    """Whether the caret is at the top, and not because the page has put the focus there."""
    accessible, offset = member(active_script().utilities, "get_caret_context")()
    while accessible and accessible != document:
        if accessible.get_index_in_parent() > 0 or accessible.get_state_set().contains(Atspi.StateType.FOCUSED):
            return False
        accessible = accessible.get_parent()
    return bool(accessible) and offset <= 0


def step_before_page():
    """Orca starts in the first thing on a page, and so would pass over it in a search for the next of its kind."""
    global arrival
    noted = arrival
    arrival = None
    if not noted or noted != caret_and_key():
        return
    utilities = active_script().utilities
    document = member(utilities, "active_document")()
    move_focus_in_silence(document)
    member(utilities, "set_caret_context")(document, -1)
`;
