"""The numbers of a MIL-STD-1629A criticality worksheet: λ, α, β and t."""

import contextlib

from riskreg.documents.tables import Book, Cell, Note, text_of
from riskreg.documents.tables.measures import Measures, UnknownUnit, units_under
from riskreg.documents.tables.numbers import BadValue, is_blank, parse_number
from riskreg.documents.tables.records import column_decimal
from riskreg.documents.tables.spellings import Kind, Unit
from riskreg.documents.tables.units import HOURS, NAMED, PLAIN, find_unit, split_unit
from riskreg.fmea.parsing.bare import names_measure
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.overrides import Overrides
from riskreg.fmea.parsing.roles import FMECA
from riskreg.fmea.parsing.vocabulary import meaning
from riskreg.i18n import Message

_KINDS: dict[str, Kind] = dict(zip(FMECA, ("rate", "share", "share", "time"), strict=True))
# No part fails once in 100 hours, so such a number with no unit is in some other unit.
_HIGHEST_LIKELY_RATE = 0.01


def units_row(table: Table) -> tuple[int | None, dict[int, str]]:
    """The row of units under the header, if there is one, and its units by column."""
    first = next((row for row in table.rows if any(table.sheet.rows[row])), None)
    if first is None or not (measured := table.columns(*FMECA)):
        return None, {}
    cells = [cell if n in table.used else None for n, cell in enumerate(table.sheet.rows[first])]
    units = units_under(cells, [*measured, *table.ratings])
    return (None, {}) if units is None else (first, units)


class FmecaReader:
    def __init__(self, table: Table, book: Book, overrides: Overrides, notes: list[Note]) -> None:
        self.table, self.notes, self.chosen = table, notes, NAMED.get(overrides.rate_unit)
        self.columns = {role: n for role in FMECA if (n := table.column(role)) is not None}
        skipped, under = units_row(table)
        rows = [row for row in table.rows if row != skipped]
        labels = {n: _label(path) for n, path in table.header.labels.items()}
        kinds = {n: _KINDS[role] for role, n in self.columns.items()}
        self.measures = Measures(table.sheet, labels, kinds, rows, under)
        cells = {
            role: [split_unit(table.sheet.rows[row][n])[0] for row in rows]
            for role, n in self.columns.items()
        }
        everything = [cell for column in cells.values() for cell in column]
        self.decimals = {
            role: overrides.file.decimal or column_decimal(book, cells[role], everything)
            for role in cells
        }
        self.said: set[Note] = set()
        bare = {role: self._bare_numbers(role, rows) for role in self.columns}
        self.highest_rate = max(bare.get("failure_rate", {}).values(), default=0)
        for role, column in self.columns.items():
            for note in self.measures.small_percentages(column, bare[role]):
                self._say(None, column, note.message)

    def read(self, row: int, cells: list[Cell], extra: dict[str, str]) -> dict[str, float]:
        numbers = {}
        for role, column in self.columns.items():
            if is_blank(cell := cells[column]):
                continue
            try:
                if (number := self._number(role, row, cell)) is not None:
                    numbers[role] = number
                    continue
            except UnknownUnit as unknown:
                self._keep_as_text(role, unknown)
            except BadValue as bad:
                self._say(row, column, bad.cause)
            extra[self.table.labels[column]] = text_of(cell)
        for (at, column), message in self.measures.warnings():
            self._say(at, column, message)
        return numbers

    def _bare_numbers(self, role: str, rows: list[int]) -> dict[int, float]:
        numbers = {}
        for row in rows:
            with contextlib.suppress(BadValue):
                cell = self.table.sheet.rows[row][self.columns[role]]
                if number := parse_number(cell, self.decimals[role]):
                    numbers[row] = number
        return numbers

    def _say(self, row: int | None, column: int, message: str) -> None:
        if (note := Note(self.table.sheet.address(row, column), message)) not in self.said:
            self.said.add(note)
            self.notes.append(note)

    def _keep_as_text(self, role: str, unknown: UnknownUnit) -> None:
        message = Message("%(cause)s; kept as text", cause=unknown.cause)
        if role == "failure_rate" and unknown.row is None:
            message = Message("%(cause)s; kept as text (--rate-unit)", cause=unknown.cause)
        self._say(unknown.row, unknown.column, message)

    def _number(self, role: str, row: int, cell: Cell) -> float | None:
        bare, typed = split_unit(cell)
        number = parse_number(bare, self.decimals[role])
        if number is None or (unit := self._unit(role, row, typed)) is None:
            return None
        if number < 0:
            raise BadValue(Message("%(text)s is below 0", text=str(cell)))
        number = float(f"{unit.convert(number):.15g}")
        if _KINDS[role] == "share" and number > 1:
            raise BadValue(Message("%(text)s is not between 0 and 1", text=str(cell)))
        return number

    def _unit(self, role: str, row: int, typed: str) -> Unit | None:
        column = self.columns[role]
        if role != "failure_rate":
            usual = HOURS if role == "operating_time" else PLAIN
            return self.measures.unit(row, column, typed) or usual
        unit = self.measures.unit(row, column, typed, self.chosen)
        if unit and unit.kind == "rate":
            return unit
        if unit or self.highest_rate > _HIGHEST_LIKELY_RATE:
            message = Message(
                "the failure rates have no known unit, so are kept as text (--rate-unit)"
            )
            self._say(None, column, message)
            return None
        if self.highest_rate:
            message = Message("the failure rates have no unit; taken as per hour (--rate-unit)")
            self._say(None, column, message)
        return NAMED["per_hour"]


def _label(path: tuple[str, ...]) -> str:
    """A column's labels as one, without its group labels, and with a unit in brackets."""
    named = [n for n, text in enumerate(path) if names_measure(text)]
    if not named:
        return next((text for text in reversed(path) if not is_blank(text)), "")
    name, *below = (text for text in path[named[0] :] if not is_blank(text))
    return " ".join(
        (name, *(text if meaning(text) and not find_unit(text) else f"({text})" for text in below))
    )
