"""A model as the engine's formula graph, with the probability of each variable."""

import math
from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np

from riskreg.engine.logic import FALSE, TRUE, Budget, Graph, Ref, estimate
from riskreg.engine.trees.analysis.results import (
    BOUNDS,
    EXACT,
    INCOMPLETE,
    Answer,
    CutSet,
    Settings,
)
from riskreg.engine.trees.model import Expression, Gate, Model
from riskreg.engine.trees.model.common_cause import apply_groups
from riskreg.engine.trees.model.elements import CONSTANT_KINDS
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.engine.trees.model.order import inputs_first
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.progress import Progress, no_progress

Houses = frozenset[tuple[str, bool]]  # house events that an event-tree path has set
NEGATING = ("not", "xor", "nand", "nor")
BOUNDS_MEET = 1e-5  # relative gap below which the middle of the bounds is given as a value


class Problem:
    def __init__(self, model: Model, settings: Settings) -> None:
        self.model = model = apply_groups(model)
        self.settings = settings
        self.graph = Graph()
        self.gates = {gate.name: gate for gate in model.gates}
        self.events = {event.name: event for event in model.basic_events}
        self.houses = {event.name: event.state for event in model.house_events}
        self.forced = {item.name: item.state for item in settings.forced}
        for name in self.forced.keys() - {*self.gates, *self.events, *self.houses}:
            raise InputError(_("there is no event or gate “%(name)s” to force") % {"name": name})
        self.inputs = {g.name: g.inputs for g in model.gates if g.name not in self.forced}
        self.unknown = {e.name for e in model.basic_events if e.expression is None}
        self.unknown |= {
            g.name for g in model.gates if not g.inputs and g.kind not in CONSTANT_KINDS
        }
        self.unknown -= self.forced.keys()
        self.evaluate = Evaluator(model.parameters, settings.mission_time)
        formulas = (whole for *_owner, whole in model.expressions() if whole.op != "float")
        self.has_tests = any(p.op == "periodic-test" for whole in formulas for p in whole.walk())
        self._refs: dict[Houses, tuple[dict[str, Ref], dict[str, tuple[str, ...]]]] = {}
        self._values: list[float] = []
        self.too_hard: set[Ref] = set()  # formulas whose diagram did not fit the budget
        self.cut_short = False  # set when a budget limits or omits any result
        self._answers: dict[Ref, Answer] = {}

    def below(self, names: Iterable[str]) -> list[str]:
        return inputs_first(names, self.inputs)

    def missing(self, names: Iterable[str]) -> list[str]:
        """The events with no value, and gates with no inputs, that `names` depend on."""
        return [name for name in self.below(names) if name in self.unknown] if self.unknown else []

    def ref(self, name: str, houses: Houses = frozenset()) -> Ref:
        if houses not in self._refs:
            constants = self.houses | dict(houses) | self.forced
            known = {event: TRUE if state else FALSE for event, state in constants.items()}
            self._refs[houses] = known, dict(self.inputs)
        refs, unbuilt = self._refs[houses]
        for part in inputs_first([name], unbuilt):
            if part not in refs:
                if part in self.gates and part not in self.unknown:
                    refs[part] = self._connect(
                        self.gates[part], [refs[i] for i in unbuilt.pop(part)]
                    )
                else:
                    refs[part] = self.graph.variable(part)
        return refs[name]

    def _connect(self, gate: Gate, inputs: list[Ref]) -> Ref:
        graph = self.graph
        match gate.kind:
            case "or":
                return graph.or_(inputs)
            case "and" | "inhibit":
                return graph.and_(inputs)
            case "not" | "nor":
                return graph.not_(graph.or_(inputs))
            case "nand":
                return graph.not_(graph.and_(inputs))
            case "atleast":
                return graph.atleast(gate.minimum, inputs)
            case "xor":
                return graph.xor(inputs)
        return TRUE if gate.kind == "true" else FALSE

    def names(self) -> Sequence[str]:
        """Of the variables, by index."""
        return cast(list[str], self.graph.keys)

    def expression(self, name: str) -> Expression | None:
        return self.events[name].expression if name in self.events else None

    def probabilities(self) -> np.ndarray:
        """By variable index. An unknown one is 0.5, and no result that depends on it is shown."""
        for name in self.names()[len(self._values) :]:
            expression = self.expression(name)
            self._values.append(float(self.evaluate(expression)) if expression else 0.5)
        return np.array(self._values)

    def listed(self, cut_sets: Iterable[tuple[Sequence[int], float | None]]) -> tuple[CutSet, ...]:
        """The engine's cut sets by name. Among the equally probable, the shortest come first."""
        names = self.names()
        found = [CutSet(tuple(sorted(names[i] for i in events)), p) for events, p in cut_sets]
        found.sort(key=lambda c: (-float(f"{c.probability or 0:.12e}"), len(c.events), c.events))
        return tuple(found)

    def remember(self, ref: Ref, probability: float) -> None:
        self._answers[ref] = Answer(float(probability), EXACT)

    def estimate(
        self, refs: Iterable[Ref], budget: Budget, progress: Progress = no_progress
    ) -> None:
        """Work out whichever of `refs` has no answer yet."""
        roots = [ref for ref in dict.fromkeys(refs) if self.answer(ref).method == INCOMPLETE]
        if not roots:
            return
        p, hard = self.probabilities(), self.too_hard
        found = estimate(self.graph, roots, p, too_hard=hard, budget=budget, progress=progress)
        for ref, value in zip(roots, found, strict=True):
            if value.exact:
                self.remember(ref, value.upper)
            else:
                self.cut_short = True
                self._answers[ref] = between(value.lower, value.upper)

    def answer(self, ref: Ref) -> Answer:
        if ref in (TRUE, FALSE):
            return Answer(float(ref == TRUE), EXACT)
        return self._answers.get(ref, Answer())


def between(lower: float, upper: float) -> Answer:
    middle = (lower + upper) / 2 if upper - lower <= BOUNDS_MEET * upper else None
    return Answer(middle, BOUNDS, (lower, upper))


def total(answers: Iterable[Answer]) -> Answer:
    """The sum, for outcomes that exclude each other."""
    parts = list(answers)
    if any(part.method == INCOMPLETE for part in parts):
        return Answer()
    ranges = [part.bounds or (part.probability or 0.0,) * 2 for part in parts]
    lower, upper = (math.fsum(pair[side] for pair in ranges) for side in (0, 1))
    return between(lower, upper) if any(part.bounds for part in parts) else Answer(lower, EXACT)
