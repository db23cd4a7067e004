"""The distributions that can be fitted, each as a location-scale family in t or in ln t."""

import math
from dataclasses import dataclass, replace

import numpy as np

from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.distributions import Law
from riskreg.engine.life.inference.likelihood import Likelihood
from riskreg.engine.life.inference.model import Axis, Model, exp
from riskreg.engine.life.inference.standard import Normal, SmallestExtreme, Standard
from riskreg.errors import InputError
from riskreg.i18n import Message, _


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    standard: Standard
    log: bool = True
    sigma: float | None = None  # known beforehand
    has_location: bool = False

    @property
    def free_parameters(self) -> int:
        return 2 + self.has_location - (self.sigma is not None)


FAMILIES = {
    family.name: family
    for family in (
        Family("exponential", Message("Exponential"), SmallestExtreme(), sigma=1.0),
        Family("weibull", Message("Weibull"), SmallestExtreme()),
        Family("weibull3", Message("Weibull, 3 parameters"), SmallestExtreme(), has_location=True),
        Family("lognormal", Message("Lognormal"), Normal()),
        Family("normal", Message("Normal"), Normal(), log=False),
    )
}


def family_named(name: str, shape: float | None = None) -> Family:
    if name not in FAMILIES:
        facts = {"name": name, "known": ", ".join(FAMILIES)}
        raise InputError(_("There is no distribution “%(name)s”. Choose from %(known)s.") % facts)
    if shape is None:
        return FAMILIES[name]
    if name != "weibull" or not 0.05 <= shape <= 50:
        raise InputError(
            _("A known shape is for the Weibull distribution, and lies between 0.05 and 50.")
        )
    return replace(FAMILIES[name], sigma=1 / shape)


@dataclass(frozen=True)
class Curve:
    """A fit: (ln(t − shift) − mu)/sigma, or (t − mu)/sigma, has the standard distribution."""

    distribution: str
    mu: float
    sigma: float
    shift: float = 0.0

    @property
    def family(self) -> Family:
        return FAMILIES[self.distribution]

    @property
    def axis(self) -> Axis:
        return Axis(self.family.log, self.mu, self.sigma)

    def z(self, times: Array) -> Array:
        return self.axis.place(times - self.shift)

    def quantile(self, p: float) -> float:
        return self.shift + self.axis.time(float(self.family.standard.quantile(p)))

    def reliability(self, times: Array) -> Array:
        return np.exp(self.family.standard.log_sf(self.z(times)))

    def hazard(self, times: Array) -> Array:
        started = times > self.shift
        stretch = self.sigma * (np.where(started, times - self.shift, 1) if self.family.log else 1)
        with np.errstate(invalid="ignore"):
            return np.where(started, -self.family.standard.above(self.z(times))[1] / stretch, 0)

    def law(self, hours: float = 1.0) -> Law:
        """The life distribution in hours. `hours` is the length of the data's unit of time."""
        mu = self.mu + math.log(hours)
        if self.distribution == "normal":
            return Law("normal", mu=self.mu * hours, sigma=self.sigma * hours)
        if self.distribution == "lognormal":
            return Law("lognormal", mu=mu, sigma=self.sigma)
        if self.distribution == "exponential":
            return Law("exponential", rate=exp(-mu))
        location = self.shift * hours or None
        return Law("weibull", shape=1 / self.sigma, scale=exp(mu), location=location)

    @property
    def mean(self) -> float:
        if not self.family.log:
            return self.mu
        if isinstance(self.family.standard, Normal):
            return exp(self.mu + self.sigma**2 / 2)
        return self.shift + exp(self.mu + math.lgamma(1 + self.sigma))


class LifeModel(Model):
    """One distribution for every unit, or one whose location follows `covariates`."""

    def __init__(self, family: Family, sample: Sample, *covariates: Array) -> None:
        self.family, self.sample, self.covariates = family, sample, covariates
        self.standard, self.sigma, self.size = family.standard, family.sigma, 2 + len(covariates)
        self.axis = Axis.around(sample.last_seen, family.log)

    def build(self, outer: Array) -> Likelihood:
        shift = self.shift(outer)
        return self.between(self.sample.lower - shift, self.sample.upper - shift, self.covariates)

    def between(
        self, lower: Array, upper: Array, covariates: tuple[Array, ...], constant: float = 0.0
    ) -> Likelihood:
        sample, axis = self.sample, self.axis
        low, high = axis.place(lower), axis.place(upper)
        if not axis.log:  # "failed by t" takes in the normal distribution's share below 0
            low[(lower == 0) & ~sample.exact] = -math.inf
        # The density of t is that of y times dy/dt.
        exact = np.flatnonzero(sample.exact)
        weights = sample.counts[exact]
        constant -= weights.sum() * math.log(axis.spread)
        if axis.log:
            constant -= (weights * (low[exact] + axis.centre)).sum()
        return Likelihood(self.standard, low, high, sample.counts, covariates, constant)
