"""The log-likelihood of censored observations in θ = (β₀, β₁, …, τ), and its maximum."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from riskreg.engine.life.data import Array
from riskreg.engine.life.inference.standard import Standard

Rows = NDArray[np.intp]
Constraint = tuple[Array, float]  # row·θ = value
Derivatives = tuple[float, Array, Array]  # value, gradient, Hessian

MAX_STEPS = 100
BLOCK = 8192  # rows at a time: they stay in the cache, and BLAS starts no threads for them


class NoMaximum(Exception):
    """Newton's method did not converge."""


class Likelihood:
    """Each observation lies between `low` and `high`, which are equal or infinite as need be."""

    def __init__(
        self,
        standard: Standard,
        low: Array,
        high: Array,
        counts: Array,
        covariates: Sequence[Array] = (),
        constant: float = 0.0,
    ) -> None:
        self.standard, self.constant, self.size = standard, constant, len(covariates) + 2
        has_low, has_high, exact = np.isfinite(low), np.isfinite(high), low == high

        def design(y: Array, rows: Rows) -> Array:
            return np.stack([np.full(len(rows), -1.0), *(-x[rows] for x in covariates), y[rows]])

        self._groups = [
            (terms, design(y, rows), counts[rows])
            for terms, y, mask in (
                (standard.density, low, exact & has_low),
                (standard.above, low, has_low & ~has_high),
                (standard.below, high, has_high & ~has_low),
            )
            for rows in _blocks(np.flatnonzero(mask))
        ]
        rows = np.flatnonzero(has_low & has_high & ~exact)
        self._between = design(low, rows), design(high, rows), counts[rows]
        self._exact = float((counts * exact).sum())
        seen = np.concatenate([low[has_low], high[has_high & ~exact]])
        self.start = np.zeros(self.size)
        self.start[-1] = 1 / (max(float(seen.std()), float(np.ptp(seen)) / 10) or 1.0)
        self.start[0] = self.start[-1] * seen.mean()

    def derivatives(self, theta: Array) -> Derivatives:
        gradient, hessian = np.zeros(self.size), np.zeros((self.size, self.size))
        tau = theta[-1]
        if not tau > 0:
            return -math.inf, gradient, hessian
        value = self.constant + self._exact * math.log(tau)
        with np.errstate(all="ignore"):
            gradient[-1], hessian[-1, -1] = self._exact / tau, -self._exact / tau**2
            for terms, design, counts in self._groups:
                log, slope, bend = terms(theta @ design)
                value += float(counts @ log)
                gradient += design @ (counts * slope)
                hessian += (design * (counts * bend)) @ design.T
            if len(self._between[2]):
                value += self._add_intervals(theta, gradient, hessian)
            usable = np.isfinite(value + hessian.sum())
        return float(value) if usable else -math.inf, gradient, hessian

    def _add_intervals(self, theta: Array, gradient: Array, hessian: Array) -> float:
        low, high, counts = self._between
        log_p = self.standard.log_between(theta @ low, theta @ high)
        scores = np.zeros_like(low)
        for design, sign in ((low, -1.0), (high, 1.0)):
            log_f, slope, _ = self.standard.density(theta @ design)
            ratio = sign * np.exp(log_f - log_p)
            scores += design * ratio
            hessian += (design * (counts * ratio * slope)) @ design.T
        gradient += scores @ counts
        hessian -= (scores * counts) @ scores.T
        return float(counts @ log_p)

    def maximise(
        self, constraints: Sequence[Constraint] = (), near: Array | None = None
    ) -> tuple[Array, float]:
        """θ at the maximum, and the log-likelihood there."""
        basis = free_directions(constraints, self.size)
        theta, (value, gradient, hessian) = self._best_start(constraints, near)
        for _ in range(MAX_STEPS):
            if not basis.size:
                return theta, value
            step = basis @ _ascent(basis.T @ gradient, basis.T @ hessian @ basis)
            gain = float(gradient @ step)
            if gain < 1e-10 + 1e-14 * abs(value):
                return (theta + step if abs(step).max() < 1e-2 else theta), value
            theta, (value, gradient, hessian) = self._search(theta, step, value, gain)
        raise NoMaximum

    def _best_start(
        self, constraints: Sequence[Constraint], near: Array | None
    ) -> tuple[Array, Derivatives]:
        guesses = [self.start] if near is None else [near, self.start]
        for shrink in (1.0, 0.05, 1e-3):
            starts = [_satisfy(guess * shrink, constraints) for guess in guesses]
            best = max(((s, self.derivatives(s)) for s in starts), key=lambda pair: pair[1][0])
            if best[1][0] > -1e15:
                return best
        raise NoMaximum

    def _search(
        self, theta: Array, step: Array, value: float, gain: float
    ) -> tuple[Array, Derivatives]:
        length = 1.0
        while (found := self.derivatives(theta + length * step))[0] < value + 1e-4 * length * gain:
            length /= 2
            if length < 1e-12:
                raise NoMaximum
        # Far out in an exponential tail a full Newton step is too short, so lengthen it.
        while length >= 1 and found[0] - value > 0.62 * gain and length < 1e3:
            further = self.derivatives(theta + 2 * length * step)
            if further[0] <= found[0]:
                break
            length, found = 2 * length, further
        return theta + length * step, found


def _blocks(rows: Rows) -> list[Rows]:
    return [rows[start : start + BLOCK] for start in range(0, len(rows), BLOCK)]


def free_directions(constraints: Sequence[Constraint], size: int) -> Array:
    """A basis, as columns, of the moves that keep every constraint."""
    if not constraints:
        return np.eye(size)
    return np.linalg.svd(np.array([row for row, _ in constraints]))[2][len(constraints) :].T


def _satisfy(theta: Array, constraints: Sequence[Constraint]) -> Array:
    """Meet each constraint by moving its first parameter; those on τ alone come first."""
    theta = theta.copy()
    for row, value in constraints:
        first = np.flatnonzero(row)[0]
        if first == len(theta) - 1:
            theta *= value / row[first] / theta[first]
        else:
            theta[first] += (value - row @ theta) / row[first]
    return theta


def _ascent(gradient: Array, hessian: Array) -> Array:
    """Newton's step, turned uphill where a ceiling makes the surface not concave."""
    scale = 1 / np.sqrt(np.maximum(abs(hessian.diagonal()), 1e-100))
    curvatures, axes = np.linalg.eigh(hessian * np.outer(scale, scale))
    return scale * (axes @ (axes.T @ (scale * gradient) / np.maximum(abs(curvatures), 1e-14)))
