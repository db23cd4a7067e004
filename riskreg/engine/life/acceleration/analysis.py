"""The analysis of an accelerated test, from unit times or from mean lives."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from riskreg.engine.life.acceleration.laws import LAWS, StressScale, check_levels, pole_in_the_way
from riskreg.engine.life.acceleration.levels import MAX_LISTED_LEVELS, describe_levels, median_at
from riskreg.engine.life.acceleration.means import fit_means
from riskreg.engine.life.acceleration.models import (
    ConstantStress,
    SteppedStress,
    check_steps,
    step_of,
)
from riskreg.engine.life.acceleration.results import (
    AcceleratedFit,
    Alternative,
    Level,
    LifeAtStress,
    StressSettings,
)
from riskreg.engine.life.data import LifeData, Sample
from riskreg.engine.life.fitting import mle
from riskreg.engine.life.fitting.checks import few_failures, usable
from riskreg.engine.life.fitting.families import Curve, Family, family_named
from riskreg.engine.life.fitting.ranks import positions
from riskreg.engine.life.fitting.results import FitSettings
from riskreg.engine.life.inference import bounds
from riskreg.engine.life.inference.bounds import Estimate
from riskreg.engine.life.inference.model import FitError, Optimum, not_converged, solve
from riskreg.errors import InputError
from riskreg.i18n import Message, _

DISTRIBUTIONS = ("weibull", "lognormal", "exponential")
KELVIN_LIKE = 273.15  # few parts are used at so many °C


def analyse(data: LifeData, stress: StressSettings, settings: FitSettings) -> AcceleratedFit:
    """Raises FitError when the data cannot relate life to stress."""
    mle.check_settings(settings)
    everything = _with_stresses(data, stress)
    sample = _kept(everything, stress)
    if stress.means:
        result = _from_means(everything, sample, stress, settings.confidence)
    else:
        result = _from_times(everything, sample, stress, settings)
    return replace(result, unit=settings.unit, warnings=(*result.warnings, *_cautions(result)))


def curve_in_use(data: LifeData, stress: StressSettings, settings: FitSettings) -> Curve:
    """The life distribution at the use stress. It skips the bounds, which are slow.

    Mean lives have no spread, so they give an exponential distribution with that mean.
    """
    sample = _kept(_with_stresses(data, stress), stress)
    if stress.means:
        line = fit_means(sample, _scale(sample, stress, stress.law), settings.confidence)
        return Curve("exponential", float(line.beta[0]), 1.0)
    family = _family(sample, stress, settings)
    return mle.curve_of(family, _solve(family, sample, stress, stress.law)[1])


def _kept(everything: Sample, stress: StressSettings) -> Sample:
    sample = everything.where(~np.isin(everything.stresses, stress.left_out))
    if not len(sample.lower):
        raise FitError(Message("Every stress level is left out."))
    return sample


def _with_stresses(data: LifeData, stress: StressSettings) -> Sample:
    sample = data.sample
    if stress.steps:
        check_steps(stress.steps)
        if stress.means or stress.left_out:
            raise InputError(_("A stepped test takes unit times, and no level can be left out."))
        starts, levels = np.array([(s.start, s.stress) for s in stress.steps], dtype=float).T
        return replace(sample, stresses=levels[step_of(starts, sample.last_seen)])
    if not data.stresses:
        raise InputError(_("Every record needs its stress."))
    for level in set(stress.left_out) - set(data.stresses):
        raise InputError(_("No record has the stress %(stress)g to leave out.") % {"stress": level})
    return sample


def _scale(sample: Sample, stress: StressSettings, law: str) -> StressScale:
    levels = [step.stress for step in stress.steps] or sample.stresses
    return StressScale(law, stress.use, float(np.min(levels)), float(np.max(levels)))


def _line(scale: StressScale, life: Callable[[float], Estimate]) -> tuple[LifeAtStress, ...]:
    span = np.linspace(min(scale.use, scale.lowest), max(scale.use, scale.highest), 33).tolist()
    return tuple(LifeAtStress(s, life(s)) for s in span)


def _alternatives(attempt: Callable[[str], Alternative]) -> tuple[Alternative, ...]:
    found = []
    for law in LAWS:
        try:
            found.append(attempt(law))
        except FitError as error:
            found.append(Alternative(law, refusal=error.message))
    return tuple(found)


def _from_means(
    everything: Sample, sample: Sample, stress: StressSettings, confidence: float
) -> AcceleratedFit:
    def attempt(law: str) -> Alternative:
        other = fit_means(sample, _scale(sample, stress, law), confidence)
        scatter = math.sqrt(float(np.mean(other.residuals**2)))
        return Alternative(law, other.life(stress.use).value, scatter=scatter)

    scale = _scale(sample, stress, stress.law)
    line = fit_means(sample, scale, confidence)
    flags = line.flags()
    pairs = sorted(zip(everything.stresses.tolist(), everything.lower.tolist(), strict=True))
    levels = tuple(
        Level(s, None, None, life, line.life(s).value or 0.0, line.factor(s), None,
              flags.get(s, ""), s in stress.left_out)
        for s, life in pairs[:MAX_LISTED_LEVELS]
    )  # fmt: skip
    exact = Message("The law passes through every level, which leaves nothing to give bounds.")
    return AcceleratedFit(
        stress,
        confidence,
        line.life(stress.use),
        scale.coefficients(float(line.beta[0]), line.slope, line.bend),
        levels,
        _line(scale, line.life),
        _alternatives(attempt),
        warnings=() if line.freedom else (exact,),
    )


def _solve(
    family: Family, sample: Sample, stress: StressSettings, law: str
) -> tuple[ConstantStress, Optimum]:
    scale = _scale(sample, stress, law)
    check_levels(law, len(set(sample.stresses[sample.failed])))
    if family.sigma is None and sample.tally.failures < 3 + len(scale.bends):
        raise FitError(Message("There are fewer failures than parameters to fit."))
    sample = usable(family, sample)
    model = ConstantStress(family, sample, scale)
    if stress.steps:
        model = SteppedStress(family, sample, scale, stress.steps)
    optimum = solve(model)
    if scale.bends and len(optimum.outer) - 1 in optimum.on_edge:
        raise pole_in_the_way()
    if optimum.on_edge or optimum.theta[-1] > 1e4:
        raise not_converged()
    return model, optimum


def _family(sample: Sample, stress: StressSettings, settings: FitSettings) -> Family:
    if settings.method != "mle" or settings.distribution not in (*DISTRIBUTIONS, "best"):
        raise InputError(
            _("An accelerated test is fitted by maximum likelihood, with a Weibull, lognormal "
              "or exponential distribution.")
        )  # fmt: skip
    if settings.distribution != "best" or settings.shape is not None:
        return family_named(settings.distribution.replace("best", "weibull"), settings.shape)

    def score(family: Family) -> float:
        try:
            found = mle.aicc(_solve(family, sample, stress, stress.law)[1], sample.tally.units)
        except FitError:
            return math.inf
        return math.inf if found is None else found

    return min(map(family_named, DISTRIBUTIONS), key=score)


def _from_times(
    everything: Sample, sample: Sample, stress: StressSettings, settings: FitSettings
) -> AcceleratedFit:
    def attempt(law: str) -> Alternative:
        if stress.steps and law == "shifted" != stress.law:  # slow, and seldom determined
            raise FitError(Message("In a stepped test the shifted law is fitted only if chosen."))
        other = _solve(family, sample, stress, law)[1]
        median = mle.curve_of(family, other).quantile(0.5)
        return Alternative(law, median, mle.aicc(other, sample.tally.units))

    family = _family(sample, stress, settings)
    model, optimum = _solve(family, sample, stress, stress.law)
    estimate = mle.estimator_for(optimum, sample, settings, ratio=len(optimum.outer) < 2)
    curve, median = mle.curve_of(family, optimum), bounds.quantile(model, 0.5)
    return AcceleratedFit(
        stress,
        settings.confidence,
        estimate(median).mapped(model.axis.time),
        model.scale.coefficients(curve.mu, estimate(model.slope()), model.bend(optimum.outer)),
        describe_levels(model, estimate, everything, stress),
        _line(model.scale, lambda s: median_at(model, estimate, s)),
        _alternatives(attempt),
        mle.describe(family, estimate, sample, settings),
        positions(model.in_use(optimum.outer)) if isinstance(model, SteppedStress) else (),
        tuple(few_failures(sample)),
    )


def _cautions(result: AcceleratedFit) -> list[str]:
    found: list[str] = [
        Message(
            "The failure mechanism may have changed at stress %(stress)g. %(sign)s Examine the "
            "failed parts, and leave the level out if so.",
            stress=level.stress,
            sign=level.flag,
        )
        for level in result.levels
        if level.flag
    ]
    if (result.line[-1].life.value or 0) > (result.line[0].life.value or 0):
        found.append(Message("Life grows with the stress here. Check that this is expected."))
    use = result.settings.use
    if result.settings.law == "arrhenius" and use > KELVIN_LIKE:
        found.append(Message("%(use)g was taken as °C. Check that it is not in kelvin.", use=use))
    # The shifted law has a third constant and fits almost anything, so it counts only if chosen.
    rivals = [o for o in result.alternatives if o.law != "shifted" or o.law == result.settings.law]
    lives = [other.life for other in rivals if other.life]
    if lives and max(lives) > 1.5 * min(lives):
        found.append(
            Message(
                "The choice of life-stress law changes the life in use by a factor of "
                "%(factor).3g, which the bounds do not include. Choose the law from the physics "
                "of the failure.",
                factor=max(lives) / min(lives),
            )
        )
    return found
