"""Availability of a system whose failed units are each repaired at once, and independently."""

import math
from dataclasses import dataclass

import numpy as np

from riskreg.engine.life import renewal
from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.indicators import CURVE_POINTS, Life, mean_life, plain
from riskreg.engine.life.rates import HOURS_PER_YEAR
from riskreg.engine.systems.formula import Unit
from riskreg.engine.systems.markov import Chain, TooManyStates
from riskreg.engine.systems.structure import Block, Diagram, places
from riskreg.engine.systems.system import System, law_of, series_parts
from riskreg.errors import InputError
from riskreg.i18n import Message

_INSTANT = 1e-9  # hours; stands for a repair time of 0, so that repair has a rate


@dataclass(frozen=True)
class Availability:
    point: float  # at the mission time
    point_unavailability: float
    steady: float
    steady_unavailability: float
    downtime_per_year: float  # hours
    failures_per_year: float
    mtbf: float | None  # the mean time up between two outages
    mean_down_time: float | None
    times: tuple[float, ...]
    curve: tuple[float, ...]  # unavailability, which keeps its digits
    shares: tuple[float, ...]  # of the outages that each variable sets off


@dataclass(frozen=True)
class Maintainability:
    """M(t) = 1 − exp(−t/MTTR)."""

    mttr: float
    observed: int  # how many repairs it is the mean of; 0 when predicted
    within_90: float  # hours in which 90% of repairs end
    times: tuple[float, ...]
    curve: tuple[float, ...]


@dataclass(frozen=True)
class _Outages:
    curve: Array
    down: float
    up: float
    frequency: float


def without_repair_time(diagram: Diagram) -> list[str]:
    parts = (diagram.part[key] for key in _counts(diagram))
    return [p.name for p in parts if p.repair_time is None and (not p.law or p.law.timed)]


def maintainability(diagram: Diagram) -> Maintainability | None:
    """MTTR = Σnλτ/Σnλ with λ = 1/MTTF, or the mean of the observed repairs."""
    observed = diagram.observed_repairs
    if observed:
        mttr: float | None = math.fsum(observed) / len(observed)
    else:
        mttr = None if without_repair_time(diagram) else _mttr(diagram, _counts(diagram))
    if mttr is None:
        return None
    shares = np.linspace(0, 5, CURVE_POINTS)
    curve = plain(-np.expm1(-shares))
    return Maintainability(mttr, len(observed), mttr * math.log(10), plain(mttr * shares), curve)


def availability(system: System, points: int = CURVE_POINTS) -> tuple[Availability, list[str]]:
    """The result and its warnings. Outages per hour are Σ Birnbaum(i)·frequency(i)."""
    diagram, warnings = system.diagram, list[str]()
    # Availability settles within a few repair times, so the early times are drawn closer.
    times = diagram.mission_time * np.linspace(0, 1, points) ** 2
    known: dict[tuple[object, ...], _Outages] = {}
    units = [_outages(system, unit, times, known, warnings) for unit in system.formula.units]
    down, up = np.array([u.down for u in units]), np.array([u.up for u in units])
    over_time = np.array([unit.curve for unit in units]).reshape(len(units), points)
    curve, working = system.solution.probability(over_time)
    lost, kept = (float(value[0]) for value in system.solution.probability(down, up))
    causes = system.solution.importance(0, down, up).birnbaum * [u.frequency for u in units]
    frequency = float(causes.sum())
    cycling = frequency > 0 and not any(p.law and p.law.probability for p in diagram.parts)
    result = Availability(
        float(working[0, -1]),
        float(curve[0, -1]),
        kept,
        lost,
        lost * HOURS_PER_YEAR,
        frequency * HOURS_PER_YEAR,
        kept / frequency if cycling else None,
        lost / frequency if cycling else None,
        plain(times),
        plain(curve[0]),
        plain(causes / (frequency or 1)),
    )
    return result, warnings


def _counts(diagram: Diagram) -> dict[str, int]:
    counts: dict[str, int] = {}
    for block in diagram.under(diagram.top):
        if block.kind == "part":
            counts[block.part] = max(block.units, counts.get(block.part, 0))
    return counts


def _mttr(diagram: Diagram, counts: dict[str, int]) -> float | None:
    laws = {key: law for key in counts if (law := law_of(diagram, key)).timed}
    rates = {key: counts[key] / renewal.mean_life(law) for key, law in laws.items()}
    total = math.fsum(rates.values())
    hours = math.fsum(rate * (diagram.part[key].repair_time or 0) for key, rate in rates.items())
    return hours / total if total else None


def _outages(
    system: System,
    unit: Unit,
    times: Array,
    known: dict[tuple[object, ...], _Outages],
    warnings: list[str],
) -> _Outages:
    system.budget.check_time()
    if unit.standby:
        return _standby(system, system.diagram.block[unit.standby], times, warnings)
    law, hours = law_of(system.diagram, unit.part), system.diagram.part[unit.part].repair_time
    if (key := (law, hours, unit.count)) not in known:
        known[key] = _in_series(law, hours or 0.0, unit.count, times)
    return known[key]


@np.errstate(divide="ignore")
def _in_series(law: Law, repair_time: float, count: int, times: Array) -> _Outages:
    if law.timed:
        curve = renewal.unavailability(law, repair_time, times)
        down, rate = renewal.steady_unavailability(law, repair_time), 1 / renewal.mean_life(law)
    else:
        curve, down, rate = law.unreliability(times), law["probability"], 0.0
    total = count * float(np.log1p(-down))
    curve = -np.expm1(count * np.log1p(-curve))
    return _Outages(curve, -math.expm1(total), math.exp(total), count * rate * math.exp(total))


def _standby(system: System, group: Block, times: Array, warnings: list[str]) -> _Outages:
    diagram = system.diagram
    members = zip(diagram.spares(group), system.members[group.key], strict=True)
    found = [_equivalent(diagram, member, life, group) for member, life in members]
    if not all(exact for _rates, exact in found):
        text = Message(
            "The availability of “%(name)s” is approximate: each member is taken as one unit "
            "with a constant rate of 1/MTTF and its mean repair time.",
            name=group.name,
        )
        warnings.append(text)
    try:
        chain = Chain.of(group, [rates for rates, _exact in found], repaired=True)
    except TooManyStates:
        text = Message("“%(name)s” has too many unlike units in standby.", name=group.name)
        raise InputError(text) from None
    steady, down = chain.steady(), 1 - chain.up
    figures = steady @ down, steady @ chain.up, steady @ chain.failing()
    return _Outages(
        np.minimum(chain.at(times) @ down, 1), *plain(np.minimum(figures, [1, 1, np.inf]))
    )


def _equivalent(
    diagram: Diagram, member: Block, life: Life, group: Block
) -> tuple[tuple[float, float], bool]:
    """A member's failure and repair rates, and whether they describe it exactly."""
    inside = {b.part: b.units for b in diagram.under(member.key) if b.kind == "part"}
    if not all(law_of(diagram, key).timed for key in inside):
        text = Message("“%(name)s” has a fixed probability in standby.", name=group.name)
        raise InputError(text)
    counts = series_parts(diagram, member) if places(member) == 1 else inside
    hours = {diagram.part[key].repair_time or 0.0 for key in inside}
    mean = renewal.mean_life(life) if isinstance(life, Law) else mean_life(life)
    repair_time = _mttr(diagram, counts or inside) or max(hours)
    exact = isinstance(life, Law) and life.kind == "exponential" and len(hours) == 1
    return (1 / max(mean, renewal.SHORTEST_LIFE), 1 / max(repair_time, _INSTANT)), exact
