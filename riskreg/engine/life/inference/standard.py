"""The standard distributions of z = (y − μ)/σ, in logarithms to keep the tails accurate."""

import math
from abc import ABC, abstractmethod

import numpy as np
import scipy
from numpy.typing import ArrayLike

from riskreg.engine.life.data import Array

Terms = tuple[Array, Array, Array]  # a logarithm, and its first and second derivatives in z


class Standard(ABC):
    @abstractmethod
    def density(self, z: Array) -> Terms: ...

    @abstractmethod
    def log_cdf(self, z: Array) -> Array: ...

    @abstractmethod
    def quantile(self, p: ArrayLike) -> Array: ...

    def log_sf(self, z: Array) -> Array:
        return self.log_cdf(-z)

    def above(self, z: Array) -> Terms:
        log_sf = self.log_sf(z)
        log_f, slope, _ = self.density(z)
        hazard = np.exp(log_f - log_sf)
        return log_sf, -hazard, np.where(hazard > 0, -hazard * (slope + hazard), 0.0)

    def below(self, z: Array) -> Terms:
        log_cdf = self.log_cdf(z)
        log_f, slope, _ = self.density(z)
        ratio = np.exp(log_f - log_cdf)
        return log_cdf, ratio, np.where(ratio > 0, ratio * (slope - ratio), 0.0)

    def log_between(self, low: Array, high: Array) -> Array:
        right = low > 0
        large = np.where(right, self.log_sf(low), self.log_cdf(high))
        small = np.where(right, self.log_sf(high), self.log_cdf(low))
        return large + np.log(-np.expm1(small - large))

    def sf(self, z: float) -> float:
        return float(np.exp(self.log_sf(np.array(z))))


class SmallestExtreme(Standard):
    """F = 1 − exp(−e^z): the logarithm of a Weibull life."""

    def density(self, z: Array) -> Terms:
        e = _exp(z)
        return z - e, 1 - e, -e

    def log_sf(self, z: Array) -> Array:
        return -_exp(z)

    def log_cdf(self, z: Array) -> Array:
        return np.where(z < -36, z, np.log(-np.expm1(-_exp(np.maximum(z, -36)))))

    def above(self, z: Array) -> Terms:
        e = -_exp(z)
        return e, e, e

    def quantile(self, p: ArrayLike) -> Array:
        return np.log(-np.log1p(-np.asarray(p, dtype=float)))


class Normal(Standard):
    def density(self, z: Array) -> Terms:
        return -0.5 * (z * z + math.log(2 * math.pi)), -z, np.full_like(z, -1.0)

    def log_cdf(self, z: Array) -> Array:
        return scipy.special.log_ndtr(z)

    def quantile(self, p: ArrayLike) -> Array:
        return scipy.special.ndtri(p)


class Logistic(Standard):
    """F = c/(1 + e^−z). A ceiling c below 1 leaves a share that never responds."""

    def __init__(self, ceiling: float = 1.0) -> None:
        self.ceiling = ceiling

    def density(self, z: Array) -> Terms:
        up, down = np.logaddexp(0, z), np.logaddexp(0, -z)
        return math.log(self.ceiling) - up - down, -np.tanh(z / 2), -2 * np.exp(-up - down)

    def log_cdf(self, z: Array) -> Array:
        return math.log(self.ceiling) - np.logaddexp(0, -z)

    def log_sf(self, z: Array) -> Array:
        never = math.log1p(-self.ceiling) if self.ceiling < 1 else -math.inf
        return np.logaddexp(never, math.log(self.ceiling) - np.logaddexp(0, z))

    def quantile(self, p: ArrayLike) -> Array:
        return scipy.special.logit(np.minimum(np.asarray(p) / self.ceiling, 1.0))


def _exp(z: Array) -> Array:
    return np.exp(np.minimum(z, 600.0))


def critical_z(confidence: float) -> float:
    """The normal quantile for two-sided bounds."""
    return float(scipy.special.ndtri(0.5 + confidence / 2))
