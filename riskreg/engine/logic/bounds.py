"""Proven bounds on probabilities, from diagrams whose width grows while the bounds improve."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from riskreg.engine.logic import modules
from riskreg.engine.logic.arrays import Floats
from riskreg.engine.logic.beam import LOWER, ROUNDING, UPPER, run_beam
from riskreg.engine.logic.budget import Budget, OverBudget
from riskreg.engine.logic.graph import Graph, Ref
from riskreg.engine.logic.modules import Module
from riskreg.engine.logic.ordering import Orders

_TRIAL_WIDTH = 8  # at which orders are compared
_WIDENING = 4
_STEPS_A_NODE = 4  # of the budget, in one round: the same stop on every machine that has the time
_TIGHT_ENOUGH = 1e-7


class Bounds:
    """For each node under `roots`, `[value, side]` bounds the probability that it has that value.

    `p` and `q` are by variable index of `graph`.
    """

    def __init__(self, graph: Graph, roots: Sequence[Ref], p: Floats, q: Floats) -> None:
        self._graph, self._roots = graph, roots
        self._range = {0: np.array([[1.0, 1.0], [0.0, 0.0]])}
        for node in graph.below(roots):
            if (index := graph.variable_at.get(node)) is None:
                self._range[node] = self._whatever_the_dependence(node)
            else:
                self._range[node] = np.array([[q[index]] * 2, [p[index]] * 2])
        self._exact = {0, *graph.variable_at}
        self._orders: dict[Module, list[int]] = {}

    def is_exact(self, ref: Ref) -> bool:
        return ref >> 1 in self._exact

    def of(self, ref: Ref) -> tuple[float, float]:
        """The least and the greatest that the probability of `ref` can be."""
        lower, upper = self._range[ref >> 1][1 - (ref & 1)].tolist()
        margin = 0 if self.is_exact(ref) else ROUNDING
        return min(1.0, lower * (1 - margin)), min(1.0, upper * (1 + margin))

    def tighten(self, budget: Budget, report: Callable[[float], None]) -> None:
        """Widen the diagrams round by round. When the budget ends, what was proved stays."""
        unsettled = modules.split(self._graph, self._roots)
        width, steps = _TRIAL_WIDTH, 0
        most_steps = _STEPS_A_NODE * max(budget.nodes, 1_000_000)
        with suppress(OverBudget):
            while unsettled and steps * _WIDENING <= most_steps and not self._tight():
                done, steps = steps * _WIDENING / most_steps, 0
                for module in unsettled:
                    steps += self._improve(
                        module, width, budget, lambda _f, at=done: report(at / 2)
                    )
                unsettled = [m for m in unsettled if not self._exact.issuperset(m.outputs)]
                width *= _WIDENING

    def _tight(self) -> bool:
        ranges = np.array([self._range[ref >> 1] for ref in self._roots])
        return bool((ranges[..., UPPER] <= ranges[..., LOWER] * (1 + _TIGHT_ENOUGH)).all())

    def _improve(
        self, module: Module, width: int, budget: Budget, report: Callable[..., None]
    ) -> int:
        """Bound the module's outputs at `width`, and return the steps that took."""
        if module in self._orders:
            return self._run(module, self._orders[module], width, budget, report)[1]
        choice, trials = Orders(self._graph, module), []
        for order in [choice.smallest_first()] if choice.is_easy() else choice.candidates():
            trials.append((*self._run(module, order, width, budget, report), order))
            if not trials[-1][0] or sum(trial[1] for trial in trials) > budget.nodes:
                break
        _gap, steps, self._orders[module] = min(trials)
        return steps

    def _run(
        self,
        module: Module,
        order: list[int],
        width: int,
        budget: Budget,
        report: Callable[..., None],
    ) -> tuple[float, int]:
        """Returns the sum of the logarithmic gaps between the new bounds, and the steps taken."""
        chances = np.array([self._range[node] for node in order])
        beam = run_beam(self._graph, module, order, chances, width, budget, report)
        ranges, uncut = beam.bounds()
        inputs_exact = self._exact.issuperset(order)
        for node, new, whole in zip(module.outputs, ranges, uncut, strict=True):
            old = self._range[node]
            old[:, LOWER] = np.maximum(old[:, LOWER], new[:, LOWER])
            old[:, UPPER] = np.minimum(old[:, UPPER], new[:, UPPER])
            if whole and inputs_exact:
                self._range[node] = new
                self._exact.add(node)
        return float(np.diff(np.log(ranges + 1e-300)).sum()), beam.steps

    def _whatever_the_dependence(self, gate: int) -> Floats:
        """Markov's inequality: k arguments are true with probability at most Σp / k.

        It holds too with any j of the arguments left out and k − j in place of k.
        """
        arguments, need = self._graph.arguments[gate], self._graph.need[gate]
        upper = []
        for value, count in ((0, len(arguments) - need + 1), (1, need)):
            most = np.sort([self._range[ref >> 1][value ^ (ref & 1), UPPER] for ref in arguments])
            upper.append(min(1.0, (most.cumsum()[-count:] / np.arange(1, count + 1)).min()))
        lower = [max(0.0, 1 - chance * (1 + ROUNDING)) for chance in reversed(upper)]
        return np.array([lower, upper]).T
