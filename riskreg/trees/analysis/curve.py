"""Probability over the mission, and its average: (1/T)·∫₀ᵀ Q(t) dt."""

from typing import Any

import numpy as np

from riskreg.errors import InputError, LimitError
from riskreg.i18n import Message
from riskreg.trees.analysis.results import Curve
from riskreg.trees.analysis.solved import Solved
from riskreg.trees.frozen import TIME, Expression
from riskreg.trees.frozen.evaluation import Evaluator

MOST_TESTS = 20_000
PANELS = 40
FINE_PANELS = 4000  # where the jumps are at times that cannot be told beforehand
STEPPING = ("eq", "df", "lt", "gt", "leq", "geq", "mod", "floor", "ceil")
GRADES = (0.0, 1e-5, 1e-4, 1e-3, 1e-2, 0.04, 0.15, 0.4)  # a repair transient follows each jump
CHUNK = 1024
DRAWN_BINS = 300
SIL_CEILINGS = (1e-1, 1e-2, 1e-3, 1e-4)


def sil_band(average: float) -> int:
    return sum(average < ceiling for ceiling in SIL_CEILINGS)


def curve(solved: Solved) -> Curve:
    problem = solved.problem
    end = problem.settings.mission_time
    parts = problem.evaluate.uses(solved.expressions())
    if TIME not in parts or not end:
        value = float(solved.solution.probability(solved.p)[0][0])
        return Curve((0.0, end), (value, value), value, value, sil_band(value))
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
    return Curve(*points, average, float(values.max()), sil_band(average))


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
            at = {4: 1, 5: 2, 11: 3}[len(part.args)]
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
    """Indices of the lowest and highest point in each short span, so that every tooth shows."""
    bins = np.minimum((times / end * DRAWN_BINS).astype(int), DRAWN_BINS - 1)
    order = np.lexsort((times, values, bins))
    changes = np.flatnonzero(np.diff(bins[order]))
    ends = [times.argmin(), times.argmax(), order[0], order[-1]]
    kept = np.unique(np.concatenate([order[changes], order[changes + 1], ends]))
    return kept[np.argsort(times[kept], kind="stable")]
