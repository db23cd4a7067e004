"""Warns of edits to the parts of an exported workbook that are not read back."""

import itertools
from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.tables import Book, Cell, Note, Sheet
from riskreg.fmea.columns import COLUMNS
from riskreg.fmea.importing.columns import Columns, plain_text
from riskreg.fmea.importing.merging import Incoming
from riskreg.fmea.importing.stored import Held
from riskreg.fmea.importing.titles import READ_BACK
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing.exported import KEY_MARK, Found, is_key_row
from riskreg.fmea.report import form, lists
from riskreg.fmea.rows import Row
from riskreg.i18n import Message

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
    """A computed cell is stale by design once its row is edited, and is then skipped."""
    fields = [
        (columns.by_key[key], field)
        for key, field in columns.fields.items()
        if key in columns.by_key and key in COLUMNS and key not in READ_BACK
    ]
    by_cause = {(row.mode_id, row.id): row for row in columns.rows}
    for each in incoming:
        held = site.get(each.key)
        now = held and by_cause.get((held.mode_id, held.cause_id))
        steady = held and each.exported and each.line == each.exported.line == held.line
        for column, field in fields:
            cell: Cell = sheet.rows[each.row - 1][column]
            picked = not COLUMNS[field.key].computed
            if (picked or steady) and plain_text(cell) != plain_text(
                field.read(now) if now else None
            ):
                yield not_read_back(sheet, each.row - 1, column)


def _listed_columns(sheet: Sheet) -> dict[str, int]:
    """The columns of the list of actions, by title or else by hidden key (0.1.0 wrote none)."""
    titles = {"worksheet": _("Worksheet"), **lists.action_titles()}
    places: dict[str, int] = {}
    for cells in sheet.rows:
        names = {key: KEY_MARK + key for key in titles} if is_key_row(cells) else titles
        found = {key: cells.index(name) for key, name in names.items() if name in cells}
        if len(found) > 1:
            places |= found
            if names is titles:
                break
    return places


def _actions(
    sheet: Sheet, worksheet: Worksheet, rows: list[Row], base: dict[str, Held]
) -> Iterator[Note]:
    """The list of actions repeats the worksheet's own columns, which are the ones to edit."""
    places = _listed_columns(sheet)
    if (named := places.pop("worksheet", None)) is None or not places:
        return
    statuses, overdue = form.statuses(), f", {_('overdue')}"
    actions = {a._replace(status=statuses[a.status]) for h in base.values() for a in h.line.actions}
    exported = {tuple(plain_text(getattr(a, COLUMNS[k].name)) for k in places) for a in actions}
    # An action with no owner is listed with the user that it is assigned to.
    assignees = {plain_text(action.assignee) for row in rows for action in row.actions}
    for row, cells in enumerate(sheet.rows):
        if plain_text(cells[named]) != plain_text(worksheet.name):
            continue
        said = {key: plain_text(cells[n]).removesuffix(overdue) for key, n in places.items()}
        unowned = said | {"owner": ""} if said.get("owner") in assignees else said
        if tuple(said.values()) in exported or tuple(unowned.values()) in exported:
            continue
        differing = (
            [key for key, text in zip(places, old, strict=True) if said[key] != text]
            for old in sorted(exported)
        )
        for key in min(differing, key=len, default=list(places)[:1]):
            yield not_read_back(sheet, row, places[key])
