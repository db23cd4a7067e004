"""The full analysis of one life data set."""

from dataclasses import dataclass, replace

from riskreg.engine.life import empirical
from riskreg.engine.life.data import LifeData, Sample, Tally
from riskreg.engine.life.fitting.families import FAMILIES, Curve, Family, family_named
from riskreg.engine.life.fitting.goodness import KolmogorovSmirnov, kolmogorov_smirnov
from riskreg.engine.life.fitting.mle import aicc, best_fit, check_settings, curve_of, fit_mle
from riskreg.engine.life.fitting.ranks import Position, fit_ranks, positions
from riskreg.engine.life.fitting.results import FitSettings, LifeFit
from riskreg.engine.life.inference.model import FitError
from riskreg.errors import InputError
from riskreg.i18n import Message, _

METHODS = {"mle": fit_mle, "rank": fit_ranks}
CLEARLY_BETTER = 6.0  # in AICc: a likelihood twenty times greater


@dataclass(frozen=True)
class Candidate:
    distribution: str
    log_likelihood: float | None = None
    aicc: float | None = None
    test: KolmogorovSmirnov | None = None
    refusal: str = ""


@dataclass(frozen=True)
class LifeAnalysis:
    settings: FitSettings
    tally: Tally
    time_on_test: float
    longest: float
    fit: LifeFit | None
    refusal: str  # why the distribution that was asked for has no fit
    fallback: LifeFit | None  # the exponential bounds, which hold even then
    ranking: tuple[Candidate, ...]
    positions: tuple[Position, ...]
    estimator: str  # "kaplan-meier" or "turnbull"
    steps: tuple[empirical.Step, ...]
    table: empirical.LifeTable
    warnings: tuple[str, ...] = ()


def fit_law(sample: Sample, settings: FitSettings) -> LifeFit:
    if settings.method not in METHODS:
        raise InputError(_("The method is mle or rank."))
    return METHODS[settings.method](sample, settings)


def _with_law(sample: Sample, settings: FitSettings) -> FitSettings:
    """The settings with a distribution in place of "best"."""
    if settings.distribution != "best":
        return settings
    best = "weibull" if settings.shape else rank_laws(sample, tested=False)[0].distribution
    return replace(settings, distribution=best)


def fit_curve(sample: Sample, settings: FitSettings) -> Curve:
    """The distribution that `analyse` fits. It skips the bounds, which are slow."""
    settings = _with_law(sample, settings)
    family = family_named(settings.distribution, settings.shape)
    if not sample.tally.failures:
        raise FitError(Message("There are no failures."))
    ranked = fit_ranks(sample, settings).curve if settings.method == "rank" else None
    return ranked or curve_of(family, best_fit(family, sample))


def analyse(data: LifeData, settings: FitSettings) -> LifeAnalysis:
    """Fit the chosen distribution and rank them all. A failed fit gives a `refusal`."""
    check_settings(settings)
    sample = data.sample
    ranking = rank_laws(sample)
    chosen = _with_law(sample, settings)
    family_named(chosen.distribution, chosen.shape)
    fit, refusal = _attempt(sample, chosen)
    plain = replace(settings, distribution="exponential", method="mle", shape=None)
    curve = empirical.survival(sample)
    return LifeAnalysis(
        settings,
        sample.tally,
        sample.time_on_test,
        float(sample.last_seen.max()),
        fit,
        refusal,
        None if fit else _attempt(sample, plain)[0],
        ranking,
        positions(sample),
        "turnbull" if sample.has_intervals else "kaplan-meier",
        curve.steps(200, settings.confidence),
        empirical.life_table(sample, curve),
        (*fit.warnings, *_doubts(fit, ranking)) if fit else (),
    )


def rank_laws(sample: Sample, tested: bool = True) -> tuple[Candidate, ...]:
    """Every distribution by maximum likelihood, the lowest AICc first."""
    found = [_candidate(family, sample, tested) for family in FAMILIES.values()]
    return tuple(sorted(found, key=lambda c: (c.aicc is None, c.aicc or 0.0)))


def _candidate(family: Family, sample: Sample, tested: bool) -> Candidate:
    if not sample.tally.failures:
        return Candidate(family.name, refusal=Message("There are no failures."))
    try:
        optimum = best_fit(family, sample)
    except FitError as error:
        return Candidate(family.name, refusal=error.message)
    test = kolmogorov_smirnov(family, curve_of(family, optimum), sample) if tested else None
    return Candidate(family.name, optimum.log_likelihood, aicc(optimum, sample.tally.units), test)


def _attempt(sample: Sample, settings: FitSettings) -> tuple[LifeFit | None, str]:
    try:
        return fit_law(sample, settings), ""
    except FitError as error:
        return None, error.message


def _doubts(fit: LifeFit, ranking: tuple[Candidate, ...]) -> list[str]:
    own, best = next(c for c in ranking if c.distribution == fit.distribution), ranking[0]
    found: list[str] = []
    if own.test and own.test.p_value < 0.05:
        text = Message(
            "The Kolmogorov-Smirnov test rejects this distribution (p = %(p).3g).",
            p=own.test.p_value,
        )
        found.append(text)
    # With a handful of units AICc prefers the fewest parameters, however badly they fit.
    likelier = (best.log_likelihood or 0.0) > (own.log_likelihood or 0.0)
    if likelier and own.aicc and best.aicc and own.aicc - best.aicc > CLEARLY_BETTER:
        title = FAMILIES[best.distribution].title
        found.append(Message("Another distribution fits clearly better: %(law)s.", law=title))
    return found
