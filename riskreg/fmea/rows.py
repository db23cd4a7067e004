"""Worksheet rows as every page, file and API shows them, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any
from uuid import UUID

from riskreg.fmea.columns import COLUMNS, SINGLE, FmeaColumn, columns_of
from riskreg.fmea.models import (
    Action,
    Cause,
    CauseEffect,
    Effect,
    FailureMode,
    Function,
    RowScore,
    Worksheet,
)
from riskreg.fmea.scoring import Score
from riskreg.fmea.shapes import Shape, shaped
from riskreg.projects.models import Component
from riskreg.projects.records.changes import settle
from riskreg.projects.records.history import batches

RANKED = ("-urgency", "position", "cause_id")
FORM_ORDER = ("position", "cause_id")
NO_SCORE = Score(None, None, None, None, None, None)
# The model of each kind of record that a column names, and the way to its fields from a cause.
MODELS: dict[str, Any] = {
    "item": Component,
    "function": Function,
    "mode": FailureMode,
    "effect": Effect,
    "cause": Cause,
    "action": Action,
}
_FROM_CAUSE = {
    "item": "mode__function__component__",
    "function": "mode__function__",
    "mode": "mode__",
    "cause": "",
}
_COLUMNS = [*columns_of(*SINGLE), COLUMNS["wear_mechanism"]]


def path_from_cause(column: FmeaColumn) -> str:
    return _FROM_CAUSE[column.record] + column.field


@shaped(columns_of("effect"))
class RowEffect(Shape):
    id: int
    version: int

    @property
    def text(self) -> str:
        return " → ".join(part for part in (self.local, self.next_level, self.end) if part)


@shaped(columns_of("action"))
class RowAction(Shape):
    id: int
    version: int
    assignee: str | None

    def is_overdue(self, today: date) -> bool:
        return self.status in Action.PENDING and (self.due_on or today) < today


@shaped(_COLUMNS)
class Row(Shape):
    """A stored cause in its context, with a field for each column under the column's key.

    `id` is None for a failure mode that has no cause yet.
    """

    worksheet_id: int
    component_id: int | None
    function_id: int
    mode_id: int
    item_rate_unit: str
    id: int | None = None
    uid: UUID | None = None
    version: int | None = None
    extra: dict[str, Any] = {}
    source_sheet: str = ""
    source_row: int | None = None
    needs_action: bool = False
    before: Score = NO_SCORE
    after: Score = NO_SCORE
    effects: Sequence[RowEffect] = ()
    actions: Sequence[RowAction] = ()

    @property
    def lacks_action(self) -> bool:
        return self.needs_action and all(a.status == Action.Status.CANCELLED for a in self.actions)

    def has_overdue_action(self, today: date) -> bool:
        return any(action.is_overdue(today) for action in self.actions)


# For each plain field of a row, its path from the cause.
_PATHS = {
    "worksheet_id": "mode__function__worksheet_id",
    "component_id": "mode__function__component_id",
    "function_id": "mode__function_id",
    "mode_id": "mode__id",
    "item_rate_unit": "mode__item_rate_unit",
    **{column.key: path_from_cause(column) for column in _COLUMNS},
    **{name: name for name in ("id", "uid", "version", "extra", "source_sheet", "source_row")},
    "needs_action": "score__needs_action",
}
_FROM_MODE = {k: p.removeprefix("mode__") for k, p in _PATHS.items() if p.startswith("mode__")}
_SCORES = [f"score__{name}{when}" for when in ("", "_after") for name in Score._fields]


def scores_of(worksheet: Worksheet) -> Any:
    """The worksheet's `RowScore`s, to filter, order and slice before `rows_of` reads them."""
    settle()
    return RowScore.objects.filter(worksheet=worksheet)


def rows_of(scores: Any) -> Iterator[Row]:
    """The rows of a query of `RowScore`s, in its order."""
    for ids in batches(scores.values_list("cause_id", flat=True)):
        yield from rows_by_id(ids)


def rows_by_id(ids: Sequence[int]) -> list[Row]:
    """The rows of up to 900 causes, in the order given."""
    settle()
    found = Cause.objects.filter(pk__in=ids).order_by().values_list(*_PATHS.values(), *_SCORES)
    causes, count = {}, len(Score._fields)
    for values in found:
        own = dict(zip(_PATHS, values, strict=False))
        own["before"] = Score._make(values[-2 * count : -count])
        own["after"] = Score._make(values[-count:])
        causes[own["id"]] = own
    effects = _effects({own["mode_id"] for own in causes.values()})
    linked = defaultdict(set)
    links = CauseEffect.objects.filter(cause_id__in=ids).order_by()
    for cause_id, effect_id in links.values_list("cause_id", "effect_id"):
        linked[cause_id].add(effect_id)
    actions = defaultdict(list)
    names = [name.replace("assignee", "assignee__username") for name in RowAction._fields]
    for cause_id, *parts in Action.objects.filter(cause_id__in=ids).values_list("cause_id", *names):
        actions[cause_id].append(RowAction._make(parts))

    def row(pk: int) -> Row:
        of_mode = effects[causes[pk]["mode_id"]]
        own = [effect for effect in of_mode if pk not in linked or effect.id in linked[pk]]
        return Row(**causes[pk], effects=own, actions=actions.get(pk, ()))

    return [row(pk) for pk in ids if pk in causes]


def worksheet_rows(worksheet: Worksheet) -> Iterator[Row]:
    """The whole form, in its order, then each failure mode that has no cause yet."""
    yield from rows_of(scores_of(worksheet).order_by(*FORM_ORDER))
    yield from causeless_rows(modes_without_cause(worksheet))


def causeless_rows(failure_modes: Any) -> Iterator[Row]:
    """A row for each of a query of modes, with no cause in it."""
    for batch in batches(failure_modes.values_list(*_FROM_MODE.values())):
        modes = [dict(zip(_FROM_MODE, values, strict=True)) for values in batch]
        effects = _effects({mode["mode_id"] for mode in modes})
        for mode in modes:
            own = effects[mode["mode_id"]]
            worst = max((effect.severity for effect in own if effect.severity), default=None)
            yield Row(**mode, before=NO_SCORE._replace(severity=worst), effects=own)


def modes_without_cause(worksheet: Worksheet) -> Any:
    return FailureMode.objects.filter(function__worksheet=worksheet, causes=None)


def _effects(mode_ids: set[int]) -> dict[int, list[RowEffect]]:
    effects = defaultdict(list)
    found = Effect.objects.filter(mode_id__in=mode_ids).values_list("mode_id", *RowEffect._fields)
    for mode_id, *values in found:
        effects[mode_id].append(RowEffect(*values))
    return effects
