"""Availability of a system whose failed units are each repaired at once, and independently."""

import contextlib
import functools
import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from riskreg.engine.life import renewal
from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.indicators import CURVE_POINTS, Life, plain
from riskreg.engine.life.rates import HOURS_PER_YEAR
from riskreg.engine.systems.markov import Chain, Member, TooManyStates, long_run
from riskreg.engine.systems.semi_markov import long_run_chain
from riskreg.engine.systems.structure import Block, Diagram, places
from riskreg.engine.systems.system import System, law_of, series_parts
from riskreg.errors import InputError
from riskreg.i18n import Message

_INSTANT = 1e-9  # hours; stands for a repair time of 0, so that repair has a rate
_Units = tuple[Law, int, float]  # a distribution, its number of units, and their repair time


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
    shares: tuple[float, ...]  # of the outages that each variable causes


@dataclass(frozen=True)
class _Outages:
    curve: Array
    down: float
    up: float
    frequency: float


def availability(system: System, points: int = CURVE_POINTS) -> tuple[Availability, list[str]]:
    """The result and its warnings."""
    diagram, warnings = system.diagram, list[str]()
    # Availability settles within a few repair times, so the early times are drawn closer.
    times = diagram.mission_time * np.linspace(0, 1, points) ** 2
    units = _outages(system, times, warnings)
    over_time = np.array([unit.curve for unit in units]).reshape(len(units), points)
    curve, working = system.solution.probability(over_time)
    down, up, causes = _long_run(system, units)
    frequency = float(causes.sum())
    cycling = frequency > 0 and not any(p.law and p.law.probability for p in diagram.parts)
    result = Availability(
        float(working[0, -1]),
        float(curve[0, -1]),
        up,
        down,
        down * HOURS_PER_YEAR,
        frequency * HOURS_PER_YEAR,
        up / frequency if cycling else None,
        down / frequency if cycling else None,
        plain(times),
        plain(curve[0]),
        plain(causes / (frequency or 1)),
    )
    return result, warnings


def _long_run(system: System, units: list[_Outages]) -> tuple[float, float, Array]:
    """1 − A, A, and the outages an hour that each variable causes: Birnbaum(i)·frequency(i)."""
    p, q = np.array([unit.down for unit in units]), np.array([unit.up for unit in units])
    down, up = (float(value[0]) for value in system.solution.probability(p, q))
    return down, up, system.solution.importance(0, p, q).birnbaum * [u.frequency for u in units]


def _outages(system: System, times: Array, warnings: list[str]) -> list[_Outages]:
    diagram, found = system.diagram, []
    in_series = functools.cache(functools.partial(_in_series, times))
    for unit in system.formula.units:
        system.budget.check_time()
        if unit.standby:
            found.append(_standby(system, diagram.block[unit.standby], times, warnings))
        else:
            hours = diagram.part[unit.part].repair_time or 0.0
            found.append(in_series(law_of(diagram, unit.part), hours, unit.count))
    return found


@np.errstate(divide="ignore")
def _in_series(times: Array, law: Law, repair_time: float, count: int) -> _Outages:
    if law.timed:
        curve = renewal.unavailability(law, repair_time, times)
        down, rate = renewal.steady_unavailability(law, repair_time), 1 / renewal.mean_life(law)
    else:
        curve, down, rate = law.unreliability(times), law["probability"], 0.0
    total = count * float(np.log1p(-down))
    curve = -np.expm1(count * np.log1p(-curve))
    return _Outages(curve, -math.expm1(total), math.exp(total), count * rate * math.exp(total))


def _standby(system: System, group: Block, times: Array, warnings: list[str]) -> _Outages:
    blocks = zip(system.diagram.spares(group), system.members[group.key], strict=True)
    contents = [_contents(system.diagram, block, life, group) for block, life in blocks]
    trains = [
        tuple((law, n) for law, n, _hours in units if law.mean() != math.inf) for units in contents
    ]
    ageing = [train for train in trains if any(law.rate is None for law, _count in train)]
    members = [
        Member(_modes(units), 1 + ageing.index(train) if train in ageing else 0)
        for units, train in zip(contents, trains, strict=True)
    ]
    chain, kept = _chain(group, members)
    exact = kept == members and all(isinstance(life, Law) for life in system.members[group.key])
    if ageing and all(trains):
        chain = long_run_chain(chain, dict(zip(kept, trains, strict=True)))
    if ageing or not exact:
        warnings.append(_approximate(group.name, only_early=exact and all(trains)))
    steady, down = long_run(chain.rates), 1 - chain.up
    figures = steady @ down, steady @ chain.up, steady @ chain.failing()
    return _Outages(
        np.minimum(chain.at(times) @ down, 1), *plain(np.minimum(figures, [1, 1, np.inf]))
    )


def _contents(diagram: Diagram, member: Block, life: Life, group: Block) -> list[_Units]:
    """What can fail in a standby member. One with spares of its own counts as a single unit."""
    if not all(law_of(diagram, b.part).timed for b in diagram.under(member.key) if b.part):
        text = Message("“%(name)s” has a fixed probability in standby.", name=group.name)
        raise InputError(text)
    counts = {member.part: 1} if places(member) > 1 else series_parts(diagram, member)
    found = [
        (law_of(diagram, part), count, diagram.part[part].repair_time or 0.0)
        for part, count in (counts or {}).items()
    ]
    if counts is None and isinstance(life, System):
        down, up, causes = _long_run(life, _outages(life, np.zeros(1), []))
        if frequency := float(causes.sum()):
            found = [(Law("exponential", rate=frequency / up), 1, down / frequency)]
    return found


def _modes(contents: list[_Units]) -> tuple[tuple[float, float], ...]:
    rates: dict[float, float] = defaultdict(float)  # by repair time
    for law, count, hours in contents:
        rates[max(hours, _INSTANT)] += count / renewal.mean_life(law)
    modes = sorted((rate, 1 / hours) for hours, rate in rates.items())
    return tuple(modes or [(0.0, 1 / _INSTANT)])


def _chain(group: Block, members: list[Member]) -> tuple[Chain, list[Member]]:
    """The chain and its members. If it is too large, each gets one repair time, the mean."""
    for tried in (members, [member.merged() for member in members]):
        with contextlib.suppress(TooManyStates):
            return Chain.of(group, tried, repaired=True), tried
    raise InputError(Message("“%(name)s” has too many unlike units in standby.", name=group.name))


def _approximate(name: str, *, only_early: bool) -> str:
    if only_early:
        return Message(
            "The point availability of “%(name)s” is approximate, as is its curve: they "
            "take the long-run failure rates from the start. The steady figures follow the "
            "units' own distributions.",
            name=name,
        )
    return Message(
        "The availability of “%(name)s” is approximate: each of its trains or groups is taken to "
        "start every turn in its average state.",
        name=name,
    )
