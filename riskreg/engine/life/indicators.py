"""Reliability indicators of a part or a system, from its cumulative hazard."""

import functools
import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.plausible import life_warning
from riskreg.i18n import Message

B_LIVES = (0.01, 0.05, 0.1, 0.5)
CURVE_POINTS = 121
_DECADES = 10.0 ** np.arange(-9, 61)  # hours; heavy tails need the far end
_TOLERANCE = 1e-9
_NOTABLE = 1e-3  # as a share of the units already failed at time 0


class Life(Protocol):
    def cumulative_hazard(self, time: ArrayLike) -> Array: ...

    def hazard(self, time: ArrayLike) -> Array: ...


@dataclass(frozen=True)
class Curves:
    times: tuple[float, ...]
    reliability: tuple[float, ...]
    unreliability: tuple[float, ...]
    density: tuple[float | None, ...]
    hazard: tuple[float | None, ...]


@dataclass(frozen=True)
class BLife:
    fraction: float
    time: float  # infinite when that fraction never fails


@dataclass(frozen=True)
class Indicators:
    """Values at `time`. Those that need a life are None, or empty, when nothing ages."""

    time: float
    reliability: float
    unreliability: float
    density: float | None = None
    hazard: float | None = None
    mttf: float | None = None
    deviation: float | None = None
    variance: float | None = None
    b_lives: tuple[BLife, ...] = ()
    age: float | None = None
    conditional_reliability: float | None = None  # for `time` more, having worked at `age`
    curves: Curves | None = None


def plain(values: ArrayLike) -> tuple[float, ...]:
    return tuple(np.asarray(values, dtype=float).tolist())


def known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


@np.errstate(all="ignore")
def hazard_from(unreliability: Array, reliability: Array) -> Array:
    """−ln R, taken from whichever of F and R has kept its digits."""
    return np.where(unreliability < 0.5, 0.0 - np.log1p(-unreliability), -np.log(reliability))


@np.errstate(all="ignore")
def curves(life: Life, times: Array) -> Curves:
    total, rate = life.cumulative_hazard(times), life.hazard(times)
    surviving = np.exp(-total)
    density = np.where(surviving > 0, rate * surviving, 0.0)
    return Curves(
        plain(times),
        plain(surviving),
        plain(-np.expm1(-total)),
        tuple(map(known, density.tolist())),
        tuple(map(known, rate.tolist())),
    )


def indicators(
    life: Life,
    time: float,
    age: float | None = None,
    *,
    timed: bool = True,
    points: int = CURVE_POINTS,
) -> Indicators:
    """Curves run until 95% have failed, and at least to `time`."""
    if not timed:
        fixed = float(life.cumulative_hazard(np.array([time]))[0])
        return Indicators(time, math.exp(-fixed), -math.expm1(-fixed))
    mean, variance, lives = life_figures(life, (*B_LIVES, 0.95))
    end = _rounded_up(max([time, *(t for t in lives if math.isfinite(t))]))
    now = curves(life, np.array([time]))
    return Indicators(
        time,
        now.reliability[0],
        now.unreliability[0],
        now.density[0],
        now.hazard[0],
        mean,
        None if variance is None else math.sqrt(variance),
        variance,
        tuple(BLife(*pair) for pair in zip(B_LIVES, lives, strict=False)),
        age,
        None if age is None else _conditional(life, time, age),
        curves(life, np.linspace(0, end, points)),
    )


def life_figures(
    life: Life, fractions: tuple[float, ...]
) -> tuple[float | None, float | None, tuple[float, ...]]:
    """The MTTF, the variance, and when each fraction has failed. No life is below 0."""
    if isinstance(life, Law) and life.unreliability(0.0) < _NOTABLE:
        return life.mean(), life.variance(), plain(life.quantile(fractions))
    survey = _survey(life)
    return *_moments(life, *survey), _quantiles(life, fractions, *survey)


def law_warnings(law: Law, name: str = "") -> tuple[str, ...]:
    failed, doubt = float(law.unreliability(0.0)), life_warning(law, name)
    doubts = (doubt,) if doubt else ()
    if not law.timed or failed < _NOTABLE:
        return doubts
    text = Message(
        "This distribution has %(share)s of the units failed at time 0. They count as "
        "lives of 0 h.",
        share=f"{100 * failed:.3g}%",
    )
    return (*doubts, Message("%(name)s: %(warning)s", name=name, warning=text) if name else text)


def _rounded_up(end: float) -> float:
    """Twelve round steps, so that a table of the curves reads well."""
    power = 10.0 ** math.floor(math.log10(end / 12))
    return (
        12
        * power
        * next(s for s in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10, 15) if 12 * s * power >= end)
    )


def _conditional(life: Life, time: float, age: float) -> float | None:
    before, after = life.cumulative_hazard(np.array([age, age + time])).tolist()
    return known(math.exp(min(before - after, 0.0)))


def _survey(life: Life) -> tuple[Array, Array]:
    """H at 0 and at each power of ten, until R is negligible."""
    times = np.concatenate([[0.0], _DECADES])
    totals = np.empty(0)
    for stop in (18, 26, len(times)):
        totals = np.concatenate([totals, life.cumulative_hazard(times[len(totals) : stop])])
        if totals[-1] > 200:
            break
    return times[: len(totals)], totals


@functools.cache
def _clenshaw_curtis(order: int) -> tuple[Array, Array]:
    """Nodes and weights on [0, 1]. The ends are nodes, so no step in R is missed."""
    nodes = -np.cos(np.pi * np.arange(order + 1) / order)
    exact = [0 if degree % 2 else 2 / (1 - degree**2) for degree in range(order + 1)]
    weights = np.linalg.solve(np.polynomial.chebyshev.chebvander(nodes, order).T, exact)
    return (nodes + 1) / 2, np.asarray(weights / 2, dtype=float)


def _moments(life: Life, times: Array, totals: Array) -> tuple[float, float | None]:
    """MTTF = ∫R and variance = 2∫tR − MTTF², halving panels until two rules agree.

    The variance is None where its integral reaches past the last of `times`.
    """
    surviving = np.exp(-totals)
    if not surviving[1]:
        return 0.0, 0.0
    tails = [times**power * surviving for power in (1, 2)]
    ended = [tail for tail in tails if tail[-1] <= 1e-14 * tail.max()]
    if not ended:
        return math.inf, math.inf
    tail = ended[-1]
    first = max(1, int(np.searchsorted(times, 1e-4 * (times * surviving).max())) - 1)
    last = int(np.flatnonzero(tail > 1e-14 * tail.max())[-1]) + 1
    edges = np.concatenate([[0.0], np.geomspace(times[first], times[last], 2 * (last - first) + 1)])
    starts, widths = edges[:-1], np.diff(edges)
    (nodes, fine), coarse = _clenshaw_curtis(16), _clenshaw_curtis(8)[1]
    sums = np.zeros(2)
    for halvings in range(31):
        t = starts[:, None] + widths[:, None] * nodes
        area = np.exp(-life.cumulative_hazard(t.ravel())).reshape(t.shape) * widths[:, None]
        both = np.stack([area, 2 * t * area])
        parts = both @ fine
        allowed = _TOLERANCE * (sums + parts.sum(axis=1))[:, None]
        rough = (np.abs(parts - both[:, :, ::2] @ coarse) > allowed).any(axis=0)
        rough &= halvings < 30 and len(starts) < 500  # a life found numerically is never smooth
        sums += parts[:, ~rough].sum(axis=1)
        if not rough.any():
            break
        half = widths[rough] / 2
        starts, widths = np.concatenate([starts[rough], starts[rough] + half]), np.tile(half, 2)
    variance = max(0.0, float(sums[1] - sums[0] ** 2))
    return float(sums[0]), variance if len(ended) == 2 else None


@np.errstate(all="ignore")
def _quantiles(
    life: Life, fractions: tuple[float, ...], times: Array, totals: Array
) -> tuple[float, ...]:
    """Narrows a bracket round each time tenfold at a step, and interpolates in the last."""
    wanted = -np.log1p(-np.array(fractions))
    rows = np.arange(len(wanted))
    grid, values = np.tile(times, (len(rows), 1)), np.tile(totals, (len(rows), 1))
    for step in range(7):
        above = np.clip((values < wanted[:, None]).sum(axis=1), 1, grid.shape[1] - 1)
        low, high = grid[rows, above - 1], grid[rows, above]
        if step < 6:
            grid = np.linspace(low, high, 11, axis=1)
            values = life.cumulative_hazard(grid.ravel()).reshape(grid.shape)
    before, after = values[rows, above - 1], values[rows, above]
    found = low + (high - low) * np.clip(np.nan_to_num((wanted - before) / (after - before)), 0, 1)
    return plain(np.where(totals[0] >= wanted, 0, np.where(totals[-1] < wanted, np.inf, found)))
