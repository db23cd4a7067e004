"""Finds the tables of gates and events in a book, and reads their cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from riskreg.documents.tables import ReadOptions
from riskreg.documents.tables.labels import squeeze, without_brackets
from riskreg.documents.tables.numbers import BadValue, parse_number
from riskreg.documents.tables.records import column_decimal
from riskreg.documents.tables.sheets import Book, Broken, Cell, Sheet, text_of
from riskreg.engine.life.rates import to_per_hour
from riskreg.errors import InputError
from riskreg.i18n import Message, _, gettext_noop, translated
from riskreg.trees.frozen import (
    TIME,
    Expression,
    call,
    notation,
    number,
)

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
    "formula": ("formula", "expression"),
    "factors": ("factors",),
    "tree": ("tree", "faulttree"),
    "label": ("description", "label", "text"),
}
KEYS = {label: key for key, labels in LABELS.items() for label in labels}
NAMING = ("gate", "event", "name")


@dataclass(frozen=True)
class Row:
    sheet: Sheet
    index: int
    columns: dict[str, int]
    header: list[Cell]
    decimal: str

    def where(self, key: str = "") -> str:
        return self.sheet.where(self.index, self.columns.get(key))

    def cell(self, key: str) -> Cell:
        cell = self.sheet.rows[self.index][self.columns[key]] if key in self.columns else None
        if isinstance(cell, Broken):
            raise InputError(translated(cell.cause), self.where(key))
        return cell

    def text(self, key: str) -> str:
        return text_of(self.cell(key))

    def unit(self, key: str) -> str:
        found = re.search(r"[(\[](.*)[)\]]", text_of(self.header[self.columns[key]]))
        return found[1].strip() if found else ""

    def number(self, key: str) -> float | None:
        text = self.text(key)
        try:
            if text.endswith("%"):
                return (parse_number(text[:-1].strip(), self.decimal) or 0.0) / 100
            value = parse_number(self.cell(key), self.decimal)
        except BadValue as bad:
            raise InputError(translated(bad.cause), self.where(key)) from None
        return value / 100 if value and self.unit(key) == "%" else value

    def formula(self, text: str, key: str) -> Expression:
        try:
            return notation.from_text(text)
        except InputError as error:
            raise InputError(error.message, self.where(key)) from None

    def value(self) -> Expression | None:
        given = [key for key in ("probability", "rate", "formula") if self.cell(key) is not None]
        if len(given) > 1:
            raise InputError(_("give only one of probability, rate and formula"), self.where())
        if given == ["formula"]:
            return self.formula(self.text("formula"), "formula")
        amount = self.number(given[0]) if given else None
        if amount is None or given == ["probability"]:
            return None if amount is None else number(amount)
        rate = to_per_hour(amount, self.unit("rate") or "/h", self.where("rate"))
        return call("exponential", rate, TIME)


def _tables(row: list[Cell]) -> list[dict[str, int]]:
    """The columns of each table that has this row as its header."""
    keys = [KEYS.get(squeeze(without_brackets(c))) if isinstance(c, str) else None for c in row]
    tables: list[dict[str, int]] = [{}]
    for column, key in enumerate(keys):
        if key in NAMING and "name" in tables[-1] and len(tables[-1]) > 1:
            tables.append({})
        if key:
            tables[-1].setdefault("name" if key in NAMING else key, column)
    useful = {"inputs", "probability", "rate", "formula"}
    return [table for table in tables if "name" in table and useful & table.keys()]


def _has_columns(book: Book, *keys: str) -> bool:
    headers = (_tables(row) for sheet in book.sheets for row in sheet.rows[:HEADER_WITHIN_ROWS])
    return any(table.keys() >= set(keys) for tables in headers for table in tables)


def has_gates(book: Book) -> bool:
    return _has_columns(book, "type", "inputs")


def has_events(book: Book) -> bool:
    return _has_columns(book, "probability")


def rows_of(book: Book, options: ReadOptions, notes: list[str]) -> Iterator[Row]:
    for sheet in [sheet for sheet in book.sheets if sheet.name == SHEET] or book.sheets:
        headers = [(n, tables) for n, row in enumerate(sheet.rows) if (tables := _tables(row))]
        ends = [n for n, _columns in headers[1:]] + [len(sheet.rows)]
        for (first, tables), end in zip(headers, ends, strict=False):
            header, body = sheet.rows[first], range(first + 1, end)
            taken = {column for table in tables for column in table.values()}
            for column in (n for n, cell in enumerate(header) if cell and n not in taken):
                text = gettext_noop("%(place)s: column “%(label)s” was not read.")
                notes.append(Message(text, place=sheet.where(), label=text_of(header[column])))
            for index in body if sheet.field_counts else ():
                if any(sheet.rows[index][sheet.field_counts[first] :]):
                    message = _("the row has more fields than the header; put quotes round a list")
                    raise InputError(message, sheet.where(index))
            for table in tables:
                numeric = [table[key] for key in ("probability", "rate") if key in table]
                cells = [sheet.rows[index][column] for index in body for column in numeric]
                decimal = options.decimal or column_decimal(book, cells)
                for index in body:
                    if any(sheet.rows[index][column] is not None for column in table.values()):
                        yield Row(sheet, index, table, header, decimal)
