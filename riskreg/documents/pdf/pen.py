"""Paints on a PDF canvas in points from the top left corner of the page."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from riskreg.documents import fonts
from riskreg.documents.colours import INK
from riskreg.documents.outlines import Label, Outline
from riskreg.documents.sketch import Point, solid

LEADING = 1.28
BASELINE = 0.98  # of the font size, below the top of a line


class Lines(NamedTuple):
    """Wrapped text. `align` is the share of each line's width that lies left of `x`."""

    x: float
    top: float
    lines: Sequence[str]
    size: float
    bold: bool = False
    colour: str = INK
    align: float = 0


class Pen:
    def __init__(self, canvas: Canvas, height: float) -> None:
        self.canvas = canvas
        self.height = height

    def write(self, *texts: Lines) -> None:
        pen, font, colour = self.canvas.beginText(), ("", 0.0), ""
        at = 0.0, 0.0
        for text in texts:
            face, size = fonts.typeface(text.bold), text.size
            if text.colour != colour:
                colour = text.colour
                pen.setFillColor(solid(colour or INK))
            for index, line in enumerate(text.lines):
                if not line:
                    continue
                x = text.x - (text.align and text.align * size * face.width(line))
                y = self.height - text.top - size * (BASELINE + index * LEADING)
                x, y = round(x, 1), round(y, 1)
                pen.moveCursor(round(x - at[0], 1), round(at[1] - y, 1))
                at = x, y
                for name, part in face.runs(line):
                    if (name, size) != font:
                        font = name, size
                        pen.setFont(name, size)
                    pen.textOut(part)
        self.canvas.drawText(pen)

    def fill(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self.canvas.setFillColor(solid(colour))
        self.canvas.rect(x, self.height - y - height, width, height, stroke=0, fill=1)

    def rules(self, ends: Iterable[tuple[Point, Point]], colour: str, weight: float) -> None:
        self.canvas.setStrokeColor(solid(colour))
        self.canvas.setLineWidth(weight)
        # Written directly, since reportlab is slow to spell numbers and tables have many rules.
        top = self.height
        moves = (f"{a[0]:.2f} {top - a[1]:.2f} m {b[0]:.2f} {top - b[1]:.2f} l " for a, b in ends)
        self.canvas.addLiteral("".join(moves) + "S", escaped=1)

    def picture(self, parts: Iterable[Outline | Label], corner: Point, scale: float) -> None:
        canvas = self.canvas
        canvas.saveState()
        canvas.transform(scale, 0, 0, scale, corner[0], self.height - corner[1])
        canvas.setLineJoin(1)
        for part in parts:
            if isinstance(part, Outline):
                self._outline(part)
            else:
                self._label(part)
        canvas.restoreState()

    def _outline(self, outline: Outline) -> None:
        canvas, path = self.canvas, self.canvas.beginPath()
        for index, (x, y) in enumerate(outline.points):
            (path.lineTo if index else path.moveTo)(round(x, 2), round(-y, 2))
        if outline.closed:
            path.close()
        if outline.fill:
            canvas.setFillColor(solid(outline.fill))
        if outline.stroke:
            canvas.setStrokeColor(solid(outline.stroke))
            canvas.setLineWidth(outline.weight)
            canvas.setDash(list(outline.dash))
        canvas.drawPath(path, stroke=bool(outline.stroke), fill=bool(outline.fill))

    def _label(self, label: Label) -> None:
        self.canvas.saveState()
        self.canvas.translate(label.start[0], -label.start[1])
        self.canvas.rotate(label.angle)
        top = self.height - BASELINE * label.size
        self.write(Lines(0, top, [label.text], label.size, label.bold, label.colour))
        self.canvas.restoreState()
