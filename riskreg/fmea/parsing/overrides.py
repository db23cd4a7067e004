"""The user's corrections to how a file is read, and the flags that give them."""

import argparse
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from riskreg.documents.tables import (
    ReadOptions,
    Sheet,
    add_column_flag,
    add_read_flags,
    read_options,
)
from riskreg.documents.tables.labels import squeeze
from riskreg.documents.tables.sheets import column_letters
from riskreg.engine.life import rates
from riskreg.errors import InputError
from riskreg.fmea.parsing.roles import RATINGS, ROLES
from riskreg.i18n import _

LETTER_DIRECTIONS = ("a-worst", "a-best")
HIGHEST_SCALE = 100
_MOST_HEADER_ROWS = 20  # a longer range is a typing error, and would hide rows of data


@dataclass(frozen=True)
class Overrides:
    """Whatever is left empty is worked out from the file. Round-trips through `riskreg.codec`."""

    file: ReadOptions = ReadOptions()
    sheets: dict[str, bool] = field(default_factory=dict)  # whether to read each; "" for all
    header_rows: dict[str, tuple[int, int]] = field(default_factory=dict)  # by sheet; "" for all
    columns: dict[str, str] = field(default_factory=dict)  # "C", "Sheet!C" or a label → role
    scale: int | None = None  # the highest rating
    letters: str = ""
    reversed: tuple[str, ...] = ()  # ratings whose worst is 1
    ratings: dict[str, int] = field(default_factory=dict)  # "High" → 3
    rate_unit: str = ""

    def header_of(self, sheet: Sheet) -> tuple[int, int] | None:
        return self.header_rows.get(sheet.name) or self.header_rows.get("")

    def key_of(self, sheet: Sheet, column: int, label: str) -> str | None:
        """The key in `columns` that names this column, the most exact one first."""
        letter = column_letters(column)
        by_label = (key for key in self.columns if label and squeeze(key) == squeeze(label))
        keys = (f"{sheet.name}!{letter}", letter, *(k for k in by_label if not _is_letter(k)))
        return next((key for key in keys if key in self.columns), None)


def _is_letter(key: str) -> bool:
    return bool(re.fullmatch("[A-Z]{1,2}", key))


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_read_flags(parser)
    group = parser.add_argument_group("FMEA worksheets")
    group.add_argument("--skip-sheet", action="append", metavar="NAME", help="leave a sheet out")
    group.add_argument("--all-sheets", action="store_true", help="read summary sheets too")
    group.add_argument(
        "--header-rows", action="append", metavar="[SHEET!]FIRST[-LAST]", help="such as 7-8"
    )
    add_column_flag(parser, f"in an FMEA, where SHEET!letter serves too: {', '.join(ROLES)}")
    group.add_argument("--scale", metavar="1-N", help="the range of the ratings, such as 1-5")
    group.add_argument("--letters", choices=LETTER_DIRECTIONS, help="which end A, or I, is")
    group.add_argument("--reversed", action="append", choices=RATINGS, help="its worst is 1")
    group.add_argument("--rating", action="append", metavar="WORD=N", help="such as High=3")
    group.add_argument("--rate-unit", metavar="UNIT", help="of failure rates, such as FIT or FPMH")


def from_flags(args: argparse.Namespace) -> Overrides:
    places = (text.rpartition("!") for text in args.header_rows or ())
    return Overrides(
        file=read_options(args),
        sheets=({"": True} if args.all_sheets else {})
        | dict.fromkeys(args.skip_sheet or (), False),
        header_rows={sheet: parse_rows(rows) for sheet, _bang, rows in places},
        columns=_parse_columns(args.column or ()),
        scale=parse_scale(args.scale) if args.scale else None,
        letters=args.letters or "",
        reversed=tuple(args.reversed or ()),
        ratings=parse_ratings(args.rating or ()),
        rate_unit=rates.parse_unit(args.rate_unit, "--rate-unit") if args.rate_unit else "",
    )


def parse_rows(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"\s*(\d{1,7})(?:\s*[-–:]\s*(\d{1,7}))?\s*", text):
        first, last = int(match[1]), int(match[2] or match[1])
        if 1 <= first <= last < first + _MOST_HEADER_ROWS:
            return first, last
    raise InputError(_("give the header rows as 7 or 7-8, not “%(text)s”") % {"text": text})


def parse_scale(text: str) -> int:
    match = re.fullmatch(r"(?:1[-–])?(\d{1,3})", text.strip())
    if not match or not 2 <= int(match[1]) <= HIGHEST_SCALE:
        raise InputError(_("give the scale as 1-5 or 1-10, not “%(text)s”") % {"text": text})
    return int(match[1])


def parse_ratings(texts: Iterable[str]) -> dict[str, int]:
    ratings = {}
    for text in filter(str.strip, ",".join(texts).split(",")):
        match = re.fullmatch(r"\s*(\S.*?)\s*=\s*([1-9]\d?)\s*", text)
        if not match:
            raise InputError(_("give a rating as High=3, not “%(text)s”") % {"text": text.strip()})
        ratings[match[1]] = int(match[2])
    return ratings


def _parse_columns(texts: Iterable[str]) -> dict[str, str]:
    columns = {}
    for text in texts:
        role, _equals, column = text.partition("=")
        role = role.strip().lower().replace("-", "_").replace(" ", "_")
        if not column.strip() or role not in ROLES:
            message = _("give a column as severity=C, not “%(text)s”; the roles are %(roles)s")
            raise InputError(message % {"text": text, "roles": ", ".join(ROLES)})
        columns[column.strip()] = role
    return columns
