"""Cells as numbers, counts and dates, each error naming its cell."""

import datetime
import re
from collections.abc import Callable
from typing import TypeVar

from riskreg.documents.tables import Book, Cell, ReadOptions, Record, Table, text_of
from riskreg.documents.tables.dates import date_order, parse_date
from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.numbers import BadValue, parse_number
from riskreg.documents.tables.records import column_decimal
from riskreg.engine.life.data import MAX_COUNT
from riskreg.errors import InputError
from riskreg.i18n import _, grouped, translated
from riskreg.reliability.lifedata.parsing.columns import cells

T = TypeVar("T")
Convert = Callable[[float, int, str], float]  # a number, its row and its key
BLANKS = frozenset(("na", "n/a", "nan", "null", "none", "-", "–", "—", "*", ".", "?"))
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?[\d.]* ?([AP]M)?", re.IGNORECASE)
_PLACEHOLDER_YEAR = 2099  # databases write "no end" as 2099-12-31 or 9999-12-31
_OLDEST_YEAR = 1965  # of a date given as a count of days: plant outlives any action
_YES = "1 true t yes y x da ja oui si sim tak wahr vrai adevarat"
_NO = "0 false no n nu nein non nao nie falsch faux fals"
YES, NO = frozenset(_YES.split()), frozenset(_NO.split())


def blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and cell.lower() in BLANKS)


def word(cell: Cell) -> str:
    """A code as it is compared: `1.0` is `1`, and `Right-censored` is `right censored`."""
    text = text_of(cell)
    digits = text.replace(",", ".").rstrip("0").rstrip(".") if text[-2:-1] in ".," else text
    return digits if digits.lstrip("-").isdecimal() else fold(text) or text


def _time_of_day(cell: Cell) -> datetime.timedelta | None:
    if not (clock := _CLOCK.search(str(cell))):
        return None
    hours, minutes, seconds = (int(part or 0) for part in clock.groups()[:3])
    if half := clock[4]:
        hours = hours % 12 + 12 * (half.upper() == "PM")
    return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)


def _as_it_is(number: float, row: int, key: str) -> float:
    return number


class Values:
    def __init__(
        self,
        book: Book,
        table: Table,
        options: ReadOptions,
        numeric: tuple[str, ...],
        convert: Convert = _as_it_is,
    ) -> None:
        columns = {
            key: [c.strip("+<>≤≥ ") if isinstance(c, str) else c for c in cells(table, key)]
            for key in numeric
            if key in table.columns
        }
        every = [cell for column in columns.values() for cell in column]
        self.decimals = {
            key: options.decimal or column_decimal(book, column, every)
            for key, column in columns.items()
        }
        self.table, self.date_order = table, options.date_order
        self.convert = convert

    def settle_dates(self, *keys: str) -> None:
        """One order of day and month for all these columns."""
        every = [cell for key in keys for cell in cells(self.table, key)]
        self.date_order = self.date_order or date_order(every)

    def _parsed(self, record: Record, key: str, parse: Callable[[], T]) -> T:
        try:
            return parse()
        except BadValue as bad:
            raise InputError(translated(bad.cause), record.where(key)) from None

    def number(self, record: Record, key: str, text: str | None = None) -> float | None:
        cell = record[key] if text is None else text
        if blank(cell):
            return None
        number = self._parsed(record, key, lambda: parse_number(cell, self.decimals.get(key, "")))
        return number and self.convert(number, record.row, key)

    def count(self, record: Record, key: str) -> int | None:
        number = self.number(record, key)
        if number is not None and not (number.is_integer() and 0 <= number <= MAX_COUNT):
            message = _("a count must be a whole number from 0 to %(most)s")
            raise InputError(message % {"most": grouped(f"{MAX_COUNT:,}")}, record.where(key))
        return None if number is None else int(number)

    def date(self, record: Record, key: str) -> datetime.date | None:
        """A datetime where the cell has a time of day."""
        cell = record[key]
        if blank(cell) or not (
            day := self._parsed(
                record, key, lambda: parse_date(cell, self.date_order, _OLDEST_YEAR)
            )
        ):
            return None
        if day.year >= _PLACEHOLDER_YEAR:
            message = _("%(date)s seems to stand for no date; leave the cell empty")
            raise InputError(message % {"date": day.isoformat()}, record.where(key))
        clock = _time_of_day(cell)
        return day if clock is None else datetime.datetime.combine(day, datetime.time()) + clock
