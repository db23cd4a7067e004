"""Reads life data: times or dates, statuses, intervals, counts and stresses."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from riskreg.documents.tables import Book, Note, ReadOptions, Table
from riskreg.engine.life.data import LifeData
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.reliability.lifedata.parsing import columns, status
from riskreg.reliability.lifedata.parsing.life_columns import (
    COLUMNS,
    LIVES,
    NUMBERS,
    REPAIR_WORDS,
    TIMES,
)
from riskreg.reliability.lifedata.parsing.life_doubts import doubts
from riskreg.reliability.lifedata.parsing.life_refusals import (
    refuse_what_is_missed,
)
from riskreg.reliability.lifedata.parsing.life_rows import LifeRow, RowReader, holds_dates
from riskreg.reliability.lifedata.parsing.unit_labels import (
    OneUnit,
    with_unit_in_label,
    with_units_in_labels,
    without_cell_units,
)
from riskreg.reliability.lifedata.parsing.values import Values, word
from riskreg.reliability.lifedata.units import UNITS


@dataclass(frozen=True)
class LifeOptions:
    """The user's settings for what a file may leave unstated."""

    columns: Mapping[str, str] = field(default_factory=dict)  # role: label or letter
    failed: tuple[str, ...] = ()  # the statuses that mean failed
    as_of: datetime.date | None = None  # when units with no end date were last seen working
    hours_a_day: float = 24.0


@dataclass(frozen=True)
class LifeReading:
    rows: tuple[LifeRow, ...]
    unit: str  # a key of UNITS, or none if the file does not say
    stress_label: str
    means: bool
    dated: bool  # whether the times come from dates
    repair: bool  # whether their label says that they are times to repair
    how: tuple[str, ...]  # how columns, statuses and dates were read
    warnings: tuple[Note, ...]

    @property
    def data(self) -> LifeData:
        lower, upper, counts, stresses = zip(*self.rows, strict=True)
        return LifeData(lower, upper, counts, () if None in stresses else stresses)


def find_life_table(
    book: Book, options: ReadOptions, chosen: Mapping[str, str]
) -> tuple[Table, list[Note]] | None:
    book = with_units_in_labels(book)
    found = columns.find(book, COLUMNS, TIMES, chosen, options)
    if not found:
        return None
    table = found[0]
    if better := {k: v for k, v in _by_content(table).items() if k not in chosen}:
        return columns.find(book, COLUMNS, TIMES, {**chosen, **better}, options)
    return found


def _by_content(table: Table) -> dict[str, str]:
    """Columns that their cells identify better than their labels do."""
    found = {}
    if not table.columns.keys() & set(status.COLUMNS):
        for column, label in table.other_columns.items():
            cells = columns.other_cells(table, column)
            if status.spells_states(cells) or status.answers_label(label, cells):
                found["status"] = label
    for key, dated in (("start", "in_service"), ("end", "end_date"), ("failed", "failure_date")):
        if key in table.columns and holds_dates(columns.cells(table, key)):
            found[dated] = table.labels[key]
    return found


def read_life(
    book: Book, options: ReadOptions | None = None, life: LifeOptions | None = None
) -> LifeReading:
    options, life = options or ReadOptions(), life or LifeOptions()
    if not 0 < life.hours_a_day <= 24:
        raise InputError(_("The running hours a day must be above 0 and at most 24."))
    found = find_life_table(book, options, life.columns)
    if not found and (label := columns.lone_label(with_units_in_labels(book))):
        found = find_life_table(book, options, {"time": label})
    if not found:
        message = _(
            "no column of times was found; label it “time” in a header row, or name it "
            "(--column time=LABEL)"
        )
        raise InputError(message, book.name)
    table, notes = found
    if "count" not in life.columns and _is_no_count(table):
        table = columns.without(table, "count")
    refuse_what_is_missed(table)
    lives = OneUnit(table, LIVES, "use")
    table = with_unit_in_label(without_cell_units(table, LIVES), "stress")
    unread = {n: x for n, x in table.other_columns.items() if n not in lives.unit_columns}
    table = replace(table, other_columns=unread)
    values = Values(book, table, options, NUMBERS, lives.convert)
    reader = RowReader(table, values, life.failed, life.as_of, life.hours_a_day)
    rows = [row for record in table.records for row in reader.read(record)]
    if not rows:
        raise InputError(_("there are no records under the header"), table.sheet.where())
    stress_label = table.labels.get("stress", "")
    rows, conversion = _in_celsius(rows, stress_label)
    if "stress" in life.columns and reader.without_stress:
        raise InputError(_("the stress is missing"), reader.without_stress)
    return LifeReading(
        tuple(rows),
        _unit(lives, reader),
        f"{stress_label} → °C" if conversion else stress_label,
        reader.time_key == "mean",
        reader.dated,
        bool(REPAIR_WORDS & set(word(table.labels.get(reader.time_key, "")).split())),
        (*columns.described(table, COLUMNS, reader.unused), *reader.described(), *conversion),
        (*notes, *reader.notes, *_unit_notes(table, lives, reader), *doubts(table, reader, rows)),
    )


def _is_no_count(table: Table) -> bool:
    """Whether a column taken for counts holds serial numbers, or a measure such as kg or Hz."""
    measured = re.match(r"(weight|freq\w*)\W*[(\[]", table.labels.get("count", ""), re.IGNORECASE)
    return bool(measured) or columns.numbers_rows(table, "count")


def _unit(lives: OneUnit, reader: RowReader) -> str:
    if reader.dated:
        return "hours"
    return lives.name if lives.name in ("", *UNITS) else "other"


def _unit_notes(table: Table, lives: OneUnit, reader: RowReader) -> list[Note]:
    if _unit(lives, reader) != "other":
        return lives.notes
    text = Message(
        "“%(unit)s” is no known unit of time; the times are kept as they are, and not as hours",
        unit=lives.name,
    )
    return [*lives.notes, Note(table.sheet.where(table.header_row), text)]


def _in_celsius(rows: list[LifeRow], label: str) -> tuple[list[LifeRow], list[str]]:
    words = set(word(label).split())
    named = any(w.startswith("temp") or w in ("kelvin", "fahrenheit") for w in words)
    if not named and words - {"t", "stress", "level", "deg", "degrees"} not in ({"k"}, {"degf"}):
        return rows, []
    for marks, zero, degree in (
        ({"k", "kelvin"}, 273.15, 1),
        ({"f", "degf", "fahrenheit"}, 32, 1.8),
    ):
        if words & marks:
            converted = [
                r if r.stress is None else r._replace(stress=round((r.stress - zero) / degree, 9))
                for r in rows
            ]
            return converted, [Message("Temperatures were converted to °C.")]
    return rows, []
