"""Parts-count prediction: every part is needed, so λ = Σ quantity × rate × ΠK."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life import ranges
from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.indicators import Indicators, indicators
from riskreg.errors import InputError
from riskreg.i18n import Message, _

_MOST_UNITS = 10**15


@dataclass(frozen=True)
class Item:
    """`parent` is the position of an earlier item. Figures are for one unit, without its parts."""

    name: str
    parent: int | None = None
    quantity: int = 1
    law: Law | None = None  # before its corrections
    factor: float = 1.0
    repair_time: float | None = None
    cost: float | None = None
    weight: float | None = None
    volume: float | None = None
    reference: str = ""
    source: str = ""


@dataclass(frozen=True)
class Prediction:
    """The first item is the product. Results are for one of it."""

    items: tuple[Item, ...]
    mission_time: float

    def __post_init__(self) -> None:
        ranges.positive(self, "mission_time")


@dataclass(frozen=True)
class Line:
    """Rates are per hour, averaged over the mission where they are not constant."""

    units: int  # in the whole product
    base_rate: float | None  # of one unit, before corrections
    own_rate: float | None  # of all the units, without their parts
    rate: float | None  # with their parts; None if one of those has no data
    share: float | None


@dataclass(frozen=True)
class PredictionResult:
    """While data are `missing`, all that is known is that the rate is at least `known_rate`."""

    prediction: Prediction
    complete: bool
    missing: tuple[str, ...]
    lines: tuple[Line, ...]
    known_rate: float
    rate: float | None
    mtbf: float | None  # 1/rate
    constant: bool  # whether every rate is
    indicators: Indicators | None
    mttr: float | None
    availability: float | None
    cost: float | None
    weight: float | None
    volume: float | None
    warnings: tuple[str, ...]


class Series:
    """The life of so many units of each law, all of which must work."""

    def __init__(self, counts: Counter[Law]) -> None:
        self._rate = math.fsum(law["rate"] * n for law, n in counts.items())
        self._others = [(law, n) for law, n in counts.items() if law.rate is None]

    def cumulative_hazard(self, time: ArrayLike) -> Array:
        constant = self._rate * np.asarray(time, dtype=float)
        return sum((n * law.cumulative_hazard(time) for law, n in self._others), constant)

    def hazard(self, time: ArrayLike) -> Array:
        constant = np.full(np.shape(time), self._rate)
        return sum((n * law.hazard(time) for law, n in self._others), constant)


def predict(prediction: Prediction) -> PredictionResult:
    items, time = prediction.items, prediction.mission_time
    units, holders = _units(items), {item.parent for item in items}
    laws = [item.law and item.law.accelerated(item.factor) for item in items]
    own = [law and n * law.average_rate(time) for law, n in zip(laws, units, strict=True)]
    rolled = _rolled_up(items, own, add=True)
    known, rate = math.fsum(filter(None, own)), rolled[0]
    if not math.isfinite(known):
        raise InputError(_("is certain to fail"), items[own.index(max(filter(None, own)))].name)
    lines = tuple(
        Line(
            n,
            item.law and item.law.average_rate(time),
            mine,
            total,
            total / rate if rate and total is not None else None,
        )
        for item, n, mine, total in zip(items, units, own, rolled, strict=True)
    )
    counts: Counter[Law] = Counter()
    for law, n in zip(laws, units, strict=True):
        if law:
            counts[law] += n
    timed = any(law.timed for law in counts)
    constant = all(law.kind == "exponential" for law in counts)
    mttr = _mttr(items, own) if rate else None
    return PredictionResult(
        prediction,
        rate is not None,
        tuple(_label(item) for at, item in enumerate(items) if not item.law and at not in holders),
        lines,
        known,
        rate,
        None if rate is None else 1 / rate if rate else math.inf,
        constant,
        None if rate is None else indicators(Series(counts), time, timed=timed),
        mttr,
        1 / (1 + rate * mttr) if rate and mttr is not None else None,
        _total(items, units, "cost"),
        _total(items, units, "weight"),
        _total(items, units, "volume"),
        _warnings([item for at, item in enumerate(items) if item.law and at in holders], constant),
    )


def _label(item: Item) -> str:
    return f"{item.name} ({item.reference})" if item.reference else item.name


def _units(items: tuple[Item, ...]) -> list[int]:
    units: list[int] = []
    for item in items:
        units.append(1 if item.parent is None else item.quantity * units[item.parent])
        if units[-1] > _MOST_UNITS:
            raise InputError(_("the quantities multiply to more than 10¹⁵"), item.name)
    return units


def _rolled_up(items: tuple[Item, ...], own: list[float | None], add: bool) -> list[float | None]:
    """Each item with its parts. Its own figure is added to theirs, or else stands for them."""
    below: dict[int | None, list[float | None]] = {}
    totals = list(own)
    for at in reversed(range(len(items))):
        if (parts := below.get(at)) and (add or own[at] is None):
            whole = math.fsum(filter(None, [own[at], *parts]))
            totals[at] = None if None in parts else whole
        below.setdefault(items[at].parent, []).append(totals[at])
    return totals


def _total(items: tuple[Item, ...], units: list[int], name: str) -> float | None:
    each = (getattr(item, name) for item in items)
    own = [value and n * value for value, n in zip(each, units, strict=True)]
    return _rolled_up(items, own, add=False)[0]


def _mttr(items: tuple[Item, ...], rates: list[float | None]) -> float | None:
    """Σnλτ/Σnλ."""
    failing = [(rate, item.repair_time) for item, rate in zip(items, rates, strict=True) if rate]
    if any(hours is None for _rate, hours in failing):
        return None
    total = math.fsum(rate for rate, _hours in failing)
    return math.fsum(rate * (hours or 0) for rate, hours in failing) / total


def _warnings(doubled: list[Item], constant: bool) -> tuple[str, ...]:
    found = []
    if not constant:
        text = Message(
            "Some parts have no constant rate. Their rates, and so the total and the MTBF, are "
            "averages over this mission; R(t) and the MTTF follow their own laws."
        )
        found.append(text)
    if doubled:
        text = Message(
            "These assemblies have a failure model of their own, which is added to that of "
            "their parts: %(names)s.",
            names=", ".join(item.name for item in doubled[:10]),
        )
        found.append(text)
    return tuple(found)
