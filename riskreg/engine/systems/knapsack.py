"""Picks one option from each stage, minimising one sum within limits on the others. Exact.

Pricing the limits (Lagrange) gives a lower bound for any partial choice. The stages are then joined
one by one, keeping only the choices whose bound is under a ceiling, and the ceiling rises until a
full choice lies under it. The prices decide the speed, never the answer.
"""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from riskreg.engine.life.distributions import Array
from riskreg.engine.logic import Budget
from riskreg.errors import LimitError
from riskreg.i18n import _, grouped

MAX_CANDIDATES = 4_000_000
ROUNDING = 1e-11  # sums that differ by less, relatively, are equal
_SPREAD = (1.0, 0.9, 1.1, 0.7, 1.4)  # prices tried around the best

# A table for each stage, with a row for each option and a column for each quantity.
Tables = Sequence[Array]
Limits = Mapping[int, float]


def totals(tables: Tables, choice: Sequence[int]) -> Array:
    return np.sum([table[row] for table, row in zip(tables, choice, strict=True)], axis=0)


def minimise(tables: Tables, goal: int, limits: Limits, budget: Budget) -> list[int] | None:
    """The row of each table, or None if nothing fits. Ties go to the lowest early columns."""
    room = {column: limit * (1 + ROUNDING) for column, limit in limits.items()}
    # A limit enters only once it is broken, since each one weakens the pruning.
    active: dict[int, float] = {}
    while (choice := _within(tables, goal, active, budget)) is not None:
        used = totals(tables, choice)
        excess = {c: used[c] / max(room[c], 1e-300) for c in room if c not in active}
        if max(excess.values(), default=0) <= 1:
            return choice
        worst = max(excess, key=excess.__getitem__)
        active[worst] = room[worst]
    return None


def _within(tables: Tables, goal: int, limits: Limits, budget: Budget) -> list[int] | None:
    if not limits:
        return [int(np.lexsort([*table.T[::-1], table[:, goal]])[0]) for table in tables]
    prices = _prices(tables, goal, limits)
    floor = sum((table @ prices).min() for table in tables)
    floor -= sum(prices[column] * limit for column, limit in limits.items())
    most = sum(table[:, goal].max() for table in tables)
    gap = 1e-4 * max(floor, sum(table[:, goal].min() for table in tables)) or 1e-24 * most
    while True:
        ceiling = min(floor + gap, most)
        choice = _under(tables, goal, limits, prices, ceiling, budget)
        if choice is not None or ceiling >= most:
            return choice
        gap *= 2


def _prices(tables: Tables, goal: int, limits: Limits) -> Array:
    """The goal's worth of a unit of each column, from the dual of the linear relaxation."""
    from scipy import sparse
    from scipy.optimize import linprog

    options, columns = np.concatenate(tables), list(limits)
    sizes = np.array([max(limit, 1e-300) for limit in limits.values()])
    use = np.minimum(options[:, columns] / sizes, 1e6).T
    one_each = sparse.block_diag([np.ones((1, len(table))) for table in tables])
    prices = np.eye(options.shape[1])[goal]
    scale = sum(table[:, goal].max() for table in tables) or 1.0
    for _attempt in range(8):  # until the optimum is large enough for the solver to see
        costs = np.minimum(options[:, goal] / scale, 1e4)
        found = linprog(costs, use, np.ones(len(columns)), one_each, np.ones(len(tables)))
        if not found.success:
            break
        prices[columns] = np.maximum(-found.ineqlin.marginals, 0) * scale / sizes
        if found.fun > 1e-3:
            break
        scale *= max(found.fun, 1e-5)
    return np.asarray(prices)


def _under(
    tables: Tables, goal: int, limits: Limits, prices: Array, ceiling: float, budget: Budget
) -> list[int] | None:
    """The best choice whose goal is no more than `ceiling`."""
    weights = _tests(goal, list(limits), prices)
    caps = np.zeros(len(prices))
    caps[[goal, *limits]] = [ceiling * (1 + ROUNDING), *limits.values()]
    least = np.array([(table @ weights.T).min(axis=0) for table in tables])
    spare = weights @ caps * (1 + 1e-13) - least.sum(axis=0)
    rows = [
        np.flatnonzero((t @ weights.T - low <= spare).all(axis=1))
        for t, low in zip(tables, least, strict=True)
    ]
    order = sorted(range(len(tables)), key=lambda stage: len(rows[stage]))
    sums, trail = np.zeros((1, len(prices))), []
    for stage in order:
        budget.check_time()
        if len(sums) * len(rows[stage]) > MAX_CANDIDATES:
            message = _("over the limit of %(most)s candidates; narrow the units of some stages")
            raise LimitError(message % {"most": grouped(f"{MAX_CANDIDATES:,}")})
        sums = (sums[:, None] + tables[stage][rows[stage]]).reshape(-1, len(prices))
        spare = spare + least[stage]
        kept = np.flatnonzero(sums @ weights[0] <= spare[0])
        for start in range(1, len(weights), 16):
            some = slice(start, start + 16)
            kept = kept[(sums[kept] @ weights[some].T <= spare[some]).all(axis=1)]
        if not len(kept):
            return None
        kept = kept[_undominated(sums[kept], sorted([goal, *limits]))]
        sums = sums[kept]
        trail.append(kept)
    tied = np.flatnonzero(sums[:, goal] <= sums[:, goal].min() * (1 + ROUNDING))
    at, choice = int(tied[np.lexsort(sums[tied].T[::-1])[0]]), [0] * len(tables)
    for stage, kept in zip(reversed(order), reversed(trail), strict=True):
        at, option = divmod(int(kept[at]), len(rows[stage]))
        choice[stage] = int(rows[stage][option])
    return choice


def _tests(goal: int, limited: list[int], prices: Array) -> Array:
    """Weightings of the columns. A choice within every cap is within each weighted cap too."""
    spread = _SPREAD if len(limited) < 4 else _SPREAD[:3]
    factors = np.array(list(itertools.product(spread, repeat=len(limited))))
    weights = np.tile(prices, (len(factors), 1))
    weights[:, limited] *= factors
    return np.concatenate([weights, np.eye(len(prices))[[goal, *limited]]])


def _undominated(sums: Array, columns: list[int]) -> NDArray[np.intp]:
    """Drops a row if another is no worse in the first two columns, and the same in the rest."""
    first, *others = (sums[:, column] for column in columns)
    second, *rest = (np.round(x / (x.max() or 1.0), 13) for x in others)
    order = np.lexsort(np.array([first, second, *rest]))
    group = np.zeros(len(order), dtype=np.int64)
    for column in rest:
        group[1:] |= np.diff(column[order]) != 0
    # Shifting each group's ranks below the last lets one running minimum serve them all.
    rank = np.unique(first[order], return_inverse=True)[1] - group.cumsum() * len(order)
    return order[np.append(True, rank[1:] < np.minimum.accumulate(rank)[:-1])]
