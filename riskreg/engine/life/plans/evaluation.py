"""MTBF and its chi-square bounds from a censored or truncated test."""

import math
from dataclasses import dataclass

import scipy

from riskreg.engine.life.inference.bounds import check_confidence
from riskreg.errors import InputError
from riskreg.i18n import Message, _

FIT = 1e-9  # per hour


@dataclass(frozen=True)
class Trial:
    """A test of `units`, stopped at `duration` (truncated) or, with none, at the last failure."""

    units: int
    failure_times: tuple[float, ...] = ()
    duration: float | None = None
    replaced: bool = False
    confidence: float = 0.9
    acceleration: float = 1.0


@dataclass(frozen=True)
class Evaluation:
    """Times are in use: those of the test times the acceleration factor."""

    trial: Trial
    total_time: float
    mtbf: float | None
    bounds: tuple[float, float] | None  # two-sided; None with no failures
    at_least: float  # one-sided
    freedom: int  # of the lower bounds
    warnings: tuple[str, ...] = ()

    @property
    def fit_at_most(self) -> float:
        return 1 / self.at_least / FIT


def chi_square(p: float, freedom: int) -> float:
    return 2 * float(scipy.special.gammaincinv(freedom / 2, p))


def check_positive(*values: float | None) -> None:
    if not all(value is None or 0 < value < math.inf for value in values):
        raise InputError(_("Units, times, MTBFs and factors must be above 0."))


def total_time(trial: Trial) -> float:
    """N·t_stop if failed units are replaced; else Σtᵢ + (N − r)·t_stop."""
    times = trial.failure_times
    check_positive(trial.units, trial.duration, trial.acceleration, *times)
    if trial.duration is None and not times:
        raise InputError(_("A test with no failures needs its duration."))
    stop = max(times) if trial.duration is None else trial.duration
    if times and max(times) > stop:
        raise InputError(_("A failure comes after the end of the test."))
    if trial.replaced:
        return trial.acceleration * trial.units * stop
    if len(times) > trial.units:
        raise InputError(_("There are more failures than units, and none was replaced."))
    return trial.acceleration * (math.fsum(times) + (trial.units - len(times)) * stop)


def evaluate(trial: Trial) -> Evaluation:
    """MTBF = T/r, between 2T/χ²(2r, or 2r + 2 if truncated) and 2T/χ²(2r)."""
    check_confidence(trial.confidence)
    total, r = total_time(trial), len(trial.failure_times)
    freedom = 2 * r if trial.duration is None else 2 * r + 2
    at_least = 2 * total / chi_square(trial.confidence, freedom)
    if not r:
        note = Message("With no failures the MTBF has no estimate, only a lower bound.")
        return Evaluation(trial, total, None, None, at_least, freedom, (note,))
    tail = (1 - trial.confidence) / 2
    bounds = 2 * total / chi_square(1 - tail, freedom), 2 * total / chi_square(tail, 2 * r)
    return Evaluation(trial, total, total / r, bounds, at_least, freedom)
