"""The standard symbols of a fault tree. Each hangs from the point (x, top) and is SIZE high."""

from riskreg.documents.colours import INK, WHITE
from riskreg.documents.fonts import text_width
from riskreg.documents.sketch import Point, Sketch, arc, bezier
from riskreg.i18n import _, gettext_noop

SIZE = 24.0
HALF = 13.0
BUBBLE = 2.2
GATE_FILL = "#dce8f5"

GATE_WORDS = {
    "and": gettext_noop("AND"),
    "or": gettext_noop("OR"),
    "not": gettext_noop("NOT"),
    "xor": gettext_noop("XOR"),
    "nand": gettext_noop("NAND"),
    "nor": gettext_noop("NOR"),
    "inhibit": gettext_noop("INH"),
}


def _dome(top: float) -> list[Point]:
    return [(-HALF, SIZE), *arc(0, top + HALF, HALF, HALF, 180, 360), (HALF, SIZE)]


def _hollow(bottom: float) -> list[Point]:
    return bezier((HALF, bottom), (0, bottom - 8), (-HALF, bottom))


def _shield(top: float, bottom: float = SIZE) -> list[Point]:
    side = bezier((0, top), (HALF, top + 5), (HALF, top + 12), (HALF, bottom))
    return side + _hollow(bottom) + [(-x, y) for x, y in reversed(side)]


_GATES: dict[str, list[Point]] = {
    "and": _dome(0),
    "nand": _dome(2 * BUBBLE),
    "or": _shield(0),
    "atleast": _shield(0),
    "nor": _shield(2 * BUBBLE),
    "xor": _shield(0, SIZE - 3),
    "not": [(0, 2 * BUBBLE), (HALF, SIZE), (-HALF, SIZE)],
    "inhibit": [(0, 0), (11, 6), (11, 18), (0, SIZE), (-11, 18), (-11, 6)],
}
_EVENTS: dict[str, list[Point]] = {
    "undeveloped": [(0, 0), (16, 10), (0, 20), (-16, 10)],
    "house": [(0, 0), (10, 8), (10, 20), (-10, 20), (-10, 8)],
    "conditioning": arc(0, 8, 17, 8, 0, 360),
    "basic": arc(0, 10, 10, 10, 0, 360),
}


def is_gate(kind: str) -> bool:
    return kind in _GATES


def _moved(points: list[Point], x: float, top: float) -> list[Point]:
    return [(x + across, top + down) for across, down in points]


def draw_gate(sketch: Sketch, x: float, top: float, kind: str, vote: str) -> None:
    """`vote`, such as 2/3, is written in a k-of-n gate."""
    sketch.polygon(_moved(_GATES[kind], x, top), GATE_FILL)
    if kind in ("not", "nand", "nor"):
        sketch.circle(x, top + BUBBLE, BUBBLE, WHITE)
    if kind == "xor":
        sketch.line(_moved(_hollow(SIZE), x, top))
    word = vote if kind == "atleast" else _(GATE_WORDS[kind])
    down = {"not": 20, "nand": 16, "and": 14.5, "nor": 14, "xor": 11}.get(kind, 12.5)
    size = min(6.5, (13 if kind == "not" else 19) / text_width(word, 1, bold=True))
    sketch.text(x, top + down, word, size, "middle", bold=True)


def draw_event(sketch: Sketch, x: float, top: float, kind: str, fill: str) -> None:
    sketch.polygon(_moved(_EVENTS[kind], x, top), fill)


def draw_triangle(sketch: Sketch, x: float, top: float, text: str, height: float = 19) -> None:
    half = height * 0.62
    sketch.polygon([(x, top), (x + half, top + height), (x - half, top + height)], WHITE, INK)
    size = min(7, half * 1.15 / max(0.1, text_width(text, 1, bold=True)))
    sketch.text(x, top + height * 0.72, text, size, "middle", bold=True)
