"""Compares the RPN and Action Priority that a file states with those that its ratings give."""

import math

from riskreg.documents.tables import Broken, Cell, Note, Sheet, text_of
from riskreg.documents.tables.labels import fold
from riskreg.fmea import scoring
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.ratings import TOP_RATING, RatingReader, number_in
from riskreg.fmea.parsing.roles import RATINGS
from riskreg.fmea.scoring import Ratings
from riskreg.i18n import Message

_PRIORITIES = {
    "H": ("h", "high", "hoch", "haute", "alta", "高"),
    "M": ("m", "medium", "mittel", "moyenne", "media", "中"),
    "L": ("l", "low", "n", "niedrig", "basse", "faible", "baja", "baixa", "低"),
}
_PRIORITY_OF = {word: letter for letter, words in _PRIORITIES.items() for word in words}


class Warner:
    """Adds warnings about the cells of one sheet."""

    def __init__(self, sheet: Sheet, notes: list[Note]) -> None:
        self.sheet, self.notes = sheet, notes
        self.said: set[tuple[int, str]] = set()

    def broken(self, row: int, column: int, cell: Broken) -> None:
        if cell.code:
            self(row, column, cell.cause)
        else:
            self.once(row, column, cell.cause)

    def once(self, row: int, column: int, message: Message) -> None:
        """Warns of a fault of the whole column, at its first cell only."""
        if (column, message) not in self.said:
            self.said.add((column, message))
            self(row, column, message)

    def __call__(self, row: int, column: int, message: Message) -> None:
        self.notes.append(Note(self.sheet.address(row, column), message))


class ScoreChecks:
    def __init__(self, table: Table, readers: list[RatingReader], say: Warner) -> None:
        self.table, self.sheet, self.say = table, table.sheet, say
        self.has_priority = all(reader.top == TOP_RATING for reader in readers)
        self.converted = any(r.reverse or (r.grades and r.letters) for r in readers)

    def check(self, row: int, cells: list[Cell], ratings: Ratings, suffix: str) -> None:
        for column in self.table.by_role.get(f"rpn{suffix}", ()):
            self._check_rpn(row, column, cells[column], ratings)
        for column in self.table.by_role.get(f"action_priority{suffix}", ()):
            stated = _PRIORITY_OF.get(fold(text_of(cells[column])))
            ours = scoring.action_priority(*ratings) if self.has_priority else None
            if stated and ours and stated != ours:
                message = Message(
                    "the file says %(stated)s, but the Action Priority table gives %(ours)s",
                    stated=stated,
                    ours=ours,
                )
                self.say(row, column, message)

    def _check_rpn(self, row: int, column: int, cell: Cell, ratings: Ratings) -> None:
        if isinstance(cell, Broken):
            self.say.broken(row, column, cell)
        stated = number_in(cell)
        factors = ratings if self.table.columns("detection") else ratings[:2]
        known = [factor for factor in factors if factor]
        # A merged RPN belongs to its first row, and converted ratings give other products.
        if stated is None or self.sheet.rows[row][column] is None or self.converted:
            return
        if len(known) == len(factors) and stated != math.prod(known):
            message = Message(
                "the file says %(stated)s, but %(factors)s is %(ours)s",
                stated=text_of(stated),
                factors=" × ".join(map(str, known)),
                ours=math.prod(known),
            )
            self.say(row, column, message)
        elif stated and len(known) < len(factors) and not self._is_explained(row):
            message = Message(
                "the file says %(stated)s, but a rating is missing", stated=text_of(stated)
            )
            self.say(row, column, message)

    def _is_explained(self, row: int) -> bool:
        """Every rating cell is filled, so the bad one has a warning of its own."""
        return all(self.sheet.rows[row][n] is not None for n in self.table.columns(*RATINGS))
