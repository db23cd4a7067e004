"""Probability over the mission, and its average: (1/T)·∫₀ᵀ Q(t) dt."""

from typing import Any

import numpy as np

from riskreg.engine.trees.analysis.cycles import Cycles, schedules
from riskreg.engine.trees.analysis.results import Curve
from riskreg.engine.trees.analysis.solved import Solved
from riskreg.engine.trees.model import TIME, Expression
from riskreg.engine.trees.model.distributions import INTERVAL_AT
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.errors import InputError, LimitError
from riskreg.i18n import Message

MOST_TESTS = 20_000
PANELS = 40
FINE_PANELS = 4000  # where the jumps are at times that cannot be told beforehand
STEPPING = ("eq", "df", "lt", "gt", "leq", "geq", "mod", "floor", "ceil")
GRADES = (0.0, 1e-5, 1e-4, 1e-3, 1e-2, 0.04, 0.15, 0.4)  # a repair transient follows each jump
CHUNK = 1024
DRAWN_BINS = 300
SIL_CEILINGS = (1e-1, 1e-2, 1e-3, 1e-4)


def sil_band(average: float) -> int:
    """An average that is below a ceiling by rounding error alone is not in the better band."""
    return sum(average < ceiling * (1 - 1e-12) for ceiling in SIL_CEILINGS)


def curve(solved: Solved, cycles: Cycles | None = None, cycled: float = 0.0) -> Curve:
    """`cycled` is the average over `cycles`, if events are tested."""
    problem = solved.problem
    end = problem.settings.mission_time
    parts = problem.evaluate.uses(solved.expressions())
    steady = _over_cycles(solved, parts, cycles, cycled) if cycles else 0.0
    if TIME not in parts or not end:
        value = float(solved.solution.probability(solved.p)[0][0])
        pfd = max(value, steady)
        return Curve((0.0, end), (value, value), value, value, sil_band(pfd), pfd)
    panels = PANELS
    if has_unknown_jumps(parts, problem.evaluate):
        panels = FINE_PANELS
        text = Message(
            "A formula makes the probability jump in time. Its average and its highest value are "
            "approximate, from %(count)s equal steps.",
            count=panels,
        )
        solved.warnings.append(text)
    inner, weights, jumps = quadrature(parts, problem.evaluate, panels)
    times = np.concatenate([inner, [0.0, end], jumps[1:-1] * (1 - 1e-12)])
    values = np.concatenate(
        [_at(solved, times[i : i + CHUNK]) for i in range(0, len(times), CHUNK)]
    )
    average = float(values[: len(inner)] @ weights / end)
    drawn = _outline(times, values, end)
    points = tuple(times[drawn].tolist()), tuple(values[drawn].tolist())
    pfd = max(average, steady)
    return Curve(*points, average, float(values.max()), sil_band(pfd), pfd)


def _over_cycles(solved: Solved, parts: list[Expression], cycles: Cycles, cycled: float) -> float:
    """The average over whole test cycles, with events that are never tested at all their ages.

    Those run to the end of the mission, or of the longest test interval if that is later.
    """
    problem = solved.problem
    end = problem.settings.mission_time
    longest = max(s.interval for s in schedules(problem, cycles.phases).values())
    evaluate, found = Evaluator(problem.model.parameters, max(end, longest)), 0.0
    if longest > end:
        times, weights, _jumps = quadrature(parts, evaluate)
        values = [_at(solved, times[i : i + CHUNK]) for i in range(0, len(times), CHUNK)]
        found = float(np.concatenate(values) @ weights / longest)
    untested = [part for part in parts if part.op != "periodic-test"]
    times, weights, _jumps = quadrature(untested, evaluate)
    few, times = cycles.thinned(), np.append(times, end)
    ageing = np.zeros(len(times))
    for point, weight in enumerate(few.weights):
        solved.budget.check_time()
        ageing += weight * solved.over(few.at(point, times), len(times), _admit)[0]
    # The exact value at the mission's end cancels the error of using few points.
    correction = cycled / ageing[-1] if ageing[-1] else 1.0
    return max(found, float(ageing[:-1] @ weights / evaluate.time * correction))


def has_unknown_jumps(parts: list[Expression], evaluate: Evaluator) -> bool:
    """Whether a value can jump at other times than those of tests on the mission's own clock."""
    for part in set(parts):
        moving = part.args if part.op in STEPPING else ()
        if part.op == "periodic-test":
            clock = part.args[-1]
            while clock.op == "parameter":
                clock = evaluate.definitions[clock.name]
            moving = part.args[:-1] if clock == TIME else part.args
        if TIME in evaluate.uses(moving):
            return True
    return False


def quadrature(
    parts: list[Expression], evaluate: Evaluator, panels: int = PANELS
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Times and weights of Gauss-Legendre panels between the jumps of `parts`, and those jumps."""
    end = evaluate.time
    jumps = _jumps(parts, evaluate, end)
    graded = jumps[:-1, None] + np.diff(jumps)[:, None] * np.array(GRADES)
    edges = np.union1d(graded, np.linspace(0, end, panels + 1))
    nodes, weights = np.polynomial.legendre.leggauss(4)
    widths = np.diff(edges)[:, None]
    times = edges[:-1, None] + widths * (nodes + 1) / 2
    return times.ravel(), (widths * weights / 2).ravel(), jumps


def _at(solved: Solved, times: np.ndarray) -> np.ndarray:
    solved.budget.check_time()
    evaluate = Evaluator(solved.problem.model.parameters, times)
    return solved.over(evaluate, len(times), _admit)[0]


def _admit(values: Any) -> Any:
    if not np.all((values >= 0) & (values <= 1)):
        raise InputError(Message("an event's probability leaves [0, 1] during the mission"))
    return values


def _jumps(parts: list[Expression], evaluate: Evaluator, end: float) -> np.ndarray:
    found = [np.array([0.0, end])]
    for part in set(parts):
        if part.op == "Weibull":
            found.append(np.array([evaluate(part.args[2])]))
        elif part.op == "periodic-test":
            at = INTERVAL_AT[len(part.args)]
            interval, first = evaluate(part.args[at]), evaluate(part.args[at + 1])
            if (end - first) / interval > MOST_TESTS:
                raise LimitError(
                    Message("more than %(count)s tests in the mission", count=MOST_TESTS)
                )
            found.append(np.arange(first, max(first, end), interval))
            if len(part.args) == 11:
                found.append(found[-1] + evaluate(part.args[6]))
    jumps = np.unique(np.concatenate(found))
    return jumps[jumps <= end]


def _outline(times: np.ndarray, values: np.ndarray, end: float) -> np.ndarray:
    """Indices of the lowest and highest point in each short span, to keep the sawtooth's peaks."""
    bins = np.minimum((times / end * DRAWN_BINS).astype(int), DRAWN_BINS - 1)
    order = np.lexsort((times, values, bins))
    changes = np.flatnonzero(np.diff(bins[order]))
    ends = [times.argmin(), times.argmax(), order[0], order[-1]]
    kept = np.unique(np.concatenate([order[changes], order[changes + 1], ends]))
    return kept[np.argsort(times[kept], kind="stable")]
