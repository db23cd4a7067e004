"""The logic of all of a project's trees, read in a few queries and with no need of results."""

import functools
import operator
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from riskreg.engine.trees.model.elements import GATE_KINDS
from riskreg.engine.trees.model.order import LoopError, inputs_first
from riskreg.projects.models import Project
from riskreg.trees import models

FAILURES = ("basic", "undeveloped")  # a conditioning event is a circumstance
OWN_VALUES = ("probability", "rate", "shape", "formula")
_FIELDS = ("pk", "uid", "name", "label", "kind", "minimum", "state", "source", *OWN_VALUES)
_LINKS = ("component_id", "failure_mode_id", "common_cause_group_id")


class Logic:
    def __init__(self, project: Project) -> None:
        events = models.Event.objects.filter(project=project)
        self.events: dict[str, Any] = {
            event.name: event for event in events.values_list(*_FIELDS, *_LINKS, named=True)
        }
        names = {event.pk: name for name, event in self.events.items()}
        self.inputs: dict[str, list[str]] = defaultdict(list)
        links = models.GateInput.objects.filter(project=project)
        for gate, event in links.values_list("gate_id", "event_id"):
            self.inputs[names[gate]].append(names[event])
        self.tops = {t: names[t.top_id] for t in models.FaultTree.objects.filter(project=project)}
        self.roots = list(self.tops.values())
        for model, field in (
            (models.InitiatingEvent, "gate"),
            (models.FunctionalEvent, "event"),
            (models.Branch, "event"),
        ):
            used = model.objects.filter(project=project).values_list(field, flat=True)
            self.roots += [names[pk] for pk in used if pk]

    def below(self, roots: Iterable[str]) -> list[Any]:
        """Each after its inputs. Nothing, for gates in a loop: their analysis reports that."""
        try:
            return [self.events[name] for name in inputs_first(roots, self.inputs)]
        except LoopError:
            return []

    def single_points(self, top: str) -> list[Any]:
        """The failures that bring the top about alone, while everything else works.

        All cases run at once: bit i of a gate's word is its state when only failure i has
        occurred, and bit 0 is its state when none has.
        """
        events = self.below([top])
        failures = [event for event in events if event.kind in FAILURES]
        bits = {event.name: bit for bit, event in enumerate(failures, 1)}
        every = (2 << len(failures)) - 1
        waiting = Counter(name for event in events for name in self.inputs.get(event.name, ()))
        words = {event.name: every for event in events if event.kind == "house" and event.state}

        def take(name: str) -> int:
            waiting[name] -= 1
            if name in bits:
                return 1 << bits[name]
            return words.get(name, 0) if waiting[name] else words.pop(name, 0)

        for gate in events:
            if gate.kind in GATE_KINDS and (inputs := self.inputs.get(gate.name)):
                words[gate.name] = _combine(gate, map(take, inputs), every)
        word = words.get(top, 0)
        return [] if word & 1 else [event for event in failures if word >> bits[event.name] & 1]


def _combine(gate: Any, words: Iterable[int], every: int) -> int:
    if gate.kind == "xor":
        return functools.reduce(operator.xor, words)
    if gate.kind == "atleast":
        return _at_least(gate.minimum or 0, list(words), every)
    join = operator.and_ if gate.kind in ("and", "inhibit", "nand") else operator.or_
    word: int = functools.reduce(join, words)
    return word ^ every if gate.kind in ("not", "nand", "nor") else word


def _at_least(minimum: int, words: list[int], every: int) -> int:
    if minimum > len(words):
        return 0
    reached = [every] + [0] * minimum  # by how many inputs are true so far
    for word in words:
        for count in range(minimum, 0, -1):
            reached[count] |= reached[count - 1] & word
    return reached[minimum]
