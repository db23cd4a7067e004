"""Reads the records that some trees depend on into the engine's model."""

import dataclasses
from collections.abc import Iterable
from typing import Any

from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.model import notation
from riskreg.engine.trees.model.evaluation import parameter_names
from riskreg.projects.models import Project, Record
from riskreg.projects.records.history import batches
from riskreg.trees import models
from riskreg.trees.inputs import values
from riskreg.trees.inputs.branches import EventTrees
from riskreg.trees.inputs.wiring import Wiring, reach

LINKED = (
    "component__failure_model__corrections",
    "failure_mode__function__component__failure_model__corrections",
)


def freeze(
    project: Project,
    fault_trees: Iterable[models.FaultTree] = (),
    event_trees: Iterable[models.EventTree] = (),
    everything: bool = False,
) -> tuple[frozen.Model, list[Record]]:
    """The model, not yet validated, and the records that it was read from."""
    if everything:
        fault_trees = models.FaultTree.objects.filter(project=project).select_related("top")
        event_trees = models.EventTree.objects.filter(project=project)
    tops = list(fault_trees)
    trees = EventTrees(project, event_trees, everything)
    inputs = Wiring(project).inputs
    wanted = {tree.top_id for tree in tops} | trees.event_ids()
    events, groups = _load(project, None if everything else reach(wanted, inputs))
    names = {event.pk: event.name for event in events}
    made = values.Values()
    basic = tuple(made.basic_event(e) for e in events if not e.is_gate and e.kind != "house")
    model = frozen.Model(
        fault_trees=tuple(frozen.FaultTree(t.name, names[t.top_id], t.label) for t in tops),
        gates=tuple(_gate(e, [names[pk] for pk in inputs[e.pk]]) for e in events if e.is_gate),
        basic_events=basic,
        house_events=tuple(
            frozen.HouseEvent(e.name, e.state, e.label) for e in events if e.kind == "house"
        ),
        parameters=(*made.shared.values(), *trees.parameters.values()),
        common_cause_groups=tuple(_group(group, events) for group in groups),
        initiating_events=tuple(trees.starts),
        event_trees=tuple(trees.trees),
        sequences=tuple(trees.sequences),
        end_states=tuple(trees.end_states),
        rules=tuple(trees.rules),
    )
    model, parameters = _with_parameters(project, model, everything)
    read = [source for event in events for source in values.sources(event)]
    return model, [*tops, *read, *groups, *parameters, *trees.sources]


def whole_model(project: Project) -> frozen.Model:
    """All that the project defines, each tree with its mission time and its basis."""
    return with_settings(project, freeze(project, everything=True)[0], "mission_time")


def with_settings(project: Project, model: frozen.Model, *more: str) -> frozen.Model:
    """Adds to each tree its basis, whether it is a safety function, and the fields in `more`."""

    def stated(trees: tuple[Any, ...], table: Any, *fields: str) -> tuple[Any, ...]:
        rows = table.objects.filter(project=project).values("name", *fields) if trees else ()
        named = {row["name"]: row for row in rows}
        return tuple(dataclasses.replace(tree, **named.get(tree.name, {})) for tree in trees)

    return dataclasses.replace(
        model,
        fault_trees=stated(model.fault_trees, models.FaultTree, "safety_function", *more),
        event_trees=stated(model.event_trees, models.EventTree, "averaged", *more),
    )


def _load(
    project: Project, ids: set[int] | None
) -> tuple[list[models.Event], list[models.CommonCauseGroup]]:
    """The events by name, with every member of any common-cause group that one is in."""
    rows = models.Event.objects.filter(project=project).prefetch_related(*LINKED)
    parts = [rows] if ids is None else [rows.filter(pk__in=part) for part in batches(sorted(ids))]
    events = {event.pk: event for part in parts for event in part}
    groups = list(models.CommonCauseGroup.objects.filter(project=project).order_by("pk"))
    if ids is not None:
        used = {event.common_cause_group_id for event in events.values()}
        groups = [group for group in groups if group.pk in used]
        events |= {event.pk: event for event in rows.filter(common_cause_group__in=groups)}
    return sorted(events.values(), key=lambda event: event.name), groups


def _gate(event: models.Event, inputs: list[str]) -> frozen.Gate:
    minimum = event.minimum or 0
    return frozen.Gate(event.name, event.kind, tuple(inputs), minimum, event.label, event.nested)


def _group(group: models.CommonCauseGroup, events: list[models.Event]) -> frozen.CommonCauseGroup:
    members = tuple(event.name for event in events if event.common_cause_group_id == group.pk)
    total = notation.from_text(group.formula) if group.formula else None
    factors = group.factor_expressions()
    return frozen.CommonCauseGroup(group.name, group.model, members, total, factors, group.label)


def _with_parameters(
    project: Project, model: frozen.Model, everything: bool
) -> tuple[frozen.Model, list[models.Parameter]]:
    waiting = [name for *_owner, e in model.expressions() for name in parameter_names(e)]
    if not waiting and not everything:
        return model, []
    unread = {row.name: row for row in models.Parameter.objects.filter(project=project)}
    waiting += unread if everything else ()
    rows, found = [], []
    for name in waiting:
        if row := unread.pop(name, None):
            rows.append(row)
            found.append(
                frozen.Parameter(name, notation.from_text(row.formula), row.unit, row.label)
            )
            waiting += parameter_names(found[-1].expression)
    return dataclasses.replace(model, parameters=(*model.parameters, *found)), rows
