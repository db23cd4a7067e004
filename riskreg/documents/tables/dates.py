"""Dates typed as text. Day and month order is decided for a whole column, never cell by cell."""

import contextlib
import datetime
import functools
import re
from collections.abc import Iterable

from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.numbers import Ambiguous, BadValue
from riskreg.documents.tables.sheets import Broken, Cell, text_of
from riskreg.i18n import Message

# English, Romanian, German, French, Spanish, Portuguese and Polish, without accents.
_MONTH_NAMES = (
    "january ianuarie januar janvier enero janeiro styczen stycznia",
    "february februarie februar fevrier febrero fevereiro luty lutego",
    "march martie marz mrz mars marzo marco marzec marca",
    "april aprilie avril abril kwiecien kwietnia",
    "may mai mayo maio maj maja",
    "june iunie juni juin junio junho czerwiec czerwca",
    "july iulie juli juillet julio julho lipiec lipca",
    "august aout agosto sierpien sierpnia",
    "september septembrie septembre septiembre setembro wrzesien wrzesnia",
    "october octombrie oktober octobre octubre outubro pazdziernik pazdziernika",
    "november noiembrie novembre noviembre novembro listopad listopada",
    "december decembrie dezember decembre diciembre dezembro grudzien grudnia",
)
_NAME = r"[^\W\d_]{3,12}"
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th|er)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_GAP = r"(?:[-./, ]{1,3}(?:de |of )?)"
_SPELLINGS = tuple(
    re.compile(rf"(?<![\d]){pattern}(?!\d)", re.IGNORECASE)
    for pattern in (
        r"(?P<year>\d{4}) ?[-./年년] ?(?P<month>\d{1,2}) ?[-./月월] ?(?P<day>\d{1,2})[日일]?",
        rf"(?P<first>\d{{1,2}})(?P<mark>[-./]) ?(?P<second>\d{{1,2}})(?P=mark) ?{_YEAR}",
        rf"{_DAY}{_GAP}?(?P<name>{_NAME}){_GAP}?{_YEAR}",
        rf"\b(?P<name>{_NAME}){_GAP}{_DAY}{_GAP}{_YEAR}",
        r"(?P<year>(?:19|20)\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)",
    )
)
_TIME_OR_WEEKDAY = re.compile(
    r"([^\W\d_]+\.?, ?)?\.?(?:[T, ]+\d\d?:\d\d[\d:.]*( ?[AP]M)?( ?(Z|UTC|[-+][\d:]+))?)?",
    re.IGNORECASE,
)
_SERIAL_ZERO = datetime.date(1899, 12, 30)  # from which spreadsheets count days
# A count of days is a date only within these years, so that a mistyped year such as 20270 is none.
_SERIAL_YEARS = 1990, 2079
_FIRST_YEAR = 1800  # a slip such as 0227 is no year


@functools.lru_cache(maxsize=256)
def _month(name: str) -> int:
    start = fold(name)
    months = [n for n, names in enumerate(_MONTH_NAMES, 1) if f" {start}" in f" {names}"]
    return months[0] if len(months) == 1 else 0


def _dates(parts: dict[str, str]) -> dict[str, datetime.date]:
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if year < 70 else 1900
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["second"])
        orders = {"dmy": (second, first), "mdy": (first, second)}
    else:
        month = _month(parts["name"]) if "name" in parts else int(parts["month"])
        orders = dict.fromkeys(("dmy", "mdy"), (month, int(parts["day"])))
    dates = {}
    for order, (month, day) in orders.items():
        with contextlib.suppress(ValueError):
            if year >= _FIRST_YEAR:
                dates[order] = datetime.date(year, month, day)
    return dates


@functools.lru_cache(maxsize=4096)
def _search(text: str) -> tuple[dict[str, datetime.date], str]:
    """The first date in the text under each order that fits it, and the text around it."""
    for spelling in _SPELLINGS:
        for match in spelling.finditer(text):
            if dates := _dates(match.groupdict()):
                return dates, text[: match.start()] + text[match.end() :]
    return {}, text


def date_order(cells: Iterable[Cell]) -> str:
    """`dmy` or `mdy` if these cells prove one order and only one, as 25/03/2025 does."""
    readings = (_search(text)[0] for text in {cell for cell in cells if isinstance(cell, str)})
    orders = {next(iter(dates)) for dates in readings if len(dates) == 1}
    return orders.pop() if len(orders) == 1 else ""


def split_date(text: str, order: str = "") -> tuple[datetime.date | None, str]:
    """The date within a text such as `Quality, 25 Mar 2025`, and the rest of the text."""
    dates, rest = _search(text)
    if len(set(dates.values())) > 1 and not order:
        raise Ambiguous(
            Message(
                "“%(text)s” may be %(one)s or %(other)s; set the date order (--date-order)",
                text=text[:60],
                one=dates["dmy"].isoformat(),
                other=dates["mdy"].isoformat(),
            )
        )
    return dates.get(order) or next(iter(dates.values()), None), rest


def parse_date(cell: Cell, order: str = "", since: int = _SERIAL_YEARS[0]) -> datetime.date | None:
    """The date in a cell, or None if it is empty. `order` settles 01/02/2025.

    `since` is the first year that a bare count of days may stand for.
    """
    if cell is None:
        return None
    if isinstance(cell, Broken):
        raise BadValue(cell.cause)
    if isinstance(cell, datetime.date):
        return cell.date() if isinstance(cell, datetime.datetime) else cell
    text = text_of(cell)
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", text):
        day = _SERIAL_ZERO + datetime.timedelta(int(serial[1]))
        if since <= day.year <= _SERIAL_YEARS[1]:
            return day
    date, rest = split_date(text, order)
    if date is None or not _TIME_OR_WEEKDAY.fullmatch(rest):
        raise BadValue(Message("“%(text)s” is not a date", text=text[:60]))
    return date
