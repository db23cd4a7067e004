"""POD(a) by maximum likelihood, from hits and misses or from signal against size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from riskreg.engine.life.data import Array
from riskreg.engine.life.detection.data import Observation, PodSettings
from riskreg.engine.life.inference import bounds
from riskreg.engine.life.inference.bounds import Estimate, Estimator, Quantity
from riskreg.engine.life.inference.likelihood import Likelihood
from riskreg.engine.life.inference.model import Axis, FitError, Model, Optimum, solve
from riskreg.engine.life.inference.standard import Logistic, Normal, Standard
from riskreg.errors import InputError
from riskreg.i18n import Message, _

TWO_SIDED = 0.90  # each end is then a one-sided 95% bound, as a90/95 asks
MAX_PROFILED = 5_000  # with more flaws the plotted bound is Fisher's, which is then as good


@dataclass(frozen=True)
class PodPoint:
    size: float
    pod: float
    lower: float | None  # one-sided 95%


@dataclass(frozen=True)
class PodCurve:
    """POD = ceiling·G((ln(a − smallest) − mu)/sigma); G is logistic, or normal for signals."""

    method: str  # "hit-miss" or "signal"
    mu: float
    sigma: float
    a50: Estimate
    a90: Estimate
    log_likelihood: float
    points: tuple[PodPoint, ...]
    at_size: PodPoint | None = None
    smallest: float = 0.0
    ceiling: float = 1.0
    signal_line: tuple[float, float, float] | None = None  # intercept, slope, scatter
    modified: bool = False  # whether the likelihood-ratio bounds are corrected for a small sample

    @property
    def a90_95(self) -> float | None:
        return self.a90.bounds[1] if self.a90.bounds else None


class HitMiss(Model):
    """Each flaw has a least detectable size: a hit says it is below a, a miss that it is above."""

    def __init__(self, flaws: Sequence[Observation], settings: PodSettings) -> None:
        sizes, index = np.unique([f.size for f in flaws], return_inverse=True)
        hits = np.bincount(index, [f.hits or 0 for f in flaws])
        counts = np.concatenate([hits, np.bincount(index, [f.trials for f in flaws]) - hits])
        self.sizes, self.counts = np.tile(sizes, 2)[counts > 0], counts[counts > 0].astype(float)
        self.hit = (np.arange(len(counts)) < len(sizes))[counts > 0]
        _check_overlap(self.sizes, self.hit, self.counts)
        self.settings, self.standard = settings, Logistic()
        self.axis = Axis.around(sizes, log=True)
        self.ranges = [(0.0, 0.99)] * settings.fit_smallest + [(0.3, 1.0)] * settings.fit_ceiling

    def shift(self, outer: Array) -> float:
        return float(outer[0] * self.sizes[self.hit].min()) if self.settings.fit_smallest else 0.0

    def ceiling(self, outer: Array) -> float:
        return min(float(outer[-1]), 1.0) if self.settings.fit_ceiling else 1.0

    def standard_at(self, outer: Array) -> Standard:
        return Logistic(self.ceiling(outer))

    def build(self, outer: Array) -> Likelihood:
        y = self.axis.place(self.sizes - self.shift(outer))
        low, high = np.where(self.hit, -np.inf, y), np.where(self.hit, y, np.inf)
        return Likelihood(self.standard_at(outer), low, high, self.counts)

    def canonical(self, theta: Array) -> tuple[Array, Array]:
        return theta, np.eye(2)

    def logit_at(self, size: float) -> Quantity:
        def y(outer: Array) -> float:
            return float(self.axis.place(size - self.shift(outer)))

        def value(theta: Array, outer: Array) -> float:
            law, z = self.standard_at(outer), np.array(theta[-1] * y(outer) - theta[0])
            return float(law.log_cdf(z) - law.log_sf(z))

        def z(v: float, outer: Array) -> float:
            return v if self.ceiling(outer) == 1 else float(self.standard_at(outer).quantile(_p(v)))

        return Quantity(value, lambda v, o: (self.row(-1, tau=y(o)), z(v, o)))


def _p(logit: float) -> float:
    return Logistic().sf(-logit)


def _check_overlap(sizes: Array, hit: NDArray[np.bool_], counts: Array) -> None:
    if hit.all() or not hit.any():
        n = int(counts.sum())
        facts: dict[str, float] = {"count": n, "bound": 0.05 ** (1 / n)}
        if hit.all():
            raise FitError(
                Message(
                    "All %(count)d flaws were found, so no curve can be fitted. With 95%% "
                    "confidence the POD over these sizes is at least %(bound).3g.",
                    **facts,
                )
            )
        raise FitError(Message("No flaw was found, so no curve can be fitted."))
    if np.ptp(sizes) == 0:
        raise FitError(Message("All flaws have one size, which gives a rate but no curve."))
    if sizes[~hit].max() <= sizes[hit].min():
        raise FitError(
            Message(
                "Hits and misses are perfectly separated: the largest miss is %(miss)g and the "
                "smallest hit %(hit)g. The slope of the curve is unknown; add flaws near there.",
                miss=float(sizes[~hit].max()),
                hit=float(sizes[hit].min()),
            )
        )
    if np.average(np.log(sizes[hit]), weights=counts[hit]) <= np.average(
        np.log(sizes[~hit]), weights=counts[~hit]
    ):
        raise _not_rising()


def _not_rising() -> FitError:
    return FitError(Message("Larger flaws are not found more often, so there is no POD curve."))


def _sizes(flaws: Sequence[Observation]) -> list[float]:
    sizes = [flaw.size for flaw in flaws]
    return np.geomspace(min(sizes) / 1.5, max(sizes) * 1.5, 40).tolist()


def _point(size: float, pod: Estimate) -> PodPoint:
    return PodPoint(size, pod.value or 0.0, pod.bounds[0] if pod.bounds else None)


def fit_hit_miss(flaws: Sequence[Observation], settings: PodSettings) -> PodCurve:
    model = HitMiss(flaws, settings)
    optimum = solve(model)
    estimate = Estimator(optimum, TWO_SIDED, modified=not model.ranges)
    if optimum.theta[-1] > 1e3:
        raise FitError(Message("Under these options the curve is a step, with no slope to fit."))

    def size_for(pod: float) -> Estimate:
        found = estimate(bounds.quantile(model, pod)).mapped(model.axis.time)
        return found if found.value != math.inf else Estimate(None)

    def point(size: float, by: Estimator = estimate) -> PodPoint:
        return _point(size, by(model.logit_at(size)).mapped(_p))

    for_band = replace(estimate, ratio=not model.ranges and len(model.sizes) < MAX_PROFILED)
    (intercept, tau), outer = optimum.theta.tolist(), optimum.outer
    return PodCurve(
        "hit-miss",
        model.axis.centre + intercept / tau,
        1 / tau,
        size_for(0.5),
        size_for(0.9),
        optimum.log_likelihood,
        tuple(point(size, for_band) for size in _sizes(flaws)),
        point(settings.size_of_interest) if settings.size_of_interest else None,
        model.shift(outer),
        model.ceiling(outer),
        modified=estimate.modified,
    )


class Signal(Model):
    """ln â = b₀ + b₁·ln a + normal scatter, censored at the noise floor and at saturation."""

    def __init__(self, flaws: Sequence[Observation], settings: PodSettings) -> None:
        sizes, signals, self.counts = np.array([(f.size, f.signal, f.trials) for f in flaws]).T
        floor, top = settings.floor, settings.saturation or math.inf
        if settings.log_signal and signals.min() <= 0 and (floor or 0) <= 0:
            raise InputError(_("A signal of 0 or less needs a noise floor above 0."))
        floor = -math.inf if floor is None else floor
        if floor >= top:
            raise InputError(_("The noise floor must lie below the saturation level."))
        clear = (signals > floor) & (signals < top)
        if clear.sum() < 3 or np.ptp(sizes[clear]) == 0 or np.ptp(signals[clear]) == 0:
            raise FitError(Message("A curve needs three measured signals, at different sizes."))
        self.standard, self.size = Normal(), 3
        self.axis = Axis.around(signals[clear], settings.log_signal)
        self.sizes = Axis.around(sizes, settings.log_size)
        self.x, y = self.sizes.place(sizes), self.axis.place(np.clip(signals, floor, top))
        self.low = np.where(signals <= floor, -np.inf, y)
        self.high = np.where(signals >= top, np.inf, y)

    def build(self, outer: Array) -> Likelihood:
        exact = float(self.counts @ (self.low == self.high))
        constant = -exact * math.log(self.axis.spread)
        return Likelihood(self.standard, self.low, self.high, self.counts, [self.x], constant)

    def canonical(self, theta: Array) -> tuple[Array, Array]:
        """(b₀, b₁, 1)/σ². These are for uncensored data, and are used with censoring too."""
        return theta[2] * theta, theta[2] * np.eye(3) + np.outer(theta, [0, 0, 1])

    def size_for(self, pod: float, threshold: float) -> Quantity:
        z, y = float(self.standard.quantile(pod)), float(self.axis.place(threshold))
        return Quantity(
            lambda t, o: (z + t[2] * y - t[0]) / t[1], lambda v, o: (np.array([1, v, -y]), z)
        )

    def z_at(self, size: float, threshold: float) -> Quantity:
        row = np.array([-1, -self.sizes.place(size), self.axis.place(threshold)])
        return Quantity(lambda t, o: float(row @ t), lambda v, o: (row, v))


class SignalFit:
    def __init__(self, flaws: Sequence[Observation], settings: PodSettings) -> None:
        self.flaws, self.settings, self.model = flaws, settings, Signal(flaws, settings)
        self.optimum: Optimum = solve(self.model)
        self.estimate = Estimator(self.optimum, TWO_SIDED, modified=True)
        if self.optimum.theta[1] <= 0:
            raise _not_rising()
        if self.optimum.theta[2] > 1e6:
            raise FitError(Message("The signals lie exactly on a line, with no scatter to fit."))

    def size_for(self, pod: float, threshold: float) -> Estimate:
        return self.estimate(self.model.size_for(pod, threshold)).mapped(self.model.sizes.time)

    def curve(self, threshold: float) -> PodCurve:
        def point(size: float) -> PodPoint:
            z = replace(self.estimate, ratio=len(self.flaws) < MAX_PROFILED)(
                model.z_at(size, threshold)
            )
            return _point(size, z.mapped(model.standard.sf))

        model, wanted = self.model, self.settings.size_of_interest
        (b0, b1, tau), x, y = self.optimum.theta.tolist(), model.sizes, model.axis
        slope = y.spread * b1 / tau / x.spread
        intercept, scatter = y.centre + y.spread * b0 / tau - slope * x.centre, y.spread / tau
        return PodCurve(
            "signal",
            (float(Axis(y.log).place(threshold)) - intercept) / slope,
            scatter / slope,
            self.size_for(0.5, threshold),
            self.size_for(0.9, threshold),
            self.optimum.log_likelihood,
            tuple(point(size) for size in _sizes(self.flaws)),
            point(wanted) if wanted else None,
            signal_line=(intercept, slope, scatter),
            modified=True,
        )
