"""Turns a table's records into rows."""

import dataclasses
import math
from typing import Any

from riskreg.documents.tables import Book, Broken, Cell, Note, text_of
from riskreg.documents.tables.numbers import BadValue, is_blank
from riskreg.fmea import scoring
from riskreg.fmea.parsing.actions import ActionReader, join_actions
from riskreg.fmea.parsing.checks import ScoreChecks, Warner
from riskreg.fmea.parsing.exported import find_stamp, split_numbered
from riskreg.fmea.parsing.fmeca import FmecaReader
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.overrides import Overrides
from riskreg.fmea.parsing.ratings import TOP_RATING, RatingReader, Ungraded, number_in
from riskreg.fmea.parsing.records import Record
from riskreg.fmea.parsing.results import TEXT_ROLES, Action, ParsedRow
from riskreg.fmea.parsing.roles import CONTROLS, EFFECTS, RATINGS
from riskreg.fmea.scoring import RATINGS_AFTER, UNRATED, Ratings
from riskreg.i18n import Message

_SAMPLE_ROWS = 20  # that must all be of one length, for that to be how the file was written


class RowReader:
    def __init__(
        self,
        table: Table,
        book: Book,
        readers: list[RatingReader],
        overrides: Overrides,
        notes: list[Note],
    ) -> None:
        self.table, self.sheet, self.say = table, table.sheet, Warner(table.sheet, notes)
        self.texts = [(role, n) for role in TEXT_ROLES for n in table.columns(role)]
        self.extras = [(table.labels[n], n) for n in table.columns("extra")]
        self.before = list(zip(map(table.column, RATINGS), readers, strict=True))
        self.after = list(zip(map(table.column, RATINGS_AFTER), readers, strict=True))
        self.has_after = bool(table.columns(*RATINGS_AFTER))
        self.known: dict[tuple[int, type, Cell], int | None] = {}
        self.actions = ActionReader(table, overrides.file.date_order, notes)
        self.fmeca = FmecaReader(table, book, overrides, notes)
        self.item = ("",)
        self.carried: dict[tuple[str, ...], float] = {}
        self.checks = ScoreChecks(table, readers, self.say)
        self.exported = bool(find_stamp(self.sheet))
        counts = self.sheet.field_counts
        self.fields = max(counts[table.header.top : table.header.bottom + 1], default=0)

    def read(self, record: Record) -> ParsedRow:
        row, cells = record.row, record.cells
        values: dict[str, Any] = {}
        extra: dict[str, str] = {}
        self._add_texts(row, cells, values, extra)
        ratings = self._ratings(row, cells, self.before, extra)
        after = self._ratings(row, cells, self.after, extra) if self.has_after else UNRATED
        if self.fields and self._is_shifted(row, cells, ratings, extra):
            ratings = after = UNRATED
        self.checks.check(row, cells, ratings, "")
        if after != UNRATED:
            self.checks.check(row, cells, scoring.after_actions(ratings, [after]), "_after")
        actions = self._actions(row, cells, after, extra)
        for more in record.more:
            own = self.sheet.rows[more]
            self._add_texts(more, own, values, extra)
            after = self._ratings(more, own, self.after, extra)
            join_actions(actions, self.actions.read(more, own, after, extra))
        self._place(record, values, extra)
        if self.fmeca.columns:
            values |= self._numbers(row, cells, values, extra)
        return ParsedRow(
            row + 1, **values, ratings=ratings, actions=tuple(actions), extra=tuple(extra.items())
        )

    def _actions(
        self, row: int, cells: list[Cell], after: Ratings, extra: dict[str, str]
    ) -> list[Action]:
        """In our own workbook, several actions are numbered in step across their columns."""
        status = self.table.column("status") if self.exported else None
        if status is None or len(split_numbered(cells[status])) < 2:
            return self.actions.read(row, cells, after, extra)
        parts = {column: split_numbered(cells[column]) for column in self.actions.columns}
        actions = []
        for number in sorted({number for found in parts.values() for number in found}):
            own = [parts[n].get(number) if n in parts else None for n in range(len(cells))]
            actions += self.actions.read(row, own, UNRATED, extra)
        counted = [n for n, action in enumerate(actions) if action.status != "cancelled"]
        if counted:
            actions[counted[-1]] = dataclasses.replace(actions[counted[-1]], ratings=after)
        return actions

    def _add_texts(
        self, row: int, cells: list[Cell], values: dict[str, str], extra: dict[str, str]
    ) -> None:
        for target, columns in ((values, self.texts), (extra, self.extras)):
            for key, column in columns:
                cell = cells[column]
                if cell is None:
                    continue
                if isinstance(cell, Broken):
                    self.say.broken(row, column, cell)
                    continue
                text = cell if type(cell) is str else text_of(cell)
                target[key] = f"{target[key]}\n{text}" if key in target else text

    def _place(self, record: Record, values: dict[str, str], extra: dict[str, str]) -> None:
        if record.section and "item" in values:
            extra.setdefault("Section", record.section)
        elif record.section:
            values["item"] = record.section
        column = self.table.column("failure_mode")
        if "failure_mode" not in values and column is not None:
            self.say(record.row, column, Message("the row has no failure mode"))

    def _numbers(
        self, row: int, cells: list[Cell], texts: dict[str, str], extra: dict[str, str]
    ) -> dict[str, float]:
        """λ and t belong to the item and α to the mode; each is often on its first row only."""
        numbers = self.fmeca.read(row, cells, extra)
        item = (texts.get("item") or texts.get("function", ""),)
        mode = (*item, texts.get("function", ""), texts.get("failure_mode", ""))
        if item != self.item:  # two resistors of one name, listed apart, need not be alike
            self.item, self.carried = item, {}
        for role, owner in (("failure_rate", item), ("operating_time", item), ("mode_ratio", mode)):
            key = (role, *owner)
            if role in numbers and any(owner):
                self.carried[key] = numbers[role]
            elif key in self.carried and cells[self.fmeca.columns[role]] is None:
                numbers[role] = self.carried[key]
        return numbers

    def _ratings(
        self,
        row: int,
        cells: list[Cell],
        columns: list[tuple[int | None, RatingReader]],
        extra: dict[str, str],
    ) -> Ratings:
        ratings: list[int | None] = []
        for column, reader in columns:
            rating = None
            if column is not None and (cell := cells[column]) is not None:
                key = (column, type(cell), cell)  # by type too, since True equals 1
                try:
                    rating = self.known.get(key) or self.known.setdefault(key, reader.read(cell))
                except BadValue as bad:
                    self._bad_rating(row, column, cell, bad, extra)
            ratings.append(rating)
        return Ratings(*ratings)

    def _bad_rating(
        self, row: int, column: int, cell: Cell, bad: BadValue, extra: dict[str, str]
    ) -> None:
        if text := text_of(cell):
            extra[self.table.labels[column]] = text
        message = Message("%(cause)s; left unrated", cause=bad.cause)
        if isinstance(bad, Ungraded):
            self.say.once(row, column, message)
        else:
            self.say(row, column, message)

    def _is_shifted(
        self, row: int, cells: list[Cell], ratings: Ratings, extra: dict[str, str]
    ) -> bool:
        """In a row of the wrong length, ratings count only if nothing shows that they moved."""
        count = self.sheet.field_counts[row]
        beyond = [text_of(cell) for cell in self.sheet.rows[row][self.fields :] if cell is not None]
        if count == self.fields or (count > self.fields and self._is_usual_length(count, beyond)):
            return False
        columns = [column for column, _reader in self.before if column is not None]
        given = [rating for rating in ratings if rating]
        stated = [number_in(cells[n]) for n in self.table.columns("rpn") if not is_blank(cells[n])]
        shifted = None in stated or len(given) < sum(not is_blank(cells[n]) for n in columns)
        # In a short row, the first of several ratings slides into the text on its left.
        left = [
            n - 1
            for n in columns
            if self.table.roles.get(n - 1) in ("failure_mode", "cause", *EFFECTS, *CONTROLS)
        ]
        shifted |= count < self.fields and any(text_of(cells[n]).isdecimal() for n in left)
        # In a long row, the last of them slides out to the right, unless the RPN is still theirs.
        if count > self.fields and columns and math.prod(given) not in stated:
            shifted |= number_in(cells[max(columns) + 1]) in range(1, TOP_RATING + 1)
        facts = {"count": count, "wanted": self.fields}
        message = Message("the row has %(count)s fields and the header %(wanted)s", **facts)
        if shifted:
            message = Message("%(cause)s; left unrated", cause=message)
            extra |= {self.table.labels[n]: text_of(cells[n]) for n in columns if cells[n]}
        if beyond:
            extra["Beyond the last column"] = ", ".join(beyond)
        self.say(row, min(count, self.fields) if count > self.fields else count, message)
        return shifted

    def _is_usual_length(self, count: int, beyond: list[str]) -> bool:
        """Some programs end every data row with a separator."""
        counts = self.sheet.field_counts
        return not beyond and all(counts[n] in (0, count) for n in self.table.rows[:_SAMPLE_ROWS])
