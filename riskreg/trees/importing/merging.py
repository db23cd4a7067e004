"""Compares a model with what a project holds. One name is one thing throughout a project."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.model.elements import CONSTANT_KINDS
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.projects.models import Project
from riskreg.trees import models
from riskreg.trees.inputs.model import whole_model
from riskreg.trees.models.base import LONGEST_NAME
from riskreg.trees.renaming import LOCAL_KINDS, SETTINGS, Key, definitions, renamed, with_names

ROUNDING = 1e-14  # a spreadsheet keeps 15 digits


@dataclass(frozen=True)
class Comparison:
    new: frozenset[Key]
    same: frozenset[Key]
    different: frozenset[Key]


def storable(model: frozen.Model) -> frozen.Model:
    """The same logic with no constant gate, and no input given twice."""
    gates, houses = [], list(model.house_events)
    for gate in model.gates:
        if gate.kind in CONSTANT_KINDS:
            houses.append(frozen.HouseEvent(f"{gate.name}/{gate.kind}", gate.kind == "true"))
            gate = dataclasses.replace(gate, kind="or", inputs=(houses[-1].name,))
        gates.append(dataclasses.replace(gate, inputs=tuple(dict.fromkeys(gate.inputs))))
    model = dataclasses.replace(model, gates=tuple(gates), house_events=tuple(houses))
    for name in _names(model):
        if len(name) > LONGEST_NAME:
            message = _("a name may have %(count)s characters at most") % {"count": LONGEST_NAME}
            raise InputError(message, f"{name[:60]}…")
    return model


def _names(model: frozen.Model) -> Iterator[str]:
    for field in dataclasses.fields(model):
        yield from (item.name for item in getattr(model, field.name))
    for tree in model.event_trees:
        yield from (event.name for event in tree.functional_events)
        yield from (text for branch in tree.branches for text in (branch.state, branch.name))


def _logic(gate: frozen.Gate) -> Any:
    """The order of inputs is only how they are drawn."""
    return gate.kind, sorted(gate.inputs), gate.minimum


def _settings(model: frozen.Model) -> dict[tuple[Key, str], Any]:
    """Those that the trees state."""
    trees = {key: part[0] for key, part in definitions(model).items() if key[0].endswith("-tree")}
    found = {(key, name): getattr(t, name, None) for key, t in trees.items() for name in SETTINGS}
    return {place: value for place, value in found.items() if value is not None}


def _alike(ours: Any, theirs: Any) -> bool:
    """Equal, but for the last digits of numbers."""
    if ours == theirs:
        return True
    if isinstance(ours, float) and isinstance(theirs, float):
        return math.isclose(ours, theirs, rel_tol=ROUNDING)
    if isinstance(ours, frozen.Expression) and isinstance(theirs, frozen.Expression):
        return _alike(dataclasses.astuple(ours), dataclasses.astuple(theirs))
    both = isinstance(ours, tuple) and isinstance(theirs, tuple) and len(ours) == len(theirs)
    return both and all(map(_alike, ours, theirs))


def _meanings(model: frozen.Model) -> dict[Key, Any]:
    """What each name stands for, descriptions aside."""
    groups = {member: g.name for g in model.common_cause_groups for member in g.members}
    found: dict[Key, Any] = {("event", g.name): _logic(g) for g in model.gates}
    found |= {("event", e.name): (e.expression, groups.get(e.name)) for e in model.basic_events}
    found |= {("event", e.name): e.state for e in model.house_events}
    found |= {("parameter", p.name): p.expression for p in model.parameters}
    found |= {("fault-tree", tree.name): tree.top for tree in model.fault_trees}
    found |= {("rule", rule.name): rule.instructions for rule in model.rules}
    found |= {("end-state", s.name): (s.consequence, s.unit, s.severity) for s in model.end_states}
    for start in model.initiating_events:
        found["initiating-event", start.name] = start.event_tree, start.frequency, start.gate
    for group in model.common_cause_groups:
        parts = group.model, sorted(group.members), group.probability, group.factors
        found["group", group.name] = parts
    for tree in model.event_trees:
        found["event-tree", tree.name] = _shape(tree, model)
    return found


def _shape(tree: frozen.EventTree, model: frozen.Model) -> Any:
    def own(name: str) -> str:
        return name.removeprefix(f"{tree.name}.")

    branches = [dataclasses.replace(b, sequence=own(b.sequence)) for b in tree.branches]
    ends = [
        (own(s.name), s.instructions, s.end_state) for s in model.sequences if s.tree == tree.name
    ]
    return branches, ends


def _with_totals_in_members(model: frozen.Model, held: frozen.Model) -> frozen.Model:
    """Open-PSA gives a group the total that the project may keep in each member."""
    values = {event.name: event.expression for event in held.basic_events}
    shares = {group.name: group for group in held.common_cause_groups if not group.probability}
    groups, moved = [], set[str]()
    for group in model.common_cause_groups:
        own = shares.get(group.name)
        alike = own and _alike((own.model, own.factors), (group.model, group.factors))
        members = own and alike and sorted(own.members) == sorted(group.members)
        if members and all(_alike(values[name], group.probability) for name in group.members):
            group = dataclasses.replace(group, probability=None)
            moved.update(group.members)
        groups.append(group)
    events = tuple(
        dataclasses.replace(e, expression=e.expression or values[e.name]) if e.name in moved else e
        for e in model.basic_events
    )
    return dataclasses.replace(model, basic_events=events, common_cause_groups=tuple(groups))


def compare(project: Project | None, model: frozen.Model) -> Comparison:
    """What the model leaves open agrees with the project: an event's value, a mission time."""
    if project is None:
        return Comparison(frozenset(_meanings(model)), frozenset(), frozenset())
    held = whole_model(project)
    ours, theirs = _meanings(_with_totals_in_members(model, held)), _meanings(held)
    for state in models.EndState.objects.filter(project=project).select_related("severity"):
        severity = str(state.severity or state.severity_text)
        theirs["end-state", state.name] = state.consequence, state.unit, severity
    basic = {("event", event.name) for event in held.basic_events}
    shared = ours.keys() & theirs.keys()
    same = {k for k in shared if _alike(ours[k], theirs[k])}
    same |= {k for k in shared & basic if ours[k] == (None, None)}
    stated = _settings(held)
    same -= {at[0] for at, value in _settings(model).items() if not _alike(value, stated.get(at))}
    if same != ours.keys() and _is_export_of(held, model):
        same, shared = set(ours), set(ours)
    return Comparison(frozenset(ours.keys() - shared), frozenset(same), frozenset(shared - same))


def _is_export_of(held: frozen.Model, model: frozen.Model) -> bool:
    """An export of release 0.1.0 has no marks, and rewrites what Open-PSA cannot hold."""
    from riskreg.trees.openpsa.earlier import as_written_before

    if not (held.gates or held.event_trees):
        return False
    ours = _meanings(model)
    if any(("event", gate.name) not in ours for gate in held.gates if not gate.nested):
        return False
    try:
        exported = storable(as_written_before(held))
    except InputError:
        return False
    return ours == _meanings(exported) and _settings(model).items() <= _settings(exported).items()


def under_project_names(project: Project, model: frozen.Model) -> frozen.Model:
    """An Open-PSA export of release 0.1.0 has identifiers in place of the project's names."""
    from riskreg.trees.openpsa.earlier import earlier_names

    return with_names(model, earlier_names(whole_model(project), model))


def linked(project: Project | None, comparison: Comparison) -> list[str]:
    """The events to be replaced that now follow a component or a failure mode."""
    events = models.Event.objects.filter(project=project).exclude(component=None, failure_mode=None)
    names = events.order_by("name").values_list("name", flat=True)
    return [name for name in names if ("event", name) in comparison.different]


def with_mission_time(model: frozen.Model, hours: float) -> frozen.Model:
    return dataclasses.replace(
        model,
        fault_trees=tuple(dataclasses.replace(t, mission_time=hours) for t in model.fault_trees),
        event_trees=tuple(dataclasses.replace(t, mission_time=hours) for t in model.event_trees),
    )


def with_prefix(model: frozen.Model, prefix: str) -> frozen.Model:
    """Every name that is project-wide gets `prefix` before it."""
    return renamed(model, lambda kind, name: name if kind in LOCAL_KINDS else prefix + name)
