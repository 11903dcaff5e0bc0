"""Measures one program from outside, through XTest, XDamage and /proc. Takes a job as JSON, and prints JSON."""
import glob
import json
import os
import select
import signal
import subprocess
import sys
import time

from Xlib import X, XK, display, error
from Xlib.ext import damage, xtest

PATIENCE = 60
# Smoothed text has many shades, and a blank or half-built window has few.
SHADES_OF_TEXT = 40

screen = display.Display()
screen.damage_query_version()
root = screen.screen().root
job = json.loads(sys.argv[1])


def next_damage(timeout):
    """When the next damage came, or None."""
    deadline = time.perf_counter() + timeout
    while True:
        while screen.pending_events():
            if screen.next_event().type == screen.extension_event.DamageNotify:
                return time.perf_counter()
        left = deadline - time.perf_counter()
        if left <= 0 or not select.select([screen], [], [], left)[0]:
            return None


def wait_until_still(quiet):
    deadline = time.perf_counter() + PATIENCE
    while next_damage(quiet) and time.perf_counter() < deadline:
        pass


def window_with_text():
    listed = root.get_full_property(screen.intern_atom("_NET_CLIENT_LIST"), X.AnyPropertyType)
    for number in listed.value if listed else []:
        window = screen.create_resource_object("window", number)
        try:
            pixels = window.get_image(0, 0, 200, 160, X.ZPixmap, 0xFFFFFFFF).data
        except error.XError:
            continue
        if len(set(pixels[1::4])) > SHADES_OF_TEXT:
            return window
    return None


def family(pid):
    children = [int(child) for path in glob.glob(f"/proc/{pid}/task/*/children") for child in open(path).read().split()]
    return [pid] + [member for child in children for member in family(child)]


def total(pattern, value_of):
    return sum(value_of(open(path).read()) for pid in family(program.pid) for path in glob.glob(pattern.format(pid)))


def processor_ms():
    return total("/proc/{}/task/*/schedstat", lambda text: int(text.split()[0])) / 1e6


def launch():
    watch = root.damage_create(damage.DamageReportRawRectangles)
    root.change_attributes(event_mask=X.PropertyChangeMask)
    screen.sync()
    start = time.perf_counter()
    started = subprocess.Popen(job["command"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
    at = start
    # The window manager may list a window only after it has been painted, so that news counts as a reason to look too.
    while screen.pending_events() or select.select([screen], [], [], PATIENCE)[0]:
        while screen.pending_events():
            if screen.next_event().type == screen.extension_event.DamageNotify:
                at = time.perf_counter()
        if window := window_with_text():
            # The text may have come while we looked.
            at = next_damage(0) or at
            screen.damage_destroy(watch)
            root.change_attributes(event_mask=0)
            return started, window, (at - start) * 1000
    os.killpg(started.pid, signal.SIGKILL)
    sys.exit(f"{job['command']} drew no text.")


def answer_time(press, release, detail):
    wait_until_still(0.03)
    xtest.fake_input(screen, press, detail)
    start = time.perf_counter()
    screen.flush()
    at = next_damage(0) if press == X.ButtonPress else next_damage(2)
    xtest.fake_input(screen, release, detail)
    screen.flush()
    return ((at or next_damage(2) or sys.exit(f"{job['command']} did not answer.")) - start) * 1000


def keys():
    """Types a sentence, rubs it out, and types another."""
    first, second = "the quick brown fox jumps", "over a rather lazy dog"
    symbols = [*map(ord, first), *[XK.XK_BackSpace] * len(first), *map(ord, second)]
    return [answer_time(X.KeyPress, X.KeyRelease, screen.keysym_to_keycode(symbol)) for symbol in symbols]


def memory():
    return total("/proc/{}/smaps_rollup", lambda text: int(text.split("Pss:")[1].split()[0])) / 1024


def idle():
    """Frames and wake-ups of the main thread in ten seconds, once the caret rests and V8 has finished shrinking its heap."""
    time.sleep(30)
    while next_damage(0):
        pass
    wakes = lambda: int(open(f"/proc/{program.pid}/schedstat").read().split()[2])
    before, frames, end = wakes(), 0, time.perf_counter() + 10
    while next_damage(end - time.perf_counter()):
        frames += 1
    return {"frames": frames, "wakeUps": wakes() - before}


def scroll():
    window.warp_pointer(400, 400)
    wait_until_still(0.3)
    steps, before = 240, processor_ms()
    times = [answer_time(X.ButtonPress, X.ButtonRelease, 5) for _ in range(steps)]
    return {"processor": (processor_ms() - before) / steps, "times": times}


def walk():
    """As a screen reader's first look at a window: the role, name and states of everything in it."""
    import pyatspi

    def visit(node):
        node.getRole(), node.name, node.getState()
        return 1 + sum(visit(child) for child in node)

    deadline = time.perf_counter() + PATIENCE
    while not (found := [app for app in pyatspi.Registry.getDesktop(0) if app and app.get_process_id() == program.pid]):
        if time.perf_counter() > deadline:
            sys.exit(f"{job['command']} is not on the accessibility bus.")
        time.sleep(0.1)
    start = time.perf_counter()
    return {"nodes": visit(found[0]), "time": (time.perf_counter() - start) * 1000}


program, window, launched = launch()
try:
    results = {"launch": launched}
    window.damage_create(damage.DamageReportRawRectangles)
    screen.sync()
    time.sleep(1.5 if job["measures"] else 0)
    for name in job["measures"]:
        results[name] = globals()[name]()
    print(json.dumps(results))
finally:
    os.killpg(program.pid, signal.SIGKILL)
    program.wait()
