"""A labelled grid of coloured cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportlab.graphics.shapes import Drawing

from riskreg.documents import colours
from riskreg.documents.cells import dotted, one_line
from riskreg.documents.charts.plot import SIZE, WIDTH, flow
from riskreg.documents.fonts import text_width, wrap
from riskreg.documents.sketch import LEADING, Sketch


@dataclass(frozen=True)
class GridCell:
    """`text` is set large. `note` is set small, and should say in words what the colour means."""

    text: str = ""
    colour: str = ""
    note: str = ""
    link: str = ""  # followed on pages only


def colour_grid(
    rows: Sequence[str],
    columns: Sequence[str],
    cells: Sequence[Sequence[GridCell]],
    *,
    row_title: str = "",
    column_title: str = "",
    legend: Sequence[tuple[str, str]] = (),
    width: float = WIDTH,
) -> Drawing:
    """`cells[0]` is the top row. `legend` pairs a label with its colour."""
    rows, columns = [one_line(row) for row in rows], [one_line(column) for column in columns]
    label_width = min(width * 0.25, max((text_width(row, SIZE) for row in rows), default=0) + 1)
    left = label_width + (24 if row_title else 8)
    across = min(86, (width - left - 1) / max(1, len(columns)))
    down = 32 if len(rows) <= 6 else 22
    bottom = 1 + down * len(rows)
    depth = max((len(wrap(column, across - 3, SIZE, most=3)) for column in columns), default=1)
    below = bottom + 6 + depth * SIZE * LEADING + (16 if column_title else 0)
    width = max(left + across * len(columns) + 1, left + 120)
    places = flow([label for label, _colour in legend], width - left, 14)
    sketch = Sketch(width, below + (12 * places[-1][1] + 18 if places else 2))

    for row, (label, line) in enumerate(zip(rows, cells, strict=True)):
        top = 1 + row * down
        sketch.label(left - 6, top + down / 2, label, label_width, SIZE, "end", most=2)
        for column, cell in enumerate(line):
            title = dotted(label, columns[column], cell.note)
            with sketch.node(title=title, link=cell.link):
                _cell(sketch, cell, left + column * across, top, across, down)
    for column, label in enumerate(columns):
        for index, text in enumerate(wrap(label, across - 3, SIZE, most=3)):
            x, y = left + (column + 0.5) * across, bottom + 9 + index * SIZE * LEADING
            sketch.text(x, y, text, SIZE, "middle")
    sketch.text(6, bottom / 2, row_title, 8, "middle", bold=True, upward=True)
    sketch.text(left + across * len(columns) / 2, below - 6, column_title, 8, "middle", bold=True)
    for (_label, colour), (x, row, label) in zip(legend, places, strict=True):
        sketch.rect(left + x, below + 5 + 12 * row, 10, 9, colour, colours.MUTED, 0.4)
        sketch.text(left + x + 14, below + 9.5 + 12 * row, label, SIZE)
    return sketch.drawing


def _cell(sketch: Sketch, cell: GridCell, x: float, y: float, width: float, height: float) -> None:
    fill = colours.valid(cell.colour) or colours.WASH
    ink = colours.ink_on(fill)
    sketch.rect(x, y, width, height, fill, colours.WHITE, 1.2)
    middle = x + width / 2
    size = min(height * 0.42, (width - 4) / max(0.1, text_width(one_line(cell.text), 1, True)))
    sketch.text(
        middle, y + height * (0.37 if cell.note else 0.5), cell.text, size, "middle", True, ink
    )
    sketch.label(middle, y + height * 0.78, cell.note, width - 2, 6, colour=ink, most=1)
