"""Averaging over whole test cycles: where every tested event stands when a demand comes.

The average of a formula is Σ weight · P(formula | each tested event at that point of its cycle),
so events that are tested together rise and fall together. Intervals that are in a ratio of whole
numbers share one period, which Gauss-Legendre panels cover from test to test. Intervals that are
not drift through every relative position, and are independent. All else keeps its value at the
end of the mission.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from riskreg.engine.logic import Budget
from riskreg.engine.trees.analysis.problem import Problem
from riskreg.engine.trees.model import TIME, Expression
from riskreg.engine.trees.model.distributions import INTERVAL_AT, longest_gap
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.errors import InputError
from riskreg.i18n import Message

CHUNK = 1024
MOST_POINTS = 100_000
FEW_POINTS = 96  # for work that is repeated at each point, such as Monte Carlo trials
MANY_PANELS = 500
LARGEST_DENOMINATOR = 1000  # of the ratio of two intervals that count as related
SETTLING = (1.0, 3.0, 8.0, 20.0, 40.0)  # panel edges after a test, in time constants
LATTICE_POINTS, LATTICE_STEP = 65_521, 17_364  # a prime, and a multiplier that spreads well
GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Schedule:
    """When an event is tested, in hours of the mission."""

    interval: float
    first: float
    edges: tuple[float, ...]  # shares of an interval at which the value jumps or bends
    late: bool  # the first test is so late that its wait stands in for the interval


def schedules(problem: Problem, expressions: Iterable[Expression]) -> dict[Expression, Schedule]:
    """The periodic tests among the expressions' parts, unless their time is a constant."""
    if not problem.has_tests:
        return {}
    uses = problem.evaluate.uses
    laws = dict.fromkeys(part for part in uses(expressions) if part.op == "periodic-test")
    return {law: _schedule(problem, law) for law in laws if TIME in uses(law.args[-1:])}


def _schedule(problem: Problem, law: Expression) -> Schedule:
    args = [float(problem.evaluate(arg)) for arg in law.args]
    at = INTERVAL_AT[len(args)]
    interval, first = float(longest_gap(args[at], args[at + 1])), args[at + 1]
    speed, offset = _clock(problem, law.args[-1])
    starts = [0.0, args[6] / interval] if len(args) == 11 else [0.0]
    rates = [rate * interval for rate in args[:at] if rate * interval > 1]
    edges = {start + step / rate for start in starts for rate in rates for step in SETTLING}
    inside = tuple(sorted(edge for edge in edges.union(starts) if edge < 1))
    return Schedule(interval / speed, (first - offset) / speed, inside, interval != args[at])


def _clock(problem: Problem, clock: Expression) -> tuple[float, float]:
    """The a and b of a time argument a·t + b."""
    if clock == TIME:
        return 1.0, 0.0
    times = np.linspace(0, problem.settings.mission_time or 1, 8)
    shown = np.broadcast_to(Evaluator(problem.model.parameters, times)(clock), times.shape)
    speed = float((shown[-1] - shown[0]) / times[-1])
    if not (speed > 0 and np.allclose(shown, shown[0] + speed * times, rtol=1e-9)):
        raise InputError(Message("a periodic test runs on a clock that is not steady"))
    return speed, float(shown[0])


@dataclass(frozen=True)
class Cycles:
    """Points with weights that sum to 1. `phases` counts intervals since each first test."""

    problem: Problem
    phases: Mapping[Expression, np.ndarray]
    weights: np.ndarray
    exact: bool = True

    def at(self, where: Any, time: Any = None, **sampling: Any) -> Evaluator:
        """At one point or at several. Whatever is not tested is at `time`, or the mission's end."""
        time = self.problem.settings.mission_time if time is None else time
        phases = {law: counts[where] for law, counts in self.phases.items()}
        return Evaluator(self.problem.model.parameters, time, phases=phases, **sampling)

    def chunks(self, budget: Budget) -> Iterator[tuple[Evaluator, np.ndarray]]:
        for start in range(0, len(self.weights), CHUNK):
            budget.check_time()
            where = slice(start, start + CHUNK)
            yield self.at(where), self.weights[where]

    def means(self, products: Sequence[Sequence[Expression]], budget: Budget) -> list[float]:
        """The average of each product of expressions."""
        found, factors = np.zeros(len(products)), {id(e): e for row in products for e in row}
        for evaluate, weights in self.chunks(budget):
            values = {key: evaluate(factor) for key, factor in factors.items()}
            found += [np.sum(weights * math.prod(values[id(e)] for e in row)) for row in products]
        return [float(value) for value in found]

    def thinned(self, most: int = FEW_POINTS) -> "Cycles":
        """An even sample of the points, or all of them if they are few."""
        if len(self.weights) <= most:
            return self
        spread = (0.5 + GOLDEN * np.arange(most)) % 1
        kept = np.searchsorted(np.cumsum(self.weights), spread)
        phases = {law: counts[kept] for law, counts in self.phases.items()}
        return Cycles(self.problem, phases, np.full(most, 1 / most), exact=False)


def whole_cycles(problem: Problem, tests: Mapping[Expression, Schedule]) -> Cycles:
    distinct = list(dict.fromkeys(tests.values()))
    families = [
        {s: counts[s.interval] for s in distinct if s.interval in counts}
        for counts in _related(sorted({s.interval for s in distinct}))
    ]
    exact = _panels_of_all(families)
    shares, weights = exact or _lattice(families)
    end = problem.settings.mission_time
    # The cycle after the mission's end: slow repairs and missed faults have built up by then.
    counts = {s: shares[s] + max(1, math.ceil((end - s.first) / s.interval)) for s in distinct}
    return Cycles(problem, {law: counts[s] for law, s in tests.items()}, weights, bool(exact))


Family = dict[Schedule, int]  # how many intervals of each schedule fill their common period
Points = tuple[dict[Schedule, np.ndarray], np.ndarray]  # the share of its interval gone; weights


def _related(intervals: list[float]) -> Iterator[dict[float, int]]:
    """Sets of intervals with a common period, and how many of each fill it."""
    while intervals:
        reached = [intervals.pop(0)]
        sizes = {reached[0]: Fraction(1)}
        for known in reached:
            for other in list(intervals):
                ratio = max(known, other) / min(known, other)
                near = Fraction(ratio).limit_denominator(LARGEST_DENOMINATOR)
                if math.isclose(near, ratio, rel_tol=1e-10):
                    sizes[other] = sizes[known] * (near if other > known else 1 / near)
                    reached.append(other)
                    intervals.remove(other)
        period = math.lcm(*(size.numerator for size in sizes.values()))
        yield {interval: int(period / size) for interval, size in sizes.items()}


def _panels_of_all(families: list[Family]) -> Points | None:
    """Every combination of the families' points, unless those are too many."""
    shares: dict[Schedule, np.ndarray] = {}
    weights = np.ones(1)
    for family in families:
        if sum(count * len(s.edges) for s, count in family.items()) > MOST_POINTS:
            return None
        own, widths = _panels(family)
        if len(weights) * len(widths) > MOST_POINTS:
            return None
        shares = {s: np.repeat(values, len(widths)) for s, values in shares.items()}
        shares |= {s: np.tile(values, len(weights)) for s, values in own.items()}
        weights = np.outer(weights, widths).ravel()
    return shares, weights


def _panels(family: Family) -> Points:
    cuts = [
        (s.first / s.interval % 1 + np.add.outer(np.arange(count), s.edges).ravel()) / count % 1
        for s, count in family.items()
    ]
    edges = np.unique(np.concatenate(cuts))
    widths = np.diff(edges, append=edges[0] + 1)
    kept = widths > 1e-13  # one instant may be rounded in two ways
    edges, widths = edges[kept, None], widths[kept, None]
    nodes, weights = np.polynomial.legendre.leggauss(4 if len(edges) > MANY_PANELS else 6)
    places = (edges + widths * (nodes + 1) / 2).ravel()
    shares = {s: (places * count - s.first / s.interval) % 1 for s, count in family.items()}
    return shares, (widths * weights).ravel() / (2 * widths.sum())


def _lattice(families: list[Family]) -> Points:
    """Evenly spaced instants of each common period, in whole numbers since it may be very long."""
    shares, whole = {}, 2 * LATTICE_POINTS
    for index, family in enumerate(families):
        step = pow(LATTICE_STEP, index, LATTICE_POINTS)
        places = (2 * step * np.arange(LATTICE_POINTS, dtype=np.int64) + 1) % whole
        for s, count in family.items():
            shares[s] = (places * (count % whole) % whole / whole - s.first / s.interval) % 1
    return shares, np.full(LATTICE_POINTS, 1 / LATTICE_POINTS)


def drifting(tests: Iterable[Schedule], within: float = 0.02) -> tuple[float, float] | None:
    """Two intervals so nearly equal that they stay in step for years, though not for ever."""
    pairs = itertools.pairwise(sorted({s.interval for s in tests}))
    return next((pair for pair in pairs if 1e-10 < pair[1] / pair[0] - 1 < within), None)
