"""Rules for blocks of rows under a table. They go by shape, so they work in any language."""

import bisect
import itertools
from collections.abc import Iterator

from riskreg.fmea.parsing.levels import FEWEST_LEVELS, is_ladder, step_of
from riskreg.fmea.parsing.ratings import number_in
from riskreg.fmea.parsing.skipping.body import (
    MOST_CODES,
    PART_CHAIN,
    SAMPLE_ROWS,
    Body,
    words_in_ratings,
)


def by_page(body: Body) -> Iterator[list[list[int]]]:
    """Each page's blocks: runs of rows with no empty row between, or tied by a merged cell."""
    table, count = body.table, len(body.cells)
    merges = (m for m in table.sheet.merges if m.left in table.chain)
    tied = {row for m in merges for row in range(m.top + 1, min(m.bottom + 1, count))}
    for _page, rows in itertools.groupby(body.rows, lambda n: bisect.bisect(table.repeats, n)):
        blocks: list[list[int]] = []
        for row in rows:
            if not blocks or (row > blocks[-1][-1] + 1 and row not in tied):
                blocks.append([])
            blocks[-1].append(row)
        yield blocks


_LEVEL_SHARE = 0.5  # of the block's rows, exceeded; the rest may be captions and labels
_FEWEST_UNCAPTIONED = 4  # levels; three failures may happen to be rated 3, 2, 1


def lists_levels(body: Body, block: list[int]) -> bool:
    table = body.table
    if any(body.cells[row][n] for row in block for n in table.columns("rpn")):
        return False
    columns = (*table.ratings, *table.columns("item", "function"))
    return any(sum(_level_runs(body, block, n)) > _LEVEL_SHARE * len(block) for n in columns)


def _level_runs(body: Body, block: list[int], column: int) -> Iterator[int]:
    """The length of each run. Failures may be sorted by severity, so a run needs a second sign."""
    cells = body.cells
    for _is_level, rows in itertools.groupby(block, lambda r: bool(step_of(cells[r][column]))):
        run = list(rows)
        if len(run) < FEWEST_LEVELS or not is_ladder([cells[row][column] for row in run]):
            continue
        has_caption, is_long = run[0] != block[0], len(run) >= _FEWEST_UNCAPTIONED
        if column not in body.table.ratings:
            above = (row for row in body.rows[:SAMPLE_ROWS] if row < block[0])
            is_numbered = any(number_in(cells[row][column]) for row in above)
            is_legend = is_long and body.is_all_rated and not is_numbered
        elif has_caption and words_in_ratings(body.table, cells[run[0] - 1]):
            is_legend = True
        else:
            has_failures = has_failure(body, run) or has_rated_row(body, run)
            is_legend = (has_caption or is_long) and not has_failures
        if is_legend:
            yield len(run)


def has_rated_row(body: Body, block: list[int]) -> bool:
    return any(map(body.is_rated_failure, block))


_FIGURE_SHARE = 0.5  # of the block's rows; the rest may be captions and labels


def holds_figures(body: Body, block: list[int]) -> bool:
    bare = sum(body.figures(row) for row in block if body.descriptions(row) < PART_CHAIN)
    has_several = any(body.figures(row) > MOST_CODES for row in block)
    return has_several or bare >= _FIGURE_SHARE * len(block)


def has_failure(body: Body, block: list[int]) -> bool:
    return any(map(body.describes_failure, block))


def starts_with_footer(body: Body, block: list[int]) -> bool:
    return body.is_footer(body.cells[block[0]])


def is_in_partly_rated_table(body: Body, block: list[int]) -> bool:
    return not body.is_all_rated


def has_words_for_ratings(body: Body, block: list[int]) -> bool:
    return any(words_in_ratings(body.table, body.cells[row]) for row in block)


_USUAL_GAP = 1  # empty rows; text after no more than this may continue the failure above


def is_distant_text(body: Body, block: list[int]) -> bool:
    """Far means after a wider gap than any in the table above."""
    *gaps, last = (b - a - 1 for a, b in itertools.pairwise(body.rows) if b <= block[0])
    return last > max([_USUAL_GAP, *gaps]) and not any(map(body.has_mode_or_cause, block))
