"""Inspection results that need no fit: rates, the ROC curve, sizing error, repetition."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from riskreg.engine.life.detection.data import Observation
from riskreg.engine.life.empirical import thinned
from riskreg.errors import InputError
from riskreg.i18n import _


@dataclass(frozen=True)
class Rate:
    """calls/trials, with Clopper-Pearson bounds, each one-sided at 95%."""

    calls: int
    trials: int
    value: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Roc:
    points: tuple[tuple[float, float], ...]  # false-alarm rate, POD
    area: float
    signal_to_noise: float | None  # mean signal of flaws over that of sound parts


@dataclass(frozen=True)
class SizingError:
    """Statistics of measured size minus true size."""

    count: int
    bias: float
    scatter: float
    rms: float
    undersizing: float  # a new measurement falls short by more than this once in twenty times
    points: tuple[tuple[float, float], ...]  # true, measured


@dataclass(frozen=True)
class Repeated:
    pods: tuple[float, ...]
    lower: float  # the inspections miss the same flaws
    upper: float  # they miss independently


def rate(observations: Sequence[Observation]) -> Rate | None:
    called = [o for o in observations if o.hits is not None]
    k, n = sum(o.hits or 0 for o in called), sum(o.trials for o in called)
    if not n:
        return None
    lower = float(scipy.special.betaincinv(k, n - k + 1, 0.05)) if k else 0.0
    upper = float(scipy.special.betaincinv(k + 1, n - k, 0.95)) if k < n else 1.0
    return Rate(k, n, k / n, lower, upper)


def roc(flaws: Sequence[Observation], sound: Sequence[Observation]) -> Roc | None:
    """POD against false alarms as the threshold falls through every signal seen."""
    groups = [
        np.array([(o.signal, o.trials) for o in group if o.signal is not None], dtype=float).T
        for group in (sound, flaws)
    ]
    if not all(group.size for group in groups):
        return None
    levels = np.unique(-np.concatenate([signals for signals, _trials in groups]))
    false, true = (
        np.append(0, np.bincount(np.searchsorted(levels, -s), n, len(levels)).cumsum() / n.sum())
        for s, n in groups
    )
    noise, signal = (float(np.average(s, weights=n)) for s, n in groups)
    points = tuple((float(false[i]), float(true[i])) for i in thinned(len(true), 300))
    return Roc(points, float(np.trapezoid(true, false)), signal / noise if noise > 0 else None)


def sizing_error(flaws: Sequence[Observation]) -> SizingError | None:
    pairs = [(float(f.size), float(f.measured)) for f in flaws if f.measured]
    if (n := len(pairs)) < 2:
        return None
    errors = np.array([measured - size for size, measured in pairs])
    bias, scatter = float(errors.mean()), float(errors.std(ddof=1))
    reach = float(scipy.special.stdtrit(n - 1, 0.95)) * scatter * math.sqrt(1 + 1 / n)
    points = tuple(pairs[i] for i in thinned(n, 400))
    return SizingError(n, bias, scatter, math.sqrt(errors @ errors / n), reach - bias, points)


def repeated(pods: Sequence[float]) -> Repeated:
    """The combined POD lies between max PODᵢ and 1 − Π(1 − PODᵢ)."""
    if not pods or not all(0 <= pod <= 1 for pod in pods):
        raise InputError(_("Each POD must lie between 0 and 1."))
    return Repeated(tuple(pods), max(pods), 1 - math.prod(1 - pod for pod in pods))
