"""Worksheet rows as every page, file and API shows them, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from riskreg.fmea.models import Action, Cause, CauseEffect, Effect, FailureMode, RowScore, Worksheet
from riskreg.fmea.scoring import Score
from riskreg.projects.records.changes import settle
from riskreg.projects.records.history import batches

RANKED = ("-urgency", "position", "cause_id")
FORM_ORDER = ("position", "cause_id")
NO_SCORE = Score(None, None, None, None, None, None)


class RowEffect(NamedTuple):
    id: int
    version: int
    local: str
    next_level: str
    end: str
    severity: int | None
    probability: float | None

    @property
    def text(self) -> str:
        return " → ".join(part for part in (self.local, self.next_level, self.end) if part)


class RowAction(NamedTuple):
    id: int
    version: int
    description: str
    owner: str
    assignee: str | None
    due_on: date | None
    status: str
    taken: str
    completed_on: date | None
    severity_after: int | None
    occurrence_after: int | None
    detection_after: int | None

    def is_overdue(self, today: date) -> bool:
        return self.status in Action.PENDING and (self.due_on or today) < today


class Row(NamedTuple):
    """A cause in its context. `id` is None for a failure mode that has no cause yet."""

    worksheet_id: int
    component_id: int | None
    item: str | None
    function_id: int
    function: str
    requirement: str
    mode_id: int
    failure_mode: str
    symptoms: str
    ratio: float | None = None
    id: int | None = None
    uid: UUID | None = None
    version: int | None = None
    cause: str = ""
    wear_mechanism: str | None = None
    prevention_control: str = ""
    detection_control: str = ""
    special_characteristic: str = ""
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


_CONTEXT = (
    "function__worksheet_id",
    "function__component_id",
    "function__component__name",
    "function_id",
    "function__name",
    "function__requirement",
    "id",
    "name",
    "symptoms",
    "ratio",
)
_COLUMNS = (
    *(f"mode__{name}" for name in _CONTEXT),
    "id",
    "uid",
    "version",
    "description",
    "wear_mechanism__name",
    "prevention_control",
    "detection_control",
    "special_characteristic",
    "extra",
    "source_sheet",
    "source_row",
    "score__needs_action",
    *(f"score__{name}" for name in Score._fields),
    *(f"score__{name}_after" for name in Score._fields),
)
_MODE, _ID, _SCORES = (Row._fields.index(name) for name in ("mode_id", "id", "before"))
_AFTER = _SCORES + len(Score._fields)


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
    causes = {v[_ID]: v for v in Cause.objects.filter(pk__in=ids).order_by().values_list(*_COLUMNS)}
    effects = _effects({values[_MODE] for values in causes.values()})
    linked = defaultdict(set)
    links = CauseEffect.objects.filter(cause_id__in=ids).order_by()
    for cause_id, effect_id in links.values_list("cause_id", "effect_id"):
        linked[cause_id].add(effect_id)
    actions = defaultdict(list)
    names = [name.replace("assignee", "assignee__username") for name in RowAction._fields]
    for cause_id, *values in Action.objects.filter(cause_id__in=ids).values_list(
        "cause_id", *names
    ):
        actions[cause_id].append(RowAction(*values))
    return [
        Row._make(
            (
                *values[:_SCORES],
                Score._make(values[_SCORES:_AFTER]),
                Score._make(values[_AFTER:]),
                [e for e in effects[values[_MODE]] if pk not in linked or e.id in linked[pk]],
                actions.get(pk, ()),
            )
        )
        for pk in ids
        if (values := causes.get(pk))
    ]


def worksheet_rows(worksheet: Worksheet) -> Iterator[Row]:
    """The whole form, in its order, then each failure mode that has no cause yet."""
    yield from rows_of(scores_of(worksheet).order_by(*FORM_ORDER))
    yield from causeless_rows(modes_without_cause(worksheet))


def causeless_rows(failure_modes: Any) -> Iterator[Row]:
    """A row for each of a query of modes, with no cause in it."""
    for modes in batches(failure_modes.values_list(*_CONTEXT)):
        effects = _effects({mode[_MODE] for mode in modes})
        for mode in modes:
            own = effects[mode[_MODE]]
            worst = max((effect.severity for effect in own if effect.severity), default=None)
            yield Row(*mode)._replace(before=NO_SCORE._replace(severity=worst), effects=own)


def modes_without_cause(worksheet: Worksheet) -> Any:
    return FailureMode.objects.filter(function__worksheet=worksheet, causes=None)


def _effects(mode_ids: set[int]) -> dict[int, list[RowEffect]]:
    effects = defaultdict(list)
    found = Effect.objects.filter(mode_id__in=mode_ids).values_list("mode_id", *RowEffect._fields)
    for mode_id, *values in found:
        effects[mode_id].append(RowEffect(*values))
    return effects
