"""Tables and lists of facts, placed row by row. A long row breaks between lines."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from riskreg.documents import colours
from riskreg.documents.blocks import Cell, Facts, Table
from riskreg.documents.cells import as_cell, cell_text, column_groups, numeric_columns, one_line
from riskreg.documents.colours import ACCENT, HEADER
from riskreg.documents.fonts import text_width, wrap
from riskreg.documents.numbers import Format
from riskreg.documents.pdf.columns import PADDING, Layout, lay_out
from riskreg.documents.pdf.flow import Flow
from riskreg.documents.pdf.pen import LEADING, Lines, Pen
from riskreg.i18n import _

FACT_SIZE = 8.5
HEADER_LINES = 8
SHORT_TABLE = 12
UNBROKEN_LINES = 10  # a row of up to this many lines moves to the next page whole


class Box(NamedTuple):
    """A cell, wrapped."""

    width: float
    lines: Sequence[str]
    bold: bool
    fill: str
    align: float
    merged: bool = False  # with the cell above


Boxes = list[Box]


def _box(
    flow: Flow, cell: Cell, width: float, size: float, align: float = 0, kind: Format = "auto"
) -> Box:
    lines = flow.wrap(cell_text(cell, kind), width - 2 * PADDING * size, size, cell.bold)
    return Box(width, lines, cell.bold, colours.valid(cell.colour), align)


def _depth(row: Boxes) -> int:
    return max(1, *(len(box.lines) for box in row))


def _height(lines: int, size: float) -> float:
    return size * (lines * LEADING + 0.6)


def _lines_in(height: float, size: float) -> int:
    return max(1, int((height / size - 0.6) / LEADING + 1e-6))


def _paint(pen: Pen, left: float, rows: list[tuple[float, Boxes]], end: float, size: float) -> None:
    """One page of rows, each with its top. Text comes last, as it may run over later rows."""
    rules, texts = [], []
    for (top, row), (bottom, _row) in itertools.pairwise([*rows, (end, [])]):
        edges = list(itertools.accumulate((box.width for box in row), initial=left))
        rules += [((x, top), (x, bottom)) for x in edges]
        for x, box in zip(edges, row, strict=False):
            if box.fill:
                pen.fill(x, top, box.width, bottom - top, box.fill)
            if not box.merged:
                rules.append(((x, top), (x + box.width, top)))
                x += PADDING * size + box.align * (box.width - 2 * PADDING * size)
                ink = colours.ink_on(box.fill)
                texts.append(Lines(x, top + 0.3 * size, box.lines, size, box.bold, ink, box.align))
    pen.rules([*rules, ((left, end), (edges[-1], end))], colours.RULE, 0.4)
    pen.write(*texts)


class _Body:
    """Places rows down the pages, under a header that each page repeats."""

    def __init__(
        self, flow: Flow, header: list[Boxes], size: float, on_turn: Callable[[], None]
    ) -> None:
        self.flow, self.header, self.size, self.on_turn = flow, header, size, on_turn
        self.placed: list[tuple[float, Boxes]] = []
        self.ends: dict[int, float] = {}  # where the text of each merged cell ends, by column

    def put(self, rows: Iterable[Boxes]) -> None:
        for row, following in itertools.pairwise(itertools.chain(rows, [[]])):
            runs_on = {index for index, box in enumerate(following) if box.merged}
            self._put_row(row, runs_on, 0 if following else self.flow.trailer)
        self._end_page()

    def _put_row(self, row: Boxes, runs_on: set[int], trailer: float) -> None:
        flow, size = self.flow, self.size
        rest = [box._replace(lines=[]) if box.merged else box for box in row]
        while True:
            if self.placed and self._least(rest) + trailer > flow.room:
                self._end_page()
                flow.turn()
                self.on_turn()
            if not self.placed:
                rest = [
                    self._repeated(box) if not part.lines and (box.merged or i in runs_on) else part
                    for i, (box, part) in enumerate(zip(row, rest, strict=True))
                ]
                self._start_page(self._least(rest) + trailer)
            count = _lines_in(flow.room, size)
            if _depth(rest) <= count:
                self._place(rest, runs_on)
                return
            self._place([box._replace(lines=box.lines[:count]) for box in rest], set())
            rest = [box._replace(lines=box.lines[count:]) for box in rest]

    def _least(self, row: Boxes) -> float:
        return _height(min(_depth(row), UNBROKEN_LINES), self.size)

    def _repeated(self, box: Box) -> Box:
        """A merged cell at the top of a later page. Its whole text stands on an earlier one."""
        most = _lines_in(self.flow.fresh_room / 3, self.size)
        lines = box.lines if len(box.lines) <= most else [*box.lines[: most - 1], "…"]
        return box._replace(lines=lines, merged=False)

    def _place(self, row: Boxes, runs_on: set[int]) -> None:
        """The row is as tall as the cells that end in it need."""
        top = self.flow.y
        self.placed.append((top, row))
        for index, box in enumerate(row):
            if not box.merged:
                self.ends[index] = top + _height(len(box.lines), self.size)
        ends = [self.ends.pop(index) for index in list(self.ends) if index not in runs_on]
        self.flow.y = max([top + _height(1, self.size), *ends])

    def _start_page(self, least: float) -> None:
        self.flow.need(sum(_height(_depth(row), self.size) for row in self.header) + least)
        for row in self.header:
            self._place(row, set())

    def _end_page(self) -> None:
        flow = self.flow
        flow.y = max([flow.y, *self.ends.values()])
        if self.placed:
            flow.add(
                functools.partial(
                    _paint, left=flow.left, rows=self.placed, end=flow.y, size=self.size
                )
            )
        self.placed, self.ends = [], {}


def _keep_together(flow: Flow, rows: list[Boxes], size: float) -> None:
    height = sum(_height(_depth(row), size) for row in rows)
    if height < flow.fresh_room / 3:
        flow.need(height + flow.trailer)


def place_table(flow: Flow, table: Table) -> None:
    aligns = [
        0.5 if column.centred else float(numeric)
        for column, numeric in zip(table.columns, numeric_columns(table), strict=True)
    ]
    for layout in lay_out(table, flow.width):
        _place_part(flow, table, layout, aligns)
        flow.skip(10)


def _place_part(flow: Flow, table: Table, layout: Layout, aligns: list[float]) -> None:
    def say_continued() -> None:
        if table.caption:
            text = _("%(title)s (continued)") % {"title": one_line(table.caption)}
            flow.put(wrap(text, flow.width, 8, most=1), 8, colour=colours.MUTED)
            flow.skip(3)

    size = layout.size
    rows: Iterable[Boxes] = _rows(flow, table, layout, aligns)
    header = _header(flow, table, layout, aligns)
    if len(table.rows) <= SHORT_TABLE:
        rows = list(rows)
        _keep_together(flow, header + rows, size)
    _Body(flow, header, size, say_continued).put(rows)


def _rows(flow: Flow, table: Table, layout: Layout, aligns: list[float]) -> Iterator[Boxes]:
    above: dict[int, tuple[Cell, Box]] = {}
    for row in table.rows or [[""] * len(table.columns)]:
        for i, width in zip(layout.columns, layout.widths, strict=True):
            cell = as_cell(row[i])
            if cell.record is not None and i in above and above[i][0] == cell:
                box = above[i][1]._replace(merged=True)
            else:
                box = _box(flow, cell, width, layout.size, aligns[i], table.columns[i].format)
            above[i] = cell, box
        yield [box for _cell, box in above.values()]


def _header(flow: Flow, table: Table, layout: Layout, aligns: list[float]) -> list[Boxes]:
    def title(text: str, width: float, align: float, fill: str) -> Box:
        box = _box(flow, Cell(text, colour=fill, bold=True), width, layout.size, align)
        return box._replace(lines=box.lines[:HEADER_LINES])

    columns = [table.columns[index] for index in layout.columns]
    bands = [
        title(text, sum(layout.widths[first : first + count]), 0.5, ACCENT if text else HEADER)
        for text, first, count in column_groups(columns)
    ]
    titles = [
        title(column.title, width, aligns[index], HEADER)
        for column, index, width in zip(columns, layout.columns, layout.widths, strict=True)
    ]
    return [row for row in (bands, titles) if row]


def place_facts(flow: Flow, facts: Facts, most_across: int = 3) -> None:
    """Short facts stand side by side; a long one has the rest of its row."""
    size, padding = FACT_SIZE, 2 * PADDING * FACT_SIZE + 2
    widest = max((text_width(one_line(label), size) for label, _value in facts.items), default=0)
    label_width = min(widest + padding + 4, flow.width * 0.45)
    values = sorted(text_width(one_line(cell_text(value)), size) for _label, value in facts.items)
    usual = max(60, min(110, values[len(values) * 3 // 4] + padding)) if values else 0
    across = max(1, min(most_across, len(values) // 2, int(flow.width / (label_width + usual))))
    slot = flow.width / across
    rows: list[list[tuple[str, Cell]]] = []
    full = True
    for label, value in facts.items:
        cell = as_cell(value)
        long = text_width(one_line(cell_text(cell)), size) > 1.7 * (slot - label_width - padding)
        if full or long:
            rows.append([])
        rows[-1].append((label, cell))
        full = long or len(rows[-1]) == across

    def boxes(pairs: list[tuple[str, Cell]]) -> Boxes:
        row = []
        for index, (label, cell) in enumerate(pairs):
            width = slot * (across - index if index == len(pairs) - 1 else 1) - label_width
            row.append(_box(flow, Cell(label, colour=colours.WASH), label_width, size))
            row.append(_box(flow, cell, width, size))
        return row

    wrapped = [boxes(pairs) for pairs in rows]
    _keep_together(flow, wrapped, size)
    _Body(flow, [], size, lambda: None).put(wrapped)
    flow.skip(10)
