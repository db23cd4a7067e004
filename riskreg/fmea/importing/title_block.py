"""The title block of an exported sheet: read after an edit, and stored after a merge.

A title block is a dict of texts, by the worksheet's field or `extra.LABEL`. Dates are in ISO 8601.
"""

import datetime
from collections.abc import Collection, Iterator

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents.tables import Broken, Cell, Note, Sheet, text_of
from riskreg.documents.tables.dates import parse_date
from riskreg.documents.tables.numbers import BadValue
from riskreg.fmea.importing.cells import not_taken
from riskreg.fmea.importing.lines import iso
from riskreg.fmea.importing.stored import Tables, as_in_a_cell
from riskreg.fmea.importing.unread import not_read_back
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing.exported import Found, is_key_row
from riskreg.fmea.report.form import TITLE_FIELDS
from riskreg.i18n import Message

TitleBlock = dict[str, str]
_FIELDS = ("name", "kind", *TITLE_FIELDS)
_BYLINE = (1, 0)  # the cell under the name, with the project, its state and the day of the export
_DISPLACED = Message("moving or deleting a column has displaced this part of the title block")


def label_of(key: str) -> str:
    if key.startswith("extra."):
        return key.removeprefix("extra.")
    return str(capfirst(Worksheet._meta.get_field(key).verbose_name))  # type: ignore[union-attr]


def held(
    worksheet: Worksheet, as_of: datetime.datetime | None = None, unseen: Collection[int] = ()
) -> TitleBlock:
    """As it is now, or as it once was; empty if that is not on record."""
    found = Tables(worksheet, as_of, unseen).read(Worksheet, "extra", *_FIELDS).get(worksheet.pk)
    if found is None:
        return {}
    extra = {f"extra.{label}": as_in_a_cell(str(value)) for label, value in found[0].items()}
    return {name: value or "" for name, value in zip(_FIELDS, found[1:], strict=True)} | extra


def store(worksheet: Worksheet, changed: TitleBlock) -> None:
    worksheet.refresh_from_db()
    for key, text in changed.items():
        if not key.startswith("extra."):
            setattr(worksheet, key, parse_date(text or None) if key.endswith("_on") else text)
        elif text:
            worksheet.extra[label_of(key)] = text
        else:
            worksheet.extra.pop(label_of(key), None)
    worksheet.save()


def read(
    sheet: Sheet,
    found: Found,
    old: TitleBlock,
    order: str,
    notes: list[Note],
    rearranged: bool = False,
) -> dict[str, tuple[int, str]]:
    """Each field's row and text. Other edits get a note. Call it in the export's language.

    Columns that were `rearranged` took the title block's cells with them, which is no edit.
    """
    # A further field may have a field's label. The sheet shows the filled ones, in this order.
    keys: dict[Cell, list[str]] = {_("Type of analysis"): ["kind"]}
    for key in sorted(
        (key for key in old if key not in ("name", "kind")), key=lambda k: not old[k]
    ):
        keys.setdefault(as_in_a_cell(label_of(key)), []).append(key)
    old = old | {"kind": str(Worksheet.Kind(old["kind"]).label)}
    fixed = {old["name"], _("Type of analysis"), old["kind"]}
    texts = {}
    for row, cells in enumerate(sheet.rows[: max(0, found.row - 1)]):
        labels = {} if row == 0 and cells[:1] == [old["name"]] else keys  # a name is no label
        for key, column in () if is_key_row(cells) else _pairs(cells, labels, old):
            cell = cells[column] if column is not None else None
            if key in ("", "kind"):
                if cell is not None and text_of(cell) not in fixed and (row, column) != _BYLINE:
                    notes.append(not_read_back(sheet, row, column or 0))
            else:
                try:
                    text = _text(key, cell, old[key], order)
                    if rearranged and text != old[key] and text in {"", *fixed, *old.values()}:
                        raise BadValue(_DISPLACED)
                    texts[key] = row + 1, text
                except BadValue as bad:
                    notes.append(Note(sheet.address(row, column), not_taken(bad)))
    return texts


def _pairs(
    cells: list[Cell], keys: dict[Cell, list[str]], old: TitleBlock
) -> Iterator[tuple[str, int | None]]:
    """Each label's key with the column of its value, if it has one. Other cells have no key.

    A key is taken out of `keys` when its label is met.
    """
    key = ""
    for column, cell in enumerate(cells):
        is_label = bool(keys.get(cell)) and not (key and cell == old[key])
        if key and is_label:
            yield key, None
        elif cell is not None and not is_label:
            yield key, column
        key = keys[cell].pop(0) if is_label else key if cell is None else ""
    if key:
        yield key, None


def _text(key: str, cell: Cell, old: str, order: str) -> str:
    if isinstance(cell, Broken):
        if cell.code and cell.code == old:
            return old
        raise BadValue(cell.cause)
    return (
        (iso(parse_date(cell, order)) or "")
        if key in _FIELDS and key.endswith("_on")
        else text_of(cell)
    )
