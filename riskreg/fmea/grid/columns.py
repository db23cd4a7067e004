"""The grid's columns, in the order of the FMEA form."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.utils.translation import gettext as _

from riskreg.fmea.filters import SORTABLE
from riskreg.fmea.models import Action, Cause, Effect, FailureMode, Function, Worksheet
from riskreg.fmea.present.legend import Legend, full_title
from riskreg.fmea.report.form import form_titles

EXTRA = "extra."  # followed by the label of a column that an imported file had

PATH = ("item", "function", "failure_mode")
EFFECT_TEXTS = ("local", "next_level", "end")
# Each maps a column to the field that it edits.
CAUSE_TEXTS = {
    "cause": "description",
    "prevention_control": "prevention_control",
    "detection_control": "detection_control",
    "special_characteristic": "special_characteristic",
}
ACTION_FIELDS = {
    "action": "description",
    "taken": "taken",
    "owner": "owner",
    "due_on": "due_on",
    "status": "status",
    "completed_on": "completed_on",
}
# What a column's value is shared by: 0 the item, 1 the function, 2 the mode, 3 the effect.
LEVELS = {"item": 0, "function": 1, "requirement": 1, "failure_mode": 2, "symptoms": 2, "ratio": 2}
LEVELS |= dict.fromkeys((*EFFECT_TEXTS, "severity", "probability"), 3)
# Facts about a shared record, which one row cannot have a version of its own of.
FACTS = ("requirement", "symptoms", "ratio", "probability")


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
    titles, risk, after = form_titles(legend.worksheet), _("Risk"), _("After actions")
    return [
        *_failure_columns(legend),
        GridColumn("prevention_control", titles["prevention"], risk, 150),
        _score(legend, "occurrence", risk),
        GridColumn("detection_control", titles["detection"], risk, 150),
        *(_score(legend, name, risk) for name in legend.score_names[2:]),
        *_action_columns(),
        *(_score(legend, name, after, "_after") for name in legend.score_names),
        *(GridColumn(EXTRA + x, x, _("Further fields"), 130) for x in _extras(legend.worksheet)),
    ]


def _failure_columns(legend: Legend) -> list[GridColumn]:
    worksheet, structure, failure = legend.worksheet, _("Structure"), _("Failure")
    fmeca = worksheet.kind == Worksheet.Kind.FMECA

    def if_used(found: Any, column: GridColumn, always: bool = False) -> list[GridColumn]:
        return [column] * (always or found.exclude(**{column.key: ""}).exists())

    functions = Function.objects.filter(worksheet=worksheet)
    modes = FailureMode.objects.filter(function__worksheet=worksheet)
    effects = Effect.objects.filter(mode__function__worksheet=worksheet)
    steps = if_used(effects, GridColumn("local", _("Local effect"), failure, 130), fmeca)
    steps += if_used(effects, GridColumn("next_level", _("Next-level effect"), failure, 130), fmeca)
    ratio = GridColumn("ratio", "α", failure, 52, "number", full_title=_("Mode ratio α"))
    chance = GridColumn("probability", "β", failure, 52, "number", (), _("Effect probability β"))
    special = _("Class"), failure, 50, "text", (), _("Special characteristic")
    return [
        GridColumn("item", form_titles(worksheet)["item"], structure, 105),
        GridColumn("function", _("Function"), structure, 145),
        *if_used(functions, GridColumn("requirement", _("Requirement"), structure, 130)),
        GridColumn("failure_mode", _("Failure mode"), failure, 125),
        *if_used(modes, GridColumn("symptoms", _("Symptoms"), failure, 125)),
        *[ratio] * fmeca,
        *steps,
        GridColumn("end", _("End effect") if steps else _("Effect"), failure, 160),
        _score(legend, "severity", failure),
        *[chance] * fmeca,
        GridColumn("special_characteristic", *special),
        GridColumn("cause", _("Cause"), failure, 165),
    ]


def _score(legend: Legend, name: str, band: str, suffix: str = "") -> GridColumn:
    title, full = legend.column(name).title, full_title(name)
    if suffix:
        full = _("%(score)s after") % {"score": full}
    if name not in legend.scales:
        width = {"rpn": 46, "action_priority": 38}.get(name, 72)
        return GridColumn(name + suffix, title, band, width, "computed", (), full)
    levels = list(legend.scales[name].levels.all())
    choices = [
        Choice(str(legend.marks[name][lv.value]), "" if lv.code else lv.label, lv.criterion)
        for lv in reversed(levels)
    ]
    width = 104 if any(level.code for level in levels) else 34
    return GridColumn(name + suffix, title, band, width, "choice", choices, full)


def _action_columns() -> list[GridColumn]:
    band, states = _("Actions"), [Choice(str(label)) for label in Action.Status.labels]
    return [
        GridColumn("action", _("Recommended action"), band, 200),
        GridColumn("owner", _("Owner"), band, 110),
        GridColumn("due_on", _("Due date"), band, 104, "date"),
        GridColumn("status", _("Status"), band, 96, "choice", states),
        GridColumn("taken", _("Action taken"), band, 170),
        GridColumn("completed_on", _("Completion date"), band, 104, "date"),
    ]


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
