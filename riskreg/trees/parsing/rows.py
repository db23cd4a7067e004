"""Finds the tables of gates and events in a book, and reads their cells."""

import ast
import contextlib
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from riskreg.documents.tables import ReadOptions
from riskreg.documents.tables.labels import squeeze, without_brackets
from riskreg.documents.tables.measures import Measures, UnknownUnit, units_under
from riskreg.documents.tables.numbers import BadValue, is_blank, parse_number
from riskreg.documents.tables.records import column_decimal
from riskreg.documents.tables.sheets import Book, Broken, Cell, Sheet, text_of
from riskreg.documents.tables.spellings import Kind, Unit
from riskreg.documents.tables.units import (
    HOURS,
    NAMED,
    PLAIN,
    find_unit,
    name_in_label,
    scales,
    sizes,
    split_unit,
)
from riskreg.engine.life.rates import to_per_hour
from riskreg.engine.trees.model import TIME, Expression, notation, number
from riskreg.engine.trees.model.elements import constant_rate
from riskreg.errors import InputError
from riskreg.i18n import Message, _, gettext_noop, translated

SHEET = "Gates and events"  # in a workbook that has it, the other sheets hold results
HEADER_WITHIN_ROWS = 100
LABELS = {
    "gate": ("gate", "gates", "gatename", "gateid"),
    "event": ("event", "events", "basicevent", "basicevents", "eventname", "eventid"),
    "name": ("name", "id", "node", "gateevent", "gateorevent"),
    "type": ("type", "gatetype", "logic", "kind", "operator"),
    "inputs": ("inputs", "input", "children", "arguments"),
    "minimum": ("k", "min", "minimum", "vote"),
    "probability": ("probability", "prob", "p", "q", "unavailability", "failureprobability"),
    "rate": ("rate", "failurerate", "lambda", "λ"),
    "unit": ("unit", "units", "rateunit"),
    "time": ("missiontime", "exposuretime"),
    "interval": ("testinterval", "prooftestinterval", "inspectioninterval"),
    "first": ("firsttest", "timetofirsttest"),
    "repair": ("repairtime", "mttr", "meantimetorepair"),
    "formula": ("formula", "expression"),
    "factors": ("factors",),
    "tree": ("tree", "faulttree"),
    "safety": ("safetyfunction",),
    "source": ("source",),
    "label": ("description", "label", "text"),
}
KEYS = {label: key for key, labels in LABELS.items() for label in labels}
NAMING = ("gate", "event", "name")
KINDS: dict[str, Kind] = {
    "probability": "share",
    "rate": "rate",
    "time": "time",
    "interval": "time",
    "first": "time",
    "repair": "time",
}
NUMERIC = tuple(KINDS)
_MEASURED = tuple(label for key in KINDS for label in LABELS[key] if len(label) > 1 or label == "λ")
# For programs that import them. Rows are read by `Measures`.
PROBABILITY_UNITS, TIME_UNITS = sizes("share"), {"": 1.0} | sizes("time")
NO_UNIT = ("", "-", "–", "1", "0-1", "0–1", "p", "q", "pfd", "/demand", "per demand")
_WITH_COMMA = re.compile(r"\s*[-+]?\d*,\d+([eE][-+]?\d+)?\s*")
_SEPARATORS = re.compile(r"[,;|\n，；、]")


@dataclass
class Columns:
    """Of one table. A gate's inputs may go on in further columns."""

    by_key: dict[str, int] = field(default_factory=dict)
    inputs: list[int] = field(default_factory=list)

    def all(self) -> set[int]:
        return {*self.by_key.values(), *self.inputs}

    def kinds(self) -> dict[int, Kind]:
        return {self.by_key[key]: kind for key, kind in KINDS.items() if key in self.by_key}


@dataclass(frozen=True)
class EventRow:
    sheet: Sheet
    index: int
    columns: Columns
    header: list[Cell]
    decimal: str
    shared: Measures | None = None  # by all rows of a table

    @cached_property
    def measures(self) -> Measures:
        return self.shared or _measures(self.sheet, self.header, self.columns, [self.index])

    def where(self, key: str = "") -> str:
        return self.sheet.where(self.index, self.columns.by_key.get(key))

    def _cell_at(self, column: int | None) -> Cell:
        cell = None if column is None else self.sheet.rows[self.index][column]
        if isinstance(cell, Broken):
            raise InputError(translated(cell.cause), self.sheet.where(self.index, column))
        if isinstance(cell, str):  # a CSV file guards text that a spreadsheet would run
            return re.sub(r"^'(?=[-+=@])", "", cell)
        return cell

    def cell(self, key: str) -> Cell:
        cell = self._cell_at(self.columns.by_key.get(key))
        return None if key in KINDS and is_blank(cell) and cell not in ("x", "X") else cell

    def text(self, key: str) -> str:
        return text_of(self.cell(key))

    def inputs(self) -> list[str]:
        texts = (text_of(self._cell_at(column)) for column in self.columns.inputs)
        return [part for text in texts for part in _listed(text)]

    def unit(self, key: str) -> str:
        """What the cell has after its number, or else what the header says."""
        return split_unit(self.cell(key))[1] or self.measures.stated(self.columns.by_key[key])

    def _unit(self, key: str) -> Unit | None:
        try:
            return self.measures.unit(self.index, self.columns.by_key[key])
        except UnknownUnit as unknown:
            raise unknown.refusal(self.sheet, self.index) from None

    def _plain_basis(self) -> str:
        """A note in a header such as `per year`, which does not scale a probability."""
        said = self.measures.stated(self.columns.by_key["probability"])
        return "" if scales(said) or find_unit(said) == PLAIN else said

    def number(self, key: str) -> float | None:
        """As it is written, in whatever unit."""
        cell = self.cell(key)
        try:
            return parse_number(split_unit(cell)[0] if key in KINDS else cell, self.decimal)
        except BadValue as bad:
            raise InputError(translated(bad.cause), self.where(key)) from None

    def _per_hour(self, amount: float) -> float:
        unit, where = self._unit("rate") or NAMED["per_hour"], self.where("rate")
        stored = "mtbf_hours" if unit.kind == "mtbf" else "per_hour"
        return to_per_hour(unit.convert(amount), stored, where)

    def doubt(self) -> str:
        """What had to be assumed about the unit of the row's value, if anything."""
        place = self.sheet.where()
        if self.cell("rate") is not None and not self._unit("rate"):
            return Message("%(place)s: rates with no unit are read as per hour.", place=place)
        if self.cell("probability") is None or not (unit := self._plain_basis()):
            return ""
        text = gettext_noop("%(place)s: values in “%(unit)s” are read as plain probabilities.")
        return Message(text, place=place, unit=unit)

    def hours(self) -> float | None:
        if (time := self.number("time")) is None:
            return None
        if time < 0:
            raise InputError(_("the mission time must be 0 hours or more"), self.where("time"))
        return (self._unit("time") or HOURS).convert(time)

    def span(self, key: str) -> float | None:
        """A test interval, the time of a first test or a repair time, in hours."""
        if (time := self.number(key)) is None:
            return None
        if time < 0:
            raise InputError(_("the time must be 0 or more"), self.where(key))
        return (self._unit(key) or HOURS).convert(time)

    def is_tested(self) -> bool:
        value = self.value()
        return bool(value and any(part.op == "periodic-test" for part in value.walk()))

    def formula(self, text: str, key: str) -> Expression:
        try:
            if _WITH_COMMA.fullmatch(text):
                return number(self._with_comma(text, key))
            return notation.from_text(text)
        except InputError as error:
            raise InputError(error.message, self.where(key)) from None

    def _with_comma(self, text: str, key: str) -> float:
        if self.decimal != "," and re.fullmatch(r"\s*[-+]?[1-9]\d{0,2},\d{3}\s*", text):
            message = _("the comma in “%(text)s” may mark decimals or thousands; use a point")
            raise InputError(message % {"text": text.strip()}, self.where(key))
        return float(text.replace(",", "."))

    def value(self) -> Expression | None:
        """A rate or a formula counts over the row's own mission time, if it has one.

        A periodic test does not: held at one instant of its cycle, it would have no average.
        """
        given = [key for key in ("probability", "rate", "formula") if self.cell(key) is not None]
        if len(given) > 1:
            raise InputError(_("give only one of probability, rate and formula"), self.where())
        if given == ["formula"]:
            return self._timed(self.formula(self.text("formula"), "formula"))
        if not given or (amount := self.number(given[0])) is None:
            return None
        if given == ["probability"]:
            return number((self._unit("probability") or PLAIN).convert(amount))
        rate, interval = number(self._per_hour(amount)), self.span("interval")
        return self._timed(constant_rate(rate, self.span("repair"), interval, self.span("first")))

    def _timed(self, expression: Expression) -> Expression:
        return expression if (hours := self.hours()) is None else _at(expression, hours)


def _measures(
    sheet: Sheet,
    header: list[Cell],
    table: Columns,
    rows: list[int],
    under: dict[int, str] | None = None,
) -> Measures:
    labels = {n: text_of(cell) for n, cell in enumerate(header) if cell}
    return Measures(sheet, labels, table.kinds(), rows, under)


def _at(expression: Expression, hours: float) -> Expression:
    if expression == TIME:
        return number(hours)
    if expression.op == "periodic-test":
        return expression
    return replace(expression, args=tuple(_at(arg, hours) for arg in expression.args))


def _listed(text: str) -> list[str]:
    """The names in `A; B`, or in a list that a program wrote, such as `['A', 'B']`."""
    if re.fullmatch(r"""[\[({]\s*(['"].*)?[\])}]""", text, re.DOTALL):
        with contextlib.suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
            names = ast.literal_eval(f"[{text[1:-1]}]")
            if all(isinstance(name, str) for name in names):
                return [name.strip() for name in names]
    return [part for part in map(str.strip, _SEPARATORS.split(text)) if part.strip("-–—")]


def _key(cell: Cell) -> str | None:
    label = squeeze(without_brackets(cell)) if isinstance(cell, str) else ""
    if re.fullmatch(r"(input|child)\d+", label):
        return "inputs"
    if label in KEYS or not label.startswith(_MEASURED):
        return KEYS.get(label)
    key = KEYS.get(squeeze(name_in_label(str(cell))))  # such as "Rate per year"
    return key if key in KINDS else None


def _is_number(cell: Cell) -> bool:
    try:
        return parse_number(cell, ".") is not None
    except BadValue:
        return False


def _tables(row: list[Cell]) -> list[Columns]:
    """Each table that has this row as its header. An event called Q or P does not make one."""
    tables = [Columns()]
    for column, cell in enumerate(row):
        key, last = _key(cell), tables[-1]
        if key in NAMING and "name" in last.by_key and len(last.by_key) > 1:
            tables.append(last := Columns())
        if key == "inputs" or (cell is None and column - 1 in last.inputs[-1:]):
            last.inputs.append(column)
        if key:
            last.by_key.setdefault("name" if key in NAMING else key, column)
    useful = {"inputs", "probability", "rate", "formula"}
    tables = [table for table in tables if "name" in table.by_key and useful & table.by_key.keys()]
    return [] if not tables or any(map(_is_number, row)) else tables


def _has_columns(book: Book, *keys: str) -> bool:
    headers = (_tables(row) for sheet in book.sheets for row in sheet.rows[:HEADER_WITHIN_ROWS])
    return any(table.by_key.keys() >= set(keys) for tables in headers for table in tables)


def has_gates(book: Book) -> bool:
    return _has_columns(book, "type", "inputs")


def has_events(book: Book) -> bool:
    return _has_columns(book, "probability") or _has_columns(book, "rate")


def _unread(
    sheet: Sheet, first: int, body: range, tables: list[Columns], units: set[int]
) -> Iterator[str]:
    taken = {column for table in tables for column in table.all()}
    # A column "Unit" that holds something else, such as parts of a plant, is not read.
    idle = {table.by_key["unit"] for table in tables if "unit" in table.by_key}
    taken = units | taken - {n for n in idle if any(sheet.rows[row][n] for row in body)}
    for column, title in enumerate(sheet.rows[first]):
        if column in taken:
            continue
        if title:
            facts = {"place": sheet.where(), "label": text_of(title)}
            yield Message("%(place)s: column “%(label)s” was not read.", **facts)
        elif any(sheet.rows[index][column] is not None for index in body):
            place = sheet.where(None, column)
            yield Message("%(place)s: the column has no header, and was not read.", place=place)


def _check_field_counts(sheet: Sheet, first: int, body: range) -> None:
    for index in body if sheet.field_counts else ():
        if any(cell is not None for cell in sheet.rows[index][sheet.field_counts[first] :]):
            message = _("the row has more fields than the header; put quotes round a list")
            raise InputError(message, sheet.where(index))


def rows_of(book: Book, options: ReadOptions, notes: list[str]) -> Iterator[EventRow]:
    """What was not read is added to `notes`."""
    for sheet in [sheet for sheet in book.sheets if sheet.name == SHEET] or book.sheets:
        headers = {n: tables for n, row in enumerate(sheet.rows) if (tables := _tables(row))}
        for first, end in itertools.pairwise([*headers, len(sheet.rows)]):
            body = range(first + 1, end)
            _check_field_counts(sheet, first, body)
            rows = list(_rows_under(book, sheet, body, headers[first], options))
            units = {column for row in rows for column in row.measures.unit_columns}
            notes += _unread(sheet, first, body, headers[first], units)
            totals = [row for row in rows[-1:] if _is_total(row, rows)]
            notes += [
                Message("%(place)s: a row of totals; skipped.", place=r.where()) for r in totals
            ]
            yield from rows[: len(rows) - len(totals)]


def _rows_under(
    book: Book, sheet: Sheet, body: range, tables: list[Columns], options: ReadOptions
) -> Iterator[EventRow]:
    header = sheet.rows[body.start - 1]
    starts = [0, *(min(table.all()) for table in tables[1:]), sheet.width]
    for table, (left, right) in zip(tables, itertools.pairwise(starts), strict=True):
        columns = table.all()
        rows = [n for n in body if any(sheet.rows[n][column] is not None for column in columns)]
        kinds = table.kinds()
        first = (
            [c if n in columns else None for n, c in enumerate(sheet.rows[rows[0]])] if rows else []
        )
        under = units_under(first, kinds) if rows and not _is_named(first, table) else None
        rows = rows if under is None else rows[1:]
        own = [cell if left <= n < right else None for n, cell in enumerate(header)]
        measures = _measures(sheet, own, table, rows, under)
        cells = [split_unit(sheet.rows[n][column])[0] for n in rows for column in kinds]
        decimal = options.decimal or column_decimal(book, cells)
        yield from (EventRow(sheet, n, table, header, decimal, measures) for n in rows)


def _is_total(row: EventRow, rows: list[EventRow]) -> bool:
    """It has no type and no inputs, and no gate here names it."""
    name = row.text("name")
    if (
        not re.fullmatch(r"(grand )?totals?:?|sum:?", name.lower())
        or row.text("type")
        or row.inputs()
    ):
        return False
    used = (word for other in rows for part in other.inputs() for word in (part, *part.split()))
    return any(other.columns.inputs for other in rows) and name not in used


def _is_named(cells: list[Cell], table: Columns) -> bool:
    """An event may be called `a` or `min`, which are units too."""
    return bool(find_unit(name := text_of(cells[table.by_key["name"]]))) and name.isalnum()


Row = EventRow  # its name in 0.1.0
