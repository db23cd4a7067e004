"""What every renderer needs to know about text, cells and columns."""

import dataclasses
import itertools
import re
from collections.abc import Sequence
from typing import TypeGuard, cast

from riskreg.documents.blocks import Cell, Column, Notice, Table
from riskreg.documents.numbers import Format, Value, format_value, notation_of
from riskreg.i18n import _, translated

# XML cannot hold these, and a terminal would obey them.
_CONTROL = re.compile("\r\n|[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_BREAKS = {"\r\n", "\r", "\x0b", "\x0c", "\x85", "\u2028", "\u2029"}
SAMPLE_ROWS = 400


def plain(text: str) -> str:
    """Translated text, with line ends as \\n and a space for any other control character."""
    text = str(translated(text))
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda found: "\n" if found[0] in _BREAKS else " ", text)


def one_line(text: str) -> str:
    return " ".join(plain(text).split())


def dotted(*parts: Value) -> str:
    """The parts that are given, on one line."""
    return " · ".join(one_line(cell_text(part)) for part in parts if part)


def is_text(value: object) -> TypeGuard[str]:
    """True also for Django's lazy translations, which are not `str`."""
    return hasattr(value, "casefold")


def as_cell(item: Value | Cell) -> Cell:
    return item if isinstance(item, Cell) else Cell(item)


def cell_text(item: Value | Cell, kind: Format = "auto") -> str:
    if not isinstance(item, Cell):
        return plain(item) if is_text(item) else format_value(item, kind)
    if is_text(item.value):
        return plain(item.value)
    return format_value(item.value, item.format or kind, item.notation, item.limits)


def sample_rows(table: Table) -> list[Sequence[Value | Cell]]:
    """Evenly spread rows, so that sizing columns costs the same for any length of table."""
    step = max(1, len(table.rows) // SAMPLE_ROWS)
    return [table.rows[index] for index in range(len(table.rows) - 1, -1, -step)]


def numeric_columns(table: Table) -> list[bool]:
    """Which columns line up on the right."""
    numeric = [column.format != "auto" for column in table.columns]
    cells = zip(*sample_rows(table), strict=False)
    for index, items in zip(range(len(numeric)), cells, strict=False):
        values = [v for v in (as_cell(item).value for item in items) if v not in (None, "")]
        numbers = sum(isinstance(value, int | float) for value in values)
        numeric[index] |= 2 * numbers > len(values)
    return numeric


def shown(table: Table) -> Table:
    """The table without hidden columns, with short rows filled out and one notation a column."""
    kept = {index: column for index, column in enumerate(table.columns) if not column.hidden}
    columns = [
        in_one_notation([row[i] if i < len(row) else "" for row in table.rows], column.format)
        for i, column in kept.items()
    ]
    return Table(list(kept.values()), list(zip(*columns, strict=True)), table.caption, table.empty)


def quantity(item: Value | Cell) -> Cell:
    """For a column whose rows are different quantities, such as an MTBF above a rate."""
    cell = as_cell(item)
    return dataclasses.replace(cell, format=cell.format or "number")


def in_one_notation(items: Sequence[Value | Cell], kind: Format = "auto") -> list[Value | Cell]:
    """Figures of one kind share a notation, but for each `quantity` in an "auto" column."""
    figures: dict[Format, dict[int, Cell]] = {}
    for index, item in enumerate(items):
        if isinstance(item.value if isinstance(item, Cell) else item, float):
            cell = as_cell(item)
            if kind != "auto" or cell.format not in ("auto", "number"):
                figures.setdefault(cell.format or kind, {})[index] = cell
    result = list(items)
    for own, cells in figures.items():
        notation = notation_of((cast(float, cell.value) for cell in cells.values()), own)
        for index, cell in cells.items():
            result[index] = dataclasses.replace(cell, notation=cell.notation or notation)
    return result


def column_groups(columns: Sequence[Column]) -> list[tuple[str, int, int]]:
    """The bands over the header as (title, first column, count); none if no column has one."""
    if not any(column.group for column in columns):
        return []
    groups, first = [], 0
    for title, members in itertools.groupby(plain(column.group) for column in columns):
        count = len(list(members))
        groups.append((title, first, count))
        first += count
    return groups


def safe_link(link: str) -> str:
    """The link if it is relative or plain HTTP, since any other scheme could run a script."""
    return link if re.match(r"[/?#]|https?://|[\w./-]+(?:[?#]|$)", link) else ""


def notice_text(notice: Notice) -> str:
    """The notice with its level in words, for where colour is not seen."""
    label = {"info": _("Note"), "warning": _("Warning"), "error": _("Error")}[notice.level]
    return f"{label}: {plain(notice.text)}"
