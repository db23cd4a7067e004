"""Failure rates that no real part has. Nearly always the number and its unit do not match."""

import math

from riskreg.engine.life.distributions import Law, short
from riskreg.engine.life.rates import HOURS_PER_YEAR
from riskreg.i18n import Message

# Per hour. The best passive parts reach about 0.1 FIT; nothing in service fails every few hours.
LOWEST_RATE = 1e-10
HIGHEST_RATE = 0.1
_SLACK = 1 + 1e-9  # a limit typed in another unit is still inside


def rate_warning(rate: float, name: str = "") -> Message | None:
    """Why a rate per hour is doubtful, or None. A rate of 0 is accepted."""
    if 0 < rate * _SLACK < LOWEST_RATE:
        text = Message(
            "A failure rate of %(rate)s per hour is one failure in %(years)s years, which is "
            "implausibly low. Check the number and its unit.",
            rate=_rounded(rate),
            years=_rounded(1 / rate / HOURS_PER_YEAR),
        )
    elif rate > HIGHEST_RATE * _SLACK:
        text = Message(
            "A failure rate of %(rate)s per hour is one failure in %(hours)s h, which is "
            "implausibly high. Check the number and its unit.",
            rate=_rounded(rate),
            hours=_rounded(1 / rate),
        )
    else:
        return None
    return Message("%(name)s: %(warning)s", name=name, warning=text) if name else text


def life_warning(law: Law, name: str = "") -> Message | None:
    """The same for any distribution, by the time in which 63% of the units fail."""
    if law.kind == "exponential":
        return rate_warning(law["rate"], name)
    life = float(law.quantile(-math.expm1(-1))) if law.timed else 0.0
    if life <= 0 or not rate_warning(max(1 / life, math.ulp(0))):
        return None
    text = Message(
        "A typical life of %(hours)s h is implausible. Check the parameters: times are in hours, "
        "and a lognormal’s μ is the mean of ln t.",
        hours=_rounded(life),
    )
    return Message("%(name)s: %(warning)s", name=name, warning=text) if name else text


def _rounded(value: float) -> str:
    return short(float(f"{value:.3g}")) if math.isfinite(value) else "∞"
