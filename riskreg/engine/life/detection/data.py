"""The trials of an inspection study, and the settings of its analysis."""

import math
from dataclasses import dataclass

from riskreg.errors import InputError
from riskreg.i18n import _


@dataclass(frozen=True, slots=True)
class Observation:
    """`trials` looks at flaws of one size, or at sound parts if the size is 0."""

    size: float
    hits: int | None = None  # for sound parts, false calls
    trials: int = 1
    signal: float | None = None
    measured: float | None = None  # the size that the inspector reported
    inspector: str = ""

    def check(self, where: str = "") -> None:
        if not 0 <= self.size < math.inf or not 0 <= (self.measured or 0) < math.inf:
            raise InputError(_("a size must be 0 (a sound part) or more"), where)
        if self.trials < 1 or not 0 <= (self.hits or 0) <= self.trials:
            raise InputError(_("the hits must lie between 0 and the number of trials"), where)
        if not math.isfinite(self.signal or 0):
            raise InputError(_("the signal is not a number"), where)
        if self.hits is None and self.signal is None and self.measured is None:
            raise InputError(_("there is neither a hit or miss nor a signal"), where)


@dataclass(frozen=True)
class PodSettings:
    threshold: float | None = None  # the signal that counts as a hit; selects the signal model
    floor: float | None = None  # signals at or below it are lost in noise
    saturation: float | None = None  # signals at or above it are off the scale
    log_size: bool = True  # for the signal model; hit/miss is always in ln a
    log_signal: bool = True
    fit_smallest: bool = False  # hit/miss: a size below which nothing is found
    fit_ceiling: bool = False  # hit/miss: a POD that levels off below 1
    size_of_interest: float | None = None
    least_pod: float = 0.8  # the acceptance zone for inspectors
    most_false_alarms: float = 0.2
    repeats: tuple[float, ...] = ()  # the PODs of inspections of the same part
    unit: str = ""  # of size; a label only
