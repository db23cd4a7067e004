"""Probabilities that are exact within the budget, and proven bounds past it."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from riskreg.engine.logic.arrays import chances
from riskreg.engine.logic.budget import Budget, OverBudget
from riskreg.engine.logic.graph import Graph, Ref
from riskreg.engine.logic.solution import solve
from riskreg.progress import Progress, no_progress


@dataclass(frozen=True)
class Estimate:
    """The true probability lies in [lower, upper]. Unless `exact`, `probability` is a guess."""

    probability: float
    complement: float
    lower: float
    upper: float
    exact: bool


def estimate(
    graph: Graph,
    roots: Sequence[Ref],
    p: ArrayLike,
    q: ArrayLike | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = no_progress,
) -> list[Estimate]:
    """The probability of each root, for one value of each variable."""
    p, q = chances(len(graph.keys), p, q)
    fixed = {i: not q[i] for i in range(len(graph.keys)) if not p[i] or not q[i]}
    try:
        solution = solve(graph, roots, fixed=fixed, budget=budget, progress=progress)
    except OverBudget:
        return [Estimate(0.5, 0.5, 0.0, 1.0, False) for _root in roots]
    true, false = solution.probability(p, q)
    return [Estimate(t, f, t, t, True) for t, f in zip(true.tolist(), false.tolist(), strict=True)]
