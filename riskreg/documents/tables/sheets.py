"""A file as sheets of cells. Rows and columns count from 0; addresses are as a user sees them."""

import datetime
import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from riskreg.i18n import Message


@dataclass(frozen=True, slots=True)
class Broken:
    """A cell that should hold a value and does not: an error, or a formula never calculated."""

    code: str = ""  # such as "#DIV/0!"; empty for a formula with no stored result

    @property
    def cause(self) -> Message:
        if self.code:
            return Message("the cell holds the error %(code)s", code=self.code)
        return Message(
            "the formula has no stored result; open the file in a spreadsheet program and save it"
        )


# None is an empty cell. Text is trimmed and never empty. A datetime is a date too.
Cell = str | float | int | bool | datetime.date | Broken | None


@dataclass(frozen=True, slots=True)
class Note:
    """A warning about one place in a file."""

    where: str
    message: str


class Merge(NamedTuple):
    """Merged cells, both ends included. Only the top left one holds the value."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    file: str
    name: str  # empty for a text file
    rows: list[list[Cell]]  # all of one length
    merges: tuple[Merge, ...] = ()
    hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    hidden_rows: frozenset[int] = frozenset()
    field_counts: tuple[int, ...] = ()  # text files only: how many fields each row had
    percentages: frozenset[tuple[int, int]] = frozenset()  # cells that show 0.05 as 5%
    formats_known: bool = True  # False if the file's format hides which cells those are

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def address(self, row: int | None = None, column: int | None = None) -> str:
        """Such as `Pumps!C5`; `Pumps!5:5` for a row, `Pumps!C:C` for a column."""
        place = "" if column is None else column_letters(column)
        place += "" if row is None else str(row + 1)
        if place and (row is None or column is None):
            place = f"{place}:{place}"
        return "!".join(filter(None, (self.name, place)))

    def where(self, row: int | None = None, column: int | None = None) -> str:
        """The address with the file's name before it."""
        return ", ".join(filter(None, (self.file, self.address(row, column))))


@dataclass(frozen=True)
class Book:
    name: str
    format: str  # xlsx, xlsb, xls, ods or csv, told from the content
    sheets: tuple[Sheet, ...]
    warnings: tuple[Note, ...] = ()
    encoding: str = ""  # text files only
    separator: str = ""


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, digit = divmod(column, 26)
        letters = chr(65 + digit) + letters
        column -= 1
    return letters


def column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number - 1


def text_of(cell: Cell) -> str:
    """A cell as a user would type it. Empty and broken cells give no text."""
    if isinstance(cell, str):
        return cell
    if cell is None or isinstance(cell, Broken):
        return ""
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell)


_ERRORS = frozenset(
    ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
    + ("#NV", "#BEZUG!", "#WERT!", "#VALEUR!", "#NOM?", "#N/D", "#¡REF!", "#¡VALOR!", "#¡DIV/0!")
)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff\ufffe\uffff]")
_LINE_END = re.compile("(?:_x000[dD]_|\r)+\n?|[\x0b\x0c\x85\u2028\u2029]")
_HARD_SPACE = re.compile("[\xa0\u2007\u2009\u202f]")


def tidy(text: str) -> str | Broken | None:
    """Text as a cell: trimmed, with one kind of line end and no invisible characters."""
    if not text.isprintable() or "_x000" in text:
        text = _HARD_SPACE.sub(" ", _INVISIBLE.sub("", _LINE_END.sub("\n", text)))
    text = text.strip()
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    if text in _ERRORS:
        return Broken(text)
    return text or None


class TidyTexts(dict[str, str | Broken | None]):
    """`tidy`, remembered: equal texts are cleaned once and share their memory."""

    def __missing__(self, text: str) -> str | Broken | None:
        cell = self[text] = tidy(text)
        return cell
