"""Stages in series, each a number of like units in active redundancy."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from riskreg.engine.life import ranges
from riskreg.engine.life.distributions import Array
from riskreg.engine.life.indicators import hazard_from
from riskreg.errors import InputError
from riskreg.i18n import Message, _

MAX_UNITS = 1000  # in one stage
Aim = Literal[
    "reliability_for_count",
    "reliability_for_cost",
    "count_for_target",
    "cost_for_target",
    "expansion",
]
RESOURCES = ("cost", "weight", "volume")


@dataclass(frozen=True)
class Stage:
    """Figures are for one unit. The stage works while `needed` of its units do."""

    name: str
    unreliability: float | None
    cost: float | None = None
    weight: float | None = None
    volume: float | None = None
    needed: int = 1
    min_units: int | None = None
    max_units: int | None = None
    grows: bool = False  # in an expansion, each addition brings one more of this stage in series

    def __post_init__(self) -> None:
        ranges.probability(self, "unreliability")
        ranges.not_negative(self, *RESOURCES)
        ranges.positive(self, "needed", "min_units", "max_units")
        for name in ("needed", "min_units", "max_units"):
            if (getattr(self, name) or 0) > MAX_UNITS:
                raise InputError(_("at most %(most)s units a stage") % {"most": MAX_UNITS}, name)
        if self.max_units and self.fewest > self.max_units:
            message = _("needs %(k)s of %(n)s, but k cannot be greater than n")
            raise InputError(message % {"k": self.fewest, "n": self.max_units}, "max_units")

    @property
    def fewest(self) -> int:
        return max(self.needed, self.min_units or 1)

    def loss(self, units: Array) -> Array:
        """−ln R of the stage, which adds up along a series."""
        from scipy.special import betainc

        q, spare = self.unreliability or 0.0, units - self.needed + 1
        return hazard_from(betainc(spare, self.needed, q), betainc(self.needed, spare, 1 - q))


@dataclass(frozen=True)
class Allocation:
    """Every limit that is given holds, whatever the aim."""

    stages: tuple[Stage, ...]
    aim: Aim
    target: float | None = None
    max_units: int | None = None
    max_cost: float | None = None
    max_weight: float | None = None
    max_volume: float | None = None
    mission_time: float | None = None  # h, over which the stages' reliabilities hold

    def __post_init__(self) -> None:
        ranges.fraction(self, "target")
        ranges.positive(self, "max_units", "max_cost", "max_weight", "max_volume")
        wanted = {"reliability_for_count": "max_units", "reliability_for_cost": "max_cost"}
        ranges.given(self, _("this aim needs it"), wanted.get(self.aim, "target"))

    @property
    def allowed_loss(self) -> float:
        """−ln of the target, with room for the rounding of a target that is met exactly."""
        return -math.log(self.target or 1.0) * (1 + 1e-12) + 2e-16

    def limit(self, resource: str) -> float | None:
        limit: float | None = getattr(self, f"max_{resource}")
        return limit

    def missing(self) -> tuple[str, ...]:
        if not self.stages:
            raise InputError(_("add at least one stage"))
        costed = self.aim == "cost_for_target" or self.max_cost
        found = []
        for stage in self.stages:
            name = stage.name
            if stage.unreliability == 1:
                raise InputError(_("its reliability is 0, so the system can never work"), name)
            wanted = [
                (True, stage.unreliability, Message("%(name)s has no failure data", name=name)),
                (costed, stage.cost, Message("%(name)s has no cost", name=name)),
                (self.max_weight, stage.weight, Message("%(name)s has no weight", name=name)),
                (self.max_volume, stage.volume, Message("%(name)s has no volume", name=name)),
            ]
            found += [text for needed, value, text in wanted if needed and value is None]
        return tuple(found)


@dataclass(frozen=True)
class Plan:
    """A total is None when a stage lacks that figure."""

    units: tuple[int, ...]
    stage_reliability: tuple[float, ...]
    reliability: float
    unreliability: float
    cost: float | None
    weight: float | None
    volume: float | None

    @classmethod
    def of(cls, stages: tuple[Stage, ...], units: list[int], losses: list[float]) -> "Plan":
        def total(resource: str) -> float | None:
            each = [getattr(stage, resource) for stage in stages]
            return None if None in each else round(float(np.dot(each, units)), 12)

        loss, own = math.fsum(losses), tuple(math.exp(-loss) for loss in losses)
        return cls(tuple(units), own, math.exp(-loss), -math.expm1(-loss), *map(total, RESOURCES))


@dataclass(frozen=True)
class Level:
    """The reliability of the plain series with everything `copies` times over."""

    copies: int
    element_active: float
    system_active: float
    element_cold: float
    system_cold: float


@dataclass(frozen=True)
class Point:
    amount: float  # the cost, the units in all, or the units added, according to the aim
    plan: Plan


@dataclass(frozen=True)
class AllocationResult:
    """While a figure is `missing`, the result is incomplete and has no plan."""

    allocation: Allocation
    missing: tuple[str, ...] = ()
    best: Plan | None = None
    curve: tuple[Point, ...] = ()
    levels: tuple[Level, ...] = ()
    added: int | None = None  # in an expansion
    limited_by: str = ""  # which ends at the target, cost, weight, volume or units
    warnings: tuple[str, ...] = ()
    cut_short: bool = False  # the time limit left points out of the curve
