"""Reads every FMEA worksheet in a file."""

import itertools
import re

from riskreg.documents.tables import Book, Note, Sheet, read_book, text_of
from riskreg.documents.tables.sheets import column_index
from riskreg.errors import InputError
from riskreg.fmea.reading.clutter import data_rows
from riskreg.fmea.reading.overrides import Overrides
from riskreg.fmea.reading.ratings import RatingReader, number_in
from riskreg.fmea.reading.records import Record, group_records
from riskreg.fmea.reading.results import Reading, Worksheet
from riskreg.fmea.reading.roles import RATINGS
from riskreg.fmea.reading.rows import RowReader
from riskreg.fmea.reading.scales import rating_readers
from riskreg.fmea.reading.tables import Table, find_tables
from riskreg.fmea.reading.title_block import kind_of, read_title_block
from riskreg.i18n import Message, _

_Part = tuple[Table, list[Record]]


class NoWorksheet(InputError):
    """The file can be read, but no FMEA rows were found in it."""


def read_fmea(data: bytes, name: str, overrides: Overrides | None = None) -> Reading:
    overrides = overrides or Overrides()
    return read_worksheets(read_book(data, name, overrides.file), overrides)


def read_worksheets(book: Book, overrides: Overrides) -> Reading:
    notes: dict[str, list[Note]] = {sheet.name: [] for sheet in book.sheets}
    found = {sheet.name: _parts(sheet, overrides, notes[sheet.name]) for sheet in book.sheets}
    reasons = _reasons_to_pass_over(book, found, overrides)
    parts = [part for name in found if name not in reasons for part in found[name] if part[1]]
    if not parts:
        raise _no_worksheet(book, found)
    warnings = [*book.warnings, *_unused_keys(book, parts, overrides)]
    readers = rating_readers(book, parts, overrides, warnings)
    worksheets = []
    paired = zip(parts, readers, strict=True)
    for name, group in itertools.groupby(paired, key=lambda pair: pair[0][0].sheet.name):
        worksheets.append(_worksheet(book, list(group), overrides, notes[name]))
        warnings += sorted(dict.fromkeys(notes[name]), key=_place)
    passed = tuple(Note(name, reason) for name, reason in reasons.items())
    return Reading(book.name, tuple(worksheets), passed, tuple(warnings), book.encoding)


def _parts(sheet: Sheet, overrides: Overrides, notes: list[Note]) -> list[_Part]:
    if sheet.hidden:
        notes.append(Note(sheet.name, Message("the sheet is hidden, and was read like the others")))
    tables = find_tables(sheet, overrides, notes)
    return [(table, group_records(table, data_rows(table, notes), notes)) for table in tables]


def _reasons_to_pass_over(
    book: Book, found: dict[str, list[_Part]], overrides: Overrides
) -> dict[str, Message]:
    reasons = {}
    for name, parts in found.items():
        if overrides.sheets not in ((), ("*",)) and name not in overrides.sheets:
            reasons[name] = Message("the sheet was not chosen")
        elif not parts:
            reasons[name] = Message("the sheet has no FMEA header; passed over")
        elif not any(records for _table, records in parts):
            reasons[name] = Message("the sheet is an empty form; passed over")
    if not overrides.sheets and len(found) - len(reasons) > 2:
        reasons |= _summaries({name: found[name] for name in found if name not in reasons})
    return {name: reasons[name] for name in found if name in reasons}


def _summaries(found: dict[str, list[_Part]]) -> dict[str, Message]:
    """Sheets that mostly repeat rows of several others, by ID and ratings."""
    keys = {name: _identities(parts) for name, parts in found.items()}
    summaries = {}
    for name, own in keys.items():
        others = {other: keys[other] for other in keys if other != name}
        sources = [other for other, theirs in others.items() if own & theirs]
        pool = set().union(*(others[source] for source in sources))
        apart = len(pool) == sum(len(others[source]) for source in sources)
        rows = sum(len(records) for _table, records in found[name])
        if len(sources) > 1 and apart and len(own & pool) * 2 > rows and len(pool) > rows:
            summaries[name] = Message(
                "%(count)s of the sheet's %(rows)s rows have the ID and ratings of rows on "
                "%(sheets)s; passed over as a summary (--all-sheets reads it)",
                count=len(own & pool),
                rows=rows,
                sheets=", ".join(sources),
            )
    return summaries


def _identities(parts: list[_Part]) -> set[tuple[object, ...]]:
    """Running numbers start again on each sheet, so only IDs that are not numbers count."""
    return {
        (record.cells[column], *(number_in(record.cells[n]) for n in table.columns(*RATINGS)))
        for table, records in parts
        for column in table.columns("reference")
        for record in records
        if re.search(r"[^\W\d]", text_of(record.cells[column]))
    }


def _no_worksheet(book: Book, found: dict[str, list[_Part]]) -> NoWorksheet:
    if any(found.values()):
        return NoWorksheet(_("the FMEA form has no rows filled in"), book.name)
    message = _(
        "no FMEA table was found: no header names a failure mode together with an effect, a cause "
        "or a rating; if there is one, give its rows (--header-rows) and columns (--column)"
    )
    return NoWorksheet(message, book.name)


def _unused_keys(book: Book, parts: list[_Part], overrides: Overrides) -> list[Note]:
    tables = [table for table, _records in parts]
    used = {overrides.key_of(t.sheet, n, label) for t in tables for n, label in t.labels.items()}
    return [
        Note(book.name, Message("the mapping names a column “%(key)s” that is not there", key=key))
        for key in overrides.columns
        if key not in used
    ]


def _worksheet(
    book: Book,
    parts: list[tuple[_Part, list[RatingReader]]],
    overrides: Overrides,
    notes: list[Note],
) -> Worksheet:
    rows = []
    for (table, records), readers in parts:
        rows += list(map(RowReader(table, book, readers, overrides, notes).read, records))
        records.clear()  # a large file's cells need not be held three times
    first = parts[0][0][0]
    facts = read_title_block(first)
    tops = [max(readers[n].top for _part, readers in parts) for n in range(3)]
    return Worksheet(
        sheet=first.sheet.name,
        kind=kind_of(first, facts.get("title", "")),
        title_block=facts,
        layouts=tuple(table.layout() for (table, _records), _readers in parts),
        scale=(tops[0], tops[1], tops[2]),
        rows=tuple(rows),
    )


def _place(note: Note) -> tuple[int, int]:
    match = re.search(r"(?:^|[!:])([A-Z]{0,3})(\d*)$", note.where)
    return (int(match[2] or 0), column_index(match[1])) if match else (0, 0)
