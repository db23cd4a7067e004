"""Rules for what a blank form brings with it: unused lines, units, and help under the header."""

import re
from collections.abc import Iterator

from riskreg.documents.tables import Cell, Note, text_of
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea.parsing.fmeca import units_row
from riskreg.fmea.parsing.ratings import TOP_RATING, number_in
from riskreg.fmea.parsing.roles import RATINGS
from riskreg.fmea.parsing.skipping.body import Body, Match, words_in_ratings
from riskreg.fmea.scoring import RATINGS_AFTER
from riskreg.i18n import Message

_DASHES = re.compile(r"[-–—:\s]+|0")
_INSTRUCTION = re.compile(
    r".*[?？]\)?$|[<\[].*[>\]]$|(what|how|in what|which|who|describe|enter|list|identify|specify|"
    r"state the|rate the|e\.g\.|example:|quel\w*|comment|decri\w+|décri\w+|was|wie|welche\w*|"
    r"¿\w+|descri[bc]\w+|qual|jak\w*|opisz)(?!\w)",
    re.IGNORECASE | re.DOTALL,
)


def _entries(body: Body, row: int) -> Iterator[Cell]:
    cells = (body.cells[row][n] for n in body.table.used if body.table.roles[n] != "reference")
    return (c for c in cells if c and not (isinstance(c, str) and _DASHES.fullmatch(c)))


def unused_lines(body: Body) -> list[Match]:
    return [Match([row for row in body.rows if not any(_entries(body, row))])]


def preset_ratings(body: Body) -> list[Match]:
    rows, preset = body.kept(body.rows), []
    while len(rows) > 1 and all(cell in (1, "1") for cell in _entries(body, rows[-1])):
        preset.append(rows.pop())
    message = Message("from here on the rows hold no text, and no rating but 1; skipped")
    return [Match(preset[::-1], message)] if preset else []


def units(body: Body) -> list[Match]:
    row, _units = units_row(body.table)
    return [] if row is None else [Match([row])]


_FEWEST_NUMBERED = 4  # columns; 1, 2, 3 may be a row's three ratings
_NUMBERS_COMPARED = 7  # further right, a form may skip or repeat a number


def column_numbers(body: Body, row: int) -> Note | None:
    filled = [cell for n in body.table.used if (cell := body.cells[row][n]) is not None]
    numbers = [number_in(c.strip("()") if isinstance(c, str) else c) for c in filled]
    numbers = numbers[:_NUMBERS_COMPARED]
    counts = any(numbers == list(range(first, first + len(numbers))) for first in (0, 1))
    spells = all(str(c).strip("()").upper() == column_letters(n) for n, c in enumerate(filled))
    if len(filled) < _FEWEST_NUMBERED or not (counts or spells):
        return None
    return Note(body.table.sheet.address(row), Message("the row numbers the columns; skipped"))


_SAMPLE_RATINGS = 6  # S, O and D twice: a real action would have lowered one of them


def sample_row(body: Body, row: int) -> Note | None:
    table, cells = body.table, body.cells[row]
    ratings = [number_in(cells[n]) for n in table.columns(*RATINGS, *RATINGS_AFTER)]
    if row != body.rows[0] or len(ratings) < _SAMPLE_RATINGS or set(ratings) != {TOP_RATING}:
        return None
    if (mode := table.column("failure_mode")) is not None and len(body.rows) > 1:
        second = body.cells[body.rows[1]]
        if second[mode] in (None, cells[mode]) and any(second[n] for n in table.chain):
            return None  # the failure mode has a further cause, so it is real
    message = Message(
        "“%(text)s” is rated 10 throughout, before and after actions, as in a form's "
        "row of help; skipped, unless you set the header rows (--header-rows)",
        text=next((text_of(cells[n]) for n in table.chain if cells[n]), "")[:60],
    )
    return Note(table.sheet.address(row, table.ratings[0]), message)


_FEWEST_INSTRUCTIONS = 2  # one question may be the author's own doubt
_FEWEST_IF_RATINGS_DIFFER = 4  # a real row's ratings mostly differ, so more proof is needed
_INSTRUCTION_SHARE = 0.5  # of the row's texts; the others may be plain descriptions
_HELP = Message("a row of help text; skipped")


def _rated_columns(body: Body, row: int) -> list[int]:
    return [column for column in body.table.ratings if number_in(body.cells[row][column])]


def instructions(body: Body, row: int) -> Note | None:
    cells, rated = body.cells[row], _rated_columns(body, row)
    texts = [text for text in body.texts(cells).values() if number_in(text) is None]
    count = sum(bool(_INSTRUCTION.match(text)) for text in texts)
    differ = len({cells[n] for n in rated}) > 1
    fewest = _FEWEST_IF_RATINGS_DIFFER if differ else _FEWEST_INSTRUCTIONS
    if count < max(fewest, _INSTRUCTION_SHARE * len(texts)):
        return None
    message = Message("a row of help text with ratings; skipped") if rated else _HELP
    return Note(body.table.sheet.address(row, rated[0] if rated else None), message)


_FEWEST_EXPLAINED = 2  # rating cells; words in one may be a remark such as "unknown"
_ROWS_SEARCHED = 50  # for a rating in figures; with none, the whole table may be rated in words


def explanations(body: Body, row: int) -> Note | None:
    table = body.table
    if _rated_columns(body, row) or words_in_ratings(table, body.cells[row]) < _FEWEST_EXPLAINED:
        return None
    later = (_rated_columns(body, n) for n in body.rows[:_ROWS_SEARCHED])
    is_help = len(body.rows) == 1 or any(later)
    return Note(table.sheet.address(row), _HELP) if is_help else None
