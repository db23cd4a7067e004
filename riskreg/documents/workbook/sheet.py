"""Writes blocks down a sheet, from the top, so that finished rows can leave memory."""

import io
import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

from riskreg.documents import colours
from riskreg.documents.blocks import Block, Cell, Facts, Figure, Heading, Notice, Table, Text
from riskreg.documents.cells import (
    cell_text,
    column_groups,
    notice_text,
    numeric_columns,
    one_line,
    plain,
)
from riskreg.documents.numbers import Value
from riskreg.documents.workbook.values import LOOKS, Writer
from riskreg.documents.workbook.widths import column_widths, fits_a_row, row_height, text_lines
from riskreg.i18n import _

ROW_HEIGHT = 15
FROZEN_HEIGHT = 270  # a taller frozen part would leave a laptop no room to scroll
SPARE_ROWS = 500  # below a table that ends its sheet, drop-downs go on for rows yet to be typed
PROSE_WIDTH = 130
FACTS_WIDTH = 230
VALUE_WIDTH = 24  # Excel shows ### for a number wider than its cell
RULED_ROWS = 2000  # in a longer table, grid lines stand in for the borders of empty cells
OVERFLOW = colours.NOTICES["warning"][1]
Span = tuple[int, int, Value | Cell, str]  # first and last visible column, value, look
ChoiceSource = Callable[[Sequence[str | int]], Any]


def main_table(blocks: Sequence[Block]) -> Table | None:
    """The table whose header is frozen and filtered: the largest."""
    tables = (block for block in blocks if isinstance(block, Table) and block.columns)
    return max(tables, key=lambda table: len(table.rows) * len(table.columns), default=None)


class Sheet:
    def __init__(
        self, sheet: Any, writer: Writer, blocks: Sequence[Block], choices: ChoiceSource
    ) -> None:
        self.sheet = sheet
        self.writer = writer
        self.blocks = blocks
        self.choices = choices
        self.main = main_table(blocks)
        self.row = 0
        self.overflows = False  # whether a cell holds more text than its row can show
        self.height = 0.0  # of the rows so far, roughly
        self.extents: list[tuple[int, float]] = []  # first row and height of each block
        self.widths = column_widths([block for block in blocks if isinstance(block, Table)])
        hidden = [i for i, c in enumerate(self.main.columns if self.main else ()) if c.hidden]
        free = (index for index in itertools.count() if index not in hidden)
        self.visible = list(itertools.islice(free, len(self.widths)))
        for index, width in zip(self.visible, self.widths, strict=True):
            sheet.set_column(index, index, width, writer.format("body"))
        for index in hidden:
            sheet.set_column(index, index, 12, None, {"hidden": True})

    def write(self, title: str, byline: str) -> None:
        self.sheet.hide_gridlines(2)
        self._paragraph(title, "title")
        self._paragraph(byline, "note")
        row, top = 0, 0.0
        for block in self.blocks:
            self._block(block)
            if not isinstance(block, Heading | Text):  # which stay with what follows
                self.extents.append((row, self.height - top))
                row, top = self.row, self.height

    def _block(self, block: Block) -> None:
        match block:
            case Heading():
                self._paragraph(block.text, "heading" if block.level == 1 else "caption")
            case Text():
                self._paragraph(block.text, block.style)
            case Notice():
                self._paragraph(notice_text(block), block.level)
            case Facts():
                self._paragraph(block.caption, "caption")
                self._facts(block)
                self._advance(6)
            case Table():
                self._paragraph(block.caption, "caption")
                if not block.rows and block.empty:
                    self._paragraph(block.empty, "body")
                elif block.columns:
                    self._table(block)
                self._advance()
            case Figure():
                self._figure(block)

    def _advance(self, height: float | None = None) -> None:
        if height:
            self.sheet.set_row(self.row, height)
            self.sheet.write_blank(self.row, 0, None, self.writer.format("body"))
        self.height += height or ROW_HEIGHT
        self.row += 1

    def _reach(self, first: int, width: float) -> int:
        """The last column of a span from `first` that is at least `width` wide, if any is."""
        sums = itertools.accumulate(self.widths[first:])
        return next((i for i, s in enumerate(sums, first) if s >= width), len(self.widths) - 1)

    def _spans(self, spans: Sequence[Span], spare: float = 0) -> None:
        size = {look: LOOKS[look].get("font_size", 10) for *_span, look in spans}
        lines = [
            text_lines(cell_text(value), self._room(first, last, look, spare))
            for first, last, value, look in spans
        ]
        height = max(
            (row_height(n, size[s[3]]) for n, s in zip(lines, spans, strict=True)), default=0
        )
        self.sheet.set_row(self.row, height)
        for count, (first, last, value, look) in zip(lines, spans, strict=True):
            start, end = self.visible[first], self.visible[last]
            if end > start:
                self.sheet.merge_range(self.row, start, self.row, end, "", self.writer.format(look))
            self.writer.write(self.sheet, self.row, start, value, look)
            if not fits_a_row(count, size[look]):
                self._mark_overflow(self.row, start, cell_text(value), look)
        self.height += height
        self.row += 1

    def _room(self, first: int, last: int, look: str, spare: float = 0) -> float:
        return (sum(self.widths[first : last + 1]) - spare) * 10 / LOOKS[look].get("font_size", 10)

    def _mark_overflow(self, row: int, at: int, text: str, look: str) -> None:
        """Excel's rows end at 409 points. The text stays whole, since the cell may be read back."""
        self.overflows = True
        self.writer.write(self.sheet, row, at, Cell(text, colour=OVERFLOW), look)
        note = _(
            "This cell holds more text than a row can show. Widen the column, or read it in the "
            "formula bar."
        )
        self.sheet.write_comment(row, at, note, {"author": "riskreg", "x_scale": 1.8})

    def _paragraph(self, text: str, look: str) -> None:
        """One that is too long for a row goes on in the next."""
        last, text = self._reach(0, PROSE_WIDTH), plain(text)
        size = LOOKS[look].get("font_size", 10)
        if fits_a_row(text_lines(text, self._room(0, last, look)), size):
            if text:
                self._spans([(0, last, text, look)])
            return
        middle = len(text) // 2
        ends = (text.rfind(mark, middle // 2, middle) for mark in ("\n", ". ", " "))
        end = next((end + 1 for end in ends if end > 0), middle)
        self._paragraph(text[:end].strip(), look)
        self._paragraph(text[end:].strip(), look)

    def _facts(self, facts: Facts) -> None:
        """A wide sheet sets facts side by side, which keeps the frozen part low."""
        label_width = min(36, max((len(one_line(label)) for label, _v in facts.items), default=0))
        final = len(self.widths) - 1
        spans: list[Span] = []
        for label, value in facts.items:
            first = spans[-1][1] + 1 if spans else 0
            long = len(cell_text(value)) > 60
            room = sum(self.widths[self._reach(first, label_width) + 1 :])
            off_page = sum(self.widths[:first]) + label_width + 2 * VALUE_WIDTH > FACTS_WIDTH
            if spans and (long or off_page or room < VALUE_WIDTH):
                self._spans(spans)
                spans, first = [], 0
            split = min(self._reach(first, label_width), final - 1)
            while split > first and sum(self.widths[split + 1 :]) < VALUE_WIDTH:
                split -= 1
            narrow = sum(self.widths) < PROSE_WIDTH
            last = self._reach(split + 1, PROSE_WIDTH if long or narrow else VALUE_WIDTH)
            spans += [(first, split, label, "label"), (split + 1, last, value, "fact")]
        if spans:
            self._spans(spans)

    def _table(self, table: Table) -> None:
        is_main = table is self.main
        kept = [(i, c) for i, c in enumerate(table.columns) if is_main or not c.hidden]
        places = range(len(kept)) if is_main else self.visible
        columns = [
            (index, at, "centred" if column.centred else "cell", column.format)
            for (index, column), at in zip(kept, places, strict=False)
        ]
        top = self._header(table, is_main)
        if is_main:
            self._make_main(table, top)
        write, sheet = self.writer.write, self.sheet
        widths = dict(zip(self.visible, self.widths, strict=True))
        sparse = len(table.rows) > RULED_ROWS
        if sparse:
            sheet.hide_gridlines(0)
        for number, row in enumerate(table.rows, self.row):
            lines = 1
            for index, at, look, kind in columns:
                item = row[index] if index < len(row) else None
                if sparse and (item is None or item == ""):
                    continue
                text = write(sheet, number, at, item, look, kind)
                if text and at in widths:
                    lines = max(lines, count := text_lines(text, widths[at]))
                    if count > 1 and not fits_a_row(count):
                        self._mark_overflow(number, at, text, look)
            if lines > 1:  # not every program fits rows to their text on opening
                sheet.set_row(number, row_height(lines))
            self.height += row_height(lines)
        self.row += len(table.rows)

    def _header(self, table: Table, is_main: bool) -> int:
        """Writes the header, and returns its first row."""
        if is_main and any(column.key for column in table.columns):
            self.sheet.set_row(self.row, None, None, {"hidden": True})
            for index, column in enumerate(table.columns):
                self.writer.write(self.sheet, self.row, index, column.key, "note")
            self.row += 1
        top = self.row
        columns = [column for column in table.columns if not column.hidden]
        if groups := column_groups(columns):
            self._spans(
                [
                    (a, a + count - 1, title, "band" if title else "header")
                    for title, a, count in groups
                ]
            )
        looks = [
            "header centred" if column.centred else "header right" if numeric else "header"
            for column, numeric in zip(table.columns, numeric_columns(table), strict=True)
            if not column.hidden
        ]
        self._spans([(i, i, c.title, looks[i]) for i, c in enumerate(columns)], spare=2 * is_main)
        for index, column in enumerate(table.columns):
            if column.hidden and is_main:
                self.writer.write(self.sheet, self.row - 1, index, column.title, "header")
        return top

    def _make_main(self, table: Table, top: int) -> None:
        sheet, first = self.sheet, self.row
        last = first + len(table.rows) - 1
        others = [block for block in self.blocks if isinstance(block, Table) and block is not table]
        dominant = len(table.rows) >= sum(len(other.rows) for other in others) * 2
        if dominant:
            sheet.autofilter(first - 1, 0, max(last, first - 1), len(table.columns) - 1)
        if dominant and self.height <= FROZEN_HEIGHT:
            sheet.freeze_panes(first, table.frozen_columns)
        if table is self.blocks[-1]:
            sheet.repeat_rows(top, first - 1)
            last += SPARE_ROWS
        for index, column in enumerate(table.columns):
            if column.choices and last >= first:
                rule = {"validate": "list", "source": self.choices(column.choices)}
                rule["error_message"] = _("Choose a value from the list.")
                sheet.data_validation(first, index, last, index, rule)

    def _figure(self, figure: Figure) -> None:
        from riskreg.documents.pictures import png_scale, render_png

        picture = {"image_data": io.BytesIO(render_png(figure.drawing)), "object_position": 2}
        picture |= {"description": plain(figure.caption), "y_offset": 4}
        self.sheet.insert_image(self.row, self.visible[0], "figure.png", picture)
        height = png_scale(figure.drawing) * figure.drawing.height
        self.row += math.ceil(height / ROW_HEIGHT) + 1
        self.height += height + ROW_HEIGHT
        self._paragraph(figure.caption, "note")
        self._advance()
