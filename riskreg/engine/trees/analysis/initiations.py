"""How often an initiating fault tree with repaired or tested events occurs in a mission.

For an outcome S, which includes the top:

    N = P(S at t = 0) + ∫₀ᵀ Σᵢ wᵢ(t) · P(S, and no top without i | i failed) dt

wᵢ is event i's unconditional failure intensity, λ·(1 − qᵢ) for a constant rate. For S = top this
is Σ Birnbaum·wᵢ. Events outside the initiating tree keep their value at the end of the mission.
For an average over test cycles, N is worked out with the tested events at each point of theirs.
"""

import collections
import copy
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from riskreg.engine.logic import Budget, Ref, solve
from riskreg.engine.trees.analysis.curve import has_unknown_jumps, quadrature
from riskreg.engine.trees.analysis.problem import NEGATING, Problem
from riskreg.engine.trees.model import TIME, Expression
from riskreg.engine.trees.model.distributions import RATE_AT, Values
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.progress import Progress

STEP = 1e-7  # of the time, for the difference that gives an intensity
SMOOTH_PANELS = 10  # over a mission in which no test makes a jump
MOST_FORMULAS = 500_000
MOST_VALUES = 2_000_000  # held at once


def _parts(problem: Problem, gate: str) -> list[Expression]:
    return problem.evaluate.uses(filter(None, map(problem.expression, problem.below([gate]))))


def repaired_laws(problem: Problem, gate: str) -> list[Expression]:
    return [part for part in _parts(problem, gate) if part.op in RATE_AT]


def can_count(problem: Problem, gate: str) -> bool:
    """False if a repair, a test or a jump can cause the top: none has a failure intensity."""
    gates = (problem.gates[name] for name in problem.below([gate]) if name in problem.inputs)
    if any(found.kind in NEGATING for found in gates) or not problem.settings.mission_time:
        return False
    if has_unknown_jumps(_parts(problem, gate), problem.evaluate):
        return False
    return all(len(law.args) <= 5 for law in repaired_laws(problem, gate))


class _Unrepaired(Evaluator):
    """With `before` from the same expressions a moment earlier, nothing is repaired since then."""

    before: collections.deque[tuple[Values, Values]] | None = None

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.seen = collections.deque[tuple[Values, Values]]()

    def operate(self, expression: Expression, args: list[Values]) -> Values:
        if (op := expression.op) not in RATE_AT:
            return super().operate(expression, args)
        if self.before is None:
            self.seen.append((super().operate(expression, args), args[-1]))
            return self.seen[-1][0]
        value, time = self.before.popleft()
        return value + (1 - value) * args[RATE_AT[op]] * (args[-1] - time)


class Initiations:
    """`refs` are the outcomes, and `events` all that they depend on. May raise `OverBudget`."""

    def __init__(
        self,
        problem: Problem,
        gate: str,
        refs: Sequence[Ref],
        events: Sequence[str],
        budget: Budget,
        progress: Progress,
    ) -> None:
        self.problem, self.refs, self.budget, graph = problem, list(refs), budget, problem.graph
        self.values = {name: value for name in events if (value := problem.expression(name))}
        self.timed = [
            name
            for name in problem.below([gate])
            if name in self.values and TIME in problem.evaluate.uses([self.values[name]])
        ]
        if len(self.timed) * (len(refs) + len(problem.gates)) > MOST_FORMULAS:
            raise budget.out_of_nodes()
        roots = list(refs)
        for name in self.timed:
            budget.check_time()
            needed = graph.not_(problem.ref(gate, frozenset({(name, False)})))
            roots += [graph.and_([ref, needed]) for ref in refs]
        self.solution = solve(graph, roots, budget=budget, progress=progress)
        parts = problem.evaluate.uses(self.values[name] for name in self.timed)
        self.mission = quadrature(parts, problem.evaluate)[:2]
        untested = [part for part in parts if part.op != "periodic-test"]
        self.smooth = quadrature(untested, problem.evaluate, SMOOTH_PANELS)[:2]
        self.width = max(len(roots), len(graph.keys))

    def over(self, evaluate: Evaluator, size: int, admit: Callable[[Any], Any]) -> np.ndarray:
        """N for each outcome, in `size` trials. `evaluate` is at the end of the mission."""
        rng, graph = copy.deepcopy(evaluate.rng), self.problem.graph
        end = np.repeat(self.problem.probabilities()[:, None], size, axis=1)
        for name, value in self.values.items():
            end[graph.index(name)] = admit(evaluate(value))
        rows = [graph.index(name) for name in self.timed]

        def chances(q: np.ndarray) -> np.ndarray:
            p = np.repeat(end[:, None], q.shape[1], axis=1)
            p[rows] = q
            found = self.solution.probability(p.reshape(len(p), -1))[0]
            return found.reshape(-1, len(self.refs), *q.shape[1:])

        counts: np.ndarray = chances(self._at(np.zeros(1), rng, size)[0])[0, :, 0]
        chunk = max(1, MOST_VALUES // (self.width * size))
        nodes = self.smooth if evaluate.phases else self.mission
        for start in range(0, len(nodes[0]), chunk):
            self.budget.check_time()
            times, weights = (values[start : start + chunk] for values in nodes)
            q, rise = self._at(times, rng, size, evaluate.phases)
            # "No top without i" and the top imply that i has failed, hence the division by q.
            given = np.divide(rise, q, out=np.zeros_like(q), where=q > 0)
            counts += np.einsum("irts,its,t->rs", chances(q)[1:], given, weights / (STEP * times))
        return counts

    def _at(
        self, times: np.ndarray, rng: np.random.Generator | None, size: int, phases: Any = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """q by event, time and trial, and its rise in one step. Both draw the same samples."""
        found, before = [], None
        for moment in (times, times * (1 + STEP)):
            parameters = self.problem.model.parameters
            evaluate = _Unrepaired(parameters, moment[:, None], copy.deepcopy(rng), size, phases)
            evaluate.before, before = before, evaluate.seen
            values = {name: evaluate(value) for name, value in self.values.items()}
            shaped = [np.broadcast_to(values[name], (len(times), size)) for name in self.timed]
            found.append(np.clip(np.reshape(shaped, (-1, len(times), size)), 0, 1))
        return found[0], np.maximum(found[1] - found[0], 0)
