"""Failure distributions and their indicators. Time is in hours unless the data say otherwise."""

import math
import re
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from riskreg.errors import InputError
from riskreg.i18n import Message, _, gettext_noop

Array = NDArray[np.float64]
Kind = Literal["probability", "exponential", "normal", "lognormal", "weibull"]

PARAMETERS: dict[str, tuple[str, ...]] = {
    "probability": ("probability",),
    "exponential": ("rate",),
    "normal": ("mu", "sigma"),
    "lognormal": ("mu", "sigma"),
    "weibull": ("shape", "scale", "location"),
}
KIND_NAMES = {
    "probability": gettext_noop("Fixed probability"),
    "exponential": gettext_noop("Exponential"),
    "normal": gettext_noop("Normal"),
    "lognormal": gettext_noop("Lognormal"),
    "weibull": gettext_noop("Weibull"),
}
_quiet = np.errstate(all="ignore")  # the tails overflow to 0 or infinity, which is the answer


def short(value: float) -> str:
    """A parameter as text: 26,000 or 1.2e-5. Only one too long to have been typed is rounded."""
    if math.isclose(value, typed := float(f"{value:.5g}"), rel_tol=1e-14):
        value = typed
    elif value % 1:
        value = 1 - float(f"{1 - value:.4g}") if 0.9 < value < 1.01 else float(f"{value:.4g}")
    text = f"{value:,.15g}" if abs(value) < 1e9 else f"{value:.4g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", text)


def _special() -> Any:
    from scipy import special

    return special


@dataclass(frozen=True)
class Law:
    """A part's life distribution. Give the parameters of its kind, and no others.

    probability  F = `probability` at every time
    exponential  R = exp(−rate·t), rate per hour
    normal       F = Φ((t − mu)/sigma), not truncated at 0
    lognormal    F = Φ((ln t − mu)/sigma)
    weibull      R = exp(−((t − location)/scale)^shape); no location is 0

    The functions of time take a number or an array, and return numpy values of the same shape.
    A bad parameter raises `InputError`, whose `where` is the name of the field.
    """

    kind: Kind
    probability: float | None = None
    rate: float | None = None
    shape: float | None = None
    scale: float | None = None
    location: float | None = None
    mu: float | None = None
    sigma: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in PARAMETERS:
            raise InputError(
                _("unknown failure distribution “%(kind)s”") % {"kind": self.kind}, "kind"
            )
        for field in fields(self)[1:]:
            value = getattr(self, field.name)
            if problem := _problem(self.kind, field.name, value):
                raise InputError(problem, field.name)
            if value is not None:
                object.__setattr__(self, field.name, float(value))

    def __getitem__(self, parameter: str) -> float:
        return float(getattr(self, parameter) or 0.0)

    @property
    def timed(self) -> bool:
        """False for a fixed probability, which has no life, mean or rate."""
        return self.kind != "probability"

    @_quiet
    def cumulative_hazard(self, time: ArrayLike) -> Array:
        """H(t) = −ln R(t), from which R and F both follow without cancellation."""
        t = np.asarray(time, dtype=float)
        result: Array
        if self.kind == "probability":
            result = np.zeros_like(t) - np.log1p(-self["probability"])
        elif self.kind == "exponential":
            result = self["rate"] * np.maximum(t, 0) if self.rate else np.zeros_like(t)
        elif self.kind == "weibull":
            result = (np.maximum(t - self["location"], 0) / self["scale"]) ** self["shape"]
        else:
            result = 0.0 - _special().log_ndtr(-self._standard(t))
        return result

    def reliability(self, time: ArrayLike) -> Array:
        return np.exp(-self.cumulative_hazard(time))

    def unreliability(self, time: ArrayLike) -> Array:
        if self.kind == "probability":
            return np.zeros(np.shape(time)) + self["probability"]
        return -np.expm1(-self.cumulative_hazard(time))

    @_quiet
    def hazard(self, time: ArrayLike) -> Array:
        """z(t) = f(t)/R(t), per hour."""
        t = np.asarray(time, dtype=float)
        if self.kind in ("probability", "exponential"):
            return np.where(t >= 0, self["rate"], 0.0)[()].astype(np.float64)
        if self.kind == "weibull":
            age = (t - self["location"]) / self["scale"]
            rate = self["shape"] / self["scale"] * np.maximum(age, 0) ** (self["shape"] - 1)
            return np.where(age >= 0, rate, 0.0)[()]
        # φ(z)/Φ(−z) through the scaled error function, which holds far into the tail.
        rate = math.sqrt(2 / math.pi) / _special().erfcx(self._standard(t) / math.sqrt(2))
        if self.kind == "lognormal":
            rate = np.where((t > 0) & np.isfinite(t), rate / t, 0.0)[()]
        return np.divide(rate, self["sigma"])

    @_quiet
    def density(self, time: ArrayLike) -> Array:
        """f(t), per hour."""
        surviving = self.reliability(time)
        return np.where(surviving > 0, self.hazard(time) * surviving, 0.0)[()]

    def average_rate(self, time: float) -> float:
        """H(t)/t: the constant rate that gives the same R at `time`. At 0 it is the hazard."""
        if self.kind == "exponential":
            return self["rate"]
        return float(self.cumulative_hazard(time) / time if time > 0 else self.hazard(0.0))

    @_quiet
    def quantile(self, fraction: ArrayLike) -> Array:
        """The time by which `fraction` has failed; B10 is `quantile(0.1)`. NaN if not timed."""
        p = np.asarray(fraction, dtype=float)
        result: Array
        if self.kind == "probability":
            result = p * np.nan
        elif self.kind == "exponential":
            result = np.where(p == 0, 0.0, -np.log1p(-p) / self["rate"])[()]
        elif self.kind == "weibull":
            result = self["location"] + self["scale"] * (-np.log1p(-p)) ** (1 / self["shape"])
        else:
            result = self["mu"] + self["sigma"] * _special().ndtri(p)
        return np.exp(result) if self.kind == "lognormal" else result

    @_quiet
    def mean(self) -> float | None:
        """The MTTF, or None for a fixed probability."""
        if self.kind == "exponential":
            return 1 / self.rate if self.rate else math.inf
        if self.kind == "weibull":
            gamma = np.exp(math.lgamma(1 + 1 / self["shape"]))
            return float(self["location"] + self["scale"] * gamma)
        if self.kind == "lognormal":
            return float(np.exp(self["mu"] + np.square(self["sigma"]) / 2))
        return self.mu

    @_quiet
    def variance(self) -> float | None:
        mean = self.mean()
        if mean is None:
            return None
        if self.kind == "normal":
            return float(np.square(self["sigma"]))
        relative = 1.0  # the squared coefficient of variation
        if self.kind == "weibull":
            inverse = 1 / self["shape"]
            relative = np.expm1(math.lgamma(1 + 2 * inverse) - 2 * math.lgamma(1 + inverse))
        elif self.kind == "lognormal":
            relative = np.expm1(np.square(self["sigma"]))
        return float(np.square(mean - self["location"]) * relative)

    def accelerated(self, factor: float) -> Self:
        """The distribution of a part that ages `factor` times as fast."""
        if not 0 < factor < math.inf:
            raise InputError(_("a correction factor must be above 0"), "factor")
        if factor == 1:
            return self
        if self.kind == "probability":
            return replace(self, probability=-math.expm1(-factor * self.cumulative_hazard(0)))
        if self.kind == "exponential":
            return replace(self, rate=self["rate"] * factor)
        if self.kind == "lognormal":
            return replace(self, mu=self["mu"] - math.log(factor))
        if self.kind == "normal":
            return replace(self, mu=self["mu"] / factor, sigma=self["sigma"] / factor)
        location = self.location and self.location / factor
        return replace(self, scale=self["scale"] / factor, location=location)

    def describe(self) -> Message:
        """The distribution and its parameters in a few words."""
        given = {n: short(self[n]) for n in PARAMETERS[self.kind]}
        if self.kind == "probability":
            return Message("Fixed probability of failure %(probability)s", **given)
        if self.kind == "exponential":
            return Message("Exponential, rate %(rate)s /h", **given)
        if self.kind == "normal":
            return Message("Normal, mean %(mu)s h, deviation %(sigma)s h", **given)
        if self.kind == "lognormal":
            return Message("Lognormal, mu %(mu)s, sigma %(sigma)s", **given)
        if self.location:
            return Message(
                "Weibull, shape %(shape)s, scale %(scale)s h, location %(location)s h", **given
            )
        return Message("Weibull, shape %(shape)s, scale %(scale)s h", **given)

    def _standard(self, t: Array) -> Array:
        x = np.log(np.maximum(t, 0)) if self.kind == "lognormal" else t
        return (x - self["mu"]) / self["sigma"]


def _problem(kind: str, name: str, value: float | None) -> str:
    used = name in PARAMETERS[kind]
    if value is None and (not used or name == "location"):
        return ""
    if value is None or not used:
        named = {"law": _(KIND_NAMES[kind]), "name": name}
        if used:
            return _("the distribution “%(law)s” needs its %(name)s") % named
        return _("the distribution “%(law)s” takes no %(name)s") % named
    facts = {"value": value}
    if not math.isfinite(value):
        return _("must be a finite number")
    if name == "probability" and not 0 <= value <= 1:
        return _("a probability lies between 0 and 1, and %(value)g does not") % facts
    if name == "rate" and value < 0:
        return _("a failure rate cannot be negative")
    if value <= 0 and (name in ("shape", "scale", "sigma") or (kind, name) == ("normal", "mu")):
        return _("must be above 0, not %(value)g") % facts
    return ""
