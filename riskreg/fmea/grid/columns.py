"""The grid's columns, in the order of the FMEA form."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.utils.translation import gettext as _

from riskreg.fmea.columns import (
    COLUMNS,
    CRITICALITY,
    EXTRA,
    FURTHER,
    FmeaColumn,
    columns_of,
    columns_shown,
    naming_keys,
)
from riskreg.fmea.copying import PARTS
from riskreg.fmea.filters import SORTABLE
from riskreg.fmea.models import Action, Cause, Worksheet
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import MODELS

IN_GRID = {key: column for key, column in COLUMNS.items() if column.pixels and column.typed_in}
PATH = naming_keys("item", "function", "mode")
EFFECT_TEXTS = naming_keys("effect")
ACTION_TEXTS = ("action", "taken")  # these say how many actions a row has, so they come first
# Each maps a column that is not a rating to the field that it edits.
CAUSE_FIELDS = {c.key: c.field for c in columns_of("cause") if not c.score}
ACTION_FIELDS = {
    c.key: c.field
    for c in sorted(columns_of("action"), key=lambda c: c.key not in ACTION_TEXTS)
    if not c.score
}
# What a column's value is shared by, as a place in `_SHARED`.
_SHARED = ("item", "function", "mode", "effect")
LEVELS = {key: _SHARED.index(c.record) for key, c in IN_GRID.items() if c.record in _SHARED}
# Facts about a shared record, which one row cannot have a version of its own of.
FACTS = tuple(key for key in LEVELS if not COLUMNS[key].naming)
LEVELS["severity"] = _SHARED.index("effect")
_KINDS = {"rating": "choice", "status": "choice", "fraction": "number"}


@dataclass(frozen=True)
class Choice:
    text: str
    label: str = ""
    criterion: str = ""


@dataclass(frozen=True)
class GridColumn:
    key: str
    title: str
    band: str
    width: int  # pixels
    kind: str = "text"  # or "choice", "date", "number", "computed"
    choices: Sequence[Choice] = ()
    full_title: str = ""

    @property
    def sortable(self) -> bool:
        return self.key in SORTABLE

    def plain(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "title": self.full_title or self.title,
            "width": self.width,
            "kind": self.kind,
            "choices": [vars(choice) for choice in self.choices],
            "level": LEVELS.get(self.key),
            "fact": self.key in FACTS,
        }


def grid_columns(legend: Legend) -> list[GridColumn]:
    worksheet = legend.worksheet

    def is_used(column: FmeaColumn) -> bool:
        if not column.pixels or column.group == CRITICALITY:
            return False
        model = MODELS[column.record]
        own = model.objects.filter(**{PARTS[model]: worksheet})
        return bool(own.exclude(**{column.field: column.blank}).exists())

    shown = [c for c in columns_shown(worksheet.kind, legend.score_names, is_used) if c.pixels]
    # α and β stand beside the mode and the effect that they belong to.
    beside = {"ratio": "local", "probability": "special_characteristic"}
    places = {column.key: n for n, column in enumerate(shown)}
    shown.sort(key=lambda c: (places[beside.get(c.key, c.key)], c.key not in beside))
    return [
        *(_grid_column(legend, c, COLUMNS[beside.get(c.key, c.key)].group) for c in shown),
        *(GridColumn(EXTRA + label, label, _(FURTHER), 130) for label in _extras(worksheet)),
    ]


def _grid_column(legend: Legend, column: FmeaColumn, band: str) -> GridColumn:
    width, choices = column.pixels, []
    if column.type == "status":
        choices = [Choice(str(label)) for label in Action.Status.labels]
    elif column.type == "rating":
        levels, marks = list(legend.scales[column.score].levels.all()), legend.marks[column.score]
        choices = [
            Choice(str(marks[level.value]), "" if level.code else level.label, level.criterion)
            for level in reversed(levels)
        ]
        width = 104 if any(level.code for level in levels) else width
    title = (COLUMNS[column.score] if column.score else column).title(short=True)
    full = column.title() if column.short or column.score else ""
    kind = _KINDS.get(column.type, column.type)
    return GridColumn(column.key, title, _(band), width, kind, choices, full)


def _extras(worksheet: Worksheet) -> list[str]:
    """The labels in any row. The database lists them, which spares reading every row."""
    causes = Cause.objects.filter(score__worksheet=worksheet).exclude(extra={}).order_by()
    rows, parameters = causes.values("extra").query.sql_with_params()
    labels = "jsonb_object_keys(c.extra) AS j(key)"
    if connection.vendor == "sqlite":
        labels = "json_each(c.extra) AS j"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT DISTINCT j.key FROM ({rows}) AS c, {labels}", parameters)
        return sorted(label for (label,) in cursor.fetchall())
