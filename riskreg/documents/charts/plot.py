"""The frame that charts share: axes, grid, reference lines and marked points."""

from dataclasses import dataclass
from typing import Literal

from riskreg.documents.cells import one_line
from riskreg.documents.charts.axes import Span
from riskreg.documents.charts.clip import inside
from riskreg.documents.colours import GRID, INK, MUTED, RULE, WASH, WHITE
from riskreg.documents.fonts import text_width, wrap
from riskreg.documents.sketch import Point, Sketch
from riskreg.i18n import _

WIDTH = 480.0
HEIGHT = 260.0
SIZE = 7.5  # of tick labels and legends
Box = tuple[float, float, float, float]  # left, top, right, bottom


@dataclass(frozen=True)
class Mark:
    """A point singled out, with a label."""

    x: float | None
    y: float | None
    label: str = ""


@dataclass(frozen=True)
class Rule:
    """A reference line where `axis` has `value`."""

    axis: Literal["x", "y"]
    value: float | None
    label: str = ""


def label_room(span: Span) -> float:
    """The width that a vertical axis needs for its labels and title."""
    widest = max((text_width(one_line(label), SIZE) for _at, label in span.ticks), default=0)
    return widest + (24 if span.axis.title else 9)


class Plot:
    """A box on a sketch. Points in it are shares of its width and height, from the lower left."""

    def __init__(self, sketch: Sketch, box: Box) -> None:
        self.sketch = sketch
        self.left, self.top, self.right, self.bottom = box
        self._labels: list[Box] = []

    def at(self, x: float, y: float) -> Point:
        return self.left + x * (self.right - self.left), self.bottom - y * (self.bottom - self.top)

    def x_axis(self, span: Span) -> None:
        free = 0.0
        for value, label in span.ticks:
            x = self.at(span.along(value), 0)[0]
            self.sketch.line([(x, self.top), (x, self.bottom)], GRID if label else WASH, 0.5)
            half = text_width(one_line(label), SIZE) / 2
            if label and x - half >= free and x + half <= self.sketch.width:
                self.sketch.line([(x, self.bottom), (x, self.bottom + 3)], MUTED, 0.6)
                self.sketch.text(x, self.bottom + 10, label, SIZE, "middle", colour=MUTED)
                free = x + half + 5
        middle, width = (self.left + self.right) / 2, self.right - self.left
        self.sketch.label(middle, self.bottom + 24, span.axis.title, width, most=1)

    def y_axis(self, span: Span) -> None:
        free = self.sketch.height
        for value, label in span.ticks:
            y = self.at(0, span.along(value))[1]
            self.sketch.line([(self.left, y), (self.right, y)], GRID if label else WASH, 0.5)
            if label and y <= free:
                self.sketch.line([(self.left - 3, y), (self.left, y)], MUTED, 0.6)
                self.sketch.text(self.left - 6, y, label, SIZE, "end", colour=MUTED)
                free = y - SIZE - 1
        title = wrap(one_line(span.axis.title), self.bottom - self.top, 8, most=1)[0]
        self.sketch.text(6, (self.top + self.bottom) / 2, title, 8, "middle", upward=True)

    def border(self) -> None:
        width, height = self.right - self.left, self.bottom - self.top
        self.sketch.rect(self.left, self.top, width, height, stroke=RULE, weight=0.6)

    def say_empty(self) -> None:
        self.sketch.text(*self.at(0.5, 0.5), _("No values to plot"), 9, "middle", colour=MUTED)

    def rule(self, rule: Rule, span: Span) -> None:
        share = span.share(rule.value)
        if share is None or not inside((share, 0)):
            return
        ends = [(share, 0), (share, 1)] if rule.axis == "x" else [(0, share), (1, share)]
        self.sketch.line([self.at(*end) for end in ends], INK, 0.7, (3, 2))
        self._note(self.at(*ends[1]), rule.label)

    def mark(self, mark: Mark, x: Span, y: Span) -> None:
        across, up = x.share(mark.x), y.share(mark.y)
        if across is None or up is None or not inside((across, up)):
            return
        self.sketch.circle(*self.at(across, up), 4, WHITE, INK, 1)
        self.sketch.circle(*self.at(across, up), 1.8, INK, "")
        self._note(self.at(across, up), mark.label)

    def _note(self, point: Point, label: str) -> None:
        """A label beside a point, in the nearest place inside the box that is still free."""
        if not (label := wrap(one_line(label), (self.right - self.left) / 2, SIZE, most=1)[0]):
            return
        width, (x, y) = text_width(label, SIZE) + 4, point
        places = [
            (left, y + rise - 5, left + width, y + rise + 5)
            for rise in (-8, 8, -19, 19, -30, 30, -41, 41)
            for left in (x + 4, x - 4 - width)
        ]
        box = next(filter(self._is_free, places), places[0])
        self._labels.append(box)
        self.sketch.rect(box[0], box[1], width, 10, WHITE, "", radius=2)
        self.sketch.text(box[0] + 2, box[1] + 5, label, SIZE)

    def _is_free(self, box: Box) -> bool:
        left, top, right, bottom = box
        if left < self.left or right > self.right or top < self.top or bottom > self.bottom:
            return False
        return not any(
            left < other[2] and other[0] < right and top < other[3] and other[1] < bottom
            for other in self._labels
        )


def flow(labels: list[str], width: float, key_width: float) -> list[tuple[float, int, str]]:
    """Legend entries set in rows, as (x, row, label)."""
    places, x, row = [], 0.0, 0
    for label in labels:
        label = wrap(one_line(label), width - key_width, SIZE, most=1)[0]
        needed = key_width + text_width(label, SIZE)
        if x and x + needed > width:
            x, row = 0.0, row + 1
        places.append((x, row, label))
        x += needed + 12
    return places
