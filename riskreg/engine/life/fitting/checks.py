"""Whether data can support a distribution at all, and the cautions that go with a fit."""

from dataclasses import replace

import numpy as np

from riskreg.engine.life.data import Sample
from riskreg.engine.life.fitting.families import Curve, Family
from riskreg.engine.life.inference.model import FitError
from riskreg.i18n import Message

FEW_FAILURES = 30  # below this, 95% Fisher bounds on a B10 life hold it under 93% of the time


def usable(family: Family, sample: Sample) -> Sample:
    """The sample, prepared for this distribution. A FitError says what to do instead."""
    tally = sample.tally
    if not sample.last_seen.any():
        raise FitError(Message("Every time is 0."))
    at_zero = sample.exact & (sample.upper == 0)
    if at_zero.any() and family.name == "exponential":
        # Its density is finite at 0, but the fit works in ln t.
        tiny = 1e-13 * sample.last_seen[sample.last_seen > 0].min()
        lower, upper = (np.where(at_zero, tiny, end) for end in (sample.lower, sample.upper))
        sample = replace(sample, lower=lower, upper=upper)
    elif at_zero.any() and family.log:
        raise FitError(
            Message(
                "A failure at time 0 is impossible under this distribution. Leave out units "
                "that were dead on arrival, or enter them as failed before the first "
                "inspection."
            )
        )
    if not sample.lower.any() and (family.sigma is not None or len(set(sample.upper)) == 1):
        raise FitError(Message("No unit was ever seen working, so life has no lower limit."))
    if family.sigma is None:
        _check_spread(family, sample)
    if tally.failures < 3 and family.has_location:
        raise FitError(Message("Three parameters need at least three failures."))
    return sample


def _check_spread(family: Family, sample: Sample) -> None:
    failed = np.flatnonzero(sample.failed)
    lower, upper = sample.lower[failed], sample.upper[failed]
    if not len(lower):
        cause = Message("There are no failures, so this distribution cannot be fitted.")
    elif sample.tally.failures == 1:
        cause = Message("One failure cannot show how lives are spread.")
    elif np.ptp(lower) + np.ptp(upper) <= 1e-12 * upper.max():
        cause = Message("All failures have the same time, which cannot show how lives are spread.")
    elif sample.lower.max() <= upper.min():
        cause = Message("Every record allows one and the same life, so the spread is unknown.")
    else:
        return
    remedy = Message(
        "The exponential distribution, or a Weibull distribution of known shape, still "
        "gives bounds."
    )
    raise FitError(Message("%(cause)s %(remedy)s", cause=cause, remedy=remedy))


def few_failures(sample: Sample) -> list[str]:
    warning = Message(
        "Few failures (%(count)d): the estimates are rough, and Fisher bounds are too "
        "narrow. Rely on the likelihood-ratio bounds.",
        count=sample.tally.failures,
    )
    return [warning] if sample.tally.failures < FEW_FAILURES else []


def cautions(sample: Sample, curve: Curve) -> list[str]:
    """Warnings about a fitted curve, whichever method fitted it."""
    found: list[str] = []
    if curve.quantile(0.5) > 2 * sample.last_seen.max():
        found.append(
            Message(
                "The median lies far beyond the longest time observed: it and the mean depend "
                "on the choice of distribution."
            )
        )
    if not curve.family.log and curve.quantile(0.01) < 0:
        found.append(
            Message(
                "This normal distribution gives %(share).3g%% of units a negative life. Prefer "
                "another distribution.",
                share=100 * (1 - float(curve.reliability(np.zeros(1))[0])),
            )
        )
    return found
