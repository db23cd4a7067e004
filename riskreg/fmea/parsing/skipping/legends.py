"""Rules for legends, the tables that explain a file's rating scales, and what they say.

A legend lists levels, such as 10 down to 1, under a rating's label, with words beside it.
"""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from riskreg.documents.tables import Sheet, text_of
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea.parsing.levels import (
    FEWEST_LEVELS,
    codes_of,
    is_ladder,
    step_of,
    steps_of,
    words_of,
)
from riskreg.fmea.parsing.ratings import FEWEST_RATINGS, TOP_RATING, number_in
from riskreg.fmea.parsing.results import Criteria
from riskreg.fmea.parsing.roles import RATINGS, guess_role
from riskreg.fmea.parsing.vocabulary import Meaning, meaning
from riskreg.i18n import Message

_LEVELS_READ = TOP_RATING + 1  # one too many, so that a longer column of numbers is refused
_MOST_LINES = 8  # of a legend across the page: the levels, and a line or two for each rating
_LONGEST_LABEL = 30  # characters of a level's name; a longer text is its criterion
_CAPTION_ROWS = 2  # searched above a legend for its rating's name; one may be empty
_MATRIX_COLUMNS = 4  # a risk matrix has at least the levels and three columns,
_MATRIX_WORDS = 4  # and fills them with at most this many different words
# A worksheet's header may have several rows, so its labels are sought this far above and below.
_HEADER_REACH = 2
_NEIGHBOUR_REACH = 3  # the same, for a worksheet beside a legend, which may start a row off
_FEWEST_LETTERS = 3  # one-letter labels that make a full set of ratings, as S, O and D do
# A column with one of these roles belongs to a worksheet.
_WORKSHEET_ROLES = ("failure_mode", "cause", "item", "action", "action_taken", "owner", "rpn")


@dataclass(frozen=True)
class Legend:
    rows: range
    columns: range
    criteria: tuple[Criteria, ...]


@dataclass(frozen=True)
class _Scale:
    """A column of levels under a label."""

    row: int  # of its label
    column: int
    steps: tuple[range, ...]  # the levels that each row stands for, as in "7-8"
    codes: tuple[str, ...]  # the letters that it counts in, if any

    @property
    def rows(self) -> range:
        return range(self.row + 1, self.row + 1 + len(self.steps))


def legends_down(sheet: Sheet, row: int) -> Iterator[Legend]:
    """The legends whose labels are in this row."""
    if row + FEWEST_LEVELS >= len(sheet.rows):
        return
    scales = {n: found for n in range(sheet.width) if (found := _scale_under(sheet, row, n))}
    floor = 0
    for scale in scales.values():
        if scale.column >= floor and (legend := _legend(sheet, scale, scales, floor)):
            floor = legend.columns.stop
            yield legend


def legends_across(sheet: Sheet, row: int) -> Iterator[Legend]:
    """The legends whose levels run along this row. They are transposed and read as above."""
    cells = sheet.rows[row]
    for column, label in enumerate(cells[:-FEWEST_LEVELS]):
        stands_first = isinstance(label, str) and not (column and cells[column - 1])
        if not (stands_first and step_of(cells[column + 1]) and meaning(str(label)).plain):
            continue
        lines = (line[column:][: 1 + _LEVELS_READ] for line in sheet.rows[row : row + _MOST_LINES])
        first, *others = lines
        block = [first, *takewhile(lambda line: line[1] and not step_of(line[1]), others)]
        turned = Sheet(sheet.file, sheet.name, [list(line) for line in zip(*block, strict=True)])
        for legend in legends_down(turned, 0):
            where = sheet.address(row, column)
            yield Legend(
                range(row, row + len(legend.columns)),
                range(column, column + len(legend.rows)),
                tuple(dataclasses.replace(found, where=where) for found in legend.criteria),
            )


def legend_message(last_row: int, last_column: int) -> Message:
    corner = f"{column_letters(last_column)}{last_row + 1}"
    return Message("a legend, as far as %(cell)s; not read as FMEA rows", cell=corner)


def without(sheet: Sheet, legends: Sequence[Legend]) -> Sheet:
    rows = list(sheet.rows) if legends else sheet.rows
    for legend in legends:
        for row in legend.rows:
            rows[row] = [None if n in legend.columns else c for n, c in enumerate(rows[row])]
    return dataclasses.replace(sheet, rows=rows)


def _scale_under(sheet: Sheet, row: int, column: int) -> _Scale | None:
    label = sheet.rows[row][column]
    if not isinstance(label, str) or not step_of(sheet.rows[row + 1][column]):
        return None
    found = meaning(label)
    if not (found.has("score", "legend", *RATINGS) or found.letter) or found.has("after"):
        return None
    lines = sheet.rows[row + 1 : row + 1 + _LEVELS_READ]
    under = list(takewhile(step_of, (cells[column] for cells in lines)))
    codes = codes_of(under)
    is_level = step_of(label) and (codes or not found.letter)  # D may head the levels of detection
    if len(under) < FEWEST_LEVELS or is_level or not is_ladder(under):
        return None
    return _Scale(row, column, tuple(steps_of(under)), codes)


def _legend(sheet: Sheet, scale: _Scale, scales: dict[int, _Scale], floor: int) -> Legend | None:
    left = _run(sheet, scale, range(scale.column - 1, floor - 1, -1), {})
    right = _run(sheet, scale, range(scale.column + 1, sheet.width), {})
    if any(_is_of_worksheet(sheet, scale, n) for n in right if n not in scales):
        return None
    if _is_only_rating(sheet, scale):
        return None
    twins = [n for n in right if n in scales and scales[n].steps == scale.steps]
    bare = bool(right) and twins == right  # Severity | Occurrence | Detection over 1 1 1, 2 2 2 …
    touches = any(_is_of_worksheet(sheet, scale, n) for n in left)
    if touches and not _stands_beside(sheet, scale, left):
        return None
    left = [] if touches else left
    own = right if bare else _run(sheet, scale, right, scales)
    if left and len(own) < len(right):
        own = []  # each column of levels has its words on its left
    columns = range(scale.column - len(left), scale.column + len(own) + 1)
    texts = [n for n in columns if n == scale.column or n not in scales]
    if not bare and not any(all(words_of(sheet.rows[r][n]) for r in scale.rows) for n in texts):
        return None
    words = {sheet.rows[r][n] for r in scale.rows for n in texts if n != scale.column}
    if len(texts) >= _MATRIX_COLUMNS and len(words) <= _MATRIX_WORDS:
        return None
    criteria = tuple(_criteria(sheet, scale, texts))
    return Legend(range(scale.row, scale.rows.stop), columns, criteria) if criteria else None


def _run(
    sheet: Sheet, scale: _Scale, columns: Sequence[int], stops: dict[int, _Scale]
) -> list[int]:
    """The columns up to the first empty one. One under a merged cell is not empty."""
    run = []
    for n in columns:
        merged = any(
            m.left <= n <= m.right and m.top in scale.rows for m in sheet.merges if m.left < m.right
        )
        filled = any(sheet.rows[row][n] is not None for row in (scale.row, *scale.rows))
        if n in stops or not (filled or merged):
            break
        run.append(n)
    return run


def _is_of_worksheet(sheet: Sheet, scale: _Scale, column: int) -> bool:
    """It holds ratings or scores, or has a label such as `Failure mode`."""
    cells = [sheet.rows[row][column] for row in scale.rows]
    if any(not words_of(cell) and (n := number_in(cell)) and n % 1 == 0 for cell in cells):
        return True
    label = meaning(text_of(sheet.rows[scale.row][column]))
    guess = guess_role(label, Meaning(), "text")
    return (
        label.plain and guess.role in _WORKSHEET_ROLES and guess.strength > (guess.role == "item")
    )


def _is_only_rating(sheet: Sheet, scale: _Scale) -> bool:
    """It is a worksheet's own rating: its label is in the header, and there only once."""
    own = meaning(text_of(sheet.rows[scale.row][scale.column]))
    head = sheet.rows[max(0, scale.row - _HEADER_REACH) : scale.row + _HEADER_REACH + 1]
    labels = [meaning(text_of(cell)) for cells in head for cell in cells[: scale.column]]
    if not any(m.plain and m.has("mode", "cause") for m in labels):
        return False
    kinds = [kind for kind in RATINGS if own.has(kind)]
    lettered = sum(bool(m.letter) for m in labels) >= _FEWEST_LETTERS
    repeated = lettered or any(
        m.has(*kinds) or (m.letter and m.letter == own.letter) for m in labels
    )
    return bool(kinds or own.letter) and not repeated


def _stands_beside(sheet: Sheet, scale: _Scale, left: list[int]) -> bool:
    """The worksheet on its left has ratings of its own, so this column is not one of them."""
    head = sheet.rows[max(0, scale.row - _NEIGHBOUR_REACH) : scale.row + _NEIGHBOUR_REACH + 1]
    labels = [[meaning(text_of(cells[n])) for cells in head] for n in left]
    own = meaning(text_of(sheet.rows[scale.row][scale.column]))
    if own.has("detection") or own.letter:
        return False  # the last of a second group of ratings
    count = sum(any(m.plain and (m.has(*RATINGS) or m.letter) for m in ms) for ms in labels)
    return count >= FEWEST_RATINGS


def _kind(text: str) -> str:
    label = meaning(text)
    # "Likelihood of detection" is detection.
    return next((kind for kind in ("detection", "severity", "occurrence") if label.has(kind)), "")


def _criteria(sheet: Sheet, scale: _Scale, columns: list[int]) -> Iterator[Criteria]:
    """One set of criteria for each rating that the labels, a caption or the sheet's name give."""
    kinds = {n: _kind(text_of(sheet.rows[scale.row][n])) for n in columns}
    named = set(kinds.values()) - {""}
    if not named:
        above = reversed(sheet.rows[max(0, scale.row - _CAPTION_ROWS) : scale.row])
        captions = [*(text_of(cells[n]) for cells in above for n in columns), sheet.name]
        named = set(next(([kind] for kind in map(_kind, captions) if kind), []))
    where = sheet.address(scale.row, columns[0])
    for kind in sorted(named):
        own = [n for n in columns if len(named) == 1 or kinds[n] == kind]
        levels = {
            level: _level(sheet, row, own, scale.column)
            for row, step in zip(scale.rows, scale.steps, strict=True)
            for level in step
        }
        wording = tuple(levels.get(level, ("", "")) for level in range(1, max(levels) + 1))
        yield Criteria(kind, where, wording, scale.codes[: len(wording)])


def _level(sheet: Sheet, row: int, columns: list[int], scale: int) -> tuple[str, str]:
    """A level's label and its criterion. A merged cell applies to each level that it covers."""
    tops = {m.left: m.top for m in sheet.merges if m.top < row <= m.bottom}
    cells = {n: sheet.rows[tops.get(n, row)][n] for n in columns}
    texts = [text for n, c in cells.items() if (text := words_of(c) if n == scale else text_of(c))]
    label = texts.pop(0) if texts and len(texts[0]) <= _LONGEST_LABEL else ""
    return label, "\n".join(texts)
