"""Which scale a file's ratings are on: by the user's word, the labels or the numbers."""

import re

from riskreg.documents.tables import Book, Cell, Note
from riskreg.documents.tables.labels import fold
from riskreg.fmea.reading.exported import find_stamp
from riskreg.fmea.reading.overrides import Overrides
from riskreg.fmea.reading.ratings import RatingReader, number_in
from riskreg.fmea.reading.records import Part, Record
from riskreg.fmea.reading.roles import RATINGS
from riskreg.fmea.reading.tables import Table
from riskreg.i18n import Message

_RANGE = re.compile(r"(?<![\d.])[01] ?(?:[-–~…]|\.\.+|to|bis|à|a) ?(\d\d?)(?!\d|[.,]\d)")
_WORST = re.compile(r"catastro|katastro|fatal\b|death|most severe|worst|灾难", re.IGNORECASE)
_LEGEND_ROWS = 100


def rating_readers(
    book: Book, parts: list[Part], overrides: Overrides, notes: list[Note]
) -> list[list[RatingReader]]:
    """For each table, a reader for severity, occurrence and detection.

    The sheets of one file share a scale, so a short sheet of low ratings is not taken for 1-5.
    """
    cells = [[_cells(table, records, role) for role in RATINGS] for table, records in parts]
    numbers = {n for table in cells for found in table for c in found if (n := number_in(c))}
    numbers |= set(overrides.ratings.values())
    highest = max((n for n in numbers if n <= 10 and n % 1 == 0), default=0)
    has_priority = any(table.columns("action_priority") for table, _records in parts)
    usual = 5 if 0 < highest <= 5 and not has_priority else 10
    readers, assumed = [], False
    for (table, _records), found in zip(parts, cells, strict=True):
        stamp = find_stamp(table.sheet)
        written = stamp.stamp.scale if stamp else ()
        stated = list(written) or [overrides.scale or _stated_top(table, role) for role in RATINGS]
        shared = next(filter(None, stated), 0)
        assumed |= not shared
        tops = [top or (shared if shared >= highest else usual) or usual for top in stated]
        readers.append(
            [_reader(*each, overrides) for each in zip(RATINGS, tops, found, strict=True)]
        )
    if assumed and usual == 5:
        message = Message(
            "no rating is above %(highest)s, so the scale was taken as 1 to 5, "
            "which has no Action Priority (--scale)",
            highest=int(highest),
        )
        notes.append(Note(book.name, message))
    if "severity" not in overrides.reversed and numbers:
        notes += _reversal(book, parts)
    return readers


def _cells(table: Table, records: list[Record], role: str) -> set[Cell]:
    return {record.cells[n] for n in table.columns(role, f"{role}_after") for record in records}


def _stated_top(table: Table, role: str) -> int:
    labels = (text for n in table.columns(role) for text in table.header.labels.get(n, ()))
    tops = (int(match[1]) for text in labels if (match := _RANGE.search(text)))
    return next((top for top in tops if top > 2), 0)


def _reader(role: str, top: int, cells: set[Cell], overrides: Overrides) -> RatingReader:
    words = {fold(word): number for word, number in overrides.ratings.items()}
    reader = RatingReader(top, role in overrides.reversed, overrides.letters, words)
    reader.fit_letters({cell for cell in cells if isinstance(cell, str)}, overrides.scale or 0)
    if reader.grades and reader.letters and not any(map(number_in, cells)):
        reader.top = reader.grades
    return reader


def _reversal(book: Book, parts: list[Part]) -> list[Note]:
    """A warning if a legend or a rating puts 1 beside a word such as catastrophic."""
    data = {(table.sheet.name, r.row) for table, records in parts for r in records}
    message = Message("severity 1 seems to be the worst here; if so, say so (--reversed severity)")
    for sheet in book.sheets:
        count = len(sheet.rows)
        for row in sorted({*range(min(count, _LEGEND_ROWS)), *range(count)[-_LEGEND_ROWS:]}):
            cells = sheet.rows[row]
            for column, cell in enumerate(cells):
                if not isinstance(cell, str) or not _WORST.search(cell[:30]):
                    continue
                beside = [] if (sheet.name, row) in data else cells[max(0, column - 1) : column + 2]
                if {number_in(near) for near in (cell, *beside)} - {None} == {1}:
                    return [Note(sheet.address(row, column), message)]
    return []
