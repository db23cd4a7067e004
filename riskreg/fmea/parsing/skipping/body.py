"""The rows under a table's header, and the questions that several rules ask about a row."""

import datetime
import itertools
import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from riskreg.documents.tables import Cell
from riskreg.documents.tables.numbers import is_blank
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.ratings import FEWEST_RATINGS, is_grade, number_in
from riskreg.fmea.parsing.roles import RATINGS
from riskreg.fmea.parsing.vocabulary import Meaning, meaning
from riskreg.i18n import Message

FULL_CHAIN = 3  # a failure mode, an effect and a cause: the row is surely a failure
PART_CHAIN = 2  # two of them; the label of a footer or a total fills only one
MOST_CODES = 1  # figures in a failure's mode, effect and cause; one may be an error code
SAMPLE_ROWS = 200  # enough to tell how a table is filled in
_CAPTION_TEXTS = 2  # at most, for `Scale` to be a caption; among more texts it may be a cause
_LONGEST_FOOTER_LABEL = 24  # characters; a longer text is a sentence that has the word in it

_NOTE = re.compile(r"(notes?|nota|hinweis|remarque|uwaga|注|备注|비고) ?\d? ?[:：]|\*+ ?\w", re.I)
_FOOTER_IDEAS = {"footer", "rpn", "risk", "score", "number", "date"}
_TO_SIGN = re.compile(r"[^:：]{2,40}[:：]$|.*(_{4}|\.{6})", re.DOTALL)  # `Name:` or `Name ____`
_FIGURE = re.compile(r"[<>≤≥=\s]*\d[\d.,]*\s*(?:[-–~]\s*\d+|[%+])?")  # 3, 51-100 or >100
_SEVERAL = re.compile(r"[\d\s,;/.]+")  # ratings for several causes in one cell


class Match(NamedTuple):
    rows: list[int]
    warning: Message | None = None  # given at the first row


class Body:
    def __init__(self, table: Table, rows: list[int]) -> None:
        self.table, self.rows, self.cells = table, rows, table.sheet.rows
        self.skipped: set[int] = set()  # by the rules so far
        self.scores = table.columns("rpn", "action_priority")
        self.numeric = table.ratings + table.columns("rpn")

    def kept(self, rows: Iterable[int]) -> list[int]:
        return [row for row in rows if row not in self.skipped]

    def texts(self, cells: list[Cell]) -> dict[int, str]:
        return {n: cell for n in self.table.used if isinstance(cell := cells[n], str)}

    def chain_length(self, cells: list[Cell]) -> int:
        """How many of the mode, effect and cause cells are filled."""
        return sum(cells[n] is not None for n in self.table.chain)

    def has_mode_or_cause(self, row: int) -> bool:
        return any(self.cells[row][n] for n in self.table.columns("failure_mode", "cause"))

    @cached_property
    def uncertain(self) -> set[int]:
        """The rows that are neither rated nor a whole failure."""
        unrated = (row for row in self.rows if not self.is_rated(self.cells[row]))
        return {row for row in unrated if not self.is_whole_failure(self.cells[row])}

    def is_rated(self, cells: list[Cell], after_legend: bool = False) -> bool:
        """It has a rating and is no footer. To end a legend, a row must have every rating."""
        ratings = self.table.ratings
        count = sum(number_in(cells[n]) is not None or is_grade(cells[n]) for n in ratings)
        if count < (max(FEWEST_RATINGS, len(ratings)) if after_legend else 1):
            return False
        unscored = after_legend and not any(cells[n] for n in self.scores)
        if unscored and len({cells[n] for n in ratings}) == 1:
            return False  # the same level of every scale, as a legend lists them
        if self.chain_length(cells) >= PART_CHAIN:
            return True
        needs_chain = after_legend and len(self.table.chain) >= PART_CHAIN
        return not needs_chain and not self.is_footer(cells)

    def is_whole_failure(self, cells: list[Cell]) -> bool:
        """It has a failure mode, an effect and a cause, and no words where ratings belong."""
        if sum(isinstance(cells[n], str) for n in self.table.chain) < FULL_CHAIN:
            return False
        ratings = (cells[n] for n in self.table.ratings)
        has_words = any(not is_blank(cell) and number_in(cell) is None for cell in ratings)
        return not has_words and not self.names_scales(cells)

    def names_scales(self, cells: list[Cell]) -> bool:
        """It is surely a legend's caption. `Detection` alone is not: it may head a section."""
        labels = list(map(meaning, self.texts(cells).values()))
        named = [m for m in labels if m.plain and m.has("legend", "score", *RATINGS)]
        is_caption = len(labels) <= _CAPTION_TEXTS and any(m.has("legend", "score") for m in named)
        return len(named) > 1 or is_caption

    def is_footer(self, cells: list[Cell]) -> bool:
        """It starts with a word such as `Page` or `Approved by`, is a note, or is to be signed."""
        table, texts = self.table, self.texts(cells)
        chain = [n for n in table.chain if cells[n] is not None]
        leading = (text for n, text in texts.items() if n <= min(chain, default=n))
        if len(chain) < FULL_CHAIN and any(map(_is_footer_label, leading)):
            return True
        is_alone = len(texts) == 1 and not texts.keys() & table.columns("remarks", "action")
        if is_alone and _NOTE.match("".join(texts.values())):
            return True
        has_number = any(number_in(cells[n]) for n in self.numeric)
        # One text that ends in a colon may introduce the rows under it.
        is_form = len(texts) > 1 or any(not text.endswith((":", "：")) for text in texts.values())
        return is_form and not has_number and all(map(_TO_SIGN.match, texts.values()))

    # Blocks under the table often hold numbers, so their rules tell figures from descriptions.

    def figures(self, row: int) -> int:
        """How many of the mode, effect and cause cells hold a number or a date."""
        cells = (self.cells[row][n] for n in self.table.chain)
        return sum(
            isinstance(c, datetime.date) or bool(c and _FIGURE.fullmatch(str(c))) for c in cells
        )

    def descriptions(self, row: int) -> int:
        return sum(bool(self.cells[row][n]) for n in self.table.chain) - self.figures(row)

    def describes_failure(self, row: int) -> bool:
        """It describes a mode, an effect and a cause, or those of them that the table has."""
        return self.descriptions(row) >= min(FULL_CHAIN, len(self.table.chain))

    def is_rated_failure(self, row: int) -> bool:
        cells, ratings = self.cells[row], self.table.ratings
        count = sum(bool(number_in(cells[n]) or is_grade(cells[n])) for n in ratings)
        fewest = max(1, min(FEWEST_RATINGS, len(ratings)))
        return count >= fewest and self.figures(row) <= MOST_CODES

    @cached_property
    def is_all_rated(self) -> bool:
        """Every failure down to the last rated one is rated, so an unrated row stands out."""
        columns = self.table.columns("cause") or self.table.columns("failure_mode")
        named = (row for row in self.rows if any(self.cells[row][n] for n in columns))
        rated = list(map(self.is_rated_failure, itertools.islice(named, SAMPLE_ROWS)))
        return any(rated) and rated == sorted(rated, reverse=True)


def _is_footer_label(text: str) -> bool:
    start = re.split(r"[:：\d_]", text, maxsplit=1)[0]
    label = meaning(start) if len(start) <= _LONGEST_FOOTER_LABEL else Meaning()
    return label.plain and label.has("footer") and _FOOTER_IDEAS.issuperset(label.ideas)


def words_in_ratings(table: Table, cells: list[Cell]) -> int:
    """How many of a row's rating cells hold words that are no attempt at a rating."""
    texts = [text for n in table.ratings if isinstance(text := cells[n], str)]
    return sum(
        not (is_blank(text) or is_grade(text) or number_in(text) or _SEVERAL.fullmatch(text))
        for text in texts
    )
