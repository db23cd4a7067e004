"""Which events feed which gates, over a whole project."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from riskreg.projects.models import Project, Record
from riskreg.trees import models


def reach(starts: Iterable[int], steps: Mapping[int, list[int]]) -> set[int]:
    found = set(starts)
    waiting = list(found)
    while waiting:
        new = set(steps.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


class Wiring:
    """`inputs` and `gates` lead down and up, by the ids of events."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.inputs: dict[int, list[int]] = defaultdict(list)
        self.gates: dict[int, list[int]] = defaultdict(list)
        rows = models.GateInput.objects.filter(project=project)
        for gate, event in rows.values_list("gate_id", "event_id"):
            self.inputs[gate].append(event)
            self.gates[event].append(gate)

    def only_through(self, gate: int, event: int) -> set[int]:
        """The events that nothing would use, were this one input of this gate removed."""
        return self._unused(reach([event], self.inputs), self._held(), (gate, event))

    def only_in(self, trees: Collection[models.FaultTree]) -> set[int]:
        """The events that nothing would use, were these fault trees deleted."""
        return self._unused(reach((t.top_id for t in trees), self.inputs), self._held(trees))

    def _unused(self, below: set[int], held: set[int], cut: tuple[int, ...] = ()) -> set[int]:
        fed_to_others = {
            pk
            for pk in below
            if any(user not in below and (user, pk) != cut for user in self.gates[pk])
        }
        return below - reach(below & (fed_to_others | held), self.inputs)

    def _held(self, leaving: Collection[models.FaultTree] = ()) -> set[int]:
        """Events that something other than a gate depends on."""
        events = models.Event.objects.filter(project=self.project)
        # A group's size decides the probabilities of its other members.
        held = set(events.exclude(common_cause_group=None).values_list("pk", flat=True))
        relations: Any = models.Event._meta.get_fields(include_hidden=True)
        for relation in relations:
            user = relation.related_model
            points_here = relation.auto_created and user and issubclass(user, Record)
            if points_here and user is not models.GateInput:
                rows = user.objects.filter(project=self.project)
                if user is models.FaultTree:
                    rows = rows.exclude(pk__in=[tree.pk for tree in leaving])
                held.update(rows.values_list(relation.field.attname, flat=True))
        instructions = "".join(
            json.dumps(steps)
            for model in (models.Branch, models.Sequence, models.Rule)
            for steps in model.objects.filter(project=self.project).values_list("instructions")
            if steps[0]
        )
        named = events.values_list("pk", "name") if instructions else ()
        return held | {pk for pk, name in named if json.dumps(name) in instructions}
