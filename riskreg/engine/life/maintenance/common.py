"""What the maintenance decisions share."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.indicators import CURVE_POINTS, plain
from riskreg.errors import InputError
from riskreg.i18n import Message, _


@dataclass(frozen=True)
class Curve:
    x: tuple[float, ...]
    y: tuple[float, ...]


def sample(function: Callable[[Array], Array], start: float, end: float) -> Curve:
    x = np.linspace(start, end, CURVE_POINTS)
    return Curve(plain(x), plain(function(x)))


def check_law(law: Law) -> None:
    if not law.timed:
        raise InputError(_("a fixed probability says nothing of time; use a life law or a rate"))
    if law.kind != "exponential" and not (law.quantile(0.5) > 0 and law.mean() != math.inf):
        raise InputError(_("this law has no usable mean life"))


def law_warnings(law: Law) -> tuple[str, ...]:
    dead = float(law.unreliability(0.0))
    if not law.timed or dead < 1e-3:
        return ()
    text = Message(
        "This law has %(share)s of the units failed at time 0.", share=f"{100 * dead:.3g}%"
    )
    return (text,)


def time_in_service(law: Law, ages: Array) -> Array:
    """∫₀ᵀR in closed form: the mean time that a unit runs when it is retired at age T."""
    from scipy import special

    if law.kind == "exponential":
        return law.unreliability(ages) / law["rate"] if law.rate else ages

    def integral(t: Array) -> Array:  # E[min(life, t)]
        if law.kind == "weibull":
            share = special.gammainc(1 / law["shape"], law.cumulative_hazard(t))
            mean = (law.mean() or 0) - law["location"]
            return np.asarray(np.minimum(t, law["location"]) + mean * share)
        if law.kind == "normal":
            below = law["mu"] * law.unreliability(t) - law["sigma"] ** 2 * law.density(t)
        else:
            with np.errstate(divide="ignore"):
                z = (np.log(t) - law["mu"]) / law["sigma"]
            below = law.mean() * special.ndtr(z - law["sigma"])
        return np.asarray(below + t * law.reliability(t))

    return integral(ages) - integral(np.zeros(1))


def lowest(function: Callable[[Array], Array], grid: Array) -> tuple[float, float]:
    """Where `function` is least, and its value: the best of a sorted grid, then closer grids."""
    for _step in range(10):
        values = np.nan_to_num(function(grid), nan=np.inf, posinf=np.inf)
        at = int(values.argmin())
        best = float(grid[at]), float(values[at])
        around = grid[max(at - 1, 0)], grid[min(at + 1, len(grid) - 1)]
        grid = np.unique([best[0], *np.linspace(*around, 20)])
    return best


def ages_of(law: Law) -> Array:
    """Ages that cover the law from its first failures to its last."""
    fractions = 1 / (1 + np.exp(-np.linspace(-36, 20, 600)))
    ages = np.append(law.quantile(fractions), law["location"])
    return np.unique(ages[(ages > 0) & np.isfinite(ages)])
