/** The module `mullion_page`: where Orca is on a web page. Orca has no interface for that which all releases share. */
export const PAGE = `
import re, sys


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


def place():
    script = active_script()
    mode = mode_of(script)
    # Up to 46, WebKitGTK has a script of its own, which has structural commands and no modes.
    has_no_modes = derives_from(script, "toolkits.WebKitGtk") and not derives_from(script, "web")
    return {
        "mode": mode,
        "canBrowse": bool(script.useStructuralNavigationModel()) if has_no_modes else mode == "browse",
        "isInBrowser": derives_from(script, "toolkits.Gecko") or derives_from(script, "toolkits.Chromium"),
    }
`;
