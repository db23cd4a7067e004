"""Decision diagrams for some formulas, and what only they can give: cut sets and importance."""

import contextlib
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from riskreg.engine import logic
from riskreg.engine.logic import Budget, OverBudget, Ref, Solution, solve
from riskreg.engine.trees.analysis.problem import Problem
from riskreg.engine.trees.analysis.results import EXACT, MIN_CUT_BOUND, CutSets, Importance
from riskreg.engine.trees.model import TIME, Expression
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.engine.trees.model.operations import is_deviate
from riskreg.i18n import Message
from riskreg.progress import Progress

BUILDING_SHARE = 0.7  # of the time; a failure leaves the rest for bounds
FIRST_TRY_NODES = 2_000_000  # where events of probability 0 or 1 offer a much smaller diagram


class Solved:
    """Raises `OverBudget` if the diagrams do not fit, even with events of 0 or 1 made constant."""

    def __init__(
        self,
        problem: Problem,
        roots: Sequence[Ref],
        events: Sequence[str],
        budget: Budget,
        progress: Progress,
        for_cut_sets: bool = True,
    ) -> None:
        self.problem = problem
        self.for_cut_sets = for_cut_sets
        self.budget = budget
        self.progress = progress
        self.warnings: list[str] = []
        self.p = problem.probabilities()
        self.complete = problem.unknown.isdisjoint(events)
        self.variables = {name: problem.graph.index(name) for name in sorted(events)}
        self._cut_sets: dict[int, logic.CutSets] = {}
        self.solution = self._solve(roots, budget.share(BUILDING_SHARE))
        if self.complete:
            for ref, value in zip(roots, self.solution.probability(self.p)[0], strict=True):
                problem.remember(ref, value)

    def _solve(self, roots: Sequence[Ref], budget: Budget) -> Solution:
        problem, settings = self.problem, self.problem.settings
        certain = {
            index: bool(self.p[index])
            for name, index in self.variables.items()
            if self.p[index] in (0, 1) and self._is_constant(name)
        }
        if not self.for_cut_sets:  # constants change no probability
            return solve(problem.graph, roots, fixed=certain, budget=budget, progress=self.progress)
        if certain:
            with contextlib.suppress(OverBudget):
                small = Budget(min(budget.nodes, FIRST_TRY_NODES), budget.seconds_left / 2)
                solution = solve(problem.graph, roots, budget=small, progress=self.progress)
                if settings.cut_sets is not None or settings.importance:
                    self._cut_sets = {
                        root: solution.cut_sets(root, budget=small, progress=self.progress)
                        for root in range(len(roots))
                    }
                return solution
        try:
            solution = solve(
                problem.graph, roots, fixed=certain, budget=budget, progress=self.progress
            )
        except OverBudget:
            if len(roots) == 1 and sum(self.p[i] in (0, 1) for i in self.variables.values()) == len(
                certain
            ):
                problem.too_hard.update(roots)  # `estimate` would only try the same again
            raise
        if certain:
            problem.cut_short = True
            self.variables = {n: i for n, i in self.variables.items() if i not in certain}
            text = Message(
                "To fit the budget, %(count)s events of probability 0 or 1 were made "
                "constants. They are in no cut set and have no importance figures.",
                count=len(certain),
            )
            self.warnings.append(text)
        return solution

    def _is_constant(self, name: str) -> bool:
        value = self.problem.expression(name)
        parts = self.problem.evaluate.uses([value] if value else [])
        return TIME not in parts and not any(map(is_deviate, parts))

    def expressions(self) -> list[Expression]:
        return [value for name in self.variables if (value := self.problem.expression(name))]

    def over(self, evaluate: Evaluator, size: int, admit: Callable[[Any], Any]) -> np.ndarray:
        """Each root's probability for `size` times or trials. `admit` vets an event's values."""
        result: np.ndarray = self.solution.probability(self.columns(evaluate, size, admit))[0]
        return result

    def columns(self, evaluate: Evaluator, size: int, admit: Callable[[Any], Any]) -> np.ndarray:
        """Likewise, each variable's probability."""
        p = np.repeat(self.p[:, None], size, axis=1)
        for name, index in self.variables.items():
            expression = self.problem.expression(name)
            if expression and expression.op != "float":
                p[index] = admit(evaluate(expression))
        return p

    def _family(self, root: int) -> logic.CutSets:
        if root not in self._cut_sets:
            family = self.solution.cut_sets(root, budget=self.budget, progress=self.progress)
            self._cut_sets[root] = family
        return self._cut_sets[root]

    def cut_sets(self, root: int, count: int, p: np.ndarray | None = None) -> CutSets:
        """Ranked by `p`, or else by the probabilities at the mission time."""
        family, names = self._family(root), self.problem.names()
        if p is None:  # with values missing, the shortest come first
            p = self.p if self.complete else np.full_like(self.p, 0.1)
        best = family.most_probable(p, count) if count else ()
        listed = self.problem.listed((events, x if self.complete else None) for events, x in best)
        singles = sorted(family.single_points(), key=lambda i: (-p[i], names[i]))
        return CutSets(
            count=family.count,
            by_order=tuple(sorted(family.count_by_order().items())),
            most_probable=listed,
            single_points=tuple(names[i] for i in singles),
            rare_event=family.rare_event(p) if self.complete else None,
            upper_bound=family.upper_bound(p) if self.complete else None,
        )

    def importance(self, root: int) -> tuple[tuple[Importance, ...], str | None]:
        """The events, most critical first, and the method of their Fussell-Vesely."""
        found = self.solution.importance(root, self.p)
        try:
            shares = self._family(root).fussell_vesely(
                self.p, budget=self.budget.share(0.3), progress=self.progress
            )
            fussell_vesely, method = shares.values, EXACT if shares.exact else MIN_CUT_BOUND
            if not shares.exact:
                text = Message("Fussell-Vesely is a ratio of min-cut upper bounds, not exact.")
                self.warnings.append(text)
        except OverBudget:
            fussell_vesely, method = np.full_like(self.p, math.nan), None
            self.warnings.append(Message("Fussell-Vesely did not fit the budget."))
        self.problem.cut_short |= method != EXACT
        columns = (found.birnbaum, found.criticality, fussell_vesely, found.raw, found.rrw)
        rows = [
            Importance(name, *(None if math.isnan(c[index]) else float(c[index]) for c in columns))
            for name, index in self.variables.items()
        ]
        return tuple(sorted(rows, key=lambda row: -round(row.criticality or 0, 14))), method
