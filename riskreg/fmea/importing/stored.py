"""A worksheet's rows as lines: as they are now, or from the history as they once were."""

import datetime
from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from riskreg.documents.tables.sheets import tidy
from riskreg.engine.life.rates import to_per_hour
from riskreg.fmea.columns import per_million_hours
from riskreg.fmea.copying import PARTS
from riskreg.fmea.importing.lines import (
    CAUSE_FIELDS,
    CAUSE_KEYS,
    CONTEXT,
    FUNCTION_FIELDS,
    MODE_FIELDS,
    NO_EFFECT,
    ActionLine,
    EffectLine,
    Line,
    iso,
)
from riskreg.fmea.models import Action, Cause, CauseEffect, Effect, FailureMode, Function, Worksheet
from riskreg.fmea.parsing.exported import causeless_key
from riskreg.projects.models import Component
from riskreg.projects.records.history import DELETED


class Held(NamedTuple):
    """A stored row, and the records that hold it. A mode with no cause is a row too."""

    line: Line
    function_id: int
    mode_id: int
    effect_ids: tuple[int, ...]  # in step with `line.effects`
    cause_id: int | None = None
    action_ids: tuple[int, ...] = ()
    version: int | None = None
    position: float | None = None
    component_id: int | None = None


def as_in_a_cell(value: Any) -> Any:
    """The value as it comes back from a spreadsheet, so that the trip alone changes nothing."""
    if isinstance(value, str):
        cell = tidy(value)
        return cell if isinstance(cell, str) else cell.code if cell else ""
    return iso(value) if isinstance(value, datetime.date) else value


class Tables:
    """Reads one kind of record of a worksheet at a time, by id."""

    def __init__(
        self,
        worksheet: Worksheet,
        as_of: datetime.datetime | None = None,
        unseen: Collection[int] = (),
    ) -> None:
        """`unseen` are change sets from before `as_of` to leave out."""
        self.worksheet, self.as_of, self.unseen = worksheet, as_of, unseen

    def read(self, model: Any, *names: str) -> dict[int, tuple[Any, ...]]:
        """The history is read for the whole project; callers follow links from the worksheet."""
        project = {"project_id": self.worksheet.project_id}
        if self.as_of is None:
            scope = {PARTS[model]: self.worksheet} if model in PARTS else project
            rows = model.objects.filter(**scope).order_by("pk").values_list("id", *names)
            return {pk: tuple(map(as_in_a_cell, values)) for pk, *values in rows}
        history = model.history.filter(history_date__lte=self.as_of, **project)
        history = history.exclude(change_set_id__in=self.unseen)
        rows = history.order_by("id", "history_id").values_list("id", "history_type", *names)
        last = {row[0]: row for row in rows.iterator()}
        return {pk: tuple(map(as_in_a_cell, r[2:])) for pk, r in last.items() if r[1] != DELETED}

    def grouped(
        self, model: Any, parent: str, *names: str
    ) -> dict[int, dict[int, tuple[Any, ...]]]:
        groups: dict[int, dict[int, tuple[Any, ...]]] = defaultdict(dict)
        for pk, values in self.read(model, parent, *names).items():
            groups[values[0]][pk] = values[1:]
        return groups


def held_rows(
    worksheet: Worksheet, as_of: datetime.datetime | None = None, unseen: Collection[int] = ()
) -> dict[str, Held]:
    """The rows in the form's order, by the key that a workbook carries for each."""
    tables = Tables(worksheet, as_of, unseen)
    effects = tables.grouped(Effect, "mode_id", *EffectLine._fields)
    links = tables.grouped(CauseEffect, "cause_id", "effect_id")
    actions = tables.grouped(Action, "cause_id", *ActionLine._fields)
    causes = tables.grouped(Cause, "mode_id", "uid", "version", "position", "extra", *CAUSE_FIELDS)
    rows = {}
    for mode_id, (function_id, uid, item, context) in _modes(tables).items():
        of_mode = {pk: EffectLine._make(e) for pk, e in effects[mode_id].items() if e != NO_EFFECT}
        if not causes[mode_id]:
            line = Line(**context, effects=tuple(of_mode.values()))
            rows[causeless_key(uid).hex] = Held(
                line, function_id, mode_id, tuple(of_mode), component_id=item
            )
        for pk, (uid, version, position, extra, *cause) in causes[mode_id].items():
            linked = {link[0] for link in links.get(pk, {}).values()}
            ids = tuple(sorted(of_mode.keys() & linked) if linked else of_mode)
            own = actions.get(pk, {})
            line = Line(
                **context,
                **dict(zip(CAUSE_KEYS, cause, strict=True)),
                effects=tuple(of_mode[n] for n in ids),
                actions=tuple(map(ActionLine._make, own.values())),
                extra=_extra(extra),
            )
            rows[uid.hex] = Held(
                line, function_id, mode_id, ids, pk, tuple(own), version, position, item
            )
    return dict(
        sorted(rows.items(), key=lambda row: (row[1].position is None, row[1].position or 0))
    )


def _modes(tables: Tables) -> dict[int, tuple[Any, ...]]:
    """For each mode: its function's id, its uid, its component's id, and its values in a line."""
    items = tables.read(Component, "name")
    functions = {
        pk: (item, items.get(item, ("",))[0], *texts)
        for pk, (owner, item, *texts) in tables.read(
            Function, "worksheet_id", "component_id", *FUNCTION_FIELDS
        ).items()
        if owner == tables.worksheet.pk
    }
    modes = {}
    found = tables.read(FailureMode, "function_id", "uid", "item_rate_unit", *MODE_FIELDS)
    for pk, (function, uid, unit, *own) in found.items():
        if function in functions:
            item, *texts = functions[function]
            context = dict(zip(CONTEXT, (*texts, *own), strict=True))
            rate = context["item_rate"]
            context["item_rate"] = rate and per_million_hours(to_per_hour(rate, unit))
            modes[pk] = (function, uid, item, context)
    return modes


def _extra(extra: dict[str, Any]) -> tuple[tuple[str, Any], ...]:
    pairs = ((label, as_in_a_cell(value)) for label, value in sorted(extra.items()))
    return tuple(pair for pair in pairs if pair[1] not in ("", None))
