"""One component's life distribution with its stress corrections, and its indicators."""

import math
from dataclasses import dataclass

from riskreg.engine.life import renewal
from riskreg.engine.life.distributions import Law
from riskreg.engine.life.indicators import Indicators, indicators, law_warnings
from riskreg.engine.life.stress import Correction, Stress, correction


@dataclass(frozen=True)
class FailureData:
    law: Law
    stresses: tuple[Stress, ...]
    repair_time: float | None
    time: float
    age: float | None = None


@dataclass(frozen=True)
class FailureResult:
    data: FailureData
    corrections: tuple[Correction, ...]
    factor: float
    law: Law  # corrected
    indicators: Indicators
    availability: float | None  # MTTF/(MTTF + MTTR)
    warnings: tuple[str, ...]


def analyse_failure(data: FailureData) -> FailureResult:
    corrections = tuple(map(correction, data.stresses))
    factor = math.prod((found.factor for found in corrections), start=1.0)
    law, availability = data.law.accelerated(factor), None
    if law.timed and data.repair_time is not None:
        availability = 1 - renewal.steady_unavailability(law, data.repair_time)
    found = indicators(law, data.time, data.age, timed=law.timed)
    return FailureResult(data, corrections, factor, law, found, availability, law_warnings(law))
