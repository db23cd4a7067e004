"""Groups a table's rows into records, and fills merges and blanks from the rows above."""

import math
from dataclasses import dataclass, field

from riskreg.documents.tables import Broken, Cell, Note
from riskreg.fmea.parsing.exported import find_stamp
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.ratings import number_in
from riskreg.fmea.parsing.roles import EFFECTS
from riskreg.i18n import Message

_HEADING_COLUMNS = 3  # with different roles, under one merged cell; two may share a wide field
_DITTO_WORDS = ("ditto", "idem", "same as above", "as above", "dito", "s.o.", "j.w.", "jw.")
_DITTOS = frozenset(('"', "''", "“", "”", "〃", "↑", '-"-', "同上", "상동"))
_DITTOS |= {spell(word) for word in _DITTO_WORDS for spell in (str, str.capitalize, str.upper)}


@dataclass(slots=True)
class Record:
    row: int
    cells: list[Cell]  # with merges and blanks filled
    more: list[int] = field(default_factory=list)  # rows under it that only add text or actions
    section: str = ""


Part = tuple[Table, list[Record]]


def group_records(table: Table, rows: list[int], notes: list[Note]) -> list[Record]:
    grouper = _Grouper(table, notes)
    for row in rows:
        grouper.take(row)
    return grouper.records


class _Grouper:
    def __init__(self, table: Table, notes: list[Note]) -> None:
        self.table, self.sheet, self.notes = table, table.sheet, notes
        self.records: list[Record] = []
        self.ratings = table.ratings
        self.modes = table.columns("failure_mode")
        self.effects = table.columns(*EFFECTS)
        self.causes = table.columns("cause")
        self.structure = table.columns("item", "function", "requirement")
        self.starters = self.modes + self.causes or self.effects or self.structure
        self.levels = sorted(self.structure + self.modes)
        self.severity = table.column("severity")
        self.rpn = table.column("rpn")
        unread = ("ignore", "rpn", "rpn_after", "action_priority", "action_priority_after")
        self.content = [column for column, role in table.roles.items() if role not in unread]
        self.merged = self._merged_cells()
        self.banners = {(m.top, m.left) for m in self.sheet.merges if self._spans_roles(m[1], m[3])}
        self.above: list[Cell] = [None] * self.sheet.width
        self.flat = bool(find_stamp(self.sheet))  # in our own workbook, blank means blank
        self.severities: list[Cell] = []  # of the current mode's effects
        self.section = ""
        self.open = False  # the last record can still take more rows

    def _spans_roles(self, left: int, right: int) -> bool:
        roles = {role for n, role in self.table.roles.items() if left <= n <= right}
        return len(roles - {"extra", "ignore"}) >= _HEADING_COLUMNS

    def _merged_cells(self) -> dict[int, list[tuple[int, Cell]]]:
        """For each row, the values that reach it from a merged cell above."""
        merged: dict[int, list[tuple[int, Cell]]] = {}
        rows = self.sheet.rows
        for top, left, bottom, _right in self.sheet.merges:
            if self.table.header.bottom < top < len(rows) and left in self.table.roles:
                for row in range(top + 1, min(bottom + 1, len(rows))):
                    merged.setdefault(row, []).append((left, rows[top][left]))
        return merged

    def take(self, row: int) -> None:
        own = self.sheet.rows[row]
        if self.flat:
            self.records.append(Record(row, own))
            return
        if not _DITTOS.isdisjoint(own):
            own = [self.above[n] if cell in _DITTOS else cell for n, cell in enumerate(own)]
        # An empty form has zeros and errors where its formulas wait for input.
        rated = any(own[n] and not isinstance(own[n], Broken) for n in self.ratings)
        if not rated and self._is_section(row, own):
            return
        if rated or any(own[n] is not None for n in self.starters):
            self._start(row, own)
        elif any(own[n] is not None for n in self.structure) and not self._is_covered(row):
            self._take_structure(row, own)
        elif any(own[n] and not isinstance(own[n], Broken) for n in self.content):
            self._continue(row, own)

    def _is_covered(self, row: int) -> bool:
        return self.open and any(n in self.modes for n, _cell in self.merged.get(row, ()))

    def _is_section(self, row: int, own: list[Cell]) -> bool:
        filled = [n for n in self.content if own[n] is not None]
        if len(filled) != 1 or (row, filled[0]) not in self.banners:
            return False
        self.section, self.open = str(own[filled[0]]), False
        self.above = [None] * self.sheet.width
        self._note(row, None, Message("a heading, not an FMEA row"))
        return True

    def _take_structure(self, row: int, own: list[Cell]) -> None:
        if any(own[n] is not None for n in self.effects):
            self._start(row, own)
            return
        self.above, self.open = self._fill_levels(row, own), False
        self._note(row, None, Message("names an item or function but no failure; not an FMEA row"))

    def _continue(self, row: int, own: list[Cell]) -> None:
        extras = self.table.columns("extra", "reference")
        adds_text = any(own[n] is not None for n in self.content if n not in extras)
        near = self.open and (row in self.merged or row - self._last_row() == 1)
        if self.open and (near or adds_text) and (adds_text or self._has_text(own)):
            self.records[-1].more.append(row)
        elif any(own[n] is not None for n in self.effects):
            self._start(row, own)
        elif self._has_text(own):
            self._note(row, None, Message("no failure mode, cause or rating; skipped"))

    def _has_text(self, own: list[Cell]) -> bool:
        """False for the lines of an empty form, which have only their running numbers."""
        named = (n for n in self.content if self.table.roles[n] != "reference")
        return any(isinstance(own[n], str) and number_in(own[n]) is None for n in named)

    def _last_row(self) -> int:
        return (self.records[-1].more or [self.records[-1].row])[-1]

    def _fill_levels(self, row: int, own: list[Cell]) -> list[Cell]:
        """A blank item, function or mode is the one above, unless one to its left has changed."""
        cells = own.copy()
        for column, cell in self.merged.get(row, ()):
            if cells[column] is None:
                cells[column] = cell
        for column in self.levels:
            if cells[column] is None:
                cells[column] = self.above[column]
            elif cells[column] != self.above[column]:
                break
        return cells

    def _start(self, row: int, own: list[Cell]) -> None:
        cells, above = self._fill_levels(row, own), self.above
        if self._borrow_mode(row, own, cells) and all(cells[n] is None for n in self.effects):
            for column in self.effects:
                cells[column] = above[column]
        same_mode = self.open and all(cells[n] == above[n] for n in self.levels)
        if not same_mode:
            self.severities = []
        same_effect = same_mode and all(own[n] is None for n in self.effects)
        rates_cause = any(own[n] is not None for n in self.ratings if n != self.severity)
        if not same_mode and rates_cause and self._is_under_effect(cells):
            same_effect = True
            self.severities = [above[n] for n in self.table.columns("severity") if above[n]]
        if same_effect:
            for column in self.effects:
                cells[column] = cells[column] or above[column]
        if same_mode and rates_cause and all(cells[n] is None for n in self.causes):
            for column in self.causes:
                cells[column] = above[column]
        if any(cells[n] is None for n in self.ratings):
            self._fill_ratings(row, cells, same_effect)
        if self.severity is not None and own[self.severity] is not None:
            self.severities.append(own[self.severity])
        self.records.append(Record(row, cells, section=self.section))
        self.above, self.open = cells, True

    def _is_under_effect(self, cells: list[Cell]) -> bool:
        """A form that has effect and severity left of the mode lists several modes to an effect."""
        left = [*self.effects, *self.table.columns("severity")]
        if not (self.open and self.effects and self.modes) or max(left) > self.modes[0]:
            return False
        is_same_place = all(cells[n] == self.above[n] for n in self.structure)
        return is_same_place and all(cells[n] is None for n in left)

    def _borrow_mode(self, row: int, own: list[Cell], cells: list[Cell]) -> bool:
        """A cause under a new item, with no mode beside it, is a cause of the mode above."""
        for column in self.modes:
            if cells[column] is None and self.above[column] and any(own[n] for n in self.causes):
                cells[column] = self.above[column]
                self._note(
                    row, column, Message("no failure mode of its own; the one above was taken")
                )
                return True
        return False

    def _fill_ratings(self, row: int, cells: list[Cell], same_effect: bool) -> None:
        """A blank rating is the one above where the file's RPN proves it.

        Otherwise only severity carries down: a cause with no effect takes its mode's worst.
        """
        carried = [self.above[n] if cells[n] is None else cells[n] for n in self.ratings]
        stated = None if self.rpn is None else number_in(cells[self.rpn])
        if stated and stated == math.prod(number_in(cell) or 0 for cell in carried):
            for column, cell in zip(self.ratings, carried, strict=True):
                cells[column] = cell
        elif same_effect and self.severity is not None and cells[self.severity] is None:
            worst = max(self.severities, key=lambda cell: number_in(cell) or 0, default=None)
            cells[self.severity] = worst
            if len(set(self.severities)) > 1:
                message = Message("no severity of its own; the failure mode's highest was taken")
                self._note(row, self.severity, message)

    def _note(self, row: int, column: int | None, message: Message) -> None:
        self.notes.append(Note(self.sheet.address(row, column), message))
