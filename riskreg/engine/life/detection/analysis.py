"""The full analysis of one inspection study."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from riskreg.engine.life.detection import rates
from riskreg.engine.life.detection.curves import PodCurve, SignalFit, fit_hit_miss
from riskreg.engine.life.detection.data import Observation, PodSettings
from riskreg.engine.life.detection.rates import Rate, Repeated, Roc, SizingError
from riskreg.engine.life.empirical import thinned
from riskreg.engine.life.inference.model import FitError
from riskreg.errors import InputError
from riskreg.i18n import Message, _

THRESHOLD_FACTORS = (0.5, 0.7, 1.0, 1.4, 2.0)
ENOUGH_FLAWS = {"hit-miss": 60, "signal": 40}
PILED_UP = 3  # this many equal signals at either end suggest censoring


@dataclass(frozen=True)
class Inspector:
    name: str
    pod: Rate | None
    false_alarms: Rate | None
    accepted: bool | None  # None unless both rates are known


@dataclass(frozen=True)
class SizeClass:
    size: float  # the median
    found: Rate


@dataclass(frozen=True)
class ThresholdEffect:
    threshold: float
    a50: float | None
    a90: float | None
    a90_95: float | None
    false_alarms: Rate | None


@dataclass(frozen=True)
class PodAnalysis:
    settings: PodSettings
    pod: Rate | None
    false_alarms: Rate | None
    curve: PodCurve | None
    refusal: str  # why there is no curve
    classes: tuple[SizeClass, ...]
    inspectors: tuple[Inspector, ...]
    roc: Roc | None
    thresholds: tuple[ThresholdEffect, ...]
    signals: tuple[tuple[float, float], ...]  # size, signal
    sizing: SizingError | None
    repeated: Repeated | None
    warnings: tuple[str, ...] = ()


def analyse(observations: Sequence[Observation], settings: PodSettings) -> PodAnalysis:
    """With a threshold the signals decide the hits; without one, the calls that were recorded."""
    _check(observations, settings)
    seen = _called(observations, settings.threshold)
    flaws, sound = [o for o in seen if o.size], [o for o in seen if not o.size]
    with_signal = [f for f in flaws if f.signal is not None]
    called = [f for f in flaws if f.hits is not None]
    curve: PodCurve | None = None
    effects: tuple[ThresholdEffect, ...] = ()
    refusal = ""
    try:
        if settings.threshold is not None and flaws:
            fit = SignalFit(flaws, settings)
            curve = fit.curve(settings.threshold)
            effects = tuple(_effect(fit, sound, settings.threshold * k) for k in THRESHOLD_FACTORS)
        elif called:
            curve = fit_hit_miss(called, settings)
        elif with_signal:
            refusal = Message("Signals give a POD curve only with a decision threshold.")
    except FitError as error:
        refusal = error.message
    shown = (with_signal[i] for i in thinned(len(with_signal), 400))
    return PodAnalysis(
        settings,
        rates.rate(flaws),
        rates.rate(sound),
        curve,
        refusal,
        _classes(called),
        _inspectors(seen, settings),
        rates.roc(flaws, sound),
        effects,
        tuple((float(f.size), float(f.signal or 0)) for f in shown),
        rates.sizing_error(flaws),
        rates.repeated(settings.repeats) if settings.repeats else None,
        (*_cautions(curve, called), *_design_cautions(flaws, settings)) if curve else (),
    )


def _check(observations: Sequence[Observation], settings: PodSettings) -> None:
    if not observations and not settings.repeats:
        raise InputError(_("There are no observations."))
    for number, observation in enumerate(observations, 1):
        where = _("record %(number)d") % {"number": number}
        observation.check(where)
        if settings.threshold is not None and observation.size and observation.signal is None:
            raise InputError(_("with a decision threshold, every flaw needs its signal"), where)
    for value in (settings.threshold, settings.size_of_interest, settings.saturation):
        if value is not None and not 0 < value < math.inf:
            raise InputError(_("The threshold, saturation and size of interest must be above 0."))
    if not (0 <= settings.least_pod <= 1 and 0 <= settings.most_false_alarms <= 1):
        raise InputError(_("The limits of the acceptance zone must lie between 0 and 1."))


def _called(observations: Sequence[Observation], threshold: float | None) -> list[Observation]:
    if threshold is None:
        return list(observations)
    return [
        o if o.signal is None else replace(o, hits=o.trials * (o.signal >= threshold))
        for o in observations
    ]


def _effect(fit: SignalFit, sound: Sequence[Observation], threshold: float) -> ThresholdEffect:
    a50, a90 = fit.size_for(0.5, threshold), fit.size_for(0.9, threshold)
    false = rates.rate(_called([o for o in sound if o.signal is not None], threshold))
    upper = a90.bounds[1] if a90.bounds else None
    return ThresholdEffect(threshold, a50.value, a90.value, upper, false)


def _classes(flaws: Sequence[Observation]) -> tuple[SizeClass, ...]:
    """Up to ten classes of about equally many sizes, to plot beside the curve."""
    by_size = defaultdict(list)
    for flaw in flaws:
        by_size[flaw.size].append(flaw)
    count = min(10, len(by_size), max(1, sum(f.trials for f in flaws) // 6))
    parts = np.array_split(sorted(by_size), count) if flaws else []
    found = ((part, rates.rate([f for size in part for f in by_size[size]])) for part in parts)
    return tuple(SizeClass(float(np.median(part)), rate) for part, rate in found if rate)


def _inspectors(seen: Sequence[Observation], settings: PodSettings) -> tuple[Inspector, ...]:
    by_name = defaultdict(list)
    for observation in seen:
        if observation.inspector:
            by_name[observation.inspector].append(observation)
    found = []
    for name, own in sorted(by_name.items()):
        pod, false = (rates.rate([o for o in own if bool(o.size) == k]) for k in (True, False))
        accepted = None
        if pod and false:
            accepted = pod.value >= settings.least_pod and false.value <= settings.most_false_alarms
        found.append(Inspector(name, pod, false, accepted))
    return tuple(found)


def _cautions(curve: PodCurve, flaws: Sequence[Observation]) -> list[str]:
    found: list[str] = []
    count, largest = sum(f.trials for f in flaws), max(f.size for f in flaws)
    if count < ENOUGH_FLAWS[curve.method]:
        found.append(
            Message(
                "Only %(count)d trials on flaws: such a study usually has %(enough)d or more.",
                count=count,
                enough=ENOUGH_FLAWS[curve.method],
            )
        )
    if not curve.modified:
        found.append(
            Message(
                "With a smallest size or a ceiling, the bounds are not corrected for a small "
                "sample, and hold less often than 95%."
            )
        )
    if curve.a90.value is None:
        found.append(Message("The POD levels off below 90%, so there is no a90."))
    elif curve.a90_95 == math.inf:
        found.append(Message("These data do not show a POD of 90% at any size with confidence."))
    elif (curve.a90_95 or 0) > largest:
        found.append(Message("a90/95 lies beyond the largest flaw tested: it is an extrapolation."))
    if curve.at_size and not min(f.size for f in flaws) <= curve.at_size.size <= largest:
        found.append(
            Message("The size of interest lies outside those tested: its POD is an extrapolation.")
        )
    missed = [f.size for f in flaws if (f.hits or 0) < f.trials]
    if missed and max(missed) > (curve.a90_95 or math.inf):
        found.append(Message("A flaw larger than a90/95 was missed (%(size)g).", size=max(missed)))
    return found


def _design_cautions(flaws: Sequence[Observation], settings: PodSettings) -> list[str]:
    """Warnings that the trials may break the model's assumptions."""
    found: list[str] = []
    if uncalled := sum(f.hits is None for f in flaws):
        found.append(Message("Flaws left out for want of a hit or miss: %(n)d.", n=uncalled))
    inspected = defaultdict(set)
    for flaw in flaws:
        inspected[flaw.inspector].add(flaw.size)
    if len(inspected) > 1 and len(set(map(frozenset, inspected.values()))) == 1:
        found.append(
            Message(
                "Every inspector had the same sizes. If those were the same flaws, the trials are "
                "not independent and the bounds are too narrow."
            )
        )
    if settings.threshold is not None:
        signals = Counter(f.signal or 0.0 for f in flaws)
        for end, limit in ((min(signals), settings.floor), (max(signals), settings.saturation)):
            if limit is None and signals[end] >= PILED_UP:
                found.append(
                    Message(
                        "%(count)d signals are exactly %(signal)g. If that is the noise floor or "
                        "the saturation level, enter it: they now count as measured.",
                        count=signals[end],
                        signal=end,
                    )
                )
    return found
