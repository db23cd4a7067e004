"""The columns of a worksheet's sheet: what a workbook is written from, and read back against."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Cell, Column
from riskreg.documents.numbers import Value
from riskreg.engine.life.rates import to_per_hour
from riskreg.fmea.columns import (
    CRITICALITY,
    EXTRA,
    FURTHER,
    LISTS,
    FmeaColumn,
    columns_shown,
    per_million_hours,
)
from riskreg.fmea.models import FailureMode
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report import form
from riskreg.fmea.report.form import Field
from riskreg.fmea.rows import Row
from riskreg.projects.models.components import namesakes


def sheet_fields(legend: Legend, rows: Sequence[Row]) -> list[Field]:
    """Columns that few use appear only where a row fills them."""
    modes = FailureMode.objects.filter(function__worksheet=legend.worksheet)
    has_figures = modes.exclude(item_rate=None, ratio=None, operating_time=None).exists()

    def is_used(column: FmeaColumn) -> bool:
        if column.key == "effect_severity":
            return any(len(row.effects) > 1 for row in rows)
        if column.group == CRITICALITY:
            return has_figures
        return any(map(_field(legend, column).read, rows))

    shown = columns_shown(legend.worksheet.kind, legend.score_names, is_used)
    labels = sorted({label for row in rows for label in row.extra})
    return [*(_field(legend, column) for column in shown), *map(_further_field, labels)]


def fixed_keys(legend: Legend) -> list[str]:
    """Of the columns that every export of the worksheet has."""
    shown = columns_shown(legend.worksheet.kind, legend.score_names, lambda _column: False)
    return [column.key for column in shown if column.group != CRITICALITY]


def _field(legend: Legend, column: FmeaColumn) -> Field:
    group = _(column.group)
    if column.score:
        field = form.score_field(legend, column.score, group, column.key != column.score)
        choices = list(legend.marks.get(column.score, {}).values())
        title = column.title(short=not any(isinstance(choice, str) for choice in choices))
        return replace(field, column=replace(field.column, title=title, choices=choices))
    heading = Column(column.title(), width=column.width, group=group, centred=column.computed)
    if column.type == "status":
        heading = replace(heading, choices=list(form.statuses().values()))
    read = _listing if column.record in LISTS else _reader
    return Field(heading, read(legend, column), column.key)


def _reader(legend: Legend, column: FmeaColumn) -> Callable[[Row], Value | Cell]:
    if column.key == "place":
        apart = namesakes(legend.worksheet.project_id)
        return lambda row: apart.get(row.component_id or 0)
    if column.key == "classes":
        classes = form.mode_classes(legend.worksheet)
        return lambda row: classes.get(row.mode_id)
    if column.key == "needs_action":
        yes = Cell(_("Yes"), bold=True)
        return lambda row: yes if row.needs_action else ""
    return _typed_rate if column.key == "item_rate" else attrgetter(column.key)


def _typed_rate(row: Row) -> Value:
    """A rate that comes from the component stays blank."""
    rate: float | None = row.item_rate
    return rate and per_million_hours(to_per_hour(rate, row.item_rate_unit))


def _listing(legend: Legend, column: FmeaColumn) -> Callable[[Row], Value]:
    """Lists one value of each effect or action of the row."""
    shown: Any = form.statuses() if column.type == "status" else legend.marks.get(column.field)

    def read(row: Row) -> Value:
        values: list[Value] = column.values(row)
        if shown:
            values = [shown.get(value, value) for value in values]
        if len(values) < 2:
            return values[0] if values else ""
        return form.numbered(map(form.as_text, values))

    return read


def _further_field(label: str) -> Field:
    def read(row: Row) -> Value:
        value = row.extra.get(label)
        return value if isinstance(value, str | int | float | None) else str(value)

    return Field(Column(label, group=_(FURTHER)), read, EXTRA + label)
