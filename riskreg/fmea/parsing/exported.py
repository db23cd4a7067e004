"""Recognises a worksheet that riskreg exported, by its hidden columns and hidden row of keys."""

import re
import uuid
from dataclasses import dataclass, replace
from typing import NamedTuple

from riskreg.documents.tables import Book, Cell, Sheet, text_of
from riskreg.fmea.columns import COLUMNS

# The titles of two hidden columns. They are never translated.
ID_TITLE = "riskreg id"
VERSION_TITLE = "riskreg version"
KEY_MARK = "riskreg:"  # begins each cell of the hidden row that gives the columns' keys
# In each language that riskreg writes: a file is read without the site and its catalogue.
_COMPUTED = (
    *("No.", "Flagged", "Risk level", "Risk level after", "S of each effect"),
    *("Nr.", "Semnalat", "Nivel de risc", "Nivel de risc după", "S pentru fiecare efect"),
)
_FURTHER = ("Further fields", "Alte câmpuri")
_PLACE = ("Which item", "Care element")
# By key. A failure rate is not among them, since only its title gives its unit.
_ROLES = {c.key: c.role for c in COLUMNS.values() if c.key not in ("item_rate", "effect_severity")}
_WITHIN_ROWS = 100
_NUMBERED = re.compile(r"^(\d{1,2})\)(?: +|$)")


@dataclass(frozen=True)
class Stamp:
    """What a sheet was written from. It follows the title of the version column."""

    worksheet: str = ""  # its uid
    as_of: str = ""  # the time of the project's last change, in ISO 8601
    language: str = ""
    scale: tuple[int, ...] = ()
    whole: bool = False  # false for a filtered export, in which a missing row means nothing
    download: str = ""  # tells this file and its copies from other downloads of the same rows
    seen: tuple[int, ...] = ()  # how many changes it saw, the id of the last, and ids not visible

    def title(self) -> str:
        scale = "/".join(map(str, self.scale))
        extent = "whole" if self.whole else "part"
        parts = [self.worksheet, self.as_of, self.language, scale, extent]
        parts += [self.download, "/".join(map(str, self.seen))] if self.download else []
        return f"{VERSION_TITLE} {','.join(parts)}"

    @classmethod
    def from_title(cls, title: str) -> "Stamp":
        pattern = r" ([0-9a-f]{32}),([\d:.T+-]*),([\w-]*),(\d{1,3}/\d{1,3}/\d{1,3}),(whole|part)"
        later = r"(?:,([0-9a-f]{1,32}),(\d{1,18}(?:/\d{1,18}){1,500}))?"
        match = re.fullmatch(VERSION_TITLE + pattern + later, title)
        if not match:
            return cls()
        scale = tuple(min(int(top), 100) for top in match[4].split("/"))
        seen = tuple(map(int, match[7].split("/"))) if match[7] else ()
        return cls(match[1], match[2], match[3], scale, match[5] == "whole", match[6] or "", seen)


class Found(NamedTuple):
    row: int  # of the header
    id_column: int
    version_column: int | None
    stamp: Stamp


def find_stamp(sheet: Sheet) -> Found | None:
    for number, row in enumerate(sheet.rows[:_WITHIN_ROWS]):
        if ID_TITLE in row:
            titles = [text_of(cell) for cell in row]
            column = next((n for n, t in enumerate(titles) if t.startswith(VERSION_TITLE)), None)
            stamp = Stamp() if column is None else Stamp.from_title(titles[column])
            return Found(number, row.index(ID_TITLE), column, stamp)
    return None


def is_key_row(cells: list[Cell]) -> bool:
    return sum(text_of(cell).startswith(KEY_MARK) for cell in cells) > 1


def written_keys(sheet: Sheet, found: Found) -> dict[int, str]:
    """By column. There are none in a CSV file, or in a workbook of the first release."""
    cells = next(filter(is_key_row, sheet.rows[: found.row]), [])
    texts = enumerate(map(text_of, cells))
    return {n: text.removeprefix(KEY_MARK) for n, text in texts if text.startswith(KEY_MARK)}


def unquoted(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a text of a CSV file."""
    return text[1:].lstrip() if re.match(r"'\s*[-=+@]", text) else text


def as_written(book: Book) -> Book:
    """The book, with the texts of an exported CSV file as they were before it was written."""
    if book.format != "csv" or not any(map(find_stamp, book.sheets)):
        return book
    (sheet,) = book.sheets
    rows = [[unquoted(c) if isinstance(c, str) else c for c in row] for row in sheet.rows]
    return replace(book, sheets=(replace(sheet, rows=rows),))


def retitled_roles(sheet: Sheet, found: Found, roles: dict[int, str]) -> dict[int, str]:
    """By their keys, the roles of columns whose titles gave none, where no other has the role."""
    keyed = {n: _ROLES.get(key) for n, key in written_keys(sheet, found).items()}
    return {
        column: role
        for column, role in keyed.items()
        if role and role not in roles.values() and roles.get(column) in ("extra", None)
    }


def causeless_key(mode_uid: uuid.UUID) -> uuid.UUID:
    """The id of the row of a mode with no cause. A cause typed into that row takes it over."""
    return uuid.uuid5(mode_uid, "cause")


def own_roles(labels: dict[int, tuple[str, ...]]) -> dict[int, str]:
    ours = (ID_TITLE, VERSION_TITLE)
    return {
        column: "ignore"
        for column, path in labels.items()
        if path[-1].startswith(ours) or path[-1] in _COMPUTED
    } | {
        column: "extra"
        for column, path in labels.items()
        if path[0] in _FURTHER or path[-1] in _PLACE
    }


def split_numbered(cell: Cell) -> dict[int, Cell]:
    """`1) a` and `3) b` on lines of their own give {0: "a", 2: "b"}. Any other cell is number 0."""
    if not isinstance(cell, str):
        return {} if cell is None else {0: cell}
    entries: dict[int, list[str]] = {}
    number = -1
    for line in cell.split("\n"):
        # A number that does not rise belongs to a list inside the entry.
        if (match := _NUMBERED.match(line)) and int(match[1]) - 1 > number:
            number, line = int(match[1]) - 1, line[match.end() :]
        number = max(number, 0)
        entries.setdefault(number, []).append(line)
    return {n: "\n".join(lines).strip() or None for n, lines in entries.items()}
