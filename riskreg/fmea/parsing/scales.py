"""Finds the scale of a file's ratings, from the options, the labels, a legend or the numbers."""

import dataclasses
import re
from collections.abc import Iterable

from riskreg.documents.tables import Book, Cell, Note, text_of
from riskreg.documents.tables.labels import fold
from riskreg.fmea.parsing.exported import find_stamp
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.overrides import Overrides
from riskreg.fmea.parsing.ratings import TOP_RATING, RatingReader, number_in
from riskreg.fmea.parsing.records import Part, Record
from riskreg.fmea.parsing.results import Criteria
from riskreg.fmea.parsing.roles import RATINGS
from riskreg.fmea.parsing.vocabulary import meaning
from riskreg.i18n import Message

_RANGE = re.compile(r"(?<![\d.])[01] ?(?:[-–~…]|\.\.+|to|bis|à|a) ?(\d\d?)(?!\d|[.,]\d)")
_ENDS = re.compile(
    r"(?<![\d.])1 ?[=(].*?\b(\d\d?) ?[=(](?!.*\d ?[=(])", re.DOTALL
)  # 1 = none … 10 = worst
_WORST = re.compile(r"catastro|katastro|fatal\b|death|most severe|worst|灾难", re.IGNORECASE)
_SHORT_TOP = 5  # of the other common scale, which is assumed if no rating is higher
_LOWEST_TOP = 3  # a range such as `1-2` is one level of a scale, not the scale
_HELP_ROWS = 2  # under the header, searched for a range such as `1-10`
_TITLE_ROWS = 30  # above the header, searched for a line such as `Scale: 1-10`
_LEGEND_ROWS = 100  # at each end of a sheet, searched for a sign that 1 is the worst
_LEVEL_NAME_LENGTH = 30  # characters that name a level; the criterion after them may say anything


def rating_readers(
    book: Book,
    parts: list[Part],
    criteria: dict[str, list[Criteria]],
    overrides: Overrides,
    notes: list[Note],
) -> list[list[RatingReader]]:
    """For each table, a reader for severity, occurrence and detection.

    The sheets of one file share a scale, so a short sheet of low ratings is not taken for 1-5.
    """
    cells = [[_cells(table, records, role) for role in RATINGS] for table, records in parts]
    numbers = {n for table in cells for found in table for c in found if (n := number_in(c))}
    numbers |= set(overrides.ratings.values())
    highest = max((n for n in numbers if n <= TOP_RATING and n % 1 == 0), default=0)
    has_priority = any(table.columns("action_priority") for table, _records in parts)
    usual = _SHORT_TOP if 0 < highest <= _SHORT_TOP and not has_priority else TOP_RATING
    readers, assumed = [], False
    for (table, _records), found in zip(parts, cells, strict=True):
        stamp = find_stamp(table.sheet)
        written = stamp.stamp.scale if stamp else ()
        stated = list(written) or [overrides.scale or _stated_top(table, role) for role in RATINGS]
        if not any(stated):
            # A legend or help text, unlike a label, is ignored if a rating exceeds it.
            hints = [_hinted_top(table, role, criteria[table.sheet.name]) for role in RATINGS]
            least = [TOP_RATING if has_priority else _highest(each) for each in found]
            stated = [top if top >= low else 0 for top, low in zip(hints, least, strict=True)]
        shared = next(filter(None, stated), 0)
        assumed |= not shared
        tops = [top or (shared if shared >= highest else usual) or usual for top in stated]
        legends = criteria[table.sheet.name]
        readers.append(
            [_reader(*each, legends, overrides) for each in zip(RATINGS, tops, found, strict=True)]
        )
    if assumed and usual == _SHORT_TOP:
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
    return _top_in(labels)


def _top_in(texts: Iterable[str]) -> int:
    matches = (_ENDS.search(text) or _RANGE.search(text) for text in texts)
    return next((top for match in matches if match and (top := int(match[1])) >= _LOWEST_TOP), 0)


def _highest(cells: set[Cell]) -> float:
    return max((n for cell in cells if (n := number_in(cell)) and n <= TOP_RATING), default=0)


def _hinted_top(table: Table, role: str, criteria: list[Criteria]) -> int:
    """By a legend, by help text under the label, or by a line such as `Scale: 1-10` above it."""
    if tops := [len(found.levels) for found in criteria if found.kind == role and not found.codes]:
        return max(tops)
    rows = table.sheet.rows
    under = (text_of(rows[row][n]) for row in table.rows[:_HELP_ROWS] for n in table.columns(role))
    above = (text_of(cell) for cells in rows[: table.header.top][-_TITLE_ROWS:] for cell in cells)
    lines = [text for text in above if meaning(text).has("legend", "score", role)]
    top = _top_in(text for text in under if number_in(text) is None) or _top_in(lines)
    is_called_scale = top == _top_in(text for text in lines if meaning(text).has("legend"))
    return top if top in (_SHORT_TOP, TOP_RATING) or (is_called_scale and top < TOP_RATING) else 0


def fitting_criteria(criteria: list[Criteria], readers: list[RatingReader]) -> tuple[Criteria, ...]:
    """The legends that are as long as their scales. Of two that differ, neither is taken."""
    fitting = []
    for kind, reader in zip(RATINGS, readers, strict=True):
        codes = reader.codes()
        found = {
            c.levels: c
            for c in criteria
            if (c.kind, len(c.levels), set(c.codes)) == (kind, reader.top, set(codes))
        }
        if len(found) == 1 and (codes or not reader.grades):
            ((levels, only),) = found.items()
            is_turned = codes != only.codes if codes else reader.reverse
            turned = dataclasses.replace(only, levels=levels[::-1], codes=codes)
            fitting += [turned if is_turned else only] if any(map(any, levels)) else []
    return tuple(fitting)


def _reader(
    role: str, top: int, cells: set[Cell], criteria: list[Criteria], overrides: Overrides
) -> RatingReader:
    words = {fold(word): number for word, number in overrides.ratings.items()}
    reader = RatingReader(top, role in overrides.reversed, overrides.letters, words)
    listed = max((len(found.codes) for found in criteria if found.kind == role), default=0)
    reader.fit_letters({cell for cell in cells if isinstance(cell, str)}, overrides.scale or listed)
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
                if not isinstance(cell, str) or not _WORST.search(cell[:_LEVEL_NAME_LENGTH]):
                    continue
                beside = [] if (sheet.name, row) in data else cells[max(0, column - 1) : column + 2]
                if {number_in(near) for near in (cell, *beside)} - {None} == {1}:
                    return [Note(sheet.address(row, column), message)]
    return []
