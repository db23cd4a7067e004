"""The rows just under a header that explain or number its columns."""

import re
from collections.abc import Iterator

from riskreg.documents.tables import Cell, Note, text_of
from riskreg.documents.tables.numbers import is_blank
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea.parsing.ratings import is_grade, number_in
from riskreg.fmea.parsing.roles import RATINGS
from riskreg.fmea.parsing.tables import Table
from riskreg.fmea.scoring import RATINGS_AFTER
from riskreg.i18n import Message

_WITHIN_ROWS = 3
_HELP = re.compile(
    r".*[?？]\)?$|[<\[].*[>\]]$|(what|how|in what|which|who|describe|enter|list|identify|specify|"
    r"state the|rate the|e\.g\.|example:|quel\w*|comment|decri\w+|décri\w+|was|wie|welche\w*|"
    r"¿\w+|descri[bc]\w+|qual|jak\w*|opisz)(?!\w)",
    re.IGNORECASE | re.DOTALL,
)
_SEVERAL = re.compile(r"[\d\s,;/.]+")  # ratings for several causes in one cell


def help_rows(table: Table, rows: list[int]) -> Iterator[Note]:
    """A warning for each such row. They are the first of `rows`."""
    sheet = table.sheet
    for row in rows[:_WITHIN_ROWS]:
        cells = sheet.rows[row]
        rated = [column for column in table.ratings if number_in(cells[column])]
        if _numbers_columns([cells[n] for n in table.used if cells[n] is not None]):
            yield Note(sheet.address(row), Message("the row numbers the columns; passed over"))
        elif row == rows[0] and _is_specimen(table, rows):
            message = Message(
                "“%(text)s” is rated 10 throughout, before and after actions, as in a form's "
                "row of help; passed over, unless you set the header rows (--header-rows)",
                text=next((text_of(cells[n]) for n in table.chain if cells[n]), "")[:60],
            )
            yield Note(sheet.address(row, rated[0]), message)
        elif not (_asks(table, cells, rated) or (not rated and _explains(table, cells, rows))):
            return
        elif rated:
            message = Message("a row of help text with ratings; passed over")
            yield Note(sheet.address(row, rated[0]), message)
        else:
            yield Note(sheet.address(row), Message("a row of help text; passed over"))


def words_in_ratings(table: Table, cells: list[Cell]) -> int:
    """How many of a row's rating cells hold words that are no attempt at a rating."""
    texts = [text for n in table.ratings if isinstance(text := cells[n], str)]
    return sum(
        not (is_blank(text) or is_grade(text) or number_in(text) or _SEVERAL.fullmatch(text))
        for text in texts
    )


def _numbers_columns(filled: list[Cell]) -> bool:
    numbers = [number_in(c.strip("()") if isinstance(c, str) else c) for c in filled]
    count = range(len(filled))
    letters = [str(cell).strip("()").upper() for cell in filled]
    counting = numbers[:7] in ([n + 1 for n in count[:7]], list(count[:7]))
    return len(filled) > 3 and (counting or letters == list(map(column_letters, count)))


def _is_specimen(table: Table, rows: list[int]) -> bool:
    """Rated 10 six times, and the second row is no further cause of its failure mode."""
    first, *later = (table.sheet.rows[row] for row in rows[:2])
    columns, mode = table.columns(*RATINGS, *RATINGS_AFTER), table.column("failure_mode")
    if len(columns) < 6 or any(number_in(first[n]) != 10 for n in columns):
        return False
    return mode is None or not any(
        second[mode] in (None, first[mode]) and any(second[n] for n in table.chain)
        for second in later
    )


def _asks(table: Table, cells: list[Cell], rated: list[int]) -> bool:
    """Most of its texts are questions or instructions."""
    texts = [c for n in table.used if isinstance(c := cells[n], str) and number_in(c) is None]
    asking = sum(bool(_HELP.match(text)) for text in texts)
    varied = len({cells[n] for n in rated}) > 1  # as a real row's ratings mostly are
    return asking >= (4 if varied else 2) and asking * 2 >= len(texts)


def _explains(table: Table, cells: list[Cell], rows: list[int]) -> bool:
    """It has words where later rows have ratings, or there are no later rows."""
    later = (table.sheet.rows[row][n] for row in rows[:50] for n in table.ratings)
    return words_in_ratings(table, cells) >= 2 and (len(rows) == 1 or any(map(number_in, later)))
