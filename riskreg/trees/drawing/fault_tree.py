"""Draws a fault tree, whole or on sheets joined by transfer triangles."""

import itertools
from collections.abc import Collection, Iterable, Iterator, Sequence

from reportlab.graphics.shapes import Drawing

from riskreg.documents.blocks import Block, Text
from riskreg.documents.cells import dotted, one_line, plain
from riskreg.documents.colours import ACCENT, INK, MUTED, WHITE
from riskreg.documents.fonts import wrap
from riskreg.documents.sketch import LEADING, Point, Sketch
from riskreg.i18n import _
from riskreg.trees.drawing import fault_parts, sheets, symbols
from riskreg.trees.drawing.fault_parts import Nodes, Part, Place, Target
from riskreg.trees.drawing.inputs import FaultNode

BOX = 79.0
PITCH = 85.0
TYPE = 7.0
STRIP = 9.0  # the height of the line for a name or a value
MOST_LINES = 5
STEM = 4.0
DROP = 15.0  # from under a symbol to the next level
REPEATED = "#fff0c2"
Spread = list[tuple[Part, Point]]  # the parts on a sheet, each with its top left corner


def fault_tree_drawing(
    nodes: Nodes, top: str, *, collapsed: Collection[str] = (), most_nodes: int = 600
) -> Drawing:
    """The tree in one picture. Gates past `most_nodes` are drawn collapsed."""
    painter = _Painter(nodes, top)
    return painter.draw([[(fault_parts.whole(nodes, top, collapsed, most_nodes), (0, 0))]])[0]


def fault_tree_figures(
    nodes: Nodes, top: str, title: str = "", *, most_sheets: int = sheets.MOST_SHEETS
) -> list[Block]:
    """A figure for each sheet, sized for a landscape page."""
    painter = _Painter(nodes, top, paged=True)
    levels = max(2, int((sheets.HEIGHT + DROP) / painter.step))
    parts = fault_parts.parts(nodes, top, int(sheets.WIDTH / PITCH), levels)
    spreads = list(itertools.islice(_pack(parts, painter.step), most_sheets + 1))
    blocks = sheets.captioned(painter.draw(spreads[:most_sheets]), title, not spreads[most_sheets:])
    notes = []
    if any(count > 1 for count in painter.uses.values()):
        notes.append(_("A shaded box marked ×n is one event that feeds n inputs of this tree."))
    if any(nodes[key].common_cause for key in painter.uses):
        notes.append(_("Events marked CCF have a common cause, so they are not independent."))
    if painter.transfers:
        notes.append(_("A numbered triangle continues at the gate that carries its number."))
    return [*blocks, Text(" ".join(notes), "note")] if notes else blocks


def _pack(parts: Iterable[Part], step: float) -> Iterator[Spread]:
    """Small parts share a sheet, in rows."""
    spread: Spread = []
    x = y = bottom = 0.0
    for part in parts:
        width, height = part.width * PITCH, part.levels * step
        if x + width > sheets.WIDTH + 1e-6:
            x, y = 0, bottom + DROP
        if spread and y + height > sheets.HEIGHT + DROP:
            yield spread
            spread, x, y, bottom = [], 0, 0, 0
        spread.append((part, (x, y)))
        x, bottom = x + width + DROP, max(bottom, y + height)
    yield spread


def _shows_name(node: FaultNode) -> bool:
    return bool(node.name) and node.label not in ("", node.name)


def _words(node: FaultNode) -> str:
    return node.label or node.name


class _Painter:
    def __init__(self, nodes: Nodes, top: str, paged: bool = False) -> None:
        self.nodes = nodes
        self.paged = paged
        self.uses = fault_parts.count_uses(nodes, top)
        self.homes: dict[Target, int] = {}  # the sheet on which each gate is developed
        self.transfers: dict[Target, int] = {}
        self.box = max(self._height(nodes[key]) for key in self.uses)
        self.step = self.box + STEM + symbols.SIZE + DROP

    @staticmethod
    def _height(node: FaultNode) -> float:
        lines = len(wrap(plain(_words(node)), BOX - 5, TYPE, most=MOST_LINES))
        return max(2, lines) * TYPE * LEADING + 5 + STRIP * (_shows_name(node) + bool(node.value))

    def draw(self, spreads: Sequence[Spread]) -> list[Drawing]:
        places = [
            (number, place)
            for number, spread in enumerate(spreads, 1)
            for part, _corner in spread
            for place in part.places
        ]
        self.homes = {place.target: number for number, place in places if place.children}
        for _number, place in places:
            if not place.children and place.target in self.homes:
                self.transfers.setdefault(place.target, len(self.transfers) + 1)
        return [self._sheet(spread) for spread in spreads]

    def _sheet(self, spread: Spread) -> Drawing:
        width = max(x + part.width * PITCH for part, (x, _y) in spread)
        height = max(y + part.levels * self.step for part, (_x, y) in spread)
        sketch = Sketch(width, height - DROP + 7)
        for part, (left, top) in spread:
            spots = [
                (left + (column + 0.5) * PITCH, top + 1 + place.level * self.step)
                for place, column in zip(part.places, part.columns, strict=True)
            ]
            for place, spot in zip(part.places, spots, strict=True):
                self._wires(
                    sketch, place, spot, [(part.places[i], spots[i]) for i in place.children]
                )
            for place, spot in zip(part.places, spots, strict=True):
                self._node(sketch, place, *spot)
        return sketch.drawing

    def _wires(
        self, sketch: Sketch, place: Place, spot: Point, below: list[tuple[Place, Point]]
    ) -> None:
        x, base = spot[0], spot[1] + self.box
        bus = spot[1] + self.step - 6
        inhibit = self.nodes[place.key].kind == "inhibit" and len(below) == 2
        ends = []
        for child, end in below:
            if inhibit and self.nodes[child.key].kind == "conditioning":  # enters from the side
                side = base + STEM + symbols.SIZE / 2
                sketch.line([(x, side), (end[0], side), end])
            else:
                sketch.line([(end[0], bus), end])
                ends.append(end[0])
        sketch.line([(x, base), (x, bus if ends else base + STEM)])
        if ends:
            sketch.line([(min(x, *ends), bus), (max(x, *ends), bus)])

    def _node(self, sketch: Sketch, place: Place, x: float, y: float) -> None:
        node = self.nodes[place.key]
        closed = bool(node.inputs) and not place.children
        data = {"kind": node.kind, "parent": place.parent}
        data["collapsed"] = "true" * (closed and place.target not in self.homes)
        title = dotted(node.name, node.label, node.value)
        repeats = 1 if place.start and closed else self.uses[place.key]
        fill = REPEATED if repeats > 1 else WHITE
        with sketch.node(place.key, title, node.link, **data):
            dash = (3, 2) if place.start else ()
            sketch.rect(x - BOX / 2, y, BOX, self.box, fill, INK, 0.8, dash=dash)
            self._texts(sketch, place, x, y)
            top = y + self.box + STEM
            if closed:
                self._transfer(sketch, place, x, top)
            elif symbols.is_gate(node.kind):
                self._gate(sketch, place, x, top)
            else:
                symbols.draw_event(sketch, x, top, node.kind, fill)
            if node.common_cause:
                sketch.text(x - 13, top + 12, _("CCF"), TYPE - 0.5, "end", bold=True)
            if repeats > 1:
                sketch.text(x + 16, top + 2, f"×{repeats}", TYPE, bold=True)

    def _texts(self, sketch: Sketch, place: Place, x: float, y: float) -> None:
        node, bottom = self.nodes[place.key], y + self.box - 1
        words = _words(node)
        if place.start:
            facts = {"first": place.start + 1, "name": one_line(node.name or words)}
            words = _("Inputs from no. %(first)s of %(name)s") % facts
        else:
            strips = [(node.value, True, ACCENT), (node.name * _shows_name(node), False, MUTED)]
            for text, bold, colour in (strip for strip in strips if strip[0]):
                size = TYPE if bold else TYPE - 1
                sketch.label(x, bottom - STRIP / 2, text, BOX - 4, size, "middle", bold, colour, 1)
                bottom -= STRIP
        most = int((bottom - y) / (TYPE * LEADING))
        sketch.label(x, (y + 1 + bottom) / 2, words, BOX - 5, TYPE, most=min(most, MOST_LINES))

    def _gate(self, sketch: Sketch, place: Place, x: float, top: float) -> None:
        node = self.nodes[place.key]
        if number := self.transfers.get(place.target):
            sketch.line([(x, top - 2), (x - 27, top - 2), (x - 27, top)])
            symbols.draw_triangle(sketch, x - 27, top, str(number), 16)
        symbols.draw_gate(sketch, x, top, node.kind, f"{node.minimum}/{len(node.inputs) or 'n'}")

    def _transfer(self, sketch: Sketch, place: Place, x: float, top: float) -> None:
        symbols.draw_triangle(sketch, x, top, str(self.transfers.get(place.target, "+")))
        if self.paged:
            where = sheets.sheet_name(self.homes.get(place.target))
            sketch.text(x, top + 24.5, where, TYPE - 0.5, "middle", colour=MUTED)
