"""Finds the tables that explain a file's rating scales, wherever they stand.

A legend is a ladder of levels, such as 10 down to 1, under a rating's label, with words beside it.
"""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from riskreg.documents.tables import Sheet, text_of
from riskreg.fmea.parsing.ladders import codes_of, is_ladder, step_of, steps_of, words_of
from riskreg.fmea.parsing.ratings import number_in
from riskreg.fmea.parsing.results import Criteria
from riskreg.fmea.parsing.roles import RATINGS, guess_role
from riskreg.fmea.parsing.vocabulary import Meaning, meaning

_WITHIN_ROWS = 200  # of either end of a sheet
_FEWEST_STEPS = 3
_MOST_LINES = 8  # of a legend that runs across the page
_LONGEST_LABEL = 30  # a longer text is a criterion
# A column with one of these roles belongs to a worksheet.
_WORKSHEET_ROLES = ("failure_mode", "cause", "item", "action", "action_taken", "owner", "rpn")


@dataclass(frozen=True)
class Legend:
    rows: range
    columns: range
    criteria: tuple[Criteria, ...]


@dataclass(frozen=True)
class _Ladder:
    row: int  # of its label
    column: int
    steps: tuple[range, ...]  # the levels that each row stands for, as in "7-8"
    codes: tuple[str, ...]  # the letters that it counts in, if any

    @property
    def rows(self) -> range:
        return range(self.row + 1, self.row + 1 + len(self.steps))


def find_legends(sheet: Sheet) -> list[Legend]:
    count = len(sheet.rows)
    rows = sorted({*range(min(count, _WITHIN_ROWS)), *range(count)[-_WITHIN_ROWS:]})
    down = [legend for row in rows for legend in _legends_down(sheet, row)]
    return down + [legend for row in rows for legend in _legends_across(sheet, row)]


def _legends_down(sheet: Sheet, row: int) -> Iterator[Legend]:
    """Those whose labels are in this row."""
    if row + _FEWEST_STEPS >= len(sheet.rows):
        return
    ladders = {n: found for n in range(sheet.width) if (found := _ladder(sheet, row, n))}
    floor = 0
    for ladder in ladders.values():
        if ladder.column >= floor and (legend := _legend(sheet, ladder, ladders, floor)):
            floor = legend.columns.stop
            yield legend


def _legends_across(sheet: Sheet, row: int) -> Iterator[Legend]:
    """Those whose levels run along this row. The cells under them are read turned over."""
    cells = sheet.rows[row]
    for column, label in enumerate(cells[:-_FEWEST_STEPS]):
        stands_first = isinstance(label, str) and not (column and cells[column - 1])
        if not (stands_first and step_of(cells[column + 1]) and meaning(str(label)).plain):
            continue
        lines = (line[column : column + 12] for line in sheet.rows[row : row + _MOST_LINES])
        first, *others = lines
        block = [first, *takewhile(lambda line: line[1] and not step_of(line[1]), others)]
        turned = Sheet(sheet.file, sheet.name, [list(line) for line in zip(*block, strict=True)])
        for legend in _legends_down(turned, 0):
            where = sheet.address(row, column)
            yield Legend(
                range(row, row + len(legend.columns)),
                range(column, column + len(legend.rows)),
                tuple(dataclasses.replace(found, where=where) for found in legend.criteria),
            )


def without(sheet: Sheet, legends: Sequence[Legend]) -> Sheet:
    rows = list(sheet.rows) if legends else sheet.rows
    for legend in legends:
        for row in legend.rows:
            rows[row] = [None if n in legend.columns else c for n, c in enumerate(rows[row])]
    return dataclasses.replace(sheet, rows=rows)


def _ladder(sheet: Sheet, row: int, column: int) -> _Ladder | None:
    label = sheet.rows[row][column]
    if not isinstance(label, str) or not step_of(sheet.rows[row + 1][column]):
        return None
    found = meaning(label)
    if not (found.has("score", "legend", *RATINGS) or found.letter) or found.has("after"):
        return None
    under = list(takewhile(step_of, (cells[column] for cells in sheet.rows[row + 1 : row + 12])))
    codes = codes_of(under)
    is_level = step_of(label) and (codes or not found.letter)  # D may head the levels of detection
    if len(under) < _FEWEST_STEPS or is_level or not is_ladder(under):
        return None
    return _Ladder(row, column, tuple(steps_of(under)), codes)


def _legend(
    sheet: Sheet, ladder: _Ladder, ladders: dict[int, _Ladder], floor: int
) -> Legend | None:
    left = _run(sheet, ladder, range(ladder.column - 1, floor - 1, -1), {})
    right = _run(sheet, ladder, range(ladder.column + 1, sheet.width), {})
    if any(_is_of_worksheet(sheet, ladder, n) for n in right if n not in ladders):
        return None
    if _is_only_rating(sheet, ladder):
        return None
    twins = [n for n in right if n in ladders and ladders[n].steps == ladder.steps]
    bare = bool(right) and twins == right  # Severity | Occurrence | Detection over 1 1 1, 2 2 2 …
    touches = any(_is_of_worksheet(sheet, ladder, n) for n in left)
    if touches and not _stands_beside(sheet, ladder, left):
        return None
    left = [] if touches else left
    own = right if bare else _run(sheet, ladder, right, ladders)
    if left and len(own) < len(right):
        own = []  # each ladder has its words on its left
    columns = range(ladder.column - len(left), ladder.column + len(own) + 1)
    texts = [n for n in columns if n == ladder.column or n not in ladders]
    if not bare and not any(all(words_of(sheet.rows[r][n]) for r in ladder.rows) for n in texts):
        return None
    words = {sheet.rows[r][n] for r in ladder.rows for n in texts if n != ladder.column}
    if len(texts) > 3 and len(words) <= 4:
        return None  # a risk matrix, which fills its cells with a few words
    criteria = tuple(_criteria(sheet, ladder, texts))
    return Legend(range(ladder.row, ladder.rows.stop), columns, criteria) if criteria else None


def _run(
    sheet: Sheet, ladder: _Ladder, columns: Sequence[int], stops: dict[int, _Ladder]
) -> list[int]:
    """The columns up to the first empty one. One under a merged cell is not empty."""
    run = []
    for n in columns:
        merged = any(
            m.left <= n <= m.right and m.top in ladder.rows
            for m in sheet.merges
            if m.left < m.right
        )
        filled = any(sheet.rows[row][n] is not None for row in (ladder.row, *ladder.rows))
        if n in stops or not (filled or merged):
            break
        run.append(n)
    return run


def _is_of_worksheet(sheet: Sheet, ladder: _Ladder, column: int) -> bool:
    """It holds ratings or scores, or has a label such as `Failure mode`."""
    cells = [sheet.rows[row][column] for row in ladder.rows]
    if any(not words_of(cell) and (number_in(cell) or 0.5) % 1 == 0 for cell in cells):
        return True
    label = meaning(text_of(sheet.rows[ladder.row][column]))
    guess = guess_role(label, Meaning(), "text")
    return (
        label.plain and guess.role in _WORKSHEET_ROLES and guess.strength > (guess.role == "item")
    )


def _is_only_rating(sheet: Sheet, ladder: _Ladder) -> bool:
    """It is in a worksheet's header, and no other column there is this rating."""
    own = meaning(text_of(sheet.rows[ladder.row][ladder.column]))
    head = sheet.rows[max(0, ladder.row - 2) : ladder.row + 3]
    labels = [meaning(text_of(cell)) for cells in head for cell in cells[: ladder.column]]
    if not any(m.plain and m.has("mode", "cause") for m in labels):
        return False
    kinds = [kind for kind in RATINGS if own.has(kind)]
    lettered = sum(bool(m.letter) for m in labels) > 2
    repeated = lettered or any(
        m.has(*kinds) or (m.letter and m.letter == own.letter) for m in labels
    )
    return bool(kinds or own.letter) and not repeated


def _stands_beside(sheet: Sheet, ladder: _Ladder, left: list[int]) -> bool:
    """It touches a worksheet that has its RPN or its own ratings, and has no part in them."""
    head = sheet.rows[max(0, ladder.row - 3) : ladder.row + 4]
    labels = [[meaning(text_of(cells[n])) for cells in head] for n in left]
    own = meaning(text_of(sheet.rows[ladder.row][ladder.column]))
    if own.has("detection") or own.letter:
        return False  # the last of a second group of ratings
    return sum(any(m.plain and (m.has(*RATINGS) or m.letter) for m in ms) for ms in labels) >= 2


def _kind(text: str) -> str:
    label = meaning(text)
    # "Likelihood of detection" is detection.
    return next((kind for kind in ("detection", "severity", "occurrence") if label.has(kind)), "")


def _criteria(sheet: Sheet, ladder: _Ladder, columns: list[int]) -> Iterator[Criteria]:
    """One set of criteria for each rating that the labels, a caption or the sheet's name give."""
    kinds = {n: _kind(text_of(sheet.rows[ladder.row][n])) for n in columns}
    named = set(kinds.values()) - {""}
    if not named:
        above = reversed(sheet.rows[max(0, ladder.row - 2) : ladder.row])
        captions = [*(text_of(cells[n]) for cells in above for n in columns), sheet.name]
        named = set(next(([kind] for kind in map(_kind, captions) if kind), []))
    where = sheet.address(ladder.row, columns[0])
    for kind in sorted(named):
        own = [n for n in columns if len(named) == 1 or kinds[n] == kind]
        levels = {
            level: _level(sheet, row, own, ladder.column)
            for row, step in zip(ladder.rows, ladder.steps, strict=True)
            for level in step
        }
        wording = tuple(levels.get(level, ("", "")) for level in range(1, max(levels) + 1))
        yield Criteria(kind, where, wording, ladder.codes[: len(wording)])


def _level(sheet: Sheet, row: int, columns: list[int], ladder: int) -> tuple[str, str]:
    """A level's label and its criterion. A merged cell speaks for each level that it covers."""
    tops = {m.left: m.top for m in sheet.merges if m.top < row <= m.bottom}
    cells = {n: sheet.rows[tops.get(n, row)][n] for n in columns}
    texts = [text for n, c in cells.items() if (text := words_of(c) if n == ladder else text_of(c))]
    label = texts.pop(0) if texts and len(texts[0]) <= _LONGEST_LABEL else ""
    return label, "\n".join(texts)
