"""What stands under a table's rows: signatures, page breaks, totals, and tables of other kinds.

Most are known by their shape, whatever their language. A row that may be a failure is kept.
"""

import bisect
import datetime
import itertools
import math
import re
from collections.abc import Iterator
from functools import cached_property

from riskreg.documents.tables import Cell, Note
from riskreg.fmea.parsing.help_rows import words_in_ratings
from riskreg.fmea.parsing.ladders import is_ladder, step_of
from riskreg.fmea.parsing.ratings import is_grade, number_in
from riskreg.fmea.parsing.tables import Table
from riskreg.fmea.parsing.vocabulary import Meaning, meaning
from riskreg.i18n import Message

FOOTER = Message("a footer, total or page break; passed over")
_NOTE = re.compile(r"(notes?|nota|hinweis|remarque|uwaga|注|备注|비고) ?\d? ?[:：]|\*+ ?\w", re.I)
_FOOTER_IDEAS = {"footer", "rpn", "risk", "score", "number", "date"}
_TO_SIGN = re.compile(r"[^:：]{2,40}[:：]$|.*(_{4}|\.{6})", re.DOTALL)
_FIGURE = re.compile(r"[<>≤≥=\s]*\d[\d.,]*\s*(?:[-–~]\s*\d+|[%+])?")  # 3, 51-100 or >100
_SAMPLE_ROWS = 200


class Footers:
    def __init__(self, table: Table, rows: list[int]) -> None:
        self.table, self.rows, self.cells = table, rows, table.sheet.rows
        self.scores = table.ratings + table.columns("rpn")
        self.starters = table.columns("failure_mode", "cause")

    def is_footer(self, cells: list[Cell]) -> bool:
        """Has a word such as `Page` or `Approved by` before any failure, or is to be signed."""
        table = self.table
        told = [n for n in table.chain if cells[n] is not None]
        texts = {n: cell for n in table.used if isinstance(cell := cells[n], str)}
        early = (text for n, text in texts.items() if n <= min(told, default=n))
        if len(told) < 3 and any(map(_says_footer, early)):
            return True
        is_alone = len(texts) == 1 and not texts.keys() & table.columns("remarks", "action")
        if is_alone and _NOTE.match("".join(texts.values())):
            return True
        is_rated = any(number_in(cells[n]) for n in self.scores)
        # One text that ends in a colon may lead to the rows under it.
        is_form = len(texts) > 1 or any(not text.endswith((":", "：")) for text in texts.values())
        return is_form and not is_rated and all(map(_TO_SIGN.match, texts.values()))

    def is_title_again(self, row: int) -> bool:
        """A line of the title block, printed again above a repeated header."""
        table = self.table
        if not any(0 < top - row <= table.header.top for top in table.repeats):
            return False
        above = {cell for cells in self.cells[: table.header.top] for cell in cells}
        texts = [cell for n in table.used if isinstance(cell := self.cells[row][n], str)]
        is_known = bool(texts) and sum(text in above for text in texts) * 2 >= len(texts)
        return is_known or (words_in_ratings(table, self.cells[row]) > 0 and not self._tells(row))

    def totals(self) -> Iterator[int]:
        """Rows that cannot be ratings, and hold the sums or the means of the rows above."""
        start = 0
        for place, row in enumerate(self.rows):
            cells = self.cells[row]
            if sum(cells[n] is not None for n in self.table.chain) > 1 or place < start + 2:
                continue
            figures = {n: number for n in self.scores if (number := number_in(cells[n]))}
            if figures and not self._is_plausible(figures) and self._sums(figures, start, place):
                start = place + 1
                yield row

    def _is_plausible(self, figures: dict[int, float]) -> bool:
        ratings = [figures[n] for n in self.table.ratings if n in figures]
        if not ratings or any(rating % 1 or rating > 10 for rating in ratings):
            return False
        stated = [figures[n] for n in self.table.columns("rpn") if n in figures]
        return len(ratings) < len(self.table.ratings) or stated in ([], [math.prod(ratings)])

    def _sums(self, figures: dict[int, float], start: int, end: int) -> bool:
        def fits(column: int) -> bool:
            (before, skipped), (total, count) = (self._running[column][n] for n in (start, end))
            total, count = total - before, count - skipped
            mean = total / max(1, count)
            # A lone whole number that equals the mean may just repeat the rows above.
            is_mean = abs(figures[column] - mean) < 0.051 and (len(figures) > 2 or mean % 1 > 0)
            return count > 1 and (figures[column] == total or is_mean)

        return all(map(fits, figures))

    @cached_property
    def _running(self) -> dict[int, list[tuple[float, int]]]:
        """For each column of scores: the sum and the count of its numbers above each row."""
        running: dict[int, list[tuple[float, int]]] = {n: [(0, 0)] for n in self.scores}
        for row in self.rows:
            for column, sums in running.items():
                number = number_in(self.cells[row][column]) or 0
                sums.append((sums[-1][0] + number, sums[-1][1] + bool(number)))
        return running

    def tails(self, doubts: dict[int, Note]) -> Iterator[list[int]]:
        """Blocks that stand apart under a page's last rated row, and are no part of the table.

        A row that may be either gets a warning in `doubts`.
        """
        ends = [*self.table.repeats, len(self.cells)]
        pages = itertools.groupby(self.rows, lambda row: bisect.bisect(ends, row))
        for _page, rows in pages:
            blocks = self._blocks(list(rows))
            for block in reversed(blocks[1:]):
                if self._has_ladder(block):
                    yield block
                elif any(map(self._is_record, block)):
                    break
                elif self._is_foreign(block):
                    yield block
                elif self._is_all_rated and not any(map(self._tells, block)):
                    message = Message(
                        "stands apart from the rated rows, and was read as an FMEA row; "
                        "check that it is no footer or legend"
                    )
                    named = (row for row in block if any(self.cells[row][n] for n in self.starters))
                    doubts |= {row: Note(self.table.sheet.address(row), message) for row in named}

    def _blocks(self, rows: list[int]) -> list[list[int]]:
        """Runs of rows with no empty row between them, or tied by a merged cell."""
        blocks = [rows[:1]]
        for above, row in itertools.pairwise(rows):
            if row > above + 1 and row not in self._tied:
                blocks.append([])
            blocks[-1].append(row)
        return blocks

    @cached_property
    def _tied(self) -> set[int]:
        merges = (m for m in self.table.sheet.merges if m.left in self.table.chain)
        return {row for m in merges for row in range(m.top + 1, min(m.bottom + 1, len(self.cells)))}

    def _is_record(self, row: int) -> bool:
        cells, ratings = self.cells[row], self.table.ratings
        rated = sum(bool(number_in(cells[n]) or is_grade(cells[n])) for n in ratings)
        return rated >= max(1, min(2, len(ratings))) and self._figures(row) < 2

    @cached_property
    def _is_all_rated(self) -> bool:
        """Every failure down to the last rated one is rated, so an unrated one stands out."""
        named = (
            r
            for r in self.rows
            if any(self.cells[r][n] for n in self.table.columns("cause") or self.starters)
        )
        rated = list(map(self._is_record, itertools.islice(named, _SAMPLE_ROWS)))
        return any(rated) and rated == sorted(rated, reverse=True)

    def _tells(self, row: int) -> bool:
        """It has a failure mode, an effect and a cause, or those of them that the table has."""
        return self._texts(row) >= min(3, len(self.table.chain))

    def _texts(self, row: int) -> int:
        return sum(bool(self.cells[row][n]) for n in self.table.chain) - self._figures(row)

    def _figures(self, row: int) -> int:
        """How many numbers and dates stand where failures are described."""
        cells = (self.cells[row][n] for n in self.table.chain)
        return sum(
            isinstance(c, datetime.date) or bool(c and _FIGURE.fullmatch(str(c))) for c in cells
        )

    def _is_foreign(self, block: list[int]) -> bool:
        # One number among the texts of a failure may be its code.
        figures = [self._figures(row) for row in block if self._texts(row) < 2]
        if max(map(self._figures, block)) > 1 or sum(figures) * 2 >= len(block):
            return True
        if any(map(self._tells, block)):
            return False
        if self.is_footer(self.cells[block[0]]):
            return True
        if not self._is_all_rated:
            return False
        if any(words_in_ratings(self.table, self.cells[row]) for row in block):
            return True
        # Text that names no failure would join the last row. So far below it, it is not its own.
        gaps = [b - a for a, b in itertools.pairwise(self.rows) if b <= block[0]]
        is_far = gaps[-1] > max(2, *gaps[:-1], 0)
        return is_far and not any(self.cells[row][n] for row in block for n in self.starters)

    def _has_ladder(self, block: list[int]) -> bool:
        """Most of its rows count levels, as a legend's do, and none has an RPN."""
        if any(self.cells[row][n] for row in block for n in self.table.columns("rpn")):
            return False
        columns = (*self.table.ratings, *self.table.columns("item", "function"))
        return any(sum(map(len, self._ladders(block, n))) * 2 > len(block) for n in columns)

    def _ladders(self, block: list[int], column: int) -> Iterator[list[int]]:
        """Failures may be listed by falling severity too, so a ladder needs a second sign."""
        cells = self.cells
        for _is_step, rows in itertools.groupby(block, lambda r: bool(step_of(cells[r][column]))):
            run = list(rows)
            if len(run) < 3 or not is_ladder([cells[row][column] for row in run]):
                continue
            has_caption, is_long = run[0] != block[0], len(run) > 3
            if column not in self.table.ratings:
                above = (row for row in self.rows[:_SAMPLE_ROWS] if row < block[0])
                is_numbered = any(number_in(cells[row][column]) for row in above)
                is_legend = is_long and self._is_all_rated and not is_numbered
            elif has_caption and words_in_ratings(self.table, cells[run[0] - 1]):
                is_legend = True
            else:
                is_failure = any(self._tells(row) or self._is_record(row) for row in run)
                is_legend = (has_caption or is_long) and not is_failure
            if is_legend:
                yield run


def _says_footer(text: str) -> bool:
    start = re.split(r"[:：\d_]", text[:40])[0]
    label = meaning(start) if len(start) < 25 else Meaning()
    return label.plain and label.has("footer") and _FOOTER_IDEAS.issuperset(label.ideas)
