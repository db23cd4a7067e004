"""Sifts the rows under a header: out go empty lines, help text, legends, footers and totals."""

import itertools
import re
from collections.abc import Iterator

from riskreg.documents.tables import Cell, Note
from riskreg.documents.tables.numbers import is_blank
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea.parsing.exported import find_stamp
from riskreg.fmea.parsing.fmeca import units_row
from riskreg.fmea.parsing.footers import FOOTER, Footers
from riskreg.fmea.parsing.help_rows import help_rows
from riskreg.fmea.parsing.ratings import is_grade, number_in
from riskreg.fmea.parsing.roles import RATINGS
from riskreg.fmea.parsing.tables import Table
from riskreg.fmea.parsing.vocabulary import meaning
from riskreg.i18n import Message

_DASHES = re.compile(r"[-–—:\s]+|0")


def legend_message(last_row: int, last_column: int) -> Message:
    corner = f"{column_letters(last_column)}{last_row + 1}"
    return Message("a legend, as far as %(cell)s; not read as FMEA rows", cell=corner)


def data_rows(table: Table, notes: list[Note], header_given: bool) -> list[int]:
    """The table's rows that have something in its columns and are not clutter.

    Under a header that the user gave, no row is taken for help text.
    """
    sheet = table.sheet
    if find_stamp(sheet):
        return [n for n in table.rows if any(sheet.rows[n][c] is not None for c in table.used)]
    units = units_row(table)[0]
    rows = [row for row in _filled_rows(table, notes) if row != units]
    if not header_given:
        found = list(help_rows(table, rows))
        notes += found
        rows = rows[len(found) :]
    footers, dropped = Footers(table, rows), set[int]()
    for block, message in itertools.chain(
        _Sieve(table, footers).clutter(rows), (([row], FOOTER) for row in footers.totals())
    ):
        notes += [] if block[0] in dropped else [Note(sheet.address(block[0]), message)]
        dropped.update(block)
    doubts: dict[int, Note] = {}
    for block in footers.tails(doubts):
        if left := [row for row in block if row not in dropped]:
            message = Message(
                "a footer, legend or other table, as far as row %(row)s; not read as FMEA rows",
                row=left[-1] + 1,
            )
            notes.append(Note(sheet.address(left[0]), message))
            dropped.update(left)
    notes += [note for row, note in doubts.items() if row not in dropped]
    return [row for row in rows if row not in dropped]


def _filled_rows(table: Table, notes: list[Note]) -> list[int]:
    """The unused lines of a form have running numbers, dashes, zeros, or ratings preset to 1."""
    cells = table.sheet.rows
    columns = [n for n in table.used if table.roles[n] != "reference"]

    def filled(row: int) -> Iterator[Cell]:
        own = (cells[row][n] for n in columns)
        return (c for c in own if c and not (isinstance(c, str) and _DASHES.fullmatch(c)))

    rows, preset = [row for row in table.rows if any(filled(row))], []
    while len(rows) > 1 and all(cell in (1, "1") for cell in filled(rows[-1])):
        preset.append(rows.pop())
    if preset:
        message = Message("from here on the rows hold no text, and no rating but 1; passed over")
        notes.append(Note(table.sheet.address(preset[-1]), message))
    return rows


class _Sieve:
    """Goes down the rows, and knows legends and footers by their words."""

    def __init__(self, table: Table, footers: Footers) -> None:
        self.table, self.footers, self.cells = table, footers, table.sheet.rows
        self.used, self.ratings, self.chain = table.used, table.ratings, table.chain
        self.scores = table.columns("rpn", "action_priority")
        self.banners = {m.top for m in table.sheet.merges if m.right - m.left >= 3}

    def clutter(self, rows: list[int]) -> Iterator[tuple[list[int], Message]]:
        ladders = self._ladders(rows)
        legends: list[list[int]] = []
        in_legend, sure, previous = False, False, self.table.header.bottom
        for row in rows:
            cells = self.cells[row]
            gap, previous = row > previous + 1, row
            if row not in ladders and self._is_rated(cells, fully=in_legend):
                in_legend = False
            elif row not in ladders and self._tells_a_failure(cells) and not (in_legend and sure):
                in_legend = False
                if self.footers.is_title_again(row):
                    yield [row], FOOTER
            elif in_legend:
                legends[-1].append(row)
                sure |= self._names_scales(cells)
            elif row in ladders or self._opens_legend(cells, gap or row in self.banners):
                in_legend, sure = True, row in ladders or self._names_scales(cells)
                legends.append([row])
            elif self.footers.is_footer(cells) or self.footers.is_title_again(row):
                yield [row], FOOTER
        yield from ((legend, legend_message(legend[-1], self.used[-1])) for legend in legends)

    def _tells_a_failure(self, cells: list[Cell]) -> bool:
        """It has a failure mode, an effect and a cause, and no words where ratings belong."""
        if sum(isinstance(cells[n], str) for n in self.chain) < 3:
            return False
        worded = any(not is_blank(cells[n]) and number_in(cells[n]) is None for n in self.ratings)
        return not worded and not self._names_scales(cells)

    def _names_scales(self, cells: list[Cell]) -> bool:
        """`Detection` alone may head a section, and `Scale` among other texts may be a cause."""
        labels = list(map(meaning, self._labels(cells)))
        named = [m for m in labels if m.plain and m.has("legend", "score", *RATINGS)]
        return len(named) > 1 or (len(labels) < 3 and any(m.has("legend", "score") for m in named))

    def _is_rated(self, cells: list[Cell], fully: bool) -> bool:
        """Has ratings, and is not a row of totals. Inside a legend, it must have them all."""
        count = sum(number_in(cells[n]) is not None or is_grade(cells[n]) for n in self.ratings)
        if not count or (fully and count < max(2, len(self.ratings))):
            return False
        unscored = fully and not any(cells[n] for n in self.scores)
        if unscored and len({cells[n] for n in self.ratings}) == 1:
            return False  # one level of every scale, as a legend lists them
        if sum(cells[n] is not None for n in self.chain) >= 2:
            return True
        return (not fully or len(self.chain) < 2) and not self.footers.is_footer(cells)

    def _ladders(self, rows: list[int]) -> set[int]:
        """Runs such as 10 10 10, 9 9 9, 8 8 8 with no RPN: a legend under the columns."""
        if len(self.ratings) < 2:
            return set()
        first, second = self.ratings[:2]
        steps = {
            row: number
            for row in rows
            if self.cells[row][first] == self.cells[row][second]
            and (number := number_in(self.cells[row][first]))
            and all(self.cells[row][n] == self.cells[row][first] for n in self.ratings)
            and all(self.cells[row][n] is None for n in self.scores)
            and (self.scores or row - 1 not in self.banners)
        }
        found: set[int] = set()
        for sign in (1, -1):
            offsets = {row: row - sign * step for row, step in steps.items()}
            for _offset, group in itertools.groupby(offsets, offsets.get):
                run = list(group)
                if len(run) >= 4 and run[0] != rows[0] and 1 in (steps[run[0]], steps[run[-1]]):
                    found.update(run if self.scores or self._after_gap(run[0]) else ())
        return found

    def _after_gap(self, row: int) -> bool:
        above = self.cells[max(0, row - 3) : row]
        return any(all(cells[n] is None for n in self.used) for cells in above)

    def _labels(self, cells: list[Cell]) -> list[str]:
        return [cell for n in self.used if isinstance(cell := cells[n], str)]

    def _opens_legend(self, cells: list[Cell], apart: bool) -> bool:
        if not self.ratings:
            return False
        texts = [text for text in self._labels(cells) if len(text) < 50]
        told = sum(cells[n] is not None for n in self.chain)
        if not apart and told >= 2:
            return False
        labels = [meaning(re.sub(r"\S*\d\S*", "", text)) for text in texts]
        named = [m for m in labels if m.plain and m.has("legend", *RATINGS)]
        if len(named) == 1 and told >= 2 and len(labels) > 2:  # a failure caused by scale, say
            return any(isinstance(cells[n], str) for n in self.ratings)
        return bool(named) and (apart or len(named) > 1 or named[0].has("legend"))
