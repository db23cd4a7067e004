"""Decision diagrams for some formulas, and what only they can give: cut sets and importance."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from riskreg.engine.logic import Budget, OverBudget, Ref, solve
from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.trees.analysis.problem import Problem
from riskreg.trees.analysis.results import CutSet, CutSets, Importance
from riskreg.trees.frozen import Expression
from riskreg.trees.frozen.evaluation import Evaluator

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
    ) -> None:
        self.problem = problem
        self.budget = budget
        self.progress = progress
        self.warnings: list[str] = []
        self.p = problem.probabilities()
        self.complete = problem.unknown.isdisjoint(events)
        self.variables = {name: problem.graph.index(name) for name in sorted(events)}
        self._cut_sets: dict[int, Any] = {}
        certain = {
            index: bool(value.value)
            for name, index in self.variables.items()
            if (value := problem.expression(name)) and value.op == "float" and value.value in (0, 1)
        }
        try:
            if certain:
                self.budget = Budget(min(budget.nodes, FIRST_TRY_NODES), budget.seconds_left / 2)
            self.solution = solve(problem.graph, roots, budget=self.budget, progress=progress)
            if certain and (problem.settings.cut_sets is not None or problem.settings.importance):
                for root in range(len(roots)):
                    self._family(root)
        except OverBudget:
            if not certain:
                raise
            self._cut_sets.clear()
            self.solution = solve(
                problem.graph, roots, fixed=certain, budget=budget, progress=progress
            )
            self.variables = {n: i for n, i in self.variables.items() if i not in certain}
            self.warnings.append(
                Message(
                    "To fit the budget, %(count)s events of probability 0 or 1 were made "
                    "constants. They are in no cut set and have no importance figures.",
                    count=len(certain),
                )
            )
        self.budget = budget
        if self.complete:
            for ref, value in zip(roots, self.solution.probability(self.p)[0], strict=True):
                problem.remember(ref, value)

    def expressions(self) -> list[Expression]:
        return [value for name in self.variables if (value := self.problem.expression(name))]

    def over(self, evaluate: Evaluator, size: int, admit: Callable[[Any], Any]) -> np.ndarray:
        """Each root's probability for `size` times or trials. `admit` vets an event's values."""
        p = np.repeat(self.p[:, None], size, axis=1)
        for name, index in self.variables.items():
            expression = self.problem.expression(name)
            if expression and expression.op != "float":
                p[index] = admit(evaluate(expression))
        result: np.ndarray = self.solution.probability(p)[0]
        return result

    def _family(self, root: int) -> Any:
        if root not in self._cut_sets:
            family = self.solution.cut_sets(root, budget=self.budget, progress=self.progress)
            self._cut_sets[root] = family
        return self._cut_sets[root]

    def cut_sets(self, root: int, count: int) -> CutSets:
        family, names = self._family(root), self.problem.names()
        p = self.p if self.complete else np.full_like(self.p, 0.1)  # then the shortest come first
        listed = [
            CutSet(
                tuple(sorted(names[i] for i in indices)), float(value) if self.complete else None
            )
            for indices, value in (family.most_probable(p, count) if count else ())
        ]
        listed.sort(
            key=lambda cut: (-float(f"{cut.probability or 0:.12e}"), len(cut.events), cut.events)
        )
        singles = sorted(family.single_points(), key=lambda i: (-p[i], names[i]))
        return CutSets(
            count=int(family.count),
            by_order=tuple(sorted((int(k), int(n)) for k, n in family.count_by_order().items())),
            most_probable=tuple(listed),
            single_points=tuple(names[i] for i in singles),
            rare_event=float(family.rare_event(p)) if self.complete else None,
            upper_bound=float(family.upper_bound(p)) if self.complete else None,
        )

    def importance(self, root: int) -> tuple[Importance, ...]:
        """Most critical first."""
        found = self.solution.importance(root, self.p)
        try:
            shares = self._family(root).fussell_vesely(
                self.p, budget=self.budget.share(0.3), progress=self.progress
            )
            fussell_vesely = shares.values
            if not shares.exact:
                text = Message("Fussell-Vesely is a ratio of min-cut upper bounds, not exact.")
                self.warnings.append(text)
        except OverBudget:
            fussell_vesely = np.full_like(self.p, math.nan)
            self.warnings.append(Message("Fussell-Vesely did not fit the budget."))
        columns = (found.birnbaum, found.criticality, fussell_vesely, found.raw, found.rrw)
        rows = [
            Importance(name, *(None if math.isnan(c[index]) else float(c[index]) for c in columns))
            for name, index in self.variables.items()
        ]
        return tuple(sorted(rows, key=lambda row: -round(row.criticality or 0, 14)))
