"""Draws an event tree, whole or on sheets."""

import itertools
from collections.abc import Collection

from reportlab.graphics.shapes import Drawing

from riskreg.documents.blocks import Block
from riskreg.documents.cells import dotted, one_line
from riskreg.documents.colours import ACCENT, GRID, HEADER, INK, MUTED, RULE, WHITE
from riskreg.documents.fonts import text_width, wrap
from riskreg.documents.sketch import LEADING, Point, Sketch
from riskreg.i18n import _
from riskreg.trees.drawing import event_parts, sheets
from riskreg.trees.drawing.event_parts import Sheet
from riskreg.trees.drawing.inputs import EventTreeDiagram

TYPE = 7.5
ROW = 26.0
NARROW, WIDE = 62.0, 96.0  # a functional event's column
OUTCOME = 130.0  # the widest column of outcomes
ARROW = 14.0  # room for a transfer triangle before the outcomes
HEADING_LINES = 5


def event_tree_drawing(diagram: EventTreeDiagram, *, collapsed: Collection[str] = ()) -> Drawing:
    """The tree in one picture. `collapsed` holds keys of paths."""
    paths, forks = diagram.paths, event_parts.find_forks(diagram.paths)
    ends = event_parts.ends_from(0, paths, forks, len(diagram.headings), collapsed)
    return _Painter(diagram, forks).draw(event_parts.sheet_for(0, ends, paths), 0)


def event_tree_figures(
    diagram: EventTreeDiagram, title: str = "", *, most_sheets: int = sheets.MOST_SHEETS
) -> list[Block]:
    """A figure for each sheet, sized for a landscape page. Each shows its sequences in full."""
    forks = event_parts.find_forks(diagram.paths)
    painter = _Painter(diagram, forks)
    rows = int((sheets.HEIGHT - HEADING_LINES * TYPE * LEADING - 16) / ROW)
    pages = event_parts.split(diagram.paths, forks, painter.most_columns, rows)
    first = list(itertools.islice(pages, most_sheets + 1))
    numbered = list(enumerate(first[:most_sheets], 1))
    painter.starts = {sheet.root: number for number, sheet in reversed(numbered)}
    painter.sources = {end: number for number, sheet in numbered for end in sheet.ends}
    drawings = [painter.draw(sheet, number) for number, sheet in numbered]
    return sheets.captioned(drawings, title, len(first) <= most_sheets)


class _Painter:
    def __init__(self, diagram: EventTreeDiagram, forks: list[list[int]]) -> None:
        self.diagram = diagram
        self.forks = forks
        self.starts: dict[int, int] = {}  # the sheet on which a cut path goes on
        self.sources: dict[int, int] = {}  # and the one on which it was cut
        self.outcomes = [self._outcome_width(i) for i in range(len(diagram.outcome_titles))]
        self.tail = ARROW + max(sum(self.outcomes), 70)
        self.most_columns = max(2, int((sheets.WIDTH - self.tail) / NARROW) - 1)

    def _outcome_width(self, index: int) -> float:
        texts = {path.outcome[index] for path in self.diagram.paths if index < len(path.outcome)}
        widest = max((text_width(one_line(text), TYPE) for text in texts), default=0)
        title = text_width(one_line(self.diagram.outcome_titles[index]), TYPE, bold=True)
        return min(OUTCOME, max(widest, min(title, NARROW)) + 10)

    def draw(self, sheet: Sheet, number: int) -> Drawing:
        """`number` is 0 for a tree in one picture."""
        diagram = self.diagram
        columns = sorted({diagram.paths[below[0]].column for below in sheet.forks.values()})
        if not number or (not sheet.root and len(diagram.headings) <= self.most_columns):
            columns = list(range(len(diagram.headings)))
        pitch = max(NARROW, min(WIDE, (sheets.WIDTH - self.tail) / (len(columns) + 1)))
        origin = diagram.initiator
        if sheet.root:
            origin = _("From sheet %(number)s") % {"number": self.sources[sheet.root]}
        titles = [origin, *(diagram.headings[c] for c in columns), "", *diagram.outcome_titles]
        widths = [pitch] * (len(columns) + 1) + [ARROW, *self.outcomes]
        sketch, top = _frame(
            titles, widths, pitch * (len(columns) + 1) + self.tail, len(sheet.ends)
        )

        for place, key in enumerate(diagram.heading_keys):
            with sketch.node(key, titles[place]):
                sketch.rect(pitch * place + 3, 3, pitch - 6, top - 9, "", "")

        lefts = {column: pitch * place for place, column in enumerate(columns, 1)}
        right = pitch * (len(columns) + 1)
        ys = {end: top + (row + 0.5) * ROW for row, end in enumerate(sheet.ends)}
        for index, below in reversed(sheet.forks.items()):
            ys[index] = (ys[below[0]] + ys[below[-1]]) / 2
        for index in sorted(ys):
            path, below, y = diagram.paths[index], sheet.forks.get(index, []), ys[index]
            left = 2 if index == sheet.root else lefts[path.column]
            end = lefts[diagram.paths[below[0]].column] if below else right + ARROW - 3
            stem = [] if index == sheet.root else [(left, ys[path.parent or 0])]
            self._path(sketch, index, [*stem, (left, y), (end, y)], pitch, not below)
            if below:
                self._other_states(sketch, index, below, end, ys)
        return sketch.drawing

    def _path(
        self, sketch: Sketch, index: int, line: list[Point], pitch: float, is_end: bool
    ) -> None:
        path, (left, y) = self.diagram.paths[index], line[-2]
        cut = is_end and bool(self.forks[index])
        heading = self.diagram.headings[path.column] if index else self.diagram.initiator
        facts = dotted(heading, path.state, path.value, *path.outcome)
        data = {"collapsed": "true" * cut}
        data["parent"] = "" if path.parent is None else self.diagram.paths[path.parent].key
        with sketch.node(path.key, facts, **data):
            if path.key:  # unpainted: the area in which a click selects it
                width = line[-1][0] - left - 6 + (self.tail - ARROW + 3) * is_end
                sketch.rect(left + 3, y - ROW / 2 + 2, width, ROW - 4, "", "")
            sketch.line(line, INK, 1)
            sketch.label(left + 4, y - 6, path.state, pitch - 7, TYPE, "start", most=1)
            sketch.label(
                left + 4, y + 6, path.value, pitch - 7, TYPE - 0.5, "start", True, ACCENT, 1
            )
            if is_end:
                self._outcome(sketch, index, line[-1][0] + 3, y)

    def _outcome(self, sketch: Sketch, index: int, x: float, y: float) -> None:
        path, cut = self.diagram.paths[index], bool(self.forks[index])
        if cut or path.continues:
            sketch.polygon([(x - 11, y - 5), (x - 2, y), (x - 11, y + 5)], WHITE)
        if cut:
            where = sheets.sheet_name(self.starts.get(index)) if self.starts else "+"
            sketch.text(x + 4, y, where, TYPE, bold=True)
            return
        if path.continues:  # on a line of its own, under any outcome
            room, lines = self.tail - ARROW - 8, 1 if any(path.outcome) else 2
            target = _("Continues in %(name)s") % {"name": one_line(path.continues)}
            sketch.label(x + 4, y + 5 * (2 - lines), target, room, TYPE, "start", True, most=lines)
            y -= 5
        for text, width in zip(path.outcome, self.outcomes, strict=False):
            lines = 1 if path.continues else 2
            sketch.label(x + 4, y, text, width - 8, TYPE, "start", False, INK, lines)
            x += width

    def _other_states(
        self, sketch: Sketch, index: int, below: list[int], x: float, ys: dict[int, float]
    ) -> None:
        """A dotted stub shows that a fork has more states on the sheet before or after."""
        for side, direction in ((0, -1), (-1, 1)):
            if below[side] != self.forks[index][side]:
                y = ys[below[side]]
                tip = y + 12 * direction
                sketch.line([(x, y), (x, tip)], MUTED, 1, (1.2, 1.5))
                back = tip - 3.5 * direction
                sketch.polygon([(x - 2.2, back), (x + 2.2, back), (x, tip)], MUTED, "")


def _frame(titles: list[str], widths: list[float], width: float, rows: int) -> tuple[Sketch, float]:
    """A sketch with its headings and column lines, and the top of its first row."""
    lines = max(
        len(wrap(one_line(title), room - 6, TYPE, True, HEADING_LINES))
        for title, room in zip(titles, widths, strict=True)
    )
    top = lines * TYPE * LEADING + 10
    sketch = Sketch(width + 1, top + 6 + rows * ROW)
    sketch.rect(0.5, 0.5, width, top, HEADER, RULE, 0.5)
    for x, title, room in zip(
        itertools.accumulate(widths, initial=0), titles, widths, strict=False
    ):
        sketch.label(x + 4, top / 2, title, room - 6, TYPE, "start", True, most=HEADING_LINES)
        if x and title:
            sketch.line([(x, 0.5), (x, top)], RULE, 0.5)
            sketch.line([(x, top + 1), (x, sketch.height)], GRID, 0.5)
    return sketch, top + 4
