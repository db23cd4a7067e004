"""Horizontal bars, Pareto charts and histograms."""

import dataclasses
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from reportlab.graphics.shapes import Drawing

from riskreg.documents import colours
from riskreg.documents.cells import cell_text, in_one_notation, one_line
from riskreg.documents.charts.axes import Axis, Span, fit
from riskreg.documents.charts.plot import HEIGHT, SIZE, WIDTH, Plot, Rule, label_room
from riskreg.documents.colours import ACCENT, INK, MUTED, WHITE
from riskreg.documents.fonts import text_width
from riskreg.documents.sketch import Sketch
from riskreg.i18n import _

FILL = colours.tint(ACCENT, 0.45)


@dataclass(frozen=True)
class Bar:
    label: str
    value: float | None
    colour: str = ""
    link: str = ""  # followed on pages only


def bar_chart(
    bars: Sequence[Bar],
    axis: Axis | None = None,
    *,
    rules: Sequence[Rule] = (),
    width: float = WIDTH,
) -> Drawing:
    """Bars in the order given, each with its value printed. An infinite one fills its row."""
    axis = axis or Axis()
    values = [bar.value for bar in bars] + [rule.value for rule in rules]
    if axis.scale == "log":  # the smallest value needs a bar too
        values += [value / 2 for value in values if value]
    span = fit(axis, [0, *values], 5)
    plot = _bars(bars, span, width, top=4)
    for rule in rules:
        plot.rule(dataclasses.replace(rule, axis="x"), span)
    return plot.sketch.drawing


def pareto_chart(
    bars: Sequence[Bar],
    title: str = "",
    *,
    most: int = 15,
    total: float | None = None,
    width: float = WIDTH,
) -> Drawing:
    """The `most` largest bars, and their running share of the total.

    The total is that of all the bars; pass it when `bars` holds only the largest.
    """
    known = [bar for bar in bars if bar.value is not None and 0 <= bar.value < math.inf]
    total = total or sum(bar.value or 0 for bar in known)
    largest = sorted(known, key=lambda bar: -(bar.value or 0))[:most]
    span = fit(Axis(title), [0, *(bar.value for bar in largest)], 5)
    plot = _bars(largest, span, width, top=28)
    if total:
        sums = itertools.accumulate(bar.value or 0 for bar in largest)
        _running_share(plot, [min(1, part / total) for part in sums])
    return plot.sketch.drawing


def _running_share(plot: Plot, shares: list[float]) -> None:
    sketch, colour = plot.sketch, colours.SERIES[1]
    title = _("Cumulative share (line)")
    sketch.text(plot.at(0.5, 0)[0], 6, title, 8, "middle", colour=colour)
    for percent in range(0, 101, 20):
        x = plot.at(percent / 100, 0)[0]
        sketch.line([(x, plot.top - 3), (x, plot.top)], colour, 0.6)
        sketch.text(x, plot.top - 9, f"{percent}%", SIZE, "middle", colour=colour)
    points = [plot.at(share, 1 - (row + 0.5) / len(shares)) for row, share in enumerate(shares)]
    sketch.line(points, colour, 1.2)
    for point in points:
        sketch.circle(*point, 2.2, WHITE, colour, 1)


def _bars(bars: Sequence[Bar], span: Span, width: float, top: float) -> Plot:
    kind = span.axis.format
    texts = [cell_text(item, kind) for item in in_one_notation([b.value for b in bars], kind)]
    widest = max((text_width(one_line(bar.label), SIZE) for bar in bars), default=0)
    label_width = min(widest + 1, width * 0.42)
    pitch = 21 if widest > label_width else 15
    value_width = max((text_width(text, SIZE, bold=True) for text in texts), default=0)
    bottom = top + max(pitch * len(bars), 30)
    sketch = Sketch(width, bottom + (32 if span.axis.title else 18))
    plot = Plot(sketch, (label_width + value_width + 16, top, width - 16, bottom))
    plot.x_axis(span)
    zero = min(1, max(0, span.share(0) or 0))
    for row, (bar, text) in enumerate(zip(bars, texts, strict=True)):
        share = 1 if bar.value == math.inf else span.share(bar.value)
        start, end = sorted((zero, zero if share is None else min(1, max(0, share))))
        x, y = plot.at(start, 1 - (row + 0.5) / len(bars))
        with sketch.node(title=f"{one_line(bar.label)}: {text}", link=bar.link):
            sketch.label(label_width + 1, y, bar.label, label_width, SIZE, "end", most=2)
            sketch.text(plot.left - 6, y, text, SIZE, "end", bold=True)
            if end > start:
                fill = colours.valid(bar.colour) or FILL
                sketch.rect(x, y - 5, plot.at(end, 0)[0] - x, 10, fill, MUTED, 0.4)
    plot.border()
    if not bars:
        plot.say_empty()
    return plot


def histogram(
    edges: Sequence[float],
    counts: Sequence[float],
    x: Axis | None = None,
    y_title: str = "",
    *,
    rules: Sequence[Rule] = (),
    width: float = WIDTH,
    height: float = HEIGHT * 0.8,
) -> Drawing:
    """`counts[i]` lies between `edges[i]` and `edges[i + 1]`."""
    across = fit(x or Axis(), [*edges, *(rule.value for rule in rules if rule.axis == "x")], 7)
    whole = all(isinstance(count, int) for count in counts)
    up = fit(Axis(y_title, low=0, format="integer" if whole else "auto"), counts, 5)
    sketch = Sketch(width, height)
    plot = Plot(sketch, (label_room(up), 6, width - 16, height - (32 if across.axis.title else 18)))
    plot.x_axis(across)
    plot.y_axis(up)
    for (low, high), count in zip(itertools.pairwise(edges), counts, strict=False):
        start, end, rise = across.share(low), across.share(high), up.share(count)
        if end is not None and rise and rise > 0 and end >= 0 and (start or 0) <= 1:
            left, top = plot.at(max(0, start or 0), rise)
            wide = max(1, plot.at(min(1, end), 0)[0] - left)
            sketch.rect(left, top, wide, plot.bottom - top, FILL, INK, 0.3)
    plot.border()
    for rule in rules:
        plot.rule(rule, across if rule.axis == "x" else up)
    if not any(counts):
        plot.say_empty()
    return sketch.drawing
