"""Warns of edits to the parts of an exported workbook that are not read back."""

import itertools
from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.tables import Book, Cell, Note, Sheet
from riskreg.fmea.importing.columns import EXTRA, Columns, plain_text
from riskreg.fmea.importing.merging import Incoming
from riskreg.fmea.importing.stored import Held
from riskreg.fmea.importing.titles import column_keys
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing.exported import Found
from riskreg.fmea.report import form
from riskreg.fmea.rows import Row
from riskreg.i18n import Message

_PICKED = ("classes", "wear_mechanism")  # the other columns that are not read are computed
# On the Actions sheet, an action's text, owner, due date, status, outcome and date follow
# its worksheet, row number and subject.
_FIRST_LISTED, _LISTED_PARTS = 3, 6
_MOST_ACTION_EDITS = 200


def unread_edits(
    book: Book,
    sheet: Sheet,
    found: Found,
    worksheet: Worksheet,
    incoming: list[Incoming],
    base: dict[str, Held],
    site: dict[str, Held],
    columns: Columns | None = None,
) -> Iterator[Note]:
    """`base` holds the rows as exported. Call it in the export's language."""
    columns = columns or Columns(sheet, found, worksheet)
    yield from _columns(sheet, columns, incoming, site)
    for listing in (other for other in book.sheets if other.name == _("Actions")):
        edits = _actions(listing, worksheet, columns.rows, base or site)
        yield from itertools.islice(edits, _MOST_ACTION_EDITS)


def not_read_back(sheet: Sheet, row: int, column: int) -> Note:
    message = Message(
        "“%(text)s” differs from the site, and this cell is not read back; "
        "make the change on the site",
        text=plain_text(sheet.rows[row][column])[:60],
    )
    return Note(sheet.address(row, column), message)


def _columns(
    sheet: Sheet,
    columns: Columns,
    incoming: list[Incoming],
    site: dict[str, Held],
) -> Iterator[Note]:
    """A computed cell is stale by design once its row is edited, and is then passed over."""
    read = set(column_keys().values())
    fields = [
        (columns.by_key[key], field)
        for key, field in columns.fields.items()
        if key in columns.by_key and key not in read and not key.startswith(EXTRA)
    ]
    by_cause = {(row.mode_id, row.id): row for row in columns.rows}
    for each in incoming:
        held = site.get(each.key)
        now = held and by_cause.get((held.mode_id, held.cause_id))
        steady = held and each.exported and each.line == each.exported.line == held.line
        for column, field in fields:
            cell: Cell = sheet.rows[each.row - 1][column]
            picked = field.key in _PICKED
            if (picked or steady) and plain_text(cell) != plain_text(
                field.read(now) if now else None
            ):
                yield not_read_back(sheet, each.row - 1, column)


def _actions(
    sheet: Sheet, worksheet: Worksheet, rows: list[Row], base: dict[str, Held]
) -> Iterator[Note]:
    """The list of actions repeats the worksheet's own columns, which are the ones to edit."""
    statuses, overdue = form.statuses(), f", {_('overdue')}"
    exported = {
        tuple(map(plain_text, action._replace(status=statuses[action.status])[:_LISTED_PARTS]))
        for held in base.values()
        for action in held.line.actions
    }
    # An action with no owner is listed with the user that it is assigned to.
    assignees = {plain_text(action.assignee) for row in rows for action in row.actions}
    for row, cells in enumerate(sheet.rows):
        if len(cells) < _FIRST_LISTED + _LISTED_PARTS or plain_text(cells[0]) != plain_text(
            worksheet.name
        ):
            continue
        text, owner, *rest = (
            plain_text(cell).removesuffix(overdue) for cell in cells[_FIRST_LISTED:]
        )
        line = (text, owner, *rest)[:_LISTED_PARTS]
        if line in exported or (owner in assignees and (text, "", *line[2:]) in exported):
            continue
        differing = (
            [n for n, text in enumerate(line) if text != old[n]] for old in sorted(exported)
        )
        for n in min(differing, key=len, default=[0]):
            yield not_read_back(sheet, row, _FIRST_LISTED + n)
