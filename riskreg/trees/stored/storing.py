"""Writes a frozen model into a project."""

from collections.abc import Iterable, Mapping
from typing import Any

from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.projects import bulk
from riskreg.projects.changes import change
from riskreg.projects.history import batches
from riskreg.projects.models import Project
from riskreg.trees import frozen, models
from riskreg.trees.frozen.notation import instructions_to_plain, to_text
from riskreg.trees.present.wording import listed
from riskreg.trees.stored import merging
from riskreg.trees.stored.values import fields_for

Fields = dict[str, Any]
KEPT_ON_REPLACING = (
    "id",
    "project",
    "uid",
    "version",
    "mission_time",
    "cut_sets",
    "trials",
    "seed",
)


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
    mission_time: float | None = None,
    event_fields: Mapping[str, Fields] | None = None,
) -> merging.Comparison:
    """Store a validated model as one change, reusing what the project defines in the same way.

    A name that it defines otherwise is an `InputError`, unless `replace`. `event_fields` gives
    basic events their fields in place of their expressions: `{"Fan": {"component": fan}}`.
    """
    model = merging.storable(model)
    with change():
        comparison = merging.compare(project, model)
        if not replace:
            refuse_clashes(comparison)
        writer = _Writer(project, comparison, mission_time)
        writer.fault_trees(model, event_fields or {})
        writer.event_trees(model)
    return comparison


class _Writer:
    def __init__(
        self, project: Project, comparison: merging.Comparison, mission_time: float | None
    ) -> None:
        self.project = project
        self.same = comparison.same
        self.mission_time = mission_time
        self.events: dict[str, Any] = {}

    def put(self, table: Any, kind: str, rows: Iterable[tuple[Any, Fields]]) -> dict[str, Any]:
        """Add or overwrite a record for each definition. Returns all of the project's, by name."""
        records = {record.name: record for record in table.objects.filter(project=self.project)}
        names = [f.attname for f in table._meta.concrete_fields if f.name not in KEPT_ON_REPLACING]
        added, changed = [], []
        for item, fields in rows:
            if (kind, item.name) in self.same:
                continue
            made = table(name=item.name, label=item.label, **fields)
            if old := records.get(item.name):
                made.label = made.label or old.label
                for name in names:
                    setattr(old, name, getattr(made, name))
                changed.append(old)
            else:
                added.append(records.setdefault(item.name, made))
        bulk.create_all(self.project, added)
        bulk.update_all(self.project, changed, names)
        return records

    def fault_trees(self, model: frozen.Model, given: Mapping[str, Fields]) -> None:
        parameters = [
            (p, {"formula": to_text(p.expression), "unit": p.unit[:30]}) for p in model.parameters
        ]
        self.put(models.Parameter, "parameter", parameters)
        groups = self.put(models.CommonCauseGroup, "group", map(_group, model.common_cause_groups))
        joins = {m: groups[g.name] for g in model.common_cause_groups for m in g.members}
        rows: list[tuple[Any, Fields]] = [
            (
                g,
                {
                    "kind": g.kind,
                    "nested": g.nested,
                    "minimum": g.minimum if g.kind == "atleast" else None,
                },
            )
            for g in model.gates
        ]
        for event in model.basic_events:
            value = given.get(event.name) or fields_for(event.expression)
            fields = {"kind": event.symbol, "common_cause_group": joins.get(event.name)}
            rows.append((event, fields | {"source": event.source} | value))
        rows += [(house, {"kind": "house", "state": house.state}) for house in model.house_events]
        self.events = events = self.put(models.Event, "event", rows)
        written = [
            events[item.name].pk for item, _f in rows if ("event", item.name) not in self.same
        ]
        for batch in batches(written):
            models.GateInput.objects.filter(gate_id__in=batch).delete()
        inputs = [
            (events[gate.name].pk, events[name].pk)
            for gate in model.gates
            if ("event", gate.name) not in self.same
            for name in gate.inputs
        ]
        bulk.create_rows(models.GateInput, self.project, ["gate_id", "event_id"], inputs)
        tops = [(tree, {"top": events[tree.top]} | self._timed(tree)) for tree in model.fault_trees]
        self.put(models.FaultTree, "fault-tree", tops)

    def _timed(self, tree: frozen.FaultTree | frozen.EventTree) -> Fields:
        choices = self.mission_time, tree.mission_time, frozen.HOURS_A_YEAR
        return {"mission_time": next(hours for hours in choices if hours is not None)}

    def event_trees(self, model: frozen.Model) -> None:
        timed = [(tree, self._timed(tree)) for tree in model.event_trees]
        trees = self.put(models.EventTree, "event-tree", timed)
        states = self.put(models.EndState, "end-state", map(_end_state, model.end_states))
        rules = [(r, {"instructions": instructions_to_plain(r.instructions)}) for r in model.rules]
        self.put(models.Rule, "rule", rules)
        starts = [
            (
                s,
                {"tree": trees.get(s.event_tree), "gate": self.events.get(s.gate)}
                | _number(s.frequency, "frequency"),
            )
            for s in model.initiating_events
        ]
        self.put(models.InitiatingEvent, "initiating-event", starts)
        written = [tree for tree in model.event_trees if ("event-tree", tree.name) not in self.same]
        for table in (models.Branch, models.Sequence, models.FunctionalEvent):
            table.objects.filter(tree__in=[trees[tree.name] for tree in written]).delete()
        sequences = {}
        for item in model.sequences:
            tree, steps = trees[item.tree], list(item.instructions)
            if ("event-tree", item.tree) in self.same:
                sequences[item.name] = tree.sequences.filter(name=item.name).first()
                continue
            link = trees[steps.pop().name] if steps and steps[-1].kind == "event-tree" else None
            sequences[item.name] = models.Sequence(
                tree=tree,
                name=item.name,
                label=item.label,
                end_state=None if link else states.get(item.end_state),
                linked_tree=link,
                instructions=instructions_to_plain(steps),
            )
        bulk.create_all(self.project, [row for row in sequences.values() if row and not row.pk])
        for frozen_tree in written:
            self._branches(frozen_tree, trees[frozen_tree.name], sequences)

    def _branches(self, tree: frozen.EventTree, record: Any, sequences: dict[str, Any]) -> None:
        columns = {
            event.name: models.FunctionalEvent(
                tree=record, name=event.name, label=event.label, order=n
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


def _group(group: frozen.CommonCauseGroup) -> tuple[Any, Fields]:
    factors = "; ".join(map(to_text, group.factors))
    total = to_text(group.probability) if group.probability else ""
    return group, {"model": group.model, "factors": factors, "formula": total}


def _end_state(state: frozen.EndState) -> tuple[Any, Fields]:
    words = {"unit": state.unit[:50], "severity_text": state.severity[:200]}
    return state, {"consequence": state.consequence} | words
