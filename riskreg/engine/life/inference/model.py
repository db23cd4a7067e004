"""A model of censored data, its best parameters, and their covariance."""

import contextlib
import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import ArrayLike

from riskreg.engine.life.data import Array
from riskreg.engine.life.inference.likelihood import (
    Constraint,
    Likelihood,
    NoMaximum,
    free_directions,
)
from riskreg.engine.life.inference.standard import Standard
from riskreg.errors import InputError
from riskreg.i18n import Message

Range = tuple[float, float]
NO_OUTER = np.zeros(0)
IMPOSSIBLE = -1e18  # stands for ln 0 in searches that cannot take an infinity
FLAT = 1e-9  # stands for τ = 0, where the chance of failure no longer depends on time


class FitError(InputError):
    """The data cannot support the model. The message says why, and what is still known."""


@dataclass(frozen=True)
class Axis:
    """y = (t − centre)/spread, or the same of ln t. It makes the data dimensionless."""

    log: bool
    centre: float = 0.0
    spread: float = 1.0

    @classmethod
    def around(cls, times: Array, log: bool) -> "Axis":
        y = cls(log).place(times)
        y = y[np.isfinite(y)]
        return cls(log, float(y.mean()), 1.0 if log else float(np.ptp(y)) or 1.0)

    def place(self, times: ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        with np.errstate(divide="ignore"):
            return ((np.log(np.maximum(t, 0)) if self.log else t) - self.centre) / self.spread

    def time(self, y: float) -> float:
        value = self.centre + self.spread * y
        return exp(value) if self.log else value


def exp(x: float) -> float:
    return math.inf if x > 709 else math.exp(x)


class Model(ABC):
    """A likelihood in θ and in `outer` parameters, each of which has a bounded range."""

    standard: Standard
    axis: Axis
    size = 2
    sigma: float | None = None  # held fixed, as for the exponential distribution
    ranges: Sequence[Range] = ()

    @abstractmethod
    def build(self, outer: Array) -> Likelihood: ...

    def shift(self, outer: Array) -> float:
        """The time, or size, before which nothing happens."""
        return 0.0

    def standard_at(self, outer: Array) -> Standard:
        return self.standard

    @cached_property
    def _only(self) -> Likelihood:
        return self.build(NO_OUTER)

    def likelihood(self, outer: Array) -> Likelihood:
        return self.build(outer) if self.ranges else self._only

    def row(self, intercept: float = 0.0, slope: float = 0.0, tau: float = 0.0) -> Array:
        return np.array([intercept, *[slope] * (self.size - 2), tau])

    @property
    def fixed(self) -> list[Constraint]:
        return [] if self.sigma is None else [(self.row(tau=1), 1 / self.sigma)]

    def canonical(self, theta: Array) -> tuple[Array, Array]:
        """The parameters of the model as an exponential family, and their Jacobian in θ."""
        raise NotImplementedError

    def maximum(
        self, outer: Array, held: Sequence[Constraint] = (), near: Array | None = None
    ) -> tuple[Array | None, float]:
        """The best θ and its log-likelihood, with `outer` and the constraints held."""
        likelihood = self.likelihood(outer)
        with contextlib.suppress(NoMaximum):
            return likelihood.maximise([*self.fixed, *held], near)
        # With no exact observation, nothing keeps the best point off the edge τ = 0.
        if held and self.sigma is None:
            with contextlib.suppress(NoMaximum):
                return likelihood.maximise([(self.row(tau=1), FLAT), *held], near)
        return None, IMPOSSIBLE

    def height(
        self, outer: Array, held: Sequence[Constraint] = (), near: Array | None = None
    ) -> float:
        return self.maximum(outer, held, near)[1]


@dataclass(frozen=True)
class Optimum:
    model: Model
    theta: Array
    outer: Array
    log_likelihood: float

    @property
    def free_parameters(self) -> int:
        return len(self.theta) + len(self.outer) - len(self.model.fixed)

    @property
    def on_edge(self) -> list[int]:
        """The outer parameters that ended at a limit of their range."""
        pairs = enumerate(zip(self.outer, self.model.ranges, strict=True))
        return [i for i, (v, (low, high)) in pairs if min(v - low, high - v) < 1e-6 * (high - low)]

    @cached_property
    def covariance(self) -> Array | None:
        """The inverse of the observed information on (θ, outer); None where it means nothing."""
        if self.on_edge:
            return None
        padding = np.zeros(len(self.outer))
        fixed = [(np.concatenate([row, padding]), value) for row, value in self.model.fixed]
        basis = free_directions(fixed, len(self.theta) + len(self.outer))
        try:
            root = np.linalg.inv(np.linalg.cholesky(-basis.T @ self._hessian() @ basis))
        except np.linalg.LinAlgError:
            return None
        covariance = basis @ root.T @ root @ basis.T
        return covariance if np.isfinite(covariance).all() else None

    def _hessian(self) -> Array:
        def at(move: Array) -> tuple[float, Array, Array]:
            return self.model.likelihood(self.outer + move).derivatives(self.theta)

        n, ranges = len(self.theta), zip(self.outer, self.model.ranges, strict=True)
        steps = np.diag([min(1e-4, (v - low) / 3, (high - v) / 3) for v, (low, high) in ranges])
        hessian = np.zeros((n + len(steps), n + len(steps)))
        hessian[:n, :n] = at(0 * self.outer)[2]
        for i, a in enumerate(steps):
            hessian[n + i, :n] = hessian[:n, n + i] = (at(a)[1] - at(-a)[1]) / (2 * a[i])
            for j, b in enumerate(steps):
                cross = at(a + b)[0] - at(a - b)[0] - at(b - a)[0] + at(-a - b)[0]
                hessian[n + i, n + j] = cross / (4 * a[i] * b[j])
        return hessian


def solve(model: Model, outer: Array | None = None) -> Optimum:
    """The maximum-likelihood estimate. `outer` is searched for unless it is given."""
    if outer is None:
        outer = search(model.height, model.ranges, points=25)[0]
    try:
        theta, value = model.likelihood(outer).maximise(model.fixed)
    except NoMaximum:
        raise not_converged() from None
    optimum = Optimum(model, theta, outer, value)
    if not 1e-4 < theta[-1] < 1e12 or (optimum.covariance is None and not optimum.on_edge):
        raise not_converged()
    return optimum


def not_converged() -> FitError:
    return FitError(Message("The fit did not converge: these data do not determine this model."))


def search(
    height: Callable[[Array], float], ranges: Sequence[Range], points: int, fine: bool = True
) -> tuple[Array, float]:
    """The highest point in a box: a grid first, because there may be several peaks.

    The maximum converges long before its position. Ask for `fine` only if the position matters.
    """
    if not ranges:
        return NO_OUTER, height(NO_OUTER)
    points = points if len(ranges) == 1 else points // 2 + 1
    grid = np.array(list(itertools.product(*(np.linspace(*r, points) for r in ranges))))
    heights = [height(point) for point in grid]
    best = grid[int(np.argmax(heights))]
    low, high = np.array(ranges).T
    cell = (high - low) / (points - 1)
    if len(ranges) == 1:
        found = scipy.optimize.minimize_scalar(
            lambda v: -height(np.array([v])),
            bounds=(max(low[0], best[0] - cell[0]), min(high[0], best[0] + cell[0])),
            options={"xatol": (1e-7 if fine else 3e-4) * cell[0]},
        )
    else:
        inward = np.where(best + cell / 2 > high, -cell, cell) / 2
        simplex = np.vstack([best, best + np.diag(inward)])
        options = {"initial_simplex": simplex, "xatol": 1e-4 if fine else 1, "fatol": 1e-5}
        found = scipy.optimize.minimize(
            lambda v: -height(v), best, method="Nelder-Mead", bounds=ranges, options=options
        )
    if -found.fun <= max(heights) + 1e-9:
        return best, max(heights)
    return np.atleast_1d(found.x), -float(found.fun)
