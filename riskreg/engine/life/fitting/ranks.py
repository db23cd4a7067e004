"""Plotting positions, and the straight line through them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.empirical import survival, thinned
from riskreg.engine.life.fitting.checks import cautions, usable
from riskreg.engine.life.fitting.families import Curve, Family, family_named
from riskreg.engine.life.fitting.location import GRID
from riskreg.engine.life.fitting.mle import BAND, check_settings, named_parameters
from riskreg.engine.life.fitting.results import FitSettings, LifeFit, Reading
from riskreg.engine.life.inference.bounds import Estimate
from riskreg.engine.life.inference.model import Axis, FitError, search
from riskreg.i18n import Message

MAX_RANKED = 1_000_000


@dataclass(frozen=True)
class Position:
    time: float
    fraction: float


def median_ranks(sample: Sample, limit: int = MAX_RANKED) -> tuple[Array, Array]:
    """Failure times and (i − 0.3)/(N + 0.4), with Johnson's rank i adjusted for suspensions.

    Past `limit` failures, that many are picked evenly, the first and last among them.
    """
    order = np.lexsort((~sample.failed, sample.lower))  # at a tie, failures come first
    counts, failed = sample.counts[order], sample.failed[order]
    units = counts.sum()
    left = (units - np.cumsum(counts) + counts)[failed]
    times, counts = sample.lower[order][failed], counts[failed]
    room = (units + 1) * np.concatenate([[1.0], np.cumprod(1 - counts / (left + 1))[:-1]])
    passed = np.cumsum(counts)
    picks = thinned(int(counts.sum()), limit)
    group = np.searchsorted(passed, picks, side="right")
    within = picks + 1 - (passed - counts)[group]
    ranks = units + 1 - room[group] + within * room[group] / (left[group] + 1)
    return times[group], (ranks - 0.3) / (units + 0.4)


def positions(sample: Sample, limit: int = 200) -> tuple[Position, ...]:
    """The points of a probability plot. Interval data take Turnbull's estimate."""
    if not sample.tally.failures:
        return ()
    if sample.has_intervals:
        steps = survival(sample).steps(limit)
        return tuple(Position(s.time, 1 - s.reliability) for s in steps if 1e-9 < s.reliability < 1)
    times, fractions = median_ranks(sample, limit)
    return tuple(map(Position, times.tolist(), fractions.tolist()))


def fit_ranks(sample: Sample, settings: FitSettings) -> LifeFit:
    """Least squares of time on rank, on the distribution's probability paper."""
    check_settings(settings)
    family = family_named(settings.distribution, settings.shape)
    if sample.has_intervals:
        raise FitError(Message("Rank regression needs exact failure times, not intervals."))
    times, fractions = median_ranks(usable(family, sample))
    if len(set(times)) < 2 + family.has_location:
        raise FitError(Message("There are too few different failure times to draw a line."))
    z = family.standard.quantile(fractions)
    shift = _straightest(times, z) if family.has_location else 0.0
    y = Axis(family.log).place(times - shift)
    if family.name == "exponential":  # its paper is t against −ln R, through the origin
        y, z = times, np.exp(z)
        mu, sigma = math.log(y @ z / (z @ z)), 1.0
    else:
        sigma = family.sigma or float(np.cov(y, z)[0, 1] / z.var(ddof=1))
        mu = float(y.mean() - sigma * z.mean())
    curve = Curve(family.name, mu, sigma, shift)
    fit = _described(family, curve, settings, _correlation(y, z))
    return replace(fit, warnings=(*fit.warnings, *cautions(sample, curve)))


def _correlation(y: Array, z: Array) -> float:
    return float(np.corrcoef(y, z)[0, 1])


def _straightest(times: Array, z: Array) -> float:
    def shift(s: Array) -> float:
        return -float(times[0]) * math.expm1(-s[0])

    best = search(lambda s: _correlation(np.log(times - shift(s)), z), [(0, GRID[-1])], 73)[0]
    if best[0] > GRID[-2]:
        raise FitError(Message("No location straightens the plot. Fit two parameters."))
    return shift(best)


def _described(family: Family, curve: Curve, settings: FitSettings, correlation: float) -> LifeFit:
    survive = map(Estimate, curve.reliability(np.array(settings.times)).tolist())
    return LifeFit(
        family.name,
        "rank",
        settings.confidence,
        named_parameters(family, Estimate(curve.mu), Estimate(curve.sigma), Estimate(curve.shift)),
        curve,
        correlation=correlation,
        mean=Estimate(curve.mean),
        b_lives=tuple(Reading(p, Estimate(curve.quantile(p))) for p in settings.fractions),
        reliabilities=tuple(map(Reading, settings.times, survive)),
        band=tuple(Reading(p, Estimate(curve.quantile(p))) for p in BAND),
        warnings=(Message("Rank regression gives no bounds. Maximum likelihood does."),),
    )
