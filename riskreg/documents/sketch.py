"""Draws a reportlab `Drawing` in points from the top left corner, with colours as #rrggbb."""

import contextlib
import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal

from reportlab.graphics import shapes
from reportlab.lib.colors import Color, HexColor

from riskreg.documents import colours, fonts
from riskreg.documents.cells import one_line, plain
from riskreg.documents.colours import INK

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
LEADING = 1.2


class Node(shapes.Group):
    """Shapes that stand for one thing, which a page can name, select or link."""

    def __init__(self, key: str, title: str, link: str, data: dict[str, str]) -> None:
        super().__init__()
        self._facts = key, title, link, data  # reportlab refuses new public attributes

    def facts(self) -> tuple[str, str, str, dict[str, str]]:
        return self._facts


solid = functools.lru_cache(maxsize=256)(HexColor)


def paint(colour: str) -> Color | None:
    return solid(colour) if colours.valid(colour) else None


def hex_colour(colour: Color | None) -> str:
    return "" if colour is None else "#" + colour.hexval()[2:]


def arc(x: float, y: float, rx: float, ry: float, start: float, end: float) -> list[Point]:
    """Points along an ellipse between two angles in degrees, close enough to look smooth."""
    steps = max(3, math.ceil(abs(end - start) / 30 * math.sqrt(max(rx, ry))))
    angles = (math.radians(start + (end - start) * step / steps) for step in range(steps + 1))
    return [(x + rx * math.cos(angle), y + ry * math.sin(angle)) for angle in angles]


def bezier(*controls: Point, steps: int = 12) -> list[Point]:
    """Points along a Bézier curve (de Casteljau's construction)."""
    curve = []
    for step in range(steps + 1):
        points, t = list(controls), step / steps
        while len(points) > 1:
            pairs = itertools.pairwise(points)
            points = [(a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) for a, b in pairs]
        curve.append(points[0])
    return curve


def _pen(stroke: str, weight: float, dash: Sequence[float] = ()) -> dict[str, Any]:
    pen = {"strokeColor": paint(stroke), "strokeWidth": weight, "strokeLineJoin": 1}
    return pen | {"strokeDashArray": list(dash)} if dash else pen


class Sketch:
    """An empty `fill` or `stroke` paints nothing."""

    def __init__(self, width: float, height: float) -> None:
        self.width = width
        self.height = height
        self.drawing = shapes.Drawing(width, height)
        self._group: shapes.Group = self.drawing

    @contextlib.contextmanager
    def node(self, key: str = "", title: str = "", link: str = "", **data: str) -> Iterator[None]:
        """In SVG, what is drawn inside is one `<g data-node=key data-…>` with a tooltip."""
        outer, self._group = self._group, Node(key, title, link, data)
        outer.add(self._group)
        try:
            yield
        finally:
            self._group = outer

    def _flat(self, points: Sequence[Point]) -> list[float]:
        return [value for x, y in points for value in (x, self.height - y)]

    def line(
        self,
        points: Sequence[Point],
        stroke: str = INK,
        weight: float = 0.8,
        dash: Sequence[float] = (),
    ) -> None:
        if len(points) > 1:
            self._group.add(shapes.PolyLine(self._flat(points), **_pen(stroke, weight, dash)))

    def polygon(
        self, points: Sequence[Point], fill: str = "", stroke: str = INK, weight: float = 0.8
    ) -> None:
        pen = _pen(stroke, weight)
        self._group.add(shapes.Polygon(self._flat(points), fillColor=paint(fill), **pen))

    def rect(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        fill: str = "",
        stroke: str = INK,
        weight: float = 0.8,
        radius: float = 0,
        dash: Sequence[float] = (),
    ) -> None:
        box = x, self.height - y - height, width, height, radius, radius
        self._group.add(shapes.Rect(*box, fillColor=paint(fill), **_pen(stroke, weight, dash)))

    def ellipse(
        self,
        x: float,
        y: float,
        rx: float,
        ry: float,
        fill: str = "",
        stroke: str = INK,
        weight: float = 0.8,
    ) -> None:
        pen = _pen(stroke, weight)
        self._group.add(shapes.Ellipse(x, self.height - y, rx, ry, fillColor=paint(fill), **pen))

    def circle(
        self,
        x: float,
        y: float,
        radius: float,
        fill: str = "",
        stroke: str = INK,
        weight: float = 0.8,
    ) -> None:
        self.ellipse(x, y, radius, radius, fill, stroke, weight)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 8,
        anchor: Anchor = "start",
        bold: bool = False,
        colour: str = INK,
        upward: bool = False,
    ) -> None:
        """One line, whose capitals are centred on `y`. `upward` turns it to read from below."""
        if not (text := one_line(text)):
            return
        font = fonts.typeface(bold).name
        look = {"fontName": font, "fontSize": size, "textAnchor": anchor}
        drop = 0.35 * size
        if upward:
            string = shapes.String(0, -drop, text, fillColor=paint(colour), **look)
            self._group.add(shapes.Group(string, transform=(0, 1, -1, 0, x, self.height - y)))
        else:
            y = self.height - y - drop
            self._group.add(shapes.String(x, y, text, fillColor=paint(colour), **look))

    def label(
        self,
        x: float,
        y: float,
        text: str,
        width: float,
        size: float = 8,
        anchor: Anchor = "middle",
        bold: bool = False,
        colour: str = INK,
        most: int = 3,
    ) -> None:
        """Text wrapped to `width` in at most `most` lines, centred on `y`."""
        lines = fonts.wrap(plain(text), width, size, bold, most)
        top = y - (len(lines) - 1) * size * LEADING / 2
        for index, line in enumerate(lines):
            self.text(x, top + index * size * LEADING, line, size, anchor, bold, colour)
