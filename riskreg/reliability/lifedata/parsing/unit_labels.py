"""Brings the numbers of a column to one unit, wherever the file writes their units."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from riskreg.documents.tables import Book, Cell, Note, Record, Table, text_of
from riskreg.documents.tables.labels import without_brackets
from riskreg.documents.tables.measures import UnknownUnit, is_number, units_under
from riskreg.documents.tables.sheets import Sheet
from riskreg.documents.tables.spellings import Kind, Unit
from riskreg.documents.tables.units import HOURS, PLAIN, find_unit, split_unit, unit_in_label
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.reliability.lifedata.parsing.values import blank

Rows = list[list[Cell]]
_WITHIN_ROWS = 30


def with_units_in_labels(book: Book) -> Book:
    """A row of units moves into the labels above it, by which the header is then found."""
    return replace(book, sheets=tuple(map(_sheet, book.sheets)))


def _sheet(sheet: Sheet) -> Sheet:
    rows: Rows = sheet.rows
    filled = [n for n, row in enumerate(rows[:_WITHIN_ROWS]) if any(c is not None for c in row)]
    data = next((at for at, n in enumerate(filled) if any(map(is_number, rows[n]))), 0)
    if data < 2:
        return sheet
    top, at = filled[data - 2 : data]
    numeric = [n for n in range(sheet.width) if any(is_number(rows[r][n]) for r in filled[data:])]
    units = units_under(rows[at], numeric)
    if units is None or not all(rows[top][n] for n in units) or not _are_units(rows[top], units):
        return sheet
    header = list(rows[top])
    for column, unit in units.items():
        label = text_of(header[column])
        named = unit_in_label(label, "time")
        if named and (find_unit(named) or named) != (find_unit(unit) or unit):
            message = _("the label says “%(label)s” and the row under it “%(unit)s”")
            raise InputError(message % {"label": named, "unit": unit}, sheet.where(at, column))
        header[column] = label if named else f"{label} ({unit})"
    moved: dict[int, list[Cell]] = {top: header, at: [None] * sheet.width}
    return replace(sheet, rows=[moved.get(n, row) for n, row in enumerate(rows)])


def _are_units(above: list[Cell], units: dict[int, str]) -> bool:
    """Under a title, `Hours` is the header. Under a label, it is the unit."""
    labels = sum(cell is not None for cell in above)
    if not all(map(find_unit, units.values())):
        return labels > len(units)
    return labels > 1 or len(above) == 1


class OneUnit:
    """Columns that measure one thing, such as the two ends of an interval, in one unit."""

    def __init__(self, table: Table, keys: Sequence[str], kind: Kind) -> None:
        self.table, self.kind = table, kind
        keys = [key for key in keys if key in table.columns]
        self.measures = table.measures(dict.fromkeys(keys, kind))
        self._doubts: dict[int, Note] = {}
        self.unit_columns = self.measures.unit_columns
        stated = [text for key in keys if (text := self._stated(key))]
        keys = [key for key in keys if len(set(stated)) > 1 or self._has_own(key)]
        self.units = {
            (record.row, key): unit
            for key in keys
            for record in table.records
            if not blank(record[key]) and (unit := self._unit(record, key))
        }
        found = Counter(self.units.values())
        # The first header that names a unit decides. Without one, mixed times become hours.
        self.target = self._parsed(stated[0]) if stated else next(iter(found), None)
        if not stated and len(found) > 1 and self.target and self.target.kind == "time":
            self.target = HOURS
        self.notes: list[Note] = [*self.measures.notes, *self._doubts.values()]
        for key in keys:
            self._check(key, bool(stated), len(found))

    @property
    def name(self) -> str:
        return self.target.name if self.target else ""

    def convert(self, number: float, row: int, key: str) -> float:
        unit = self.units.get((row, key))
        if unit is None or self.target is None or unit == self.target:
            return number
        return float(f"{replace(unit, size=unit.size / self.target.size).convert(number):.15g}")

    def _has_own(self, key: str) -> bool:
        cells = {record[key] for record in self.table.records}
        return bool(self.unit_columns) or any(split_unit(cell)[1] for cell in cells)

    def _stated(self, key: str) -> str:
        text = self.measures.stated(self.table.columns[key])
        return "" if find_unit(text) == PLAIN else text

    def _parsed(self, text: str) -> Unit:
        """An unknown unit is kept as it is written: a fit needs no conversion."""
        unit = find_unit(text)
        return unit if unit and unit.kind in (self.kind, "time") else Unit("other", text)

    def _unit(self, record: Record, key: str) -> Unit | None:
        typed, stated = split_unit(record[key])[1], self._stated(key)
        if typed and (typed == stated or not is_number(record[key])):
            return self._parsed(stated) if stated else None
        try:
            return self.measures.unit(record.row, self.table.columns[key], typed)
        except UnknownUnit as unknown:
            if unknown.row is not None and unknown.column in self.unit_columns:
                own = text_of(self.table.sheet.rows[unknown.row][unknown.column])
                if not stated or find_unit(own):
                    return self._parsed(own)
                text = Message(
                    "“%(text)s” is no known unit, so the header's was used", text=own[:40]
                )
                where = self.table.sheet.where(unknown.row, unknown.column)
                self._doubts.setdefault(unknown.column, Note(where, text))
            elif unknown.row is not None:
                raise unknown.refusal(self.table.sheet, self.table.header_row) from None
        return self._parsed(stated) if stated else None

    def _check(self, key: str, stated: bool, kinds: int) -> None:
        records = [record for record in self.table.records if not blank(record[key])]
        bare = [r for r in records if (r.row, key) not in self.units and is_number(r[key])]
        for record in records:
            unit = self.units.get((record.row, key))
            if unit and self.target and unit != self.target and not _converts(unit, self.target):
                message = _("“%(one)s” cannot be converted to “%(other)s”; give one unit")
                facts = {"one": unit.name, "other": self.target.name}
                raise InputError(message % facts, record.where(key))
            # Among numbers with no such mark, the s of "120 s" may mean suspended.
            if split_unit(record[key])[1] in ("s", "S") and (bare or kinds > 1):
                message = _("“%(text)s” is not a number") % {"text": record[key]}
                raise InputError(message, record.where(key))
        if bare and not stated and kinds > 1:
            raise InputError(_("the number has no unit, and the others differ"), bare[0].where(key))
        if bare and self.target and len(bare) < len(records):
            text = Message("numbers with no unit were read in “%(unit)s”", unit=self.target.name)
            self.notes.append(Note(bare[0].where(key), text))


def _converts(one: Unit, other: Unit) -> bool:
    return one.kind == other.kind and one.kind in ("time", "length")


def without_cell_units(table: Table, keys: Sequence[str]) -> Table:
    """The table with bare numbers in these columns."""
    keys = [key for key in keys if key in table.columns]
    if not any(split_unit(record[key])[1] for record in table.records for key in keys):
        return table

    def bare(record: Record) -> Record:
        numbers = {key: split_unit(record[key])[0] for key in keys if is_number(record[key])}
        return replace(record, values=record.values | numbers)

    return replace(table, records=tuple(map(bare, table.records)))


def with_unit_in_label(table: Table, key: str) -> Table:
    """For a stress or a signal: a unit that its cells share moves to the label."""
    records = [r for r in table.records if key in table.columns and not blank(r[key])]
    below = table.under.get(table.columns.get(key, -1), "")
    typed = {split_unit(record[key])[1] or below for record in records}
    if len(typed - {""}) != 1 or not find_unit(unit := max(typed)):
        return table
    label = table.labels[key]
    named = unit_in_label(label, "other")
    if not named and "" in typed:
        return table  # to be refused cell by cell
    if named and _plain(named) != _plain(unit):
        message = _("the unit “%(unit)s” does not fit this column") % {"unit": unit}
        raise InputError(message, table.sheet.where(column=table.columns[key]))
    labels = table.labels | {key: label if named else f"{without_brackets(label)} ({unit})"}
    return replace(without_cell_units(table, [key]), labels=labels)


def _plain(unit: str) -> str:
    return unit.lower().lstrip("° ")
