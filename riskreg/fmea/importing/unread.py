"""Warns of edits to the parts of an exported workbook that are not read back."""

import datetime
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Cell as Shown
from riskreg.documents.tables import Book, Cell, Note, Sheet, text_of
from riskreg.fmea import workbook
from riskreg.fmea.importing.merging import Incoming
from riskreg.fmea.importing.stored import Held, as_in_a_cell
from riskreg.fmea.importing.titles import column_keys
from riskreg.fmea.legend import Legend
from riskreg.fmea.models import Worksheet
from riskreg.fmea.reading.exported import Found
from riskreg.fmea.report import form, lists
from riskreg.fmea.rows import Row, worksheet_rows
from riskreg.i18n import Message

_PICKED = ("classes", "wear_mechanism")  # the other columns that are not read are computed
_COMPARED = 200  # characters of a text, since a cell cannot hold the longest


def unread_edits(
    book: Book,
    sheet: Sheet,
    found: Found,
    worksheet: Worksheet,
    incoming: list[Incoming],
    site: dict[str, Held],
) -> Iterator[Note]:
    """Cells that differ from what an export would hold now. Call it in the export's language."""
    legend, rows = Legend(worksheet), list(worksheet_rows(worksheet))
    yield from _title_block(sheet, found, worksheet)
    yield from _columns(sheet, found, legend, rows, incoming, site)
    as_exported = {row.key: row.base for row in incoming}
    if all(as_exported.get(key) == held.line for key, held in site.items()):
        for listing in (other for other in book.sheets if other.name == _("Actions")):
            yield from _actions(listing, legend, rows)


def _text(value: Any) -> str:
    value = value.value if isinstance(value, Shown) else value
    value = value.date() if isinstance(value, datetime.datetime) else value
    return " ".join(text_of(as_in_a_cell(value)).split())[:_COMPARED]


def _note(sheet: Sheet, row: int, column: int) -> Note:
    message = Message(
        "“%(text)s” differs from the site, and this cell is not read back; "
        "make the change on the site",
        text=_text(sheet.rows[row][column])[:60],
    )
    return Note(sheet.address(row, column), message)


def _title_block(sheet: Sheet, found: Found, worksheet: Worksheet) -> Iterator[Note]:
    facts = {_text(label): _text(value) for label, value in form.title_block(worksheet).items}
    known = {_text(worksheet.name), _text(worksheet.project.name), *facts}
    for row, cells in enumerate(sheet.rows[: max(0, found.row - 1)]):
        wanted, label = None, 0
        for column, text in ((n, _text(cell)) for n, cell in enumerate(cells) if cell is not None):
            if text != wanted and (wanted or text not in known):
                yield _note(sheet, row, column)
            wanted, label = facts.get(text) if text != wanted else None, column
        if wanted:  # the value after the last label was cleared
            yield _note(sheet, row, label + 1)


def _columns(
    sheet: Sheet,
    found: Found,
    legend: Legend,
    rows: list[Row],
    incoming: list[Incoming],
    site: dict[str, Held],
) -> Iterator[Note]:
    """A computed cell is stale by design once its row is edited, and is then passed over."""
    keys, titles = column_keys(), sheet.rows[found.row]
    fields = [
        (titles.index(field.column.title), field)
        for field in workbook.sheet_fields(legend, rows)
        if keys.get(field.column.title) == ""
        and field.column.title in titles
        and not field.key.startswith("extra.")
    ]
    by_cause = {(row.mode_id, row.id): row for row in rows}
    for each in incoming:
        held = site.get(each.key)
        now = held and by_cause.get((held.mode_id, held.cause_id))
        steady = held and each.line == each.base == held.line
        for column, field in fields:
            cell: Cell = sheet.rows[each.row - 1][column]
            picked = field.key in _PICKED
            if (picked or steady) and _text(cell) != _text(field.read(now) if now else None):
                yield _note(sheet, each.row - 1, column)


def _actions(sheet: Sheet, legend: Legend, rows: list[Row]) -> Iterator[Note]:
    """The list of actions repeats the worksheet's own columns, which are the ones to edit."""

    def texts(line: Any) -> list[str]:
        # The day decides whether a status has "overdue" after it.
        return [_text(value).removesuffix(f", {_('overdue')}") for value in line]

    listed: dict[str, list[list[str]]] = {}
    for line in map(texts, lists.action_table(legend, rows).rows):
        listed.setdefault(line[0], []).append(line)
    for row, cells in enumerate(sheet.rows):
        name, *line = texts(cells)
        if name == _text(legend.worksheet.name) and line:
            differing = (
                [n for n, (a, b) in enumerate(zip(line, ours, strict=False), 1) if a != b]
                for ours in listed.get(line[0], [])
            )
            yield from (_note(sheet, row, n) for n in min(differing, key=len, default=[1]))
