"""Rules for single rows among the failures: page breaks, signatures, notes and totals."""

import bisect
import itertools
import math
from collections.abc import Iterator

from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.ratings import TOP_RATING, number_in
from riskreg.fmea.parsing.skipping.body import PART_CHAIN, Body, Match, words_in_ratings
from riskreg.i18n import Message

_FOOTER = Message("a footer, total or page break; skipped")
_TITLE_SHARE = 0.5  # of the row's texts are in the title block; a page number or date may differ


def repeated_titles(body: Body) -> Iterator[Match]:
    for above, row in itertools.pairwise([-1, *body.rows] if body.table.repeats else []):
        after_legend = above in body.skipped
        if is_repeated_title(body, row) and not body.is_rated(body.cells[row], after_legend):
            yield Match([row], _FOOTER)


def is_repeated_title(body: Body, row: int) -> bool:
    table, cells = body.table, body.cells[row]
    page = bisect.bisect(table.repeats, row)
    if page == len(table.repeats) or table.repeats[page] - row > table.header.top:
        return False
    title = {cell for line in body.cells[: table.header.top] for cell in line}
    texts = body.texts(cells).values()
    if texts and sum(text in title for text in texts) >= _TITLE_SHARE * len(texts):
        return True
    return words_in_ratings(table, cells) > 0 and not body.describes_failure(row)


def footer_rows(body: Body) -> list[Match]:
    rows = sorted(body.uncertain)
    return [Match([row], _FOOTER) for row in rows if body.is_footer(body.cells[row])]


_FEWEST_SUMMED = 2  # numbers; the total of one only repeats it
_MEAN_TOLERANCE = 0.051  # a mean is often rounded to one decimal
_FEWEST_WHOLE_MEANS = 3  # in one row; fewer whole numbers may just repeat the rows above


def totals(body: Body) -> Iterator[Match]:
    """Each total covers the rows since the last one, so subtotals are found too."""
    above: dict[int, tuple[float, int]] = {}  # by column: the sum and count of its numbers
    for row in body.rows:
        cells = body.cells[row]
        figures = {n: number for n in body.numeric if (number := number_in(cells[n]))}
        is_candidate = figures and body.chain_length(cells) < PART_CHAIN
        if is_candidate and not _could_be_ratings(body.table, figures) and _sum_up(figures, above):
            above = {}
            yield Match([row], _FOOTER)
            continue
        for column, number in figures.items():
            total, count = above.get(column, (0, 0))
            above[column] = total + number, count + 1


def _could_be_ratings(table: Table, figures: dict[int, float]) -> bool:
    ratings = [figures[n] for n in table.ratings if n in figures]
    if not ratings or any(rating % 1 or rating > TOP_RATING for rating in ratings):
        return False
    stated = [figures[n] for n in table.columns("rpn") if n in figures]
    return len(ratings) < len(table.ratings) or stated in ([], [math.prod(ratings)])


def _sum_up(figures: dict[int, float], above: dict[int, tuple[float, int]]) -> bool:
    def fits(column: int) -> bool:
        total, count = above.get(column, (0, 0))
        mean = total / max(1, count)
        is_telling = len(figures) >= _FEWEST_WHOLE_MEANS or mean % 1 > 0
        is_mean = is_telling and abs(figures[column] - mean) < _MEAN_TOLERANCE
        return count >= _FEWEST_SUMMED and (figures[column] == total or is_mean)

    return all(map(fits, figures))
