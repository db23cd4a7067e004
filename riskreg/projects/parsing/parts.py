"""Reads the rows of a parts list into validated figures."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields

from riskreg.documents.tables import Book, Note, ReadOptions, Record, Table, find_table
from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.measures import UnknownUnit
from riskreg.documents.tables.spellings import Unit
from riskreg.documents.tables.units import HOURS, NAMED, PERCENT, PLAIN, find_unit
from riskreg.engine.life import rates
from riskreg.engine.life.distributions import KIND_NAMES, Law
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.projects.parsing import columns

MOST_UNITS = 2**31 - 1
_TOTAL = re.compile(r"(grand |sub ?|system )?total( failure rate| general| for .*)?|sum|summe")
_SHARES = ("probability", "reliability")
_KINDS = {fold(name): kind for kind, name in KIND_NAMES.items()} | {
    "probability": "probability",
    "constant": "exponential",
    "exp": "exponential",
    "log normal": "lognormal",
}


@dataclass(frozen=True)
class Rate:
    value: float
    unit: str
    source: str = ""


@dataclass(frozen=True)
class PartRow:
    """What the file says. None is an empty cell, which changes nothing that is already stored."""

    where: str
    name: str
    reference: str = ""
    parent: str = ""
    level: str = ""
    description: str | None = None
    quantity: int | None = None
    cost: float | None = None
    weight: float | None = None
    volume: float | None = None
    law: Law | None = None
    rate: Rate | None = None  # as typed
    factor: float | None = None
    repair_time: float | None = None
    source: str | None = None


@dataclass(frozen=True)
class PartsList:
    rows: tuple[PartRow, ...]
    labels: Mapping[str, str]
    warnings: tuple[Note, ...]


def read_parts(
    book: Book,
    options: ReadOptions | None = None,
    rate_unit: str = "",
    library: Mapping[str, Rate] | None = None,
) -> PartsList:
    """`rate_unit` serves where the file names none. `library` is keyed by folded name."""
    table = find_table(book, columns.fields_for(book), options)
    notes, rows, figures = list(table.warnings), [], _Figures(table, rate_unit)
    for index, label in table.other_columns.items():
        if index in figures.measures.unit_columns:
            continue
        text = Message("the column “%(label)s” was not read", label=label)
        notes.append(Note(table.sheet.where(table.header_row, index), text))
    for key in (key for key in _SHARES if key in table.columns):
        if find_unit(figures.measures.stated(table.columns[key])) == PERCENT:
            text = Message("the numbers are read as percentages: 0.5 is 0.5 in 100")
            notes.append(Note(table.sheet.where(table.header_row, table.columns[key]), text))
    for record in table.records:
        if reason := _passed_over(record):
            notes.append(Note(record.where(), reason))
        else:
            _refuse_stray_units(record)
            rows.append(_row(figures, record, figures.rate(record, library or {}), notes))
    if not rows:
        raise InputError(_("the parts list has no rows"), table.sheet.where())
    return PartsList(tuple(rows), table.labels, (*notes, *figures.measures.notes))


def _passed_over(record: Record) -> str:
    texts = [fold(record[key]) for key in ("name", "reference", "parent", "level") if record[key]]
    if not texts:
        return Message("the row names no part; skipped")
    if _TOTAL.fullmatch(texts[0]):
        return Message("a total; skipped")
    return Message("the quantity is 0; skipped") if record["quantity"] == 0 else ""


def _refuse_stray_units(record: Record) -> None:
    for key, unit in record.units.items():
        counts = key == "quantity" and (found := find_unit(unit)) and found.kind == "pieces"
        if unit and key not in columns.KINDS and not counts:
            message = _("write the number without “%(unit)s”") % {"unit": unit}
            raise InputError(message, record.where(key))


def _row(figures: "_Figures", record: Record, rate: Rate | None, notes: list[Note]) -> PartRow:
    table = figures.table
    if not (name := record["name"] or record["reference"] or record["parent"]):
        raise InputError(_("the part has no name"), record.where("name"))
    for key in ("quantity", "cost", "weight", "volume", "repair_time", "factor"):
        if (record[key] or 0) < 0:
            raise InputError(_("cannot be negative"), record.where(key))
    quantity = record["quantity"]
    if quantity is not None and not (quantity.is_integer() and quantity <= MOST_UNITS):
        raise InputError(_("a quantity must be a whole number"), record.where("quantity"))
    if record["factor"] == 0:
        raise InputError(_("a correction factor must be above 0"), record.where("factor"))
    law = _law(figures, record, rate)
    if law and quantity is None and "quantity" in table.columns:
        notes.append(Note(record.where("quantity"), Message("no quantity; a new part gets 1")))
    if not law and any(record[key] is not None for key in ("repair_time", "factor", "source")):
        text = Message("with no failure data, its repair time, factor and source are not stored")
        notes.append(Note(record.where(), text))
    for key in (key for key in ("rate", "mtbf") if key in table.columns and not law):
        if table.sheet.rows[record.row][table.columns[key]] is not None:
            notes.append(Note(record.where(key), Message("no number, so no failure data is read")))
    mtbf = figures.value(record, "mtbf")
    if law and law.rate and mtbf and not math.isclose(law.rate * mtbf, 1, rel_tol=0.02):
        notes.append(
            Note(record.where("mtbf"), Message("the MTBF is not 1/rate, and was not read"))
        )
    named = record["name"] or record["reference"]
    return PartRow(
        record.where(),
        name,
        (record["reference"] or "")[:200],
        (record["parent"] or "") if named else "",
        record["level"] or "",
        record["description"],
        None if quantity is None else int(quantity),
        record["cost"],
        record["weight"],
        record["volume"],
        law,
        rate if law and law.rate is not None else None,
        record["factor"],
        figures.value(record, "repair_time"),
        record["source"] or (rate and rate.source) or None,
    )


class _Figures:
    """A row's rate, times and shares, each by the unit that stands nearest to it."""

    def __init__(self, table: Table, rate_unit: str) -> None:
        self.table, self.rate_unit = table, rate_unit
        self.measures = table.measures(columns.KINDS)

    def _unit(self, record: Record, key: str) -> Unit | None:
        return self.table.unit(self.measures, record, key)

    def value(self, record: Record, key: str) -> float | None:
        """In hours, or as a share of 1."""
        if record[key] is None:
            return None
        return (self._unit(record, key) or (PLAIN if key in _SHARES else HOURS)).convert(
            record[key]
        )

    def rate(self, record: Record, library: Mapping[str, Rate]) -> Rate | None:
        if record["rate"] is not None:
            return _stored(record["rate"], self._rate_unit(record))
        if record["mtbf"] is not None:
            own = find_unit(record["rate_unit"] or "")
            if own and own.kind == "rate" and not record.unit("mtbf"):
                message = _("this is the unit of a rate, not of an MTBF")
                raise InputError(message, record.where("rate_unit"))
            return _stored(record["mtbf"], self._unit(record, "mtbf") or HOURS)
        if record["library"] and fold(record["library"]) not in library:
            message = _("the rate library has no entry “%(name)s”") % {"name": record["library"]}
            raise InputError(message, record.where("library"))
        return library[fold(record["library"])] if record["library"] else None

    def _rate_unit(self, record: Record) -> Unit:
        """The file's, or else the one chosen. It is never guessed."""
        table, column = self.table, self.table.columns["rate"]
        try:
            unit = self.measures.unit(record.row, column, record.unit("rate"))
        except UnknownUnit as unknown:
            if unknown.row is not None or not self.rate_unit:
                raise unknown.refusal(table.sheet, table.header_row) from None
            unit = None
        if unit or self.rate_unit:
            return unit or rate_unit_of(self.rate_unit)
        message = _(
            "the failure rate has no unit; add one to the label, as in “Failure rate (FIT)”, "
            "or choose it (--rate-unit)"
        )
        header = table.sheet.where(table.header_row, column)
        raise InputError(
            message, record.where("rate_unit") if "rate_unit" in table.columns else header
        )


def rate_unit_of(text: str) -> Unit:
    unit = find_unit(text)
    return unit if unit and unit.kind in ("rate", "mtbf") else NAMED[rates.parse_unit(text)]


def _stored(number: float, unit: Unit) -> Rate:
    """As typed, if a model can hold that unit; otherwise in hours."""
    if unit.name in rates.UNITS:
        return Rate(number, unit.name)
    return Rate(unit.convert(number), "per_hour" if unit.kind == "rate" else "mtbf_hours")


def _law(figures: _Figures, record: Record, rate: Rate | None) -> Law | None:
    given = {f.name: record.values.get(f.name) for f in fields(Law)[1:]}
    given["probability"], reliability = (figures.value(record, key) for key in _SHARES)
    given["scale"] = figures.value(record, "scale")
    given["location"] = figures.value(record, "location_gamma")
    cells = {"location": "location_gamma", "rate": "mtbf" if record["rate"] is None else "rate"}
    given["rate"] = rate and rates.to_per_hour(rate.value, rate.unit, record.where(cells["rate"]))
    if rate or given["shape"] is not None or given["mu"] is not None:
        given["probability"] = None  # beside a life law, it is a figure worked out from it
    elif given["probability"] is None and reliability is not None:
        if not 0 <= reliability <= 1:
            raise InputError(_("a reliability lies between 0 and 1"), record.where("reliability"))
        given["probability"] = round(1 - reliability, 15)
    if all(value is None for value in given.values()):
        return None
    if record["rate"] is None and given["shape"] is not None and given["scale"] is not None:
        given["rate"] = None  # so is an MTTF beside Weibull parameters
    kind = _kind(record, given)
    try:
        return Law(kind, **given)  # type: ignore[arg-type]
    except InputError as error:
        raise InputError(error.message, record.where(cells.get(error.where, error.where))) from None


def _kind(record: Record, given: Mapping[str, float | None]) -> str:
    if text := record["kind"]:
        if kind := _KINDS.get(re.sub(r" ?[23] ?p(arameters?)?$", "", fold(text))):
            return kind
        raise InputError(
            _("unknown distribution “%(kind)s”") % {"kind": text}, record.where("kind")
        )
    signs = {"shape": "weibull", "scale": "weibull", "rate": "exponential"}
    for name, kind in (signs | {"probability": "probability"}).items():
        if given[name] is not None:
            return kind
    raise InputError(_("say whether the distribution is normal or lognormal"), record.where("kind"))


Row = PartRow  # its name in 0.1.0
