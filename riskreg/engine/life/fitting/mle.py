"""Maximum-likelihood fits with their bounds."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import scipy

from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.fitting.checks import cautions, few_failures, usable
from riskreg.engine.life.fitting.families import Curve, Family, LifeModel, family_named
from riskreg.engine.life.fitting.location import location_cautions, solve_location
from riskreg.engine.life.fitting.results import FitSettings, LifeFit, Parameter, Reading
from riskreg.engine.life.inference import bounds
from riskreg.engine.life.inference.bounds import Estimate, Estimator
from riskreg.engine.life.inference.model import Optimum, exp, solve
from riskreg.engine.life.inference.standard import Normal
from riskreg.errors import InputError
from riskreg.i18n import Message, _

BAND = tuple(float(p) for p in 1 / (1 + np.exp(-np.linspace(-14, 7, 43))))
# A profile over an outer parameter costs hundreds of fits, and large samples do not need it.
MAX_PROFILED_RECORDS = 1_000


def check_settings(settings: FitSettings) -> None:
    bounds.check_confidence(settings.confidence)
    if not all(0 < time < math.inf for time in settings.times):
        raise InputError(_("Times for R(t) must be above 0."))
    if not all(0 < fraction < 1 for fraction in settings.fractions):
        raise InputError(_("A B-life needs a share between 0 and 100%."))


def best_fit(family: Family, sample: Sample) -> Optimum:
    sample = usable(family, sample)
    if family.has_location:
        return solve_location(family, sample)
    return solve(LifeModel(family, sample))


def fit_mle(sample: Sample, settings: FitSettings, *, ratio: bool = True) -> LifeFit:
    """Fit a distribution. `ratio=False` leaves out the likelihood-ratio bounds."""
    check_settings(settings)
    family = family_named(settings.distribution, settings.shape)
    if not sample.tally.failures and family.sigma is not None:
        return _without_failures(family, usable(family, sample), settings)
    optimum = best_fit(family, sample)
    fit = describe(family, estimator_for(optimum, sample, settings, ratio), sample, settings)
    warnings = few_failures(sample) + cautions(sample, curve_of(family, optimum))
    if family.has_location:
        warnings += location_cautions(optimum)
    return replace(fit, warnings=tuple(warnings))


def estimator_for(
    optimum: Optimum, sample: Sample, settings: FitSettings, ratio: bool = True
) -> Estimator:
    affordable = not optimum.model.ranges or len(sample.lower) <= MAX_PROFILED_RECORDS
    return Estimator(optimum, settings.confidence, ratio and affordable)


def curve_of(family: Family, optimum: Optimum) -> Curve:
    axis, theta = optimum.model.axis, optimum.theta
    mu, sigma = axis.centre + axis.spread * theta[0] / theta[-1], axis.spread / theta[-1]
    return Curve(family.name, float(mu), float(sigma), optimum.model.shift(optimum.outer))


def aicc(optimum: Optimum, units: int) -> float | None:
    """−2·ln L + 2k + 2k(k+1)/(n−k−1)."""
    k = optimum.free_parameters
    if units <= k + 1:
        return None
    return -2 * optimum.log_likelihood + 2 * k + 2 * k * (k + 1) / (units - k - 1)


def describe(family: Family, estimate: Estimator, sample: Sample, settings: FitSettings) -> LifeFit:
    """The distribution where every covariate is 0, with its B-lives and reliabilities."""
    optimum, model = estimate.optimum, estimate.optimum.model

    def lives(by: Estimator, fractions: Sequence[float]) -> tuple[Reading, ...]:
        found = (by(bounds.quantile(model, p)).mapped(model.axis.time) for p in fractions)
        return tuple(map(Reading, fractions, found))

    survive = (estimate(bounds.z_at(model, t)).mapped(model.standard.sf) for t in settings.times)
    return LifeFit(
        family.name,
        "mle",
        settings.confidence,
        _parameters(family, estimate),
        curve_of(family, optimum),
        optimum.log_likelihood,
        aicc(optimum, sample.tally.units),
        mean=_mean(family, estimate),
        b_lives=lives(estimate, settings.fractions),
        reliabilities=tuple(map(Reading, settings.times, survive)),
        band=lives(replace(estimate, ratio=False), BAND),
    )


def _mean(family: Family, estimate: Estimator) -> Estimate:
    """With Fisher bounds, on the log scale unless the distribution is normal."""

    def value(theta: Array, outer: Array) -> float:
        mean = curve_of(family, replace(estimate.optimum, theta=theta, outer=outer)).mean
        return math.log(mean) if family.log else mean

    return estimate(bounds.Quantity(value)).mapped(exp if family.log else float)


def _parameters(family: Family, estimate: Estimator) -> tuple[Parameter, ...]:
    model = estimate.optimum.model
    axis = model.axis
    mu = estimate(bounds.location(model)).mapped(lambda y: axis.centre + axis.spread * y)
    sigma, shift = Estimate(family.sigma), Estimate(0.0)
    if family.sigma is None:
        sigma = estimate(bounds.log_sigma(model)).mapped(lambda v: axis.spread * exp(v))
    if family.has_location:
        shift = estimate(bounds.outer_parameter(0)).mapped(lambda s: model.shift(np.array([s])))
    return named_parameters(family, mu, sigma, shift)


def named_parameters(
    family: Family, mu: Estimate, sigma: Estimate, shift: Estimate
) -> tuple[Parameter, ...]:
    """Location and scale, under the distribution's usual parameter names."""
    if family.name == "exponential":
        return (Parameter("rate", mu.mapped(lambda v: exp(-v))),)
    if isinstance(family.standard, Normal):
        return Parameter("mu", mu), Parameter("sigma", sigma)
    shape = sigma.mapped(lambda v: 1 / v if v else math.inf)
    found = Parameter("shape", shape), Parameter("scale", mu.mapped(exp))
    return (*found, Parameter("location", shift)) if family.has_location else found


def _without_failures(family: Family, sample: Sample, settings: FitSettings) -> LifeFit:
    """The one-sided bound scale^shape ≥ Σt^shape / −ln(1 − confidence)."""
    sigma, ran = family.sigma or 1.0, sample.where(sample.lower > 0)
    log_total = scipy.special.logsumexp(np.log(ran.lower) / sigma, b=ran.counts)
    mu = float(sigma * (log_total - math.log(-math.log1p(-settings.confidence))))
    worst = Curve(family.name, mu, sigma)
    at_least = Estimate(None, (mu, math.inf))
    survive = worst.reliability(np.array(settings.times)).tolist()
    warning = Message(
        "There are no failures, so there is no estimate. The bounds are one-sided, exact, at "
        "%(confidence).4g%% confidence.",
        confidence=100 * settings.confidence,
    )
    return LifeFit(
        family.name,
        "zero-failure",
        settings.confidence,
        named_parameters(family, at_least, Estimate(sigma), Estimate(0.0)),
        b_lives=tuple(
            Reading(p, Estimate(None, (worst.quantile(p), math.inf))) for p in settings.fractions
        ),
        reliabilities=tuple(
            Reading(t, Estimate(None, (r, 1.0)))
            for t, r in zip(settings.times, survive, strict=True)
        ),
        warnings=(warning,),
    )
