"""Fisher and likelihood-ratio bounds on anything that a fitted model implies."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from riskreg.engine.life.data import Array
from riskreg.engine.life.inference.likelihood import Constraint, free_directions
from riskreg.engine.life.inference.model import IMPOSSIBLE, Model, Optimum, Range, exp, search
from riskreg.engine.life.inference.standard import critical_z
from riskreg.errors import InputError
from riskreg.i18n import _


@dataclass(frozen=True)
class Estimate:
    """A value with two-sided bounds of each kind. None is "not known"."""

    value: float | None
    fisher: tuple[float, float] | None = None
    likelihood_ratio: tuple[float, float] | None = None

    @property
    def bounds(self) -> tuple[float, float] | None:
        """Likelihood-ratio bounds where there are any: they hold better in small samples."""
        return self.likelihood_ratio or self.fisher

    def mapped(self, function: Callable[[float], float]) -> "Estimate":
        """The estimate of a monotone function of this quantity."""

        def both(pair: Range | None) -> Range | None:
            if pair is None:
                return None
            low, high = sorted(float(function(end)) for end in pair)
            return low, high

        value = None if self.value is None else float(function(self.value))
        return Estimate(value, both(self.fisher), both(self.likelihood_ratio))


@dataclass(frozen=True)
class Quantity:
    """A function of (θ, outer), on a scale without limits, and the constraint that holds it."""

    value: Callable[[Array, Array], float]
    # Or which outer parameter it is; or None, when Fisher bounds are all that is wanted.
    hold: Callable[[float, Array], Constraint] | int | None = None


def check_confidence(confidence: float) -> None:
    if not 0.5 <= confidence <= 0.9999:
        raise InputError(_("The confidence must lie between 0.5 and 0.9999."))


def location(model: Model) -> Quantity:
    """μ, on the model's axis."""
    return Quantity(lambda t, o: t[0] / t[-1], lambda v, o: (model.row(1, tau=-v), 0.0))


def slope(model: Model) -> Quantity:
    return Quantity(lambda t, o: t[1] / t[-1], lambda v, o: (model.row(0, 1, -v), 0.0))


def log_sigma(model: Model) -> Quantity:
    return Quantity(lambda t, o: -math.log(t[-1]), lambda v, o: (model.row(tau=1), exp(-v)))


def outer_parameter(index: int) -> Quantity:
    return Quantity(lambda t, o: o[index], index)


def quantile(model: Model, p: float) -> Quantity:
    """The place on the axis by which a fraction p has failed."""

    def moved(y: float, by: float) -> float:
        return float(model.axis.place(model.axis.time(y) + by)) if by else y

    usual = float(model.standard.quantile(p))

    def z(outer: Array) -> float:
        return float(model.standard_at(outer).quantile(p)) if model.ranges else usual

    return Quantity(
        lambda t, o: moved((z(o) + t[0]) / t[-1], model.shift(o)),
        lambda v, o: (model.row(-1, tau=moved(v, -model.shift(o))), z(o)),
    )


def z_at(model: Model, time: float) -> Quantity:
    def row(outer: Array) -> Array:
        return model.row(-1, tau=float(model.axis.place(time - model.shift(outer))))

    return Quantity(lambda t, o: float(row(o) @ t), lambda v, o: (row(o), v))


def _ratio_root(drop: float) -> float:
    """r = √(2·fall of the log-likelihood), which is about standard normal."""
    return math.sqrt(2 * min(max(drop, 0.0), 100.0))


@dataclass(frozen=True)
class Estimator:
    optimum: Optimum
    confidence: float
    ratio: bool = True  # whether to work out likelihood-ratio bounds too
    modified: bool = False  # whether to correct those for a small sample; needs Model.canonical

    def __call__(self, quantity: Quantity) -> Estimate:
        value = float(quantity.value(self.optimum.theta, self.optimum.outer))
        if not math.isfinite(value):
            return Estimate(value)
        reach = critical_z(self.confidence) * self._standard_error(quantity)
        low, high = -math.inf, math.inf
        if isinstance(quantity.hold, int):
            low, high = self.optimum.model.ranges[quantity.hold]
        fisher = (max(low, value - reach), min(high, value + reach)) if reach > 0 else None
        if not self.ratio or quantity.hold is None:
            return Estimate(value, fisher)
        step = min(reach, 5.0) if reach > 0 else 0.3
        ends = self._end(quantity, value, -step, low), self._end(quantity, value, step, high)
        return Estimate(value, fisher, ends)

    def _standard_error(self, quantity: Quantity) -> float:
        """By the delta method; 0 when there is none."""
        covariance, n = self.optimum.covariance, len(self.optimum.theta)
        if covariance is None:
            return 0.0
        point = np.concatenate([self.optimum.theta, self.optimum.outer])
        steps = 1e-6 * np.maximum(abs(point), 1e-2)
        with np.errstate(invalid="ignore"):
            rises = [
                quantity.value(up[:n], up[n:]) - quantity.value(down[:n], down[n:])
                for up, down in zip(point + np.diag(steps), point - np.diag(steps), strict=True)
            ]
            gradient = np.array(rises) / (2 * steps)
            variance = gradient @ covariance @ gradient
        return math.sqrt(variance) if 0 < variance < math.inf else 0.0

    def _end(self, quantity: Quantity, value: float, step: float, limit: float) -> float:
        """Where the profile log-likelihood has fallen by χ²₁/2; `limit` if it never does."""
        target = critical_z(self.confidence)

        @functools.cache
        def excess(v: float) -> float:
            if v == value:
                return -target
            return (self._modified_root if self.modified else self._root)(quantity, v) - target

        inner, step = value, 1.1 * step
        while inner != limit and abs(inner - value) < 500:
            outer = (max if step < 0 else min)(value + step, limit)
            if excess(outer) > 0:
                return float(scipy.optimize.brentq(excess, inner, outer, xtol=2e-5 * abs(step)))
            inner, step = outer, 2 * step
        return limit

    def _root(self, quantity: Quantity, v: float) -> float:
        return _ratio_root(self.optimum.log_likelihood - self._profile(quantity, v))

    def _modified_root(self, quantity: Quantity, v: float) -> float:
        """Barndorff-Nielsen's r* = r + ln(q/r)/r, for a model with no outer parameters.

        The estimate of a slope is too steep in a small sample, which shifts r and makes a one-sided
        bound optimistic. With φ the canonical parameters, J the observed information and B the
        free directions, q = |φ̂ − φ̃, φ̃′B| / |φ̂′| · √(|Ĵ| / |BᵀJ̃B|); a tilde holds the quantity at v.
        """
        assert callable(quantity.hold)
        model, best, outer = self.optimum.model, self.optimum.theta, self.optimum.outer
        held = [quantity.hold(v, outer)]
        theta, height = model.maximum(outer, held, best)
        r = _ratio_root(self.optimum.log_likelihood - height)
        if theta is None or not 0.2 < r < 10:  # far from any bound, where r* loses its digits
            return r
        free, det = free_directions(held, model.size), np.linalg.det
        (phi_best, jacobian_best), (phi, jacobian) = map(model.canonical, (best, theta))
        at_best, at_v = (-model.likelihood(outer).derivatives(t)[2] for t in (best, theta))
        with np.errstate(all="ignore"):
            q = det(np.column_stack([phi_best - phi, jacobian @ free])) / det(jacobian_best)
            q = abs(q) * np.sqrt(det(at_best) / det(free.T @ at_v @ free))
        return r + math.log(q / r) / r if 0 < q < math.inf else r

    def _profile(self, quantity: Quantity, v: float) -> float:
        model, hold, near = self.optimum.model, quantity.hold, self.optimum.theta
        if isinstance(hold, int):
            others = [r for i, r in enumerate(model.ranges) if i != hold]
            return search(
                lambda o: model.height(np.insert(o, hold, v), (), near), others, 7, False
            )[1]

        def height(outer: Array) -> float:
            assert callable(hold)
            row, value = hold(v, outer)
            possible = np.isfinite(row).all() and math.isfinite(value)
            return model.height(outer, [(row, value)], near) if possible else IMPOSSIBLE

        best = search(height, model.ranges, 7, False)[1]
        return max(best, height(self.optimum.outer)) if model.ranges else best
