"""Minimal cut sets, and the approximations that depend on them."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.logic import family, kernels
from riskreg.engine.logic.arrays import Floats, chances
from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.diagram import FALLS, RISES, Diagram
from riskreg.engine.logic.kernels import HIGH, LEVEL, LOW
from riskreg.engine.logic.table import Table
from riskreg.engine.logic.unions import union_probabilities
from riskreg.i18n import _
from riskreg.progress import Progress, no_progress

_IMPOSSIBLE = 1e5  # the cost of an event that cannot happen; a possible one costs at most 745
_PER_EVENT = 1e-10  # puts the shorter of two equally probable cut sets first


@dataclass(frozen=True, eq=False)
class FussellVesely:
    """By variable index, P(some cut set that holds the event) / P(some cut set).

    Unless `exact`, both probabilities are min-cut upper bounds. NaN where the divisor is 0.
    """

    values: Floats
    exact: bool


class CutSets:
    """The least sets of true variables that make a root true while all others are false.

    A root that is true with no variable true has one cut set, the empty one.
    """

    def __init__(self, sets: Diagram, edge: int, variables: int) -> None:
        self._sets, self._edge, self._variables = sets, edge, variables

    @property
    def count(self) -> int:
        return sum(self._by_order.values())

    def count_by_order(self) -> dict[int, int]:
        return dict(self._by_order)

    def single_points(self) -> list[int]:
        """The variables that are a cut set by themselves."""
        return family.singletons(self._sets, self._edge)

    def most_probable(self, p: ArrayLike, limit: int) -> list[tuple[tuple[int, ...], float]]:
        """Up to `limit` cut sets as (variable indices, probability), most probable first."""
        p = self._checked(p)
        with np.errstate(divide="ignore"):
            costs = np.minimum(-np.log(p), _IMPOSSIBLE) + _PER_EVENT
        best = itertools.islice(family.cheapest_first(self._sets, self._edge, costs), limit)
        found = [(events, float(math.prod(sorted(p[list(events)])))) for events in best]
        return sorted(found, key=lambda cut_set: (-cut_set[1], len(cut_set[0]), cut_set[0]))

    def rare_event(self, p: ArrayLike) -> float:
        """Σ P(cut set) over all cut sets. It can exceed 1."""
        return float(family.fold(self._sets, self._checked(p), family.SUM)[self._edge])

    def upper_bound(self, p: ArrayLike) -> float:
        """The min-cut upper bound, 1 − Π (1 − P(cut set)) over all cut sets."""
        p = self._checked(p)

        def power_sum(power: int) -> Floats:
            return family.fold(self._sets, p**power, family.SUM)[[self._edge]]

        likely = [chance for _events, chance in self._likely(p)]
        return float(_min_cut_bound(power_sum, np.array(likely).reshape(-1, 1))[0])

    def fussell_vesely(
        self, p: ArrayLike, *, budget: Budget | None = None, progress: Progress = no_progress
    ) -> FussellVesely:
        """Exact where that is affordable. Never raises `OverBudget`."""

        def report(fraction: float) -> None:
            progress(fraction, _("Working out the Fussell-Vesely importance"))

        p, unions = self._checked(p), None
        if self._edge > 1:
            unions = union_probabilities(self._sets, self._edge, p, budget or Budget(), report)
        holding, total = unions or (self._bounds_holding(p), self.upper_bound(p))
        shares = np.minimum(holding / (total or np.nan), 1)
        return FussellVesely(shares, unions is not None or self._edge <= 1)

    def _bounds_holding(self, p: Floats) -> Floats:
        """For each variable, the min-cut upper bound of the cut sets that hold it."""
        cut_sets = self._likely(p)
        likely = np.zeros((len(cut_sets), len(p)))
        for row, (events, chance) in zip(likely, cut_sets, strict=True):
            row[list(events)] = chance
        return _min_cut_bound(lambda k: family.sums_holding(self._sets, self._edge, p**k), likely)

    @cached_property
    def _by_order(self) -> dict[int, int]:
        return family.count_by_size(self._sets, self._edge, self._variables)

    def _checked(self, p: ArrayLike) -> Floats:
        return chances(self._variables, p, scalar=True)[0]

    def _likely(self, p: Floats) -> list[tuple[tuple[int, ...], float]]:
        """The cut sets over one half. With 64 of them, the bound is 1 to the last digit."""
        if self.rare_event(p) <= 0.5:
            return []
        return [cut_set for cut_set in self.most_probable(p, 64) if cut_set[1] > 0.5]


def _min_cut_bound(power_sum: Callable[[int], Floats], likely: Floats) -> Floats:
    """1 − Π (1 − P) for some families, from −ln Π (1 − P) = Σₖ (Σ Pᵏ) / k.

    The series is slow for a P near 1, so such cut sets are given apart, as rows of `likely`.
    """
    with np.errstate(divide="ignore"):
        total = -np.log1p(-likely).sum(axis=0)
    for power in range(1, 60):
        term = np.maximum(power_sum(power) - (likely**power).sum(axis=0), 0) / power
        total += term
        if ((term <= total * 1e-16) | (total > 40)).all():
            break
    return np.abs(np.expm1(-total))


def minimal_cut_sets(
    diagram: Diagram,
    edge: int,
    variables: int,
    budget: Budget,
    progress: Progress,
) -> CutSets:
    if edge & 1 or not edge:
        return CutSets(
            replace(diagram, nodes=diagram.nodes[:1], subjects=diagram.subjects.clip(max=0)),
            edge & 1,
            variables,
        )
    # A negated branch holds with no failure at all, and one that can only fall adds no cut set.
    nodes = diagram.nodes.copy()
    nodes[nodes[:, HIGH] & 1 == 1, HIGH] = 1
    nodes[1:][diagram.directions[nodes[1:, LEVEL]] == FALLS, HIGH] = 0
    moved = replace(diagram, nodes=nodes).under(edge)
    program = np.zeros((moved.sum() + 1, 4), np.int32)
    kernels.compact(nodes, len(moved), moved, program)
    program[:, 3] = diagram.directions[program[:, LEVEL]] == RISES
    tops = np.append(np.maximum(diagram.subjects, 0), np.int32(edge >> 1))
    operands = program[:, LOW : HIGH + 1]
    table = Table(kernels.minimise, program, operands, 2 * moved[tops], len(diagram.subjects))
    table.finish(budget, lambda fraction: progress(fraction, _("Finding the minimal cut sets")))
    nodes, edges = table.result()
    subjects = np.where(diagram.subjects < 0, diagram.subjects, edges[:-1] >> 1)
    return CutSets(replace(diagram, nodes=nodes, subjects=subjects), int(edges[-1]), variables)
