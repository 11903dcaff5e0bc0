"""Lays out each line of a JSON list with Pango, and prints where its carets are."""
import ctypes
import json
import sys

import gi

gi.require_version("Pango", "1.0")
gi.require_version("PangoCairo", "1.0")
from gi.repository import Pango, PangoCairo

# Pango rounds advances to whole pixels. At this many times the size, that does not show.
ZOOM = 50
UNIT = ZOOM * Pango.SCALE


def cursor_positions(text):
    """The bindings cannot read the bit fields of PangoLogAttr."""
    is_cursor_position = 1 << 4
    attributes = (ctypes.c_uint32 * (len(text) + 1))()
    ctypes.CDLL("libpango-1.0.so.0").pango_get_log_attrs(text.encode(), -1, -1, None, attributes, len(attributes))
    return [nth for nth, bits in enumerate(attributes) if bits & is_cursor_position]


def measure(text, family, size, language):
    context = PangoCairo.FontMap.get_default().create_context()
    context.set_language(Pango.Language.from_string(language))
    font = Pango.FontDescription.from_string(family)
    font.set_absolute_size(size * UNIT)
    layout = Pango.Layout.new(context)
    layout.set_font_description(font)
    layout.set_text(text, -1)
    data = text.encode()

    stops = [len(text[:nth].encode()) for nth in cursor_positions(text)]
    units = lambda index: len(data[:index].decode().encode("utf-16-le")) // 2
    return {
        "width": layout.get_size()[0] / UNIT,
        "stops": [units(index) for index in stops],
        "leadingEdges": [layout.index_to_pos(index).x / UNIT for index in stops[:-1]],
    }


json.dump([measure(**line) for line in json.load(sys.stdin)], sys.stdout)
