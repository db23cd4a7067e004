"""The marks by which a worksheet that riskreg wrote is known again."""

import re
import uuid
from dataclasses import dataclass
from typing import NamedTuple

from riskreg.documents.tables import Cell, Sheet, text_of

# The titles of two hidden columns. They are never translated.
ID_TITLE = "riskreg id"
VERSION_TITLE = "riskreg version"
# In each language that riskreg writes: a file is read without the site and its catalogue.
_COMPUTED = (
    *("No.", "Flagged", "Risk level", "Risk level after", "S of each effect"),
    *("Nr.", "Semnalat", "Nivel de risc", "Nivel de risc după", "S pentru fiecare efect"),
)
_FURTHER = ("Further fields", "Alte câmpuri")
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

    def title(self) -> str:
        scale = "/".join(map(str, self.scale))
        extent = "whole" if self.whole else "part"
        return f"{VERSION_TITLE} {self.worksheet},{self.as_of},{self.language},{scale},{extent}"

    @classmethod
    def from_title(cls, title: str) -> "Stamp":
        pattern = r" ([0-9a-f]{32}),([\d:.T+-]*),([\w-]*),(\d{1,3}/\d{1,3}/\d{1,3}),(whole|part)"
        match = re.fullmatch(VERSION_TITLE + pattern, title)
        if not match:
            return cls()
        scale = tuple(min(int(top), 100) for top in match[4].split("/"))
        return cls(match[1], match[2], match[3], scale, match[5] == "whole")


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


def causeless_key(mode_uid: uuid.UUID) -> uuid.UUID:
    """The id of the row of a mode with no cause. A cause typed into that row takes it over."""
    return uuid.uuid5(mode_uid, "cause")


def own_roles(labels: dict[int, tuple[str, ...]]) -> dict[int, str]:
    ours = (ID_TITLE, VERSION_TITLE)
    return {
        column: "ignore"
        for column, path in labels.items()
        if path[-1].startswith(ours) or path[-1] in _COMPUTED
    } | {column: "extra" for column, path in labels.items() if path[0] in _FURTHER}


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
