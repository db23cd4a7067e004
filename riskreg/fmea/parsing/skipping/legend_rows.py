"""Rules for legends that look like a worksheet, or that stand in a worksheet's own columns."""

import itertools
import re

from riskreg.documents.tables import Cell
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.levels import step_of
from riskreg.fmea.parsing.ratings import FEWEST_RATINGS, number_in
from riskreg.fmea.parsing.roles import EFFECTS, RATINGS
from riskreg.fmea.parsing.skipping.body import FULL_CHAIN, PART_CHAIN, Body, Match
from riskreg.fmea.parsing.skipping.legends import legend_message
from riskreg.fmea.parsing.vocabulary import meaning

_SAMPLE_ROWS = 50  # enough to tell what a table holds
_RANGE_SHARE = 1 / 3  # of the ratings; a worksheet has only the odd `7-8`


def lists_rating_ranges(table: Table) -> bool:
    if table.columns("failure_mode"):
        return False
    cells = (table.sheet.rows[row][n] for row in table.rows[:_SAMPLE_ROWS] for n in table.ratings)
    steps = list(filter(None, map(step_of, cells)))
    return sum(len(step) > 1 for step in steps) > _RANGE_SHARE * len(steps)


def names_no_failures(table: Table) -> bool:
    return not table.columns("failure_mode", "cause", "item", "function", *EFFECTS)


_BANNER_COLUMNS = 4  # a cell merged over this many is a heading, not a wide field
_LONGEST_CAPTION = 49  # characters; a longer text is a sentence
_FEWEST_EQUAL_LEVELS = 4  # rows; three failures may happen to be rated 1 1 1, 2 2 2, 3 3 3
_GAP_WITHIN_ROWS = 3  # above the first level: room for a caption and a row of labels


def legends_in_table(body: Body) -> list[Match]:
    """A rated row ends a legend. So does an unrated failure, unless the legend is beyond doubt."""
    table = body.table
    banners = {m.top for m in table.sheet.merges if m.right - m.left + 1 >= _BANNER_COLUMNS}
    levels = _equal_levels(body, banners)
    legends: list[list[int]] = []
    in_legend = is_sure = False
    for above, row in itertools.pairwise([table.header.bottom, *body.rows]):
        cells, is_apart = body.cells[row], row > above + 1 or row in banners
        if in_legend:
            is_failure = not is_sure and body.is_whole_failure(cells)
            in_legend = row in levels or not (is_failure or body.is_rated(cells, after_legend=True))
        elif row in levels or (row in body.uncertain and _is_caption(body, cells, is_apart)):
            in_legend, is_sure = True, row in levels
            legends.append([])
        if in_legend:
            legends[-1].append(row)
            is_sure |= body.names_scales(cells)
    return [Match(rows, legend_message(rows[-1], table.used[-1])) for rows in legends]


def _is_caption(body: Body, cells: list[Cell], is_apart: bool) -> bool:
    ratings, has_chain = body.table.ratings, body.chain_length(cells) >= PART_CHAIN
    if not ratings or (has_chain and not is_apart):
        return False
    texts = [text for text in body.texts(cells).values() if len(text) <= _LONGEST_CAPTION]
    labels = [meaning(re.sub(r"\S*\d\S*", "", text)) for text in texts]
    named = [m for m in labels if m.plain and m.has("legend", *RATINGS)]
    if len(named) == 1 and has_chain and len(labels) >= FULL_CHAIN:  # a failure caused by scale
        return any(isinstance(cells[n], str) for n in ratings)
    return bool(named) and (is_apart or len(named) > 1 or named[0].has("legend"))


def _equal_levels(body: Body, banners: set[int]) -> set[int]:
    """The rows of runs such as 3 3 3, 2 2 2, 1 1 1 that have no RPN."""
    cells, ratings = body.cells, body.table.ratings
    if len(ratings) < FEWEST_RATINGS:
        return set()
    first, second = ratings[:2]
    levels = {
        row: number
        for row in body.rows
        if cells[row][first] == cells[row][second]
        and (number := number_in(cells[row][first]))
        and all(cells[row][n] == cells[row][first] for n in ratings)
        and all(cells[row][n] is None for n in body.scores)
        and (body.scores or row - 1 not in banners)
    }
    found: set[int] = set()
    for sign in (1, -1):
        offsets = {row: row - sign * level for row, level in levels.items()}
        for _offset, group in itertools.groupby(offsets, offsets.get):
            run = list(group)
            is_scale = len(run) >= _FEWEST_EQUAL_LEVELS and 1 in (levels[run[0]], levels[run[-1]])
            # In a table with no RPN column, only an empty row sets a legend apart.
            if is_scale and run[0] != body.rows[0] and (body.scores or _follows_gap(body, run[0])):
                found.update(run)
    return found


def _follows_gap(body: Body, row: int) -> bool:
    above = body.cells[max(0, row - _GAP_WITHIN_ROWS) : row]
    return any(all(cells[n] is None for n in body.table.used) for cells in above)
