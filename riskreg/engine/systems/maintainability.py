"""How long repairs take."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from riskreg.engine.life import renewal
from riskreg.engine.life.distributions import Law
from riskreg.engine.life.indicators import CURVE_POINTS, plain
from riskreg.engine.systems.structure import Diagram, Part


@dataclass(frozen=True)
class Maintainability:
    """M(t) = 1 − exp(−t/MTTR)."""

    mttr: float
    observed: int  # how many repairs it is the mean of; 0 when predicted
    within_90: float  # hours in which 90% of repairs end
    times: tuple[float, ...]
    curve: tuple[float, ...]


def repair_figures(
    units: Iterable[tuple[Law, int, float | None]],
) -> tuple[float, float | None]:
    """Σnλ and the MTTR, Σnλτ/Σnλ, for n units of each distribution that take τ to repair.

    λ is the long-run rate, 1/MTTF. The MTTR is None if nothing fails or a τ is unknown.
    """
    rates = [(n / renewal.mean_life(law), hours) for law, n, hours in units if law.timed]
    total = math.fsum(rate for rate, _hours in rates)
    if not total or any(rate and hours is None for rate, hours in rates):
        return total, None
    return total, math.fsum(rate * (hours or 0) for rate, hours in rates) / total


def without_repair_time(diagram: Diagram) -> list[str]:
    return [p.name for p in _counts(diagram) if p.repair_time is None and p.law and p.law.timed]


def maintainability(diagram: Diagram) -> Maintainability | None:
    """From the mean of the observed repairs, or else from the parts."""
    if observed := diagram.observed_repairs:
        mttr: float | None = math.fsum(observed) / len(observed)
    else:
        counts = _counts(diagram).items()
        _rate, mttr = repair_figures((p.law, n, p.repair_time) for p, n in counts if p.law)
    if mttr is None:
        return None
    shares = np.linspace(0, 5, CURVE_POINTS)
    curve = plain(-np.expm1(-shares))
    return Maintainability(mttr, len(observed), mttr * math.log(10), plain(mttr * shares), curve)


def _counts(diagram: Diagram) -> dict[Part, int]:
    counts: dict[str, int] = {}
    for block in diagram.under(diagram.top):
        if block.kind == "part":
            counts[block.part] = max(block.units, counts.get(block.part, 0))
    return {diagram.part[key]: count for key, count in counts.items()}
