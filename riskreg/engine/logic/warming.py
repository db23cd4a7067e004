"""Compiles every kernel before its first real use."""

import numpy as np

from riskreg.engine.logic import jit
from riskreg.engine.logic.bounds import Bounds
from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.graph import Graph
from riskreg.engine.logic.solution import solve


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, by solving a tiny model every way."""
    jit.seconds_to_interpret = 0
    graph, p, budget = Graph(), np.full(24, 0.1), Budget(100_000, 60)
    roots = [graph.atleast(12, map(graph.variable, range(24)))]
    solution = solve(graph, roots, budget=budget)
    solution.importance(0, p)
    solution.slope(p, None, p)
    cut_sets = solution.cut_sets(budget=budget)
    cut_sets.count_by_order()
    cut_sets.fussell_vesely(p, budget=budget)
    cut_sets.fussell_vesely(p, budget=budget.share(0))  # the approximation
    Bounds(graph, roots, p, 1 - p).tighten(budget, lambda _fraction: None)
