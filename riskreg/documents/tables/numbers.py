"""Numbers typed as text. The decimal mark is decided for a whole column, never cell by cell."""

import datetime
import math
import re
import unicodedata
from collections.abc import Iterable

from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.sheets import Broken, Cell, text_of
from riskreg.i18n import Message


class BadValue(ValueError):
    """A cell that does not hold what its column should. `cause` says why."""

    def __init__(self, cause: Message) -> None:
        super().__init__(cause)
        self.cause = cause


class Ambiguous(BadValue):
    """A cell that can be read in two ways, with nothing in its column to decide."""


_BLANKS = frozenset(("", "n a", "na", "tbd", "tbc", "none", "null", "nan", "nil", "x"))


def is_blank(cell: Cell) -> bool:
    """Empty, or a mark such as `-` or `n/a` that says so."""
    return cell is None or (
        isinstance(cell, str) and len(cell) < 5 and fold(cell) in _BLANKS and "‰" not in cell
    )


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d+"
    number = rf"(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"([-+]?(?:{number})(?:e[-+]?\d+)?) ?(%?)", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_SIGNS = str.maketrans("−–’", "--'")
_POWER_OF_TEN = re.compile(r" ?[x×*·] ?10(?:\^|(?=[⁻⁺⁰¹²³⁴-⁹]))")


def _readings(text: str) -> dict[str, float]:
    """The value of the text under each decimal mark that fits it."""
    text = unicodedata.normalize("NFKC", _POWER_OF_TEN.sub("e", text.lower()))
    text = text.translate(_SIGNS).removeprefix("'")
    readings = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            value = float(re.sub(rf"[^-+\de{mark}]", "", match[1]).replace(",", "."))
            if math.isfinite(value):
                readings[mark] = value / 100 if match[2] else value
    return readings


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove: `1,5` proves a comma, and `1,500` nothing."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    return {next(iter(found)) for found in map(_readings, texts) if len(found) == 1}


def decimal_mark(cells: Iterable[Cell], otherwise: str = "") -> str:
    """The one mark that a column proves; none if it mixes both; `otherwise` if it proves none."""
    marks = decimal_marks(cells)
    return otherwise if not marks else marks.pop() if len(marks) == 1 else ""


def parse_number(cell: Cell, decimal: str = "") -> float | None:
    """The number in a cell, or None if it is empty. `decimal` settles `1,500` and `1.500`."""
    if cell is None:
        return None
    if isinstance(cell, Broken):
        raise BadValue(cell.cause)
    if isinstance(cell, datetime.date):
        raise BadValue(Message("%(text)s is a date, not a number", text=text_of(cell)))
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    text = text_of(cell)
    if text.isdecimal() and len(text) < 100:
        return float(text)
    readings = _readings(text)
    if not readings:
        raise BadValue(Message("“%(text)s” is not a number", text=text[:60]))
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal:
        return readings[decimal]
    raise Ambiguous(
        Message(
            "“%(text)s” may be %(one)s or %(other)s; set the decimal mark (--decimal)",
            text=text,
            one=text_of(readings["."]),
            other=text_of(readings[","]),
        )
    )
