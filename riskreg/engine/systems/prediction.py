"""Parts-count prediction: every part is needed, so λ = Σ quantity × rate × ΠK."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life import ranges
from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.indicators import Indicators, indicators, law_warnings
from riskreg.engine.systems.maintainability import repair_figures
from riskreg.errors import InputError
from riskreg.i18n import Message, _

_MOST_UNITS = 10**15


@dataclass(frozen=True)
class Item:
    """`parent` is the position of an earlier item. Figures are for one unit.

    An assembly's own figure stands for the whole of it; without one, its parts are added up.
    """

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
    rate: float | None  # of all the units; None if they, or one of their parts, have no data
    share: float | None
    counted: bool  # False inside an assembly that has a distribution of its own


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
    """The life of so many units of each distribution, all of which must work."""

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
    units, counted, holders = _units(items), _counted(items), {item.parent for item in items}
    laws = [item.law and item.law.accelerated(item.factor) for item in items]
    own = [n * law.average_rate(time) if law else None for law, n in zip(laws, units, strict=True)]
    if math.inf in own:
        raise InputError(_("is certain to fail"), items[own.index(math.inf)].name)
    rates, counts, lines = _rolled_up(items, own), law_counts(items), []
    rate = rates[0]
    for item, n, mine, counts_too in zip(items, units, rates, counted, strict=True):
        share = mine / rate if rate and mine is not None and counts_too else None
        lines.append(
            Line(n, item.law.average_rate(time) if item.law else None, mine, share, counts_too)
        )
    own = [mine if used else None for mine, used in zip(own, counted, strict=True)]
    constant = all(law.kind == "exponential" for law in counts)
    timed = any(law.timed for law in counts)
    covering = [item for at, item in enumerate(items) if item.law and at in holders and counted[at]]
    return PredictionResult(
        prediction,
        rate is not None,
        missing_data(items),
        tuple(lines),
        math.fsum(filter(None, own)),
        rate,
        None if rate is None else 1 / rate if rate else math.inf,
        constant,
        None if rate is None else indicators(Series(counts), time, timed=timed),
        *_repair(items),
        total(items, "cost"),
        total(items, "weight"),
        total(items, "volume"),
        _warnings(covering, constant)
        + tuple(
            text
            for name, law, used in zip(labels(items), laws, counted, strict=True)
            if law and used
            for text in law_warnings(law, name)
        ),
    )


def law_counts(items: tuple[Item, ...]) -> Counter[Law]:
    """How many units follow each distribution, corrections applied."""
    counts: Counter[Law] = Counter()
    for _item, law, units in _counted_laws(items):
        counts[law] += units
    return counts


def _counted_laws(items: tuple[Item, ...]) -> Iterator[tuple[Item, Law, int]]:
    for item, units, counted in zip(items, _units(items), _counted(items), strict=True):
        if item.law and counted:
            yield item, item.law.accelerated(item.factor), units


def missing_data(items: tuple[Item, ...]) -> tuple[str, ...]:
    holders, counted = {item.parent for item in items}, _counted(items)
    ends = [
        at for at, item in enumerate(items) if counted[at] and at not in holders and not item.law
    ]
    names = labels(items) if ends else []
    return tuple(names[at] for at in ends)


def labels(items: tuple[Item, ...]) -> list[str]:
    """Each item's name and reference, and its parent's where that does not tell it apart."""
    names = [_label(item) for item in items]
    counts = Counter(names)
    return [
        f"{name} ({names[item.parent]})" if counts[name] > 1 and item.parent is not None else name
        for name, item in zip(names, items, strict=True)
    ]


def total(items: tuple[Item, ...], figure: str) -> float | None:
    """The cost, weight or volume of one product; None if that of any part is unknown."""
    each = (getattr(item, figure) for item in items)
    return _rolled_up(items, [v and n * v for v, n in zip(each, _units(items), strict=True)])[0]


def unreliability(items: tuple[Item, ...], time: float) -> float | None:
    if missing_data(items):
        return None
    return -math.expm1(-Series(law_counts(items)).cumulative_hazard(time))


def mean_repair_time(items: tuple[Item, ...]) -> float | None:
    """The product's own, or Σnλτ/Σnλ over its parts."""
    return items[0].repair_time if items[0].law else _repair(items)[0]


def _counted(items: tuple[Item, ...]) -> list[bool]:
    counted: list[bool] = []
    for item in items:
        counted.append(item.parent is None or (counted[item.parent] and not items[item.parent].law))
    return counted


def _label(item: Item) -> str:
    return f"{item.name} ({item.reference})" if item.reference else item.name


def _units(items: tuple[Item, ...]) -> list[int]:
    units: list[int] = []
    for item in items:
        units.append(1 if item.parent is None else item.quantity * units[item.parent])
        if units[-1] > _MOST_UNITS:
            raise InputError(_("the quantities multiply to more than 10¹⁵"), item.name)
    return units


def _rolled_up(items: tuple[Item, ...], own: list[float | None]) -> list[float | None]:
    below: dict[int | None, list[float | None]] = {}
    totals = list(own)
    for at in reversed(range(len(items))):
        if own[at] is None and (parts := below.get(at)) and None not in parts:
            totals[at] = math.fsum(filter(None, parts))
        below.setdefault(items[at].parent, []).append(totals[at])
    return totals


def _repair(items: tuple[Item, ...]) -> tuple[float | None, float | None]:
    """The MTTR and A = MTBF/(MTBF + MTTR), in the long run. A fixed probability leaves no A."""
    if missing_data(items):
        return None, None
    units = [(law, n, item.repair_time) for item, law, n in _counted_laws(items)]
    rate, mttr = repair_figures(units)
    if mttr is None or any(law.probability for law, _n, _hours in units):
        return mttr, None
    return mttr, 1 / (1 + rate * mttr)


def _warnings(covering: list[Item], constant: bool) -> tuple[str, ...]:
    found = []
    if not constant:
        text = Message(
            "Some parts have no constant rate. Their rates, and so the total, are averages "
            "over this mission. R(t), the MTTF, the MTTR and availability follow their own "
            "distributions."
        )
        found.append(text)
    if covering:
        text = Message(
            "These assemblies have a failure model of their own, which stands for all their "
            "parts, so those are not added: %(names)s.",
            names=", ".join(item.name for item in covering[:10]),
        )
        found.append(text)
    return tuple(found)
