"""Reads every FMEA worksheet in a file."""

import itertools
import re

from riskreg.documents.tables import Book, Note, Sheet, text_of
from riskreg.documents.tables.sheets import column_index
from riskreg.errors import InputError
from riskreg.fmea.parsing.exported import as_written, find_stamp
from riskreg.fmea.parsing.overrides import Overrides
from riskreg.fmea.parsing.ratings import RatingReader
from riskreg.fmea.parsing.records import Part, group_records
from riskreg.fmea.parsing.results import Criteria, PassedOver, Reading, Worksheet
from riskreg.fmea.parsing.rows import RowReader
from riskreg.fmea.parsing.scales import fitting_criteria, rating_readers
from riskreg.fmea.parsing.skipping import data_rows, find_legends, find_summaries
from riskreg.fmea.parsing.skipping.legends import Legend, legend_message, without
from riskreg.fmea.parsing.tables import find_tables
from riskreg.fmea.parsing.title_block import kind_of, read_title_block
from riskreg.i18n import Message, _

ADDED_SHEET = Message(
    "the sheet was added to a riskreg workbook, and was skipped (--all-sheets reads it)"
)


class NoWorksheet(InputError):
    """The file can be read, but no FMEA rows were found in it."""


def read_worksheets(book: Book, overrides: Overrides) -> Reading:
    reading = survey(as_written(book), overrides)
    check_not_empty(reading)
    return reading


def survey(book: Book, overrides: Overrides) -> Reading:
    """The reading even if it has no rows, so that a preview can offer corrections."""
    notes: dict[str, list[Note]] = {sheet.name: [] for sheet in book.sheets}
    ours = any(map(find_stamp, book.sheets))
    legends = {sheet.name: [] if ours else _legends(sheet, overrides) for sheet in book.sheets}
    found = {s.name: _parts(s, legends[s.name], overrides, notes[s.name]) for s in book.sheets}
    warnings = list(book.warnings)
    reasons = _reasons_to_skip(book, found, overrides, warnings)
    parts = [part for name in found if name not in reasons for part in found[name] if part[1]]
    warnings += _unused_keys(book, parts, overrides)
    apart = [legend for name in reasons if not found[name] for legend in legends[name]]
    criteria = {name: _criteria(legends[name], apart, legends) for name in found}
    readers = rating_readers(book, parts, criteria, overrides, warnings)
    worksheets = []
    paired = zip(parts, readers, strict=True)
    for name, group in itertools.groupby(paired, key=lambda pair: pair[0][0].sheet.name):
        worksheets.append(_worksheet(book, list(group), criteria[name], overrides, notes[name]))
        warnings += sorted(dict.fromkeys(notes[name]), key=_place)
    passed = tuple(
        PassedOver(name, reason, tuple(table.layout() for table, _records in found[name]))
        for name, reason in reasons.items()
    )
    return Reading(book.name, tuple(worksheets), passed, tuple(warnings), book.encoding)


def _legends(sheet: Sheet, overrides: Overrides) -> list[Legend]:
    """A column to which the user gave a role is not taken for a legend."""
    return [
        legend
        for legend in find_legends(sheet)
        if not any(
            overrides.key_of(sheet, n, text_of(sheet.rows[legend.rows[0]][n]))
            for n in legend.columns
            if all(cells[n] is None for cells in sheet.rows[: legend.rows[0]])
        )
    ]


def _criteria(
    own: list[Legend], apart: list[Legend], every: dict[str, list[Legend]]
) -> list[Criteria]:
    """For each rating: the legends on the sheet, or else on a sheet of legends, or else any."""
    places = own, apart, [legend for legends in every.values() for legend in legends]
    criteria: list[Criteria] = []
    for legends in places:
        settled = {found.kind for found in criteria}
        criteria += [c for legend in legends for c in legend.criteria if c.kind not in settled]
    return criteria


def _parts(
    sheet: Sheet, legends: list[Legend], overrides: Overrides, notes: list[Note]
) -> list[Part]:
    for legend in legends:
        message = legend_message(legend.rows[-1], legend.columns[-1])
        notes.append(Note(sheet.address(legend.rows[0], legend.columns[0]), message))
    sheet = without(sheet, legends)
    if sheet.hidden:
        notes.append(Note(sheet.name, Message("the sheet is hidden, and was read like the others")))
    tables = find_tables(sheet, overrides, notes)
    given = bool(overrides.header_of(sheet))
    return [(t, group_records(t, data_rows(t, notes, given), notes)) for t in tables]


def _reasons_to_skip(
    book: Book, found: dict[str, list[Part]], overrides: Overrides, notes: list[Note]
) -> dict[str, str]:
    reasons: dict[str, str] = {}
    exported = {sheet.name for sheet in book.sheets if find_stamp(sheet)}
    for name, parts in found.items():
        wanted = overrides.sheets.get(name, overrides.sheets.get(""))
        if wanted is False:
            reasons[name] = Message("the sheet was left out, as asked")
        elif exported and name not in exported and not wanted:
            reasons[name] = Message("the sheet is part of a riskreg report; skipped")
            if any(len(table.ratings) > 1 and records for table, records in parts):
                reasons[name] = ADDED_SHEET
        elif not parts:
            reasons[name] = Message("the sheet has no FMEA header; skipped")
        elif not any(records for _table, records in parts):
            reasons[name] = Message("the sheet is an empty form; skipped")
    if not overrides.sheets.get("") and not exported and len(found) - len(reasons) > 1:
        read = {name: parts for name, parts in found.items() if name not in reasons}
        for name, (reason, *lost) in find_summaries(read, notes).items():
            if name not in overrides.sheets:
                reasons[name] = reason.message
                notes += lost
    return {name: reasons[name] for name in found if name in reasons}


def check_not_empty(reading: Reading) -> None:
    if reading.worksheets:
        return
    if any(sheet.layouts for sheet in reading.passed_over):
        message = _(
            "no FMEA rows were read: the form is empty, or its columns need a role (--column)"
        )
        raise NoWorksheet(message, reading.file)
    message = _(
        "no FMEA table was found: no header names a failure mode together with an effect, a cause "
        "or a rating; if there is one, give its rows (--header-rows) and columns (--column)"
    )
    raise NoWorksheet(message, reading.file)


def _unused_keys(book: Book, parts: list[Part], overrides: Overrides) -> list[Note]:
    tables = [table for table, _records in parts]
    used = {overrides.key_of(t.sheet, n, label) for t in tables for n, label in t.labels.items()}
    read = {table.sheet.name for table in tables}
    names = {"", *(sheet.name for sheet in book.sheets)}
    unused = [key for key in (*overrides.sheets, *overrides.header_rows) if key not in names]
    for key in overrides.columns:
        sheet, bang, _letter = key.rpartition("!")
        if key not in used and not (bang and sheet in names - read):
            unused.append(key)
    return [
        Note(book.name, Message("the file has no sheet or column “%(key)s”", key=key))
        for key in unused
    ]


def _worksheet(
    book: Book,
    parts: list[tuple[Part, list[RatingReader]]],
    criteria: list[Criteria],
    overrides: Overrides,
    notes: list[Note],
) -> Worksheet:
    rows = []
    for (table, records), readers in parts:
        rows += list(map(RowReader(table, book, readers, overrides, notes).read, records))
        records.clear()  # a large file's cells need not be held three times
    first = parts[0][0][0]
    facts = read_title_block(first, notes)
    tops = [max(readers[n].top for _part, readers in parts) for n in range(3)]
    return Worksheet(
        sheet=first.sheet.name,
        kind=kind_of(first, facts.get("title", "")),
        title_block=facts,
        layouts=tuple(table.layout() for (table, _records), _readers in parts),
        scale=(tops[0], tops[1], tops[2]),
        rows=tuple(rows),
        codes=tuple(reader.codes() for reader in parts[0][1]),
        criteria=fitting_criteria(criteria, parts[0][1]),
    )


def _place(note: Note) -> tuple[int, int]:
    match = re.search(r"(?:^|[!:])([A-Z]{0,3})(\d*)$", note.where)
    return (int(match[2] or 0), column_index(match[1])) if match else (0, 0)
