"""Finds a table by its column labels, and reads its rows as typed records."""

import dataclasses
import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from riskreg.documents.tables.dates import date_order, parse_date
from riskreg.documents.tables.labels import squeeze, without_brackets
from riskreg.documents.tables.measures import Measures, UnknownUnit, is_number, units_under
from riskreg.documents.tables.numbers import BadValue, decimal_mark, is_blank, parse_number
from riskreg.documents.tables.options import ReadOptions
from riskreg.documents.tables.sheets import Book, Broken, Cell, Note, Sheet, text_of
from riskreg.documents.tables.spellings import Kind, Unit
from riskreg.documents.tables.units import name_in_label, split_unit
from riskreg.errors import InputError
from riskreg.i18n import Message, _, translated

_HEADER_WITHIN_ROWS = 100
_NUMERIC = ("number", "measure", "integer")


@dataclass(frozen=True)
class Field:
    """A wanted column. Labels match whatever their case, accents, spacing or bracketed unit.

    The key counts as the last label. Of several matching columns, the earliest label's is read.
    A `measure` is a number that may have its unit after it, or a mark such as `n/a` for none.
    """

    key: str
    labels: Sequence[str] = ()
    kind: Literal["text", "number", "measure", "integer", "date", "cell"] = "text"
    required: bool = False  # the column must be there; its cells may still be empty
    has_unit: bool = False  # its label may end in a unit with no brackets, as "MTBF in years" does


@dataclass(frozen=True)
class Record:
    """One row. `record[key]` is None where the cell is empty or the column is missing."""

    sheet: Sheet
    row: int  # from 0
    columns: dict[str, int]
    values: dict[str, Any]
    units: dict[str, str]

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def unit(self, key: str) -> str:
        """What the cell of a measure has after its number."""
        return self.units.get(key, "")

    def where(self, key: str = "") -> str:
        """File, sheet and cell of a field, or of the whole row."""
        return self.sheet.where(self.row, self.columns.get(key))


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header_row: int  # from 0
    columns: dict[str, int]  # of the fields that were found
    labels: dict[str, str]  # their labels as written, such as "Time (h)"
    other_columns: dict[int, str]  # labelled columns that no field took
    records: tuple[Record, ...]
    warnings: tuple[Note, ...]
    under: dict[int, str] = dataclasses.field(default_factory=dict)  # its row of units, by column

    def measures(self, kinds: Mapping[str, Kind]) -> Measures:
        """What tells the units of these fields."""
        own = (key for key in self.columns if key in kinds or key.endswith("unit"))
        labels = {self.columns[key]: self.labels[key] for key in own}
        found = {self.columns[key]: kind for key, kind in kinds.items() if key in self.columns}
        rows = (record.row for record in self.records)
        return Measures(self.sheet, labels | self.other_columns, found, rows, self.under)

    def unit(self, measures: Measures, record: Record, key: str) -> Unit | None:
        """The unit of a record's number, if anything names one. An unknown one is an InputError."""
        try:
            return measures.unit(record.row, self.columns[key], record.units.get(key))
        except UnknownUnit as unknown:
            raise unknown.refusal(self.sheet, self.header_row) from None


def find_table(book: Book, fields: Sequence[Field], options: ReadOptions | None = None) -> Table:
    """The table that has the most of these columns. A cell of the wrong kind is an InputError."""
    headers = _headers(book, fields)
    if not headers:
        wanted = [f for f in fields if f.required] or fields
        names = ", ".join(f"“{(*field.labels, field.key)[0]}”" for field in wanted)
        raise InputError(_("no table has the columns %(names)s") % {"names": names}, book.name)
    best = max(headers, key=lambda header: (not header[0].hidden, len(header[2])))
    message = Message(
        "this sheet has such a table too, and was not read; choose the sheet (--sheet)"
    )
    others = [Note(header[0].where(), message) for header in headers if header is not best]
    return _read(book, *best, fields, options or ReadOptions(), [*book.warnings, *others])


def find_tables(
    book: Book, fields: Sequence[Field], options: ReadOptions | None = None
) -> list[Table]:
    """One table for each sheet that has the required columns; none if no sheet has."""
    return [
        _read(book, *header, fields, options or ReadOptions(), [] if n else list(book.warnings))
        for n, header in enumerate(_headers(book, fields))
    ]


def column_decimal(book: Book, cells: Sequence[Cell], others: Sequence[Cell] = ()) -> str:
    """A column's decimal mark: by its own cells, then by `others`, then by the separator."""
    # Between commas, 1.500 is one and a half. A quoted 1,500 still proves nothing.
    has_comma = any(isinstance(cell, str) and "," in cell for cell in cells)
    usual = "." if book.separator == "," and not has_comma else ""
    return decimal_mark(cells, decimal_mark(others, usual))


def _headers(book: Book, fields: Sequence[Field]) -> list[tuple[Sheet, int, dict[str, int]]]:
    required = {field.key for field in fields if field.required}
    headers = []
    for sheet in book.sheets:
        matches = [_match(row, fields) for row in sheet.rows[:_HEADER_WITHIN_ROWS]]
        rows = [n for n, columns in enumerate(matches) if columns and required <= columns.keys()]
        if rows:
            row = max(rows, key=lambda n: len(matches[n]))
            headers.append((sheet, row, matches[row]))
    return headers


def _match(row: list[Cell], fields: Sequence[Field]) -> dict[str, int]:
    labels = {n: cell for n, cell in enumerate(row) if isinstance(cell, str) and len(cell) < 200}
    columns: dict[str, int] = {}
    for simplify in (str, without_brackets, name_in_label):
        for field in fields:
            if simplify is name_in_label and not field.has_unit:
                continue
            free = {squeeze(simplify(labels[n])): n for n in reversed(labels)}
            wanted = filter(None, map(squeeze, (*field.labels, field.key)))
            column = next((free[label] for label in wanted if label in free), None)
            if column is not None and field.key not in columns:
                columns[field.key] = column
                del labels[column]
    return columns


def _read(
    book: Book,
    sheet: Sheet,
    header_row: int,
    columns: dict[str, int],
    fields: Sequence[Field],
    options: ReadOptions,
    notes: list[Note],
) -> Table:
    header = sheet.rows[header_row]
    labels = {key: text_of(header[column]) for key, column in columns.items()}
    others = {n: text_of(c) for n, c in enumerate(header) if c and n not in columns.values()}
    taken = set(labels.values())
    repeated = Message("an earlier column has the same label; this one was not read")
    notes += [Note(sheet.where(header_row, n), repeated) for n in others if others[n] in taken]
    rows = _data_rows(sheet, header_row, columns, notes)
    under = _units_under(sheet, rows, [columns[f.key] for f in fields if _measured(f, columns)])
    rows = rows if under is None else rows[1:]
    cells = {key: _column(sheet, rows, column) for key, column in columns.items()}
    units = _take_units(cells, [f.key for f in fields if f.kind == "measure"], len(rows))
    numeric = [f.key for f in fields if f.kind in _NUMERIC and f.key in cells]
    numbers = [cell for key in numeric for cell in cells[key]]
    values: list[dict[str, Any]] = [dict.fromkeys(field.key for field in fields) for _row in rows]
    for field in (field for field in fields if field.key in columns):
        parse = _parser(field, cells[field.key], book, numbers, options)
        for row, cell, record in zip(rows, cells[field.key], values, strict=True):
            try:
                record[field.key] = parse(cell)
            except BadValue as bad:
                where = sheet.where(row, columns[field.key])
                raise InputError(translated(bad.cause), where) from None
    records = tuple(
        Record(sheet, row, columns, *own) for row, *own in zip(rows, values, units, strict=True)
    )
    return Table(sheet, header_row, columns, labels, others, records, tuple(notes), under or {})


def _measured(field: Field, columns: dict[str, int]) -> bool:
    return field.key in columns and field.kind in (*_NUMERIC, "cell")


def _units_under(sheet: Sheet, rows: list[int], columns: list[int]) -> dict[int, str] | None:
    """The first row's units, if it is a row of units over columns of numbers."""
    numeric = [n for n in columns if any(is_number(sheet.rows[row][n]) for row in rows[1:50])]
    return units_under(sheet.rows[rows[0]], numeric) if numeric else None


def _take_units(cells: dict[str, list[Cell]], keys: list[str], count: int) -> list[dict[str, str]]:
    """Leave bare numbers in these columns, and return each row's units."""
    units: list[dict[str, str]] = [{} for _row in range(count)]
    for key in keys:
        for n, cell in enumerate(cells.get(key, ())):
            cells[key][n], units[n][key] = (None, "") if is_blank(cell) else split_unit(cell)
    return units


def _data_rows(
    sheet: Sheet, header_row: int, columns: dict[str, int], notes: list[Note]
) -> list[int]:
    header = sheet.rows[header_row]
    rows = []
    for n in range(header_row + 1, len(sheet.rows)):
        row = sheet.rows[n]
        if all(row[column] is None for column in columns.values()):
            continue
        if all(row[column] == header[column] for column in columns.values()):
            notes.append(Note(sheet.where(n), Message("the header is repeated; skipped")))
            continue
        if sheet.field_counts and any(row[sheet.field_counts[header_row] :]):
            message = _("the row has more fields than the header; is a separator inside a value?")
            raise InputError(message, sheet.where(n))
        rows.append(n)
    return rows


def _column(sheet: Sheet, rows: list[int], column: int) -> list[Cell]:
    """A column's cells. Each row under a cell merged downwards has its value."""
    cells = {row: sheet.rows[row][column] for row in rows}
    for merge in sheet.merges:
        if merge.left == column and merge.top in cells:
            below = range(merge.top + 1, min(merge.bottom + 1, len(sheet.rows)))
            cells.update({row: cells[merge.top] for row in below if row in cells})
    return list(cells.values())


def _parser(
    field: Field, cells: list[Cell], book: Book, numbers: list[Cell], options: ReadOptions
) -> Callable[[Cell], Any]:
    if field.kind == "date":
        return functools.partial(parse_date, order=options.date_order or date_order(cells))
    if field.kind in _NUMERIC:
        parse = _parse_integer if field.kind == "integer" else parse_number
        decimal = options.decimal or column_decimal(book, cells, numbers)
        return functools.partial(parse, decimal=decimal)
    return _parse_text if field.kind == "text" else lambda cell: cell


def _parse_integer(cell: Cell, decimal: str) -> int | None:
    number = parse_number(cell, decimal)
    if number is not None and not number.is_integer():
        raise BadValue(Message("“%(text)s” is not a whole number", text=text_of(cell)))
    return None if number is None else int(number)


def _parse_text(cell: Cell) -> str | None:
    if isinstance(cell, Broken):
        raise BadValue(cell.cause)
    return text_of(cell) or None
