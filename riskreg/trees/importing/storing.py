"""Writes a frozen model into a project."""

from collections.abc import Iterable
from typing import Any

from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.model.notation import instructions_to_plain, to_text
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.projects.models import Project
from riskreg.projects.records import bulk
from riskreg.projects.records.changes import change
from riskreg.projects.records.history import batches
from riskreg.trees import models
from riskreg.trees.importing import merging
from riskreg.trees.inputs.values import fields_for
from riskreg.trees.present.wording import listed
from riskreg.trees.renaming import SETTINGS

Fields = dict[str, Any]
IDENTITY = ("id", "project", "uid", "version")
# A record that is replaced keeps these, unless the model gives them.
KEPT_UNLESS_GIVEN = ("label", "source", *SETTINGS, "cut_sets", "trials", "seed")


def refuse_clashes(comparison: merging.Comparison) -> None:
    if comparison.different:
        message = _(
            "the project already defines these in another way: %(names)s. Replace them "
            "(--replace-trees), or keep both by giving the new names a prefix (--tree-prefix)"
        )
        names = sorted({name for _kind, name in comparison.different})
        raise InputError(message % {"names": listed(names, 10)})


def store_model(
    project: Project,
    model: frozen.Model,
    *,
    replace: bool = False,
) -> merging.Comparison:
    """Store a validated model as one change, reusing what the project defines in the same way.

    A name that it defines otherwise is an `InputError`, unless `replace`.
    """
    model = merging.storable(model)
    with change():
        comparison = merging.compare(project, model)
        if not replace:
            refuse_clashes(comparison)
        if comparison.new or comparison.different:
            write_definitions(project, model, comparison)
    return comparison


def write_definitions(
    project: Project, model: frozen.Model, comparison: merging.Comparison
) -> None:
    """All but those that are the same."""
    writer = _Writer(project, comparison)
    writer.fault_trees(model)
    writer.event_trees(model)


class _Writer:
    def __init__(self, project: Project, comparison: merging.Comparison) -> None:
        self.project = project
        self.same = comparison.same
        self.events: dict[str, Any] = {}

    def put(self, table: Any, kind: str, rows: Iterable[tuple[Any, Fields]]) -> dict[str, Any]:
        """Add or overwrite a record for each definition. Returns all of the project's, by name."""
        records = {record.name: record for record in table.objects.filter(project=self.project)}
        names = [f.attname for f in table._meta.concrete_fields if f.name not in IDENTITY]
        added, changed = [], []
        for item, fields in rows:
            if (kind, item.name) in self.same:
                continue
            fields = fields | ({"label": item.label} if item.label else {})
            made = table(name=item.name, **fields)
            if old := records.get(item.name):
                for name in (n for n in names if n in fields or n not in KEPT_UNLESS_GIVEN):
                    setattr(old, name, getattr(made, name))
                changed.append(old)
            else:
                added.append(records.setdefault(item.name, made))
        bulk.create_all(self.project, added)
        bulk.update_all(self.project, changed, names)
        return records

    def fault_trees(self, model: frozen.Model) -> None:
        self.put(models.Parameter, "parameter", map(_parameter, model.parameters))
        groups = self.put(models.CommonCauseGroup, "group", map(_group, model.common_cause_groups))
        joins = {m: groups[g.name] for g in model.common_cause_groups for m in g.members}
        rows = [
            *map(_gate, model.gates),
            *(_basic_event(event, joins.get(event.name)) for event in model.basic_events),
            *((house, {"kind": "house", "state": house.state}) for house in model.house_events),
        ]
        self.events = self.put(models.Event, "event", rows)
        self._members({groups[group.name].pk for group in model.common_cause_groups}, joins)
        self._inputs(model)
        tops = [(t, {"top": self.events[t.top]} | _settings(t)) for t in model.fault_trees]
        self.put(models.FaultTree, "fault-tree", tops)

    def _members(self, groups: set[int], joins: dict[str, Any]) -> None:
        """A group's size decides its probabilities, so it has the model's members and no more."""
        moved = []
        for name, event in self.events.items():
            old, new = event.common_cause_group_id, joins[name].pk if name in joins else None
            if old != new and (new or old in groups):
                event.common_cause_group_id = new
                moved.append(event)
        bulk.update_all(self.project, moved, ["common_cause_group_id"])

    def _inputs(self, model: frozen.Model) -> None:
        ids = {name: event.pk for name, event in self.events.items()}
        written = {name for name in model.event_names() if ("event", name) not in self.same}
        for batch in batches(ids[name] for name in written):
            models.GateInput.objects.filter(gate_id__in=batch).delete()
        rows = [(ids[g.name], ids[n]) for g in model.gates if g.name in written for n in g.inputs]
        bulk.create_rows(models.GateInput, self.project, ["gate_id", "event_id"], rows)

    def event_trees(self, model: frozen.Model) -> None:
        timed = [(tree, _settings(tree)) for tree in model.event_trees]
        trees = self.put(models.EventTree, "event-tree", timed)
        states = self.put(models.EndState, "end-state", map(_end_state, model.end_states))
        rules = [(r, {"instructions": instructions_to_plain(r.instructions)}) for r in model.rules]
        self.put(models.Rule, "rule", rules)
        starts = []
        for start in model.initiating_events:
            links = {"tree": trees.get(start.event_tree), "gate": self.events.get(start.gate)}
            starts.append((start, links | _number(start.frequency, "frequency")))
        self.put(models.InitiatingEvent, "initiating-event", starts)
        written = [tree for tree in model.event_trees if ("event-tree", tree.name) not in self.same]
        for table in (models.Branch, models.Sequence, models.FunctionalEvent):
            table.objects.filter(tree__in=[trees[tree.name] for tree in written]).delete()
        sequences = self._sequences(model, trees, states)
        for tree in written:
            self._branches(tree, trees[tree.name], sequences)

    def _sequences(
        self, model: frozen.Model, trees: dict[str, Any], states: dict[str, Any]
    ) -> dict[str, Any]:
        sequences = {}
        for item in model.sequences:
            tree, steps = trees[item.tree], list(item.instructions)
            name = item.name.removeprefix(f"{item.tree}.")  # which reading puts back if need be
            if ("event-tree", item.tree) in self.same:
                sequences[item.name] = tree.sequences.filter(name__in=(name, item.name)).first()
                continue
            link = trees[steps.pop().name] if steps and steps[-1].kind == "event-tree" else None
            sequences[item.name] = models.Sequence(
                tree=tree,
                name=name,
                label=item.label,
                end_state=None if link else states.get(item.end_state),
                linked_tree=link,
                instructions=instructions_to_plain(steps),
            )
        bulk.create_all(self.project, [row for row in sequences.values() if row and not row.pk])
        return sequences

    def _branches(self, tree: frozen.EventTree, record: Any, sequences: dict[str, Any]) -> None:
        columns = {
            event.name: models.FunctionalEvent(
                tree=record, name=event.name, label=event.label, source=event.source, order=n
            )
            for n, event in enumerate(tree.functional_events)
        }
        bulk.create_all(self.project, list(columns.values()))
        rows: list[models.Branch] = []
        levels: dict[int, list[models.Branch]] = {}
        depths: list[int] = []
        for branch in tree.branches:
            parent = None if branch.parent is None else rows[branch.parent]
            depths.append(0 if branch.parent is None else depths[branch.parent] + 1)
            row = models.Branch(tree=record, parent=parent, state=branch.state, name=branch.name)
            row.functional_event = columns.get(branch.functional_event)
            row.sequence = sequences.get(branch.sequence)
            for name, value in self._collected(branch).items():
                setattr(row, name, value)
            rows.append(row)
            levels.setdefault(depths[-1], []).append(row)
        for level in levels.values():  # a parent needs its id first
            bulk.create_all(self.project, level)
        named = {row.name: row for row in levels[0]}
        for row, branch in zip(rows, tree.branches, strict=True):
            row.continues = named[branch.continues] if branch.continues else None
        bulk.update_all(self.project, [row for row in rows if row.continues], ["continues_id"])

    def _collected(self, branch: frozen.Branch) -> Fields:
        """The last thing that a branch collects goes into fields, where it can be edited."""
        *before, last = branch.instructions or (frozen.Instruction(""),)
        fields: Fields = {"instructions": instructions_to_plain(before)}
        if last.kind == "collect-formula":
            return fields | {"event": self.events[last.name], "negated": not last.state}
        if last.kind == "collect-expression":
            return fields | _number(last.expression, "probability", most=1)
        return {"share": "all", "instructions": instructions_to_plain(branch.instructions)}


def _number(value: frozen.Expression | None, field: str, most: float = float("inf")) -> Fields:
    if value is None:
        return {}
    is_plain = value.op == "float" and value.value <= most
    return {field: value.value} if is_plain else {"formula": to_text(value)}


def _settings(tree: frozen.FaultTree | frozen.EventTree) -> Fields:
    return {name: value for name in SETTINGS if (value := getattr(tree, name, None)) is not None}


def _parameter(parameter: frozen.Parameter) -> tuple[Any, Fields]:
    return parameter, {"formula": to_text(parameter.expression), "unit": parameter.unit[:30]}


def _gate(gate: frozen.Gate) -> tuple[Any, Fields]:
    minimum = gate.minimum if gate.kind == "atleast" else None
    return gate, {"kind": gate.kind, "nested": gate.nested, "minimum": minimum}


def _basic_event(event: frozen.BasicEvent, group: Any) -> tuple[Any, Fields]:
    """The source is always given: that of an earlier value must not stand under this one."""
    fields = {"kind": event.symbol, "common_cause_group": group, "source": event.source}
    return event, fields | fields_for(event.expression)


def _group(group: frozen.CommonCauseGroup) -> tuple[Any, Fields]:
    factors = "; ".join(map(to_text, group.factors))
    total = to_text(group.probability) if group.probability else ""
    return group, {"model": group.model, "factors": factors, "formula": total}


def _end_state(state: frozen.EndState) -> tuple[Any, Fields]:
    words = {"unit": state.unit[:50], "severity_text": state.severity[:200]}
    return state, {"consequence": state.consequence} | words
