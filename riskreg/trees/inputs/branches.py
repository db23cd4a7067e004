"""Reads stored event trees, and those that they link to, into the engine's model."""

import collections
import math
from collections.abc import Iterable
from typing import Any

from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.model import Expression, Instruction, call, notation, number
from riskreg.engine.trees.model.elements import flatten
from riskreg.projects.models import Project, Record
from riskreg.trees import models
from riskreg.trees.inputs.values import uncertain
from riskreg.trees.models.base import given

NUMBER, FORMULA = "collect-expression", "collect-formula"
ROUNDING = 1e-12


def in_drawing_order(branches: Iterable[models.Branch]) -> list[models.Branch]:
    """The start, all that follows it depth first, then each named branch likewise."""
    children = collections.defaultdict(list)
    for branch in branches:
        children[branch.parent_id].append(branch)
    ordered, waiting = [], sorted(children[None], key=lambda root: bool(root.name))[::-1]
    while waiting:
        ordered.append(waiting.pop())
        waiting += reversed(children[ordered[-1].pk])
    return ordered


def takes_column_value(branches: Iterable[models.Branch]) -> set[int]:
    """Ids of the branches that have their functional event's value: one in a fork at most."""
    blank = [
        row
        for row in branches
        if row.parent_id
        and row.share == "given"
        and not given(row, "probability", "event_id", "formula")
    ]
    counts = collections.Counter(row.parent_id for row in blank)
    return {row.pk for row in blank if counts[row.parent_id] == 1}


class EventTrees:
    def __init__(
        self, project: Project, chosen: Iterable[models.EventTree], everything: bool
    ) -> None:
        self.project = project
        self.sources: list[Record] = []
        self.parameters: dict[str, frozen.Parameter] = {}
        self.rules: list[frozen.Rule] = []
        self._ids: set[int] = set()
        self._names: set[str] = set()  # of events that instructions mention
        self._wanted = list(chosen)
        starts = (
            []
            if not (self._wanted or everything)
            else self._rows(models.InitiatingEvent, "gate", "tree")
        )
        starts = [start for start in starts if everything or start.tree in self._wanted]
        self.sources += starts
        self.starts = [self._start(start) for start in starts]
        self._unread_rules = {r.name: r for r in self._rows(models.Rule)} if self._wanted else {}
        if everything:
            self._steps([{"kind": "rule", "name": name} for name in self._unread_rules])
        loaded = [self._load(tree) for tree in self._wanted]  # the list grows as links are met
        self._sequence_names = self._name_sequences(loaded)
        self.trees = [self._tree(*parts) for parts in loaded]
        self.sequences = [self._sequence(s) for *_parts, own in loaded for s in own]
        states = {s.end_state_id for *_parts, own in loaded for s in own}
        rows = self._rows(models.EndState, "severity") if loaded else []
        self.end_states = [self._end_state(row) for row in rows if row.pk in states]

    def event_ids(self) -> set[int]:
        named = models.Event.objects.filter(project=self.project, name__in=self._names)
        return self._ids | set(named.values_list("pk", flat=True))

    def _rows(self, model: Any, *related: str, **only: Any) -> list[Any]:
        rows = model.objects.filter(project=self.project, **only)
        return list(rows.select_related(*related) if related else rows)

    def _want(self, tree: models.EventTree | None) -> None:
        if tree and tree not in self._wanted:
            self._wanted.append(tree)

    def _load(self, tree: models.EventTree) -> tuple[Any, list[Any], list[Any], list[Any]]:
        columns = self._rows(models.FunctionalEvent, "event", tree=tree)
        branches = self._rows(models.Branch, "event", "continues", "sequence__tree", tree=tree)
        sequences = self._rows(models.Sequence, "end_state", "linked_tree", "tree", tree=tree)
        self.sources += [tree, *columns, *branches, *sequences]
        for branch in branches:
            self._want(branch.sequence and branch.sequence.tree)
        for sequence in sequences:
            self._want(sequence.linked_tree)
            self._steps(sequence.instructions)
        return tree, columns, in_drawing_order(branches), sequences

    def _steps(self, data: Any) -> tuple[Instruction, ...]:
        """Instructions, after noting each event, rule and tree that they name."""
        steps = notation.instructions_from_plain(data)
        waiting = list(flatten(steps))
        for step in waiting:
            if step.kind == "event-tree":
                self._want(next(iter(self._rows(models.EventTree, name=step.name)), None))
            elif step.kind == "rule" and (row := self._unread_rules.pop(step.name, None)):
                body = notation.instructions_from_plain(row.instructions)
                self.rules.append(frozen.Rule(row.name, body, row.label))
                self.sources.append(row)
                waiting += flatten(body)
            elif step.kind in (FORMULA, "set-house-event"):
                self._names.add(step.name)
        return steps

    @staticmethod
    def _name_sequences(loaded: list[Any]) -> dict[int, str]:
        """A name that several trees use gets its tree's name before it."""
        rows = [row for *_parts, own in loaded for row in own]
        counts = collections.Counter(row.name for row in rows)
        return {r.pk: f"{r.tree.name}.{r.name}" if counts[r.name] > 1 else r.name for r in rows}

    def _start(self, row: models.InitiatingEvent) -> frozen.InitiatingEvent:
        rate = None if row.frequency is None else uncertain(row.frequency, row.error_factor)
        rate = notation.from_text(row.formula) if row.formula else rate
        tree, gate = row.tree.name if row.tree else "", self._event(row.gate) if row.gate else ""
        return frozen.InitiatingEvent(row.name, tree, rate, gate, row.label)

    def _event(self, event: models.Event) -> str:
        self._ids.add(event.pk)
        return event.name

    def _sequence(self, row: models.Sequence) -> frozen.Sequence:
        steps = self._steps(row.instructions)
        steps += (Instruction("event-tree", row.linked_tree.name),) if row.linked_tree else ()
        end = row.end_state.name if row.end_state else ""
        return frozen.Sequence(self._sequence_names[row.pk], row.tree.name, steps, end, row.label)

    def _end_state(self, row: models.EndState) -> frozen.EndState:
        self.sources += [row, row.severity] if row.severity else [row]
        severity = str(row.severity) if row.severity else row.severity_text
        return frozen.EndState(row.name, row.label, row.consequence, row.unit, severity)

    def _tree(
        self, tree: models.EventTree, columns: list[Any], rows: list[Any], _sequences: list[Any]
    ) -> frozen.EventTree:
        if rows and rows[0].name:  # the start was deleted, and a named branch must not stand in
            rows = []
        by_id = {column.pk: column for column in columns}
        places = {row.pk: index for index, row in enumerate(rows)}
        completed = {row.parent_id for row in rows if row.share == "rest"}
        forks: dict[int, list[Instruction]] = collections.defaultdict(list)
        own, takers = {}, takes_column_value(rows)
        for row in (row for row in rows if row.share == "given"):
            column = by_id.get(row.functional_event_id)
            # No name holds a semicolon, so this one differs from every column's.
            title = f"[{tree.name}];{places[row.pk]}" if row.parent_id in completed else ""
            source = (column, f"[{tree.name}] {column}") if row.pk in takers else (row, title)
            if step := self._given(*source) or (column and Instruction(NUMBER)):
                own[row.pk] = step
            forks[row.parent_id] += [own[row.pk]] if column else []
        branches = []
        for row in rows:
            steps = self._steps(row.instructions) + ((own[row.pk],) if row.pk in own else ())
            branches.append(
                frozen.Branch(
                    parent=places.get(row.parent_id),
                    functional_event=by_id[row.functional_event_id].name if row.parent_id else "",
                    state=row.state,
                    instructions=steps
                    + (_rest(forks[row.parent_id]) if row.share == "rest" else ()),
                    sequence=self._sequence_names.get(row.sequence_id, ""),
                    continues=row.continues.name if row.continues else "",
                    name=row.name,
                )
            )
        events = tuple(frozen.FunctionalEvent(c.name, c.label, c.source) for c in columns)
        return frozen.EventTree(
            tree.name, events, tuple(branches) or (frozen.Branch(),), tree.label
        )

    def _given(self, row: Any, shared_as: str) -> Instruction | None:
        """A formula that several branches use becomes a parameter, so that it is sampled once."""
        if row.event:
            return Instruction(FORMULA, self._event(row.event), not getattr(row, "negated", False))
        if not row.formula:
            known = row.probability is not None
            return Instruction(NUMBER, expression=number(row.probability)) if known else None
        value = notation.from_text(row.formula)
        if shared_as and not any(part.op.startswith("test-") for part in value.walk()):
            self.parameters[shared_as] = frozen.Parameter(shared_as, value)
            value = Expression("parameter", name=shared_as)
        return Instruction(NUMBER, expression=value)


def _rest(others: list[Instruction]) -> tuple[Instruction, ...]:
    """The complement branch: the others' events are false, and it has 1 minus their numbers."""
    steps = [Instruction(FORMULA, s.name, not s.state) for s in others if s.kind == FORMULA]
    numbers = [step.expression for step in others if step.kind == NUMBER]
    known = [value for value in numbers if value]
    if len(known) < len(numbers):
        steps.append(Instruction(NUMBER))
    elif any(value.op != "float" for value in known):
        steps.append(Instruction(NUMBER, expression=call("sub", 1, *known)))
    elif known:
        left = math.fsum([1, *(-value.value for value in known)])
        steps.append(Instruction(NUMBER, expression=number(0 if -ROUNDING < left < 0 else left)))
    return tuple(steps)
